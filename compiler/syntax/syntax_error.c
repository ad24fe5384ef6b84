// The wording of syntax errors. The parser says which token it could not take and which it could
// have; a list of the usual slips is tried against that, and the first that fits words the message.
#include "compiler/syntax/construct.h"

#include "compiler/base/diagnostic.h"
#include "compiler/base/encoding.h"

#include <ctype.h>
#include <string.h>

// A token that the grammar cannot take, and what surrounds it.
struct fault {
    struct parser *parser;
    struct context *context;
    const char *const *expected;
    int expected_count;
    const char *found, *previous; // The two tokens' text; empty at the ends of the file.
    const char *opener;           // In the source: the innermost open bracket, or NULL.
    struct span span;             // Where the message points. A slip may move it.
};

static const char *text_at(const struct parser *parser, uint32_t offset)
{
    return parser->source->text + (offset - parser->source->base);
}

static struct span span_at(const struct parser *parser, const char *at, size_t length)
{
    return (struct span){parser->source->base + (uint32_t)(at - parser->source->text),
                         (uint32_t)length};
}

static int line_of(struct parser *parser, struct span span)
{
    return source_locate(parser->context, span).line;
}

// A file that is not plain text gets one message, whichever error shows it first.
static void refuse_other_formats(struct parser *parser)
{
    const struct source *source = parser->source;
    const struct origin start = {{source->base, 0}, NULL};
    if (strlen(source->text) < source->length)
        diagnostic_fail(parser->context, &start, "this file is not text: it holds zero bytes");
    if (!strncmp(source->text, "{\\rtf", strlen("{\\rtf")))
        diagnostic_fail(parser->context, &start, "this file is rich text: save it as plain text");
}

// A second error on one line is mostly an echo of the first, and is left out.
static void report(struct parser *parser, struct span span, const char *message)
{
    struct context *context = parser->context;
    if (!parser->errors)
        refuse_other_formats(parser);
    for (size_t i = 0; i < context->diagnostics.count; i++) {
        const urfaust_diagnostic *known = &context->diagnostics.items[i];
        if (known->severity == URFAUST_ERROR && known->line == line_of(parser, span))
            return;
    }
    diagnostic_error(context, &(struct origin){span, NULL}, "%s", message);
    if (++parser->errors >= LIMIT_SYNTAX_ERRORS)
        context_abandon(context);
}

static bool line_holds(struct parser *parser, struct span span, const char *wanted)
{
    const char *line = source_locate(parser->context, span).line_start;
    const char *found = strstr(line, wanted);
    return found && found < line + strcspn(line, "\n");
}

static const char *unclosed_string(struct parser *parser, struct span start)
{
    return line_holds(parser, start, "\u201D")
               ? "this string is never closed: it ends in a curly quote; type a straight \" instead"
               : "this string is never closed: a closing \" is missing";
}

void syntax_error_at_token(struct parser *parser, const char *message)
{
    bool is_string = *text_at(parser, parser->token.offset) == '"';
    report(parser, parser->token, is_string ? unclosed_string(parser, parser->token) : message);
}

// Characters that stand in for ASCII in typeset text, or mean something in other languages.
static const struct {
    const char *characters, *advice;
} strays[] = {
    {"\u201C\u201D\u201E\u00AB\u00BB\u2033",
     "is a curly quote, as web pages have them: type a straight \" instead"},
    {"\u2018\u2019\u2032\u00B4`", "is a curly apostrophe or an accent: type a straight ' instead"},
    {"\u2010\u2011\u2012\u2013\u2014\u2212", "is a typographic dash: type '-' instead"},
    {"\u00D7\u00B7\u2217", "is a typographic sign: type '*' instead"},
    {"\u00F7\u2215", "is a typographic sign: type '/' instead"},
    {"\u223C\u02DC\uFF5E", "is a typographic tilde: type '~' instead"},
    {"\u2264\u2265\u2260", "is a typographic sign: the comparisons are '<=', '>=' and '!='"},
    {"\uFFFD", "marks damage: the file is cut off, or is not valid UTF-8 or UTF-16"},
    {"#", "has no meaning in Faust: a comment starts with //"},
    {"?", "has no meaning in Faust: choose with select2(condition, if_zero, otherwise)"},
};

void syntax_error_stray_character(struct parser *parser)
{
    const char *at = text_at(parser, parser->token.offset);
    uint32_t code = encoding_next(&at);
    const char *character = diagnostic_quote(parser->context, parser->token);
    const char *advice = code < 0x80 ? "has no meaning in Faust"
                                     : "can stand only in a string or a comment: names are made of "
                                       "ASCII letters, digits and _";
    for (size_t i = 0; *character && i < COUNT_OF(strays); i++)
        if (strstr(strays[i].characters, character))
            advice = strays[i].advice;
    const char *name = code < 0x80 && isgraph((int)code)
                           ? text_format(parser->context, "'%s'", character)
                           : text_format(parser->context, "the character U+%04X", (unsigned)code);
    report(parser, parser->token, text_format(parser->context, "%s %s", name, advice));
}

