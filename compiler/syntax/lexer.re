// The lexer. Words are interned, and a reserved word's symbol carries its token, so that a new
// primitive needs no rule here.
#include "parser.h"

#include "compiler/base/diagnostic.h"

#include <stdlib.h>
#include <string.h>

static const struct keyword {
    const char *spelling;
    int token, value;
} keywords[] = {
    {"with", TOKEN_WITH, 0},
    {"letrec", TOKEN_LETREC, 0},
    {"where", TOKEN_WHERE, 0},
    {"case", TOKEN_CASE, 0},
    {"import", TOKEN_IMPORT, 0},
    {"component", TOKEN_COMPONENT, 0},
    {"library", TOKEN_LIBRARY, 0},
    {"environment", TOKEN_ENVIRONMENT, 0},
    {"declare", TOKEN_DECLARE, 0},
    {"par", TOKEN_ITERATION, ITERATE_PAR},
    {"seq", TOKEN_ITERATION, ITERATE_SEQ},
    {"sum", TOKEN_ITERATION, ITERATE_SUM},
    {"prod", TOKEN_ITERATION, ITERATE_PROD},
    {"inputs", TOKEN_INPUTS, 0},
    {"outputs", TOKEN_OUTPUTS, 0},
    {"route", TOKEN_ROUTE, 0},
    {"waveform", TOKEN_WAVEFORM, 0},
    {"ffunction", TOKEN_FFUNCTION, 0},
    {"fconstant", TOKEN_FCONSTANT, 0},
    {"fvariable", TOKEN_FVARIABLE, 0},
    {"any", TOKEN_ANY, 0},
    {"int", TOKEN_INT, 0},
    {"float", TOKEN_FLOAT, 0},
    {"xor", TOKEN_PRODUCT, PRIMITIVE_XOR},
    {"button", TOKEN_SWITCH, WIDGET_BUTTON},
    {"checkbox", TOKEN_SWITCH, WIDGET_CHECKBOX},
    {"hslider", TOKEN_SLIDER, WIDGET_HSLIDER},
    {"vslider", TOKEN_SLIDER, WIDGET_VSLIDER},
    {"nentry", TOKEN_SLIDER, WIDGET_NENTRY},
    {"hbargraph", TOKEN_BARGRAPH, WIDGET_HBARGRAPH},
    {"vbargraph", TOKEN_BARGRAPH, WIDGET_VBARGRAPH},
    {"soundfile", TOKEN_SOUNDFILE, 0},
    {"vgroup", TOKEN_GROUP, GROUP_VERTICAL},
    {"hgroup", TOKEN_GROUP, GROUP_HORIZONTAL},
    {"tgroup", TOKEN_GROUP, GROUP_TABS},
    {"singleprecision", TOKEN_PRECISION, PRECISION_SINGLE},
    {"doubleprecision", TOKEN_PRECISION, PRECISION_DOUBLE},
    {"quadprecision", TOKEN_PRECISION, PRECISION_OTHER},
    {"fixedpointprecision", TOKEN_PRECISION, PRECISION_OTHER},
};

static void reserve(struct context *context, struct keyword keyword)
{
    struct symbol *symbol = context_symbol(context, keyword.spelling, strlen(keyword.spelling));
    symbol->token = (uint16_t)keyword.token;
    symbol->variant = (uint16_t)keyword.value;
}

static void reserve_words(struct context *context)
{
    for (int i = 0; i < PRIMITIVE_COUNT; i++)
        if (!primitives[i].is_unreserved)
            reserve(context, (struct keyword){primitives[i].spelling, TOKEN_PRIMITIVE, i});
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        reserve(context, keywords[i]);
}

// Marks the text from `start` to the cursor as the current token.
static void mark(struct parser *parser, const unsigned char *start, const unsigned char *end)
{
    const unsigned char *text = (const unsigned char *)parser->source->text;
    parser->previous_token = parser->token;
    parser->token = (struct span){parser->source->base + (uint32_t)(start - text),
                                  (uint32_t)(end - start)};
    parser->cursor = end;
}

