// Errors, warnings and notes. Each points into the user's own file where the chain of uses reaches
// it, and notes the way from there into a library. A NULL origin is the start of the main file.
#ifndef URFAUST_BASE_DIAGNOSTIC_H
#define URFAUST_BASE_DIAGNOSTIC_H

#include "compiler/base/text.h"

// Reports an error and goes on; the caller adds notes and then calls context_abandon.
PRINTF_LIKE(3)
void diagnostic_error(struct context *context, const struct origin *origin, const char *format,
                      ...);

// Reports an error with its trail of calls, and fails the compilation.
PRINTF_LIKE(3)
_Noreturn void diagnostic_fail(struct context *context, const struct origin *origin,
                               const char *format, ...);

// Fails on a file that has no text to point into.
_Noreturn void diagnostic_fail_on_file(struct context *context, const char *path,
                                       const char *message);

// Warns once for each place, and not about a place that only libraries reach.
PRINTF_LIKE(3)
void diagnostic_warn(struct context *context, const struct origin *origin, const char *format, ...);

// A note at exactly this span.
PRINTF_LIKE(3)
void diagnostic_note(struct context *context, struct span span, const char *format, ...);

// Notes the calls that lead to the origin of the error just reported.
void diagnostic_trail(struct context *context, const struct origin *origin);

// The source text of a span, on one line and shortened to fit in a message.
const char *diagnostic_quote(struct context *context, struct span span);

#endif
