// Reading a list of arguments as one expression.
#ifndef URFAUST_SYNTAX_JOIN_H
#define URFAUST_SYNTAX_JOIN_H

#include "compiler/syntax/syntax.h"

// What the arguments' text means where a comma is a parallel composition: `a, b : c` has two
// arguments, but as an expression it is `(a, b) : c`.
struct syntax *syntax_join(struct context *context, struct syntax *const *arguments,
                           uint32_t count);

#endif
