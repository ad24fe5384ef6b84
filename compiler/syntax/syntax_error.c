// The wording of syntax errors, with a guess at the slip behind each.
#include "compiler/syntax/construct.h"

#include "compiler/base/diagnostic.h"

#include <string.h>

static void report(struct parser *parser, struct span span, const char *message)
{
    diagnostic_error(parser->context, &(struct origin){span, NULL}, "%s", message);
    if (++parser->errors >= LIMIT_SYNTAX_ERRORS)
        context_abandon(parser->context);
}

void syntax_error_at_token(struct parser *parser, const char *message)
{
    report(parser, parser->token, message);
}

void syntax_error_stray_character(struct parser *parser)
{
    const char *character = diagnostic_quote(parser->context, parser->token);
    const char *message = text_format(parser->context, "'%s' has no meaning in Faust", character);
    if (!*character)
        message = "a control character stands here: this may not be a text file";
    else if (!strcmp(character, "\u201C") || !strcmp(character, "\u201D"))
        message = "this is a curly quote, as web pages have them: type a straight \" instead";
    else if (!strcmp(character, "\u2018") || !strcmp(character, "\u2019"))
        message = "this is a curly apostrophe, as web pages have them: type a straight ' instead";
    syntax_error_at_token(parser, message);
}

static bool is_among(const char *name, const char *const *names, int count)
{
    for (int i = 0; i < count; i++)
        if (!strcmp(names[i], name))
            return true;
    return false;
}

static const char *describe_expected(struct context *context, const char *const *expected,
                                     int count)
{
    if (is_among("a number", expected, count) && is_among("'_'", expected, count))
        return "an expression";
    if (is_among("a name", expected, count) && is_among("a precision", expected, count))
        return "a definition, such as 'process = _;'";
    static const char *const closers[] = {"';'", "')'", "']'"};
    for (size_t i = 0; count > 4 && i < COUNT_OF(closers); i++)
        if (is_among(closers[i], expected, count))
            return text_format(context, "an operator or %s", closers[i]);
    struct text list = {.context = context};
    for (int i = 0; i < count; i++)
        text_print(&list, "%s%s", i ? " or " : "", expected[i]);
    return text_string(&list);
}

void syntax_error_unexpected(struct parser *parser, const char *const *expected, int count)
{
    struct context *context = parser->context;
    struct span after = {parser->previous_token.offset + parser->previous_token.length, 0};
    bool on_later_line =
        parser->previous_token.offset &&
        source_locate(context, after).line < source_locate(context, parser->token).line;
    if (is_among("';'", expected, count) && (on_later_line || !parser->token.length)) {
        report(parser, after, "a ';' is missing here: every definition ends with one");
        return;
    }
    const char *found = parser->token.length
                            ? text_format(context, "'%s'", diagnostic_quote(context, parser->token))
                            : "the end of the file";
    report(parser, parser->token,
           text_format(context, "expected %s, but found %s",
                       describe_expected(context, expected, count), found));
}