static struct symbol *intern(struct parser *parser, const unsigned char *start,
                             const unsigned char *end)
{
    return context_symbol(parser->context, (const char *)start, (size_t)(end - start));
}

// A string may span lines; each line end or tab becomes a space.
static struct symbol *read_string(struct parser *parser, const unsigned char *start,
                                  const unsigned char *end)
{
    size_t length = (size_t)(end - start);
    unsigned char *copy = context_copy(parser->context, start, length);
    for (char *at = (char *)copy; (at = strpbrk(at, "\n\t"));)
        *at = ' ';
    return intern(parser, copy, copy + length);
}

static struct number read_integer(struct parser *parser, const unsigned char *start)
{
    uint32_t wrapped = 0;
    double exact = 0;
    for (const unsigned char *digit = start; digit < parser->cursor; digit++) {
        wrapped = wrapped * 10 + (uint32_t)(*digit - '0');
        exact = exact * 10 + (*digit - '0');
    }
    bool after_minus = start > (const unsigned char *)parser->source->text && start[-1] == '-';
    if (exact > (double)INT32_MAX + after_minus) {
        const char *literal = diagnostic_quote(parser->context, parser->token);
        diagnostic_warn(parser->context, &(struct origin){parser->token, NULL},
                        "%s does not fit in a 32-bit integer and wraps to %d; write %s.0 for a real",
                        literal, (int32_t)wrapped, literal);
    }
    return (struct number){(int32_t)wrapped, true};
}

// The reference accepts such a file, so it is no error.
static void warn_of_open_comment(struct parser *parser, const unsigned char *start)
{
    uint32_t offset = (uint32_t)(start - (const unsigned char *)parser->source->text);
    diagnostic_warn(parser->context, &(struct origin){{parser->source->base + offset, 2}, NULL},
                    "this comment is never closed, and hides the rest of the file");
}

static int refuse(struct parser *parser, const char *message)
{
    syntax_error_at_token(parser, message);
    return TOKEN_FAUST_error;
}

// Skips to just past `closer`. Returns NULL if the file ends first.
static const unsigned char *skip_past(const unsigned char *from, const char *closer)
{
    const char *found = strstr((const char *)from, closer);
    return found ? (const unsigned char *)found + strlen(closer) : NULL;
}