// The start of the next token at or after `at`; a string counts as white space.
static const char *skip_inert(const char *at)
{
    static const char *const pairs[][2] = {
        {"//", "\n"}, {"/*", "*/"}, {"\"", "\""}, {"<mdoc>", "</mdoc>"}};
    for (size_t i = 0; i < COUNT_OF(pairs);) {
        at += strspn(at, " \t\n");
        if (*at != *pairs[i][0] || strncmp(at, pairs[i][0], strlen(pairs[i][0])) != 0) {
            i++;
            continue;
        }
        const char *end = strstr(at + strlen(pairs[i][0]), pairs[i][1]);
        at = end ? end + strlen(pairs[i][1]) : at + strlen(at);
        i = 0;
    }
    return at;
}

static const char *innermost_opener(struct parser *parser)
{
    ARRAY(uint32_t) open = {0};
    const char *text = parser->source->text, *end = text_at(parser, parser->token.offset);
    for (const char *at = skip_inert(text); at < end && *at; at = skip_inert(at + 1)) {
        if (strchr("([{", *at))
            PUSH(parser->context, open, (uint32_t)(at - text));
        else if (strchr(")]}", *at) && open.count &&
                 (*at == ')') == (text[open.items[open.count - 1]] == '('))
            open.count--;
        // No ';' stands directly inside parentheses, so these were left open by an earlier error.
        while (*at == ';' && open.count && text[open.items[open.count - 1]] == '(')
            open.count--;
    }
    return open.count ? text + open.items[open.count - 1] : NULL;
}

static bool expects(const struct fault *fault, const char *name)
{
    for (int i = 0; i < fault->expected_count; i++)
        if (!strcmp(fault->expected[i], name))
            return true;
    return false;
}

// Whether `word` is in a list that has a space on each side of every item.
static bool is_among(const char *word, const char *list)
{
    size_t length = strlen(word);
    for (const char *at = list; length && !strchr(word, ' ') && (at = strstr(at + 1, word));)
        if (at[-1] == ' ' && at[length] == ' ')
            return true;
    return false;
}

static bool is_word_character(char character)
{
    return isalnum((unsigned char)character) || character == '_';
}

static bool is_reserved(struct context *context, const char *word)
{
    return isalpha((unsigned char)*word) && context_symbol(context, word, strlen(word))->token;
}

static bool is_adjacent(const struct parser *parser)
{
    return parser->previous_token.offset + parser->previous_token.length == parser->token.offset;
}

static bool is_on_later_line(struct parser *parser)
{
    return parser->previous_token.offset &&
           line_of(parser, parser->previous_token) < line_of(parser, parser->token);
}

static void point_after_previous(struct fault *fault)
{
    struct span previous = fault->parser->previous_token;
    fault->span = (struct span){previous.offset + previous.length, 0};
}

static const char *other_language(struct fault *fault)
{
    if (*fault->previous || strchr(fault->parser->source->text, ';'))
        return NULL;
    refuse_other_formats(fault->parser);
    diagnostic_fail(fault->context, &(struct origin){fault->span, NULL},
                    "this is not a Faust program: one is made of definitions that end in ';', such "
                    "as 'process = _;'");
}

static const char *pasted_entities(struct fault *fault)
{
    static const char *const entities[] = {"&lt;", "&gt;", "&amp;", "&quot;", "&nbsp;"};
    for (size_t i = 0; i < COUNT_OF(entities); i++)
        if (line_holds(fault->parser, fault->span, entities[i]))
            return text_format(fault->context,
                               "this line holds the HTML code '%s': type the character itself",
                               entities[i]);
    return NULL;
}

// A string that lacks its closing quote runs on to the opening quote of the next.
static const char *runaway_string(struct fault *fault)
{
    if (*fault->previous != '"' || !is_adjacent(fault->parser) || !is_word_character(*fault->found))
        return NULL;
    fault->span = fault->parser->previous_token;
    diagnostic_fail(fault->context, &(struct origin){fault->span, NULL}, "%s",
                    unclosed_string(fault->parser, fault->span));
}

static const char *conditional(struct fault *fault)
{
    if (strcmp(fault->previous, "if") != 0 && !is_among(fault->found, " then else "))
        return NULL;
    return "there is no 'if' statement: choose with select2(condition, if_zero, otherwise)";
}

