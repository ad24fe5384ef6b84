// From boxes to sheets.
#ifndef URFAUST_DRAW_CIRCUIT_H
#define URFAUST_DRAW_CIRCUIT_H

#include "compiler/draw/sheet.h"

// The sheet of the whole program, and through its folded boxes all others. Equal boxes share one.
// A sheet shows the insides of the user's definitions for as long as it has at most
// `fold_threshold` elements.
struct sheet *circuit_build(struct context *context, const struct diagram *diagram,
                            size_t fold_threshold);

#endif