static int scan(struct parser *parser, FAUST_STYPE *value)
{
    const unsigned char *end = (const unsigned char *)parser->source->text + parser->source->length;
    const unsigned char *cursor = parser->cursor, *marker = NULL;
#define TOKEN(kind) (mark(parser, start, cursor), kind)
#define OPERATOR(kind, primitive) (value->TOKEN_PRIMITIVE = primitive, TOKEN(kind))
#define UNCLOSED(message) (mark(parser, start, cursor), parser->cursor = end, refuse(parser, message))
    for (;;) {
        const unsigned char *start = cursor;
        /*!re2c
        re2c:define:YYCTYPE = "unsigned char";
        re2c:define:YYCURSOR = cursor;
        re2c:define:YYMARKER = marker;
        re2c:yyfill:enable = 0;

        digits = [0-9]+;
        exponent = [eE] [-+]? digits;
        real = (digits "." [0-9]* | "." digits) exponent? "f"? | digits (exponent "f"? | "f");
        word = "_"* [a-zA-Z] [a-zA-Z0-9_]*;
        // No-break, zero-width and other typographic spaces come with text pasted from the web.
        space = [ \t\n\r\f\v] | "\xC2\xA0" | "\xE2\x80" [\x80-\x8D\xAF] | "\xEF\xBB\xBF";

        space+ { continue; }
        "//" {
            const unsigned char *line_end = memchr(cursor, '\n', (size_t)(end - cursor));
            cursor = line_end ? line_end : end;
            continue;
        }
        "/*" {
            const unsigned char *after = skip_past(cursor, "*" "/");
            if (!after)
                warn_of_open_comment(parser, start);
            cursor = after ? after : end;
            continue;
        }
        "<mdoc>" {
            const unsigned char *after = skip_past(cursor, "</mdoc>");
            if (!after)
                return UNCLOSED("this <mdoc> block is never closed");
            cursor = after;
            return TOKEN(TOKEN_MDOC);
        }

        digits {
            mark(parser, start, cursor);
            value->TOKEN_NUMBER = read_integer(parser, start);
            return TOKEN_NUMBER;
        }
        real {
            value->TOKEN_NUMBER = (struct number){strtod((const char *)start, NULL), false};
            return TOKEN(TOKEN_NUMBER);
        }
        "::"? word ("::" word)* {
            struct symbol *symbol = intern(parser, start, cursor);
            if (symbol->token)
                return OPERATOR(symbol->token, symbol->variant);
            value->TOKEN_NAME = symbol;
            return TOKEN(TOKEN_NAME);
        }
        ["] [^"\x00]* ["] {
            value->TOKEN_STRING = read_string(parser, start + 1, cursor - 1);
            return TOKEN(TOKEN_STRING);
        }
        ["] { return UNCLOSED("this string is never closed"); }
        "<" [a-zA-Z]+ ("." [a-zA-Z])? ">" {
            value->TOKEN_HEADER = intern(parser, start, cursor);
            return TOKEN(TOKEN_HEADER);
        }

        "<:" { return TOKEN(TOKEN_SPLIT); }
        ":>" | "+>" { return TOKEN(TOKEN_MERGE); }
        "=>" { return TOKEN(TOKEN_ARROW); }
        "->" { return TOKEN(TOKEN_MODULATES); }
        "*" { return OPERATOR(TOKEN_PRODUCT, PRIMITIVE_MULTIPLY); }
        "/" { return OPERATOR(TOKEN_PRODUCT, PRIMITIVE_DIVIDE); }
        "%" { return OPERATOR(TOKEN_PRODUCT, PRIMITIVE_MODULO); }
        "&" { return OPERATOR(TOKEN_PRODUCT, PRIMITIVE_AND); }
        "<<" { return OPERATOR(TOKEN_PRODUCT, PRIMITIVE_SHIFT_LEFT); }
        ">>" { return OPERATOR(TOKEN_PRODUCT, PRIMITIVE_SHIFT_RIGHT); }
        "<" { return OPERATOR(TOKEN_COMPARISON, PRIMITIVE_LESS); }
        "<=" { return OPERATOR(TOKEN_COMPARISON, PRIMITIVE_LESS_EQUAL); }
        ">" { return OPERATOR(TOKEN_COMPARISON, PRIMITIVE_GREATER); }
        ">=" { return OPERATOR(TOKEN_COMPARISON, PRIMITIVE_GREATER_EQUAL); }
        "==" { return OPERATOR(TOKEN_COMPARISON, PRIMITIVE_EQUAL); }
        "!=" { return OPERATOR(TOKEN_COMPARISON, PRIMITIVE_NOT_EQUAL); }
        [-+|^@'.,:~_!=;(){}[\]\\] { return TOKEN(*start); }

        [\xC0-\xFF] [\x80-\xBF]* | [^] {
            if (start == end) {
                mark(parser, end, end);
                return TOKEN_END;
            }
            mark(parser, start, cursor);
            syntax_error_stray_character(parser);
            return TOKEN_FAUST_error;
        }
        */
    }
}

int faust_lex(FAUST_STYPE *value, struct span *span, struct parser *parser)
{
    int token = scan(parser, value);
    *span = parser->token;
    return token;
}

struct block *syntax_parse(struct context *context, struct source *source)
{
    if (source->statements)
        return source->statements;
    if (source == context->sources.items[0])
        reserve_words(context);
    source->declarations = NEW(context, struct block);
    struct parser parser = {context, source, .cursor = (const unsigned char *)source->text};
    if (faust_parse(&parser) || parser.errors)
        context_abandon(context);
    source->statements = parser.result;
    return source->statements;
}
