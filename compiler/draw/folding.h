// Which boxes are shown as one closed box that opens into a view of its own.
#ifndef URFAUST_DRAW_FOLDING_H
#define URFAUST_DRAW_FOLDING_H

#include "compiler/box/box.h"

enum fold {
    FOLD_NEVER,
    FOLD_IF_CROWDED, // A definition of the user's that a view would show only once.
    FOLD_ALWAYS      // A library function, or anything else that is worth drawing only once.
};

// The choice for each box of the program, by its id.
const enum fold *folding_choose(struct context *context, const struct diagram *diagram);

// Whether the box is one of the signals of a letrec. These never fold, nor does their loop, as the
// equations are to be seen together.
bool folding_is_letrec_signal(const struct box *box);

// Whether a definition looks like a coefficient, and not like a stage on the signal's way: it has
// no inputs, and uses at most one parameter.
bool folding_is_coefficient(const struct box *box);

#endif