static const char *stray_word(struct fault *fault)
{
    if (!expects(fault, "'='") || !expects(fault, "'('") || expects(fault, "';'") ||
        !(is_on_later_line(fault->parser) || !*fault->found))
        return NULL;
    fault->span = fault->parser->previous_token;
    return text_format(fault->context,
                       "stray '%s': remove it, or finish the definition as '%s = ...;'",
                       fault->previous, fault->previous);
}

static const char *missing_semicolon(struct fault *fault)
{
    const char *after = text_at(fault->parser, fault->span.offset) + fault->span.length;
    bool starts_definition = isalpha((unsigned char)*fault->found) && *skip_inert(after) == '=' &&
                             skip_inert(after)[1] != '=';
    bool ends_block = !*fault->found || is_among(fault->found, " } ] where import declare ");
    if (!expects(fault, "';'") || !(starts_definition || ends_block ||
                                    (is_on_later_line(fault->parser) && *fault->found != ')')))
        return NULL;
    point_after_previous(fault);
    return "a ';' is missing here: every statement ends with one";
}

static const char *misplaced_statement(struct fault *fault)
{
    if (!is_among(fault->found, " import declare ") || !fault->opener || expects(fault, "a number"))
        return NULL;
    return text_format(fault->context,
                       "'%s' can stand only at the top of a file or in an environment; is a "
                       "closing bracket missing before it?",
                       fault->found);
}

static const char *reserved_word(struct fault *fault)
{
    const char *word = fault->found;
    if (fault->expected_count == 1 && is_reserved(fault->context, fault->previous) &&
        *word != '"' && (expects(fault, "'('") || expects(fault, "'{'"))) {
        fault->span = fault->parser->previous_token;
        return text_format(fault->context,
                           "'%s' is a reserved word, not a name: it needs a %s after it",
                           fault->previous, fault->expected[0]);
    }
    if (!expects(fault, "a name") || expects(fault, "a number") ||
        !is_reserved(fault->context, word))
        return NULL;
    return text_format(fault->context, "'%s' is a reserved word: choose another name", word);
}

static const char *accidental_header(struct fault *fault)
{
    if (fault->found[0] != '<' || !isalpha((unsigned char)fault->found[1]) ||
        is_among(fault->found, " <mdoc> "))
        return NULL;
    return text_format(
        fault->context,
        "'%s' reads as the name of a C header: to compare, put spaces around < and >",
        fault->found);
}

static const char *odd_number(struct fault *fault)
{
    if (!is_adjacent(fault->parser) || !isdigit((unsigned char)*fault->previous) ||
        !isalpha((unsigned char)*fault->found))
        return NULL;
    if (!strcmp(fault->previous, "0") && strchr("xXb", *fault->found) && fault->found[1])
        return "numbers are decimal only";
    return text_format(fault->context,
                       "a number cannot run into a name: to multiply, write %s * %s",
                       fault->previous, fault->found);
}

// An operator on its own is a diagram, so the parser stumbles only at the operand that follows.
static const char *prefix_operator(struct fault *fault)
{
    struct parser *parser = fault->parser;
    const char *sign = fault->previous;
    if (!is_among(sign, " - + * / % ^ @ & | ! ~ < > <= >= == != << >> ") || expects(fault, "'_'") ||
        !(is_word_character(*fault->found)))
        return NULL;
    fault->span = parser->previous_token;
    const char *at = text_at(parser, fault->span.offset);
    if (at > parser->source->text && at[-1] == *at && strchr("&|*", *at))
        return text_format(fault->context, "there is no '%s%s': write '%s'", sign, sign,
                           *at == '*' ? "^" : sign);
    if (*sign == '-')
        return text_format(fault->context,
                           "only a plain name or number can be negated: write 0 - %s",
                           isalpha((unsigned char)*fault->found)
                               ? text_format(fault->context, "%s(...)", fault->found)
                               : fault->found);
    if (!strcmp(sign, "!"))
        return "'!' ends a wire; for a logical not, write x == 0";
    return text_format(fault->context,
                       "'%s' lacks its left side: to take that from an input, write %s(%s)", sign,
                       sign, fault->found);
}

static const char *scoped_argument(struct fault *fault)
{
    if (!is_among(fault->found, " with letrec ") || !expects(fault, "','"))
        return NULL;
    return text_format(fault->context, "an argument that uses '%s' needs parentheses around it",
                       fault->found);
}

