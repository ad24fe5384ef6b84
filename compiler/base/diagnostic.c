#include "compiler/base/diagnostic.h"

#include "compiler/base/encoding.h"
#include "compiler/base/source.h"

#include <string.h>

enum { LONGEST_MESSAGE = 600, LONGEST_QUOTE = 40, LONGEST_TRAIL = 3 };

static void shorten(struct text *text, size_t longest)
{
    if (text->length <= longest)
        return;
    text->length = longest;
    while ((text->bytes[text->length] & 0xC0) == 0x80)
        text->length--;
    text_add(text, "...");
}

static void report(struct context *context, enum urfaust_severity severity, struct span span,
                   const char *format, va_list arguments)
{
    struct text message = {.context = context};
    text_print_list(&message, format, arguments);
    shorten(&message, LONGEST_MESSAGE);
    struct location location = source_locate(context, span);
    size_t rest = strcspn(location.at, "\n");
    size_t width = encoding_count_characters(location.at, span.length < rest ? span.length : rest);
    urfaust_diagnostic diagnostic = {
        .severity = severity,
        .file = location.source->path,
        .line = location.line,
        .column = location.column,
        .width = width ? (int)width : 1,
        .message = text_string(&message),
        .source_line = context_copy(context, location.line_start,
                                    (size_t)(location.at - location.line_start) + rest),
    };
    PUSH(context, context->diagnostics, diagnostic);
}

static struct span blamed_span(const struct context *context, const struct origin *origin)
{
    return origin ? source_blame(context, origin)->span : (struct span){0, 0};
}

void diagnostic_error(struct context *context, const struct origin *origin, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(context, URFAUST_ERROR, blamed_span(context, origin), format, arguments);
    va_end(arguments);
}

void diagnostic_fail(struct context *context, const struct origin *origin, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(context, URFAUST_ERROR, blamed_span(context, origin), format, arguments);
    va_end(arguments);
    diagnostic_trail(context, origin);
    context_abandon(context);
}

void diagnostic_fail_on_file(struct context *context, const char *path, const char *message)
{
    PUSH(context, context->diagnostics,
         (urfaust_diagnostic){.severity = URFAUST_ERROR, .file = path, .message = message});
    context_abandon(context);
}

void diagnostic_warn(struct context *context, const struct origin *origin, const char *format, ...)
{
    struct span span = blamed_span(context, origin);
    if (context->diagnostics.count >= LIMIT_WARNINGS)
        return;
    struct location location = source_locate(context, span);
    if (location.source->is_library)
        return;
    for (size_t i = 0; i < context->diagnostics.count; i++) {
        const urfaust_diagnostic *known = &context->diagnostics.items[i];
        if (known->file == location.source->path && known->line == location.line &&
            known->column == location.column)
            return;
    }
    va_list arguments;
    va_start(arguments, format);
    report(context, URFAUST_WARNING, span, format, arguments);
    va_end(arguments);
}

void diagnostic_note(struct context *context, struct span span, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(context, URFAUST_NOTE, span, format, arguments);
    va_end(arguments);
}

static bool on_noted_line(struct context *context, size_t first, struct span span)
{
    struct location location = source_locate(context, span);
    for (size_t i = first; i < context->diagnostics.count; i++)
        if (context->diagnostics.items[i].file == location.source->path &&
            context->diagnostics.items[i].line == location.line)
            return true;
    return false;
}

void diagnostic_trail(struct context *context, const struct origin *origin)
{
    if (!origin)
        return;
    size_t first = context->diagnostics.count - 1;
    const struct origin *blamed = source_blame(context, origin);
    if (origin != blamed)
        diagnostic_note(context, origin->span, "the fault surfaces here, inside the library");
    // A long recursion repeats a few lines, so only its nearest links are looked at.
    const struct origin *link = origin->caller;
    for (int looked = 0; link && looked < 64; link = link->caller, looked++) {
        if (context->diagnostics.count > first + LONGEST_TRAIL)
            break;
        if (link->span.length && !on_noted_line(context, first, link->span)) {
            diagnostic_note(context, link->span, "reached through '%s'",
                            diagnostic_quote(context, link->span));
            context->diagnostics.items[context->diagnostics.count - 1].source_line = NULL;
        }
    }
}

const char *diagnostic_quote(struct context *context, struct span span)
{
    const struct source *source = source_of(context, span);
    struct text quote = {.context = context};
    for (uint32_t i = 0; source && i < span.length && quote.length <= LONGEST_QUOTE; i++) {
        char character = source->text[span.offset - source->base + i];
        if ((unsigned char)character > ' ')
            text_add_char(&quote, character);
        else if (quote.length && quote.bytes[quote.length - 1] != ' ')
            text_add_char(&quote, ' ');
    }
    shorten(&quote, LONGEST_QUOTE);
    return text_string(&quote);
}
