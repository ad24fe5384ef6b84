// Messages for the user: see terminal.h.
#include "cli/terminal.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/memory.h"
#include "compiler/base/encoding.h"

bool terminal_has_colour(FILE *stream)
{
    const char *forbidden = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    if ((forbidden && *forbidden) || (terminal && strcmp(terminal, "dumb") == 0))
        return false;
    return isatty(fileno(stream));
}

void terminal_write(FILE *stream, const char *text)
{
    while (*text) {
        uint32_t code = encoding_next(&text);
        if (code == '\n' || code == '\t')
            fputc((int)code, stream);
        else
            encoding_show(stream, code);
    }
}

__attribute__((format(printf, 3, 0))) static void report(const char *severity, const char *colour,
                                                         const char *format, va_list values)
{
    char *message = memory_vformat(format, values);
    if (terminal_has_colour(stderr))
        fprintf(stderr, "\033[1murfaust: \033[%sm%s:\033[0m ", colour, severity);
    else
        fprintf(stderr, "urfaust: %s: ", severity);
    terminal_write(stderr, message);
    fputc('\n', stderr);
    free(message);
}

void terminal_error(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    report("error", "31", format, values);
    va_end(values);
}

void terminal_warning(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    report("warning", "35", format, values);
    va_end(values);
}

void terminal_note(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    report("note", "36", format, values);
    va_end(values);
}

bool terminal_problem(const struct problem *problem)
{
    terminal_error("%s", problem->text);
    return false;
}