static const char *unbalanced_bracket(struct fault *fault)
{
    if (!fault->opener && is_among(fault->found, " ) ] } ") && !expects(fault, "a number"))
        return text_format(fault->context, "this '%s' closes nothing", fault->found);
    if (!fault->opener || (*fault->found && !is_among(fault->found, " ; ) ] } ")))
        return NULL;
    const char *closer = *fault->opener == '(' ? "')'" : *fault->opener == '[' ? "']'" : "'}'";
    if (!expects(fault, closer) && (*fault->found || !expects(fault, "a precision")))
        return NULL;
    point_after_previous(fault);
    struct location opener =
        source_locate(fault->context, span_at(fault->parser, fault->opener, 1));
    return text_format(fault->context,
                       "a %s is missing: the '%c' at line %d, column %d is still open", closer,
                       *fault->opener, opener.line, opener.column);
}

// The word before the innermost open bracket.
static const char *opening_word(const struct fault *fault)
{
    const char *text = fault->parser->source->text, *end = fault->opener ? fault->opener : text;
    while (end > text && isspace((unsigned char)end[-1]))
        end--;
    const char *start = end;
    while (start > text && is_word_character(start[-1]))
        start--;
    return context_copy(fault->context, start, (size_t)(end - start));
}

static const struct {
    const char *words, *form;
} forms[] = {
    {" hslider vslider nentry ", "(\"label\", initial, minimum, maximum, step)"},
    {" button checkbox ", "(\"label\")"},
    {" hbargraph vbargraph ", "(\"label\", minimum, maximum)"},
    {" hgroup vgroup tgroup ", "(\"label\", expression)"},
    {" soundfile ", "(\"label\", channels)"},
    {" par seq sum prod ", "(i, count, expression)"},
    {" route ", "(inputs, outputs, from, to, ...)"},
    {" import library component ", "(\"file\")"},
    {" waveform ", "{1, 0.5, -2}, with plain numbers"},
    {" letrec ", " { 'x = expression; }"},
    {" case ", " { (pattern) => expression; }"},
    {" ffunction ", "(float name(float), <header.h>, \"\"), with a name that is not reserved"},
    {" fconstant fvariable ", "(int name, <header.h>)"},
};

static const char *describe_expected(const struct fault *fault)
{
    if (expects(fault, "a number") && expects(fault, "'_'"))
        return "an expression";
    if (expects(fault, "a name") && expects(fault, "a precision"))
        return "a definition, such as 'process = _;'";
    static const char *const closers[] = {"';'", "')'", "']'", "','"};
    for (size_t i = 0; fault->expected_count > 4 && i < COUNT_OF(closers); i++)
        if (expects(fault, closers[i]))
            return text_format(fault->context, "an operator or %s", closers[i]);
    struct text list = {.context = fault->context};
    for (int i = 0; i < fault->expected_count; i++)
        text_print(&list, "%s%s", i ? " or " : "",
                   strcmp(fault->expected[i], "'\\''") ? fault->expected[i] : "an apostrophe");
    return text_string(&list);
}

static const char *plain_description(const struct fault *fault)
{
    struct text message = {.context = fault->context};
    text_print(&message, "expected %s, but found ", describe_expected(fault));
    if (*fault->found == '\'')
        text_add(&message, "an apostrophe");
    else if (*fault->found)
        text_print(&message, "'%s'", fault->found);
    else
        text_add(&message, "the end of the file");
    const char *word = fault->expected_count == 1 && is_reserved(fault->context, fault->previous)
                           ? fault->previous
                           : opening_word(fault);
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (is_among(word, forms[i].words))
            return text_format(fault->context, "%s; the form is %s%s", text_string(&message), word,
                               forms[i].form);
    if (*fault->previous == '(' && *fault->found == ')')
        text_add(&message,
                 ": parentheses cannot be empty, and a definition without parameters needs none");
    if (!strcmp(fault->found, "=") && fault->expected_count > 4 && !expects(fault, "a name"))
        text_add(&message, ": is a ';' missing before this definition, or did you mean '=='?");
    return text_string(&message);
}

// Each returns its message, or NULL if it is not what happened.
static const char *(*const slips[])(struct fault *) = {
    other_language,    conditional,         pasted_entities,   runaway_string,    stray_word,
    missing_semicolon, misplaced_statement, reserved_word,     accidental_header, odd_number,
    prefix_operator,   scoped_argument,     unbalanced_bracket};

void syntax_error_unexpected(struct parser *parser, const char *const *expected, int count)
{
    struct context *context = parser->context;
    struct fault fault = {parser,
                          context,
                          expected,
                          count,
                          diagnostic_quote(context, parser->token),
                          diagnostic_quote(context, parser->previous_token),
                          innermost_opener(parser),
                          parser->token};
    const char *message = NULL;
    for (size_t i = 0; !message && i < COUNT_OF(slips); i++)
        message = slips[i](&fault);
    report(parser, fault.span, message ? message : plain_description(&fault));
}
