// Messages for the user. They go to standard error as `urfaust: error: ...`, in colour on a
// terminal, and with any control characters in the user's text made harmless.
#ifndef URFAUST_CLI_TERMINAL_H
#define URFAUST_CLI_TERMINAL_H

#include <stdbool.h>
#include <stdio.h>

#include "runtime/base/problem.h"

// Whether `stream` is a terminal that shows colour, and NO_COLOR does not forbid it.
bool terminal_has_colour(FILE *stream);

// Writes `text`, with `?` for each control character but newline and tab.
void terminal_write(FILE *stream, const char *text);

// Each adds the last newline itself.
void terminal_error(const char *format, ...) __attribute__((format(printf, 1, 2)));
void terminal_warning(const char *format, ...) __attribute__((format(printf, 1, 2)));
void terminal_note(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Prints it as an error. Returns false, for the caller to pass on.
bool terminal_problem(const struct problem *problem);

#endif
