// Diagnostics as a terminal shows them: the place, the message, the source line and a caret.
#include "compiler/urfaust_compiler.h"

#include <limits.h>

enum { SHOWN_COLUMNS = 120, COLUMNS_BEFORE_CARET = 60 };

static const char *skip_characters(const char *text, int count)
{
    for (; *text && count > 0; count--)
        for (text++; (*text & 0xC0) == 0x80;)
            text++;
    return text;
}

// Prints at most `count` characters; control characters cannot reach the terminal.
static const char *print_safely(FILE *stream, const char *text, int count)
{
    while (*text && count-- > 0) {
        const char *next = skip_characters(text, 1);
        unsigned char first = (unsigned char)text[0];
        if (first == '\t' || first == '\n')
            (void)fputc(' ', stream);
        else if (first < ' ' || first == 0x7F || (first == 0xC2 && (unsigned char)text[1] < 0xA0))
            (void)fputc('?', stream);
        else
            (void)fwrite(text, 1, (size_t)(next - text), stream);
        text = next;
    }
    return text;
}

static void print_excerpt(FILE *stream, const urfaust_diagnostic *diagnostic, bool colour)
{
    int before = diagnostic->column - 1;
    int skipped = before > SHOWN_COLUMNS - 20 ? before - COLUMNS_BEFORE_CARET : 0;
    (void)fputs(skipped ? " ..." : "    ", stream);
    const char *rest =
        print_safely(stream, skip_characters(diagnostic->source_line, skipped), SHOWN_COLUMNS);
    (void)fprintf(stream, "%s\n    %*s%s^", *rest ? "..." : "", before - skipped, "",
                  colour ? "\033[1;32m" : "");
    for (int i = 1; i < diagnostic->width && before - skipped + i < SHOWN_COLUMNS; i++)
        (void)fputc('~', stream);
    (void)fputs(colour ? "\033[0m\n" : "\n", stream);
}

void urfaust_print_diagnostics(const urfaust_result *result, FILE *stream, bool colour)
{
    static const char *const plain[] = {"error:", "warning:", "note:"};
    static const char *const coloured[] = {"\033[1;31merror:\033[0m", "\033[1;35mwarning:\033[0m",
                                           "\033[1;36mnote:\033[0m"};
    for (size_t i = 0; i < result->diagnostic_count; i++) {
        const urfaust_diagnostic *diagnostic = &result->diagnostics[i];
        print_safely(stream, diagnostic->file, INT_MAX);
        if (diagnostic->line)
            (void)fprintf(stream, ":%d:%d", diagnostic->line, diagnostic->column);
        (void)fprintf(stream, ": %s ", (colour ? coloured : plain)[diagnostic->severity]);
        print_safely(stream, diagnostic->message, INT_MAX);
        (void)fputc('\n', stream);
        if (diagnostic->source_line)
            print_excerpt(stream, diagnostic, colour);
    }
}
