// Diagnostics as a terminal shows them: the place, the message, the source line and a caret.
#include "compiler/urfaust_compiler.h"

#include "compiler/base/encoding.h"

enum { SHOWN_CHARACTERS = 120, LEAST_AFTER_CARET = 20, KEPT_BEFORE_CARET = 60 };

// The cells that a terminal gives a character: none to combining marks and zero-width spaces, two
// to East Asian scripts and emoji.
static int cells_of(uint32_t code)
{
    static const struct {
        uint32_t first, last;
        int cells;
    } ranges[] = {{0x300, 0x36F, 0},     {0x1100, 0x115F, 2},  {0x200B, 0x200F, 0},
                  {0x2E80, 0xA4CF, 2},   {0xAC00, 0xD7A3, 2},  {0xF900, 0xFAFF, 2},
                  {0xFE00, 0xFE0F, 0},   {0xFEFF, 0xFEFF, 0},  {0xFF01, 0xFF60, 2},
                  {0x1F300, 0x1FAFF, 2}, {0x20000, 0x3FFFD, 2}};
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (code >= ranges[i].first && code <= ranges[i].last)
            return ranges[i].cells;
    return 1;
}

// Prints the next character, a tab or line end as a space, and returns its cells.
static int print_next(FILE *stream, const char **text)
{
    uint32_t code = encoding_next(text);
    encoding_show(stream, code == '\t' || code == '\n' ? ' ' : code);
    return cells_of(code);
}

static void print_safely(FILE *stream, const char *text)
{
    while (*text)
        print_next(stream, &text);
}

static void print_excerpt(FILE *stream, const urfaust_diagnostic *diagnostic, bool colour)
{
    int before = diagnostic->column - 1;
    int first = before > SHOWN_CHARACTERS - LEAST_AFTER_CARET ? before - KEPT_BEFORE_CARET : 0;
    int indent = 0, underlined = 0;
    const char *text = diagnostic->source_line;
    (void)fputs(first ? " ..." : "    ", stream);
    for (int i = 0; *text && i < first + SHOWN_CHARACTERS; i++) {
        if (i < first)
            encoding_next(&text);
        else if (i < before)
            indent += print_next(stream, &text);
        else
            underlined += print_next(stream, &text) * (i < before + diagnostic->width);
    }
    (void)fprintf(stream, "%s\n    %*s%s^", *text ? "..." : "", indent, "",
                  colour ? "\033[1;32m" : "");
    while (underlined-- > 1)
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
        print_safely(stream, diagnostic->file);
        if (diagnostic->line)
            (void)fprintf(stream, ":%d:%d", diagnostic->line, diagnostic->column);
        (void)fprintf(stream, ": %s ", (colour ? coloured : plain)[diagnostic->severity]);
        print_safely(stream, diagnostic->message);
        (void)fputc('\n', stream);
        if (diagnostic->source_line)
            print_excerpt(stream, diagnostic, colour);
    }
}
