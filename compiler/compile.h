// The pipeline, for the public entry points.
#ifndef URFAUST_COMPILE_H
#define URFAUST_COMPILE_H

#include "compiler/base/context.h"

// Fills in the result's products, or leaves through the context's escape.
void compile(struct context *context, const char *path, const char *text, size_t length,
             urfaust_result *result);

// The passes that `explained_pass` can name, up to a NULL.
extern const char *const compile_passes[];

#endif
