// The signals that a folded box or a frame takes from outside, other than by its inputs.
#ifndef URFAUST_DRAW_CAPTURE_H
#define URFAUST_DRAW_CAPTURE_H

#include "compiler/draw/folding.h"

// One of the two is set.
struct capture {
    const struct slot *slot;
    const struct box *argument; // Without inputs, and with one output.
};

typedef ARRAY(struct capture) capture_list;

struct capturer *capture_new(struct context *context, const struct diagram *diagram,
                             const enum fold *folds);

// The parameters that a box uses but does not bind, the outermost first.
capture_list capture_parameters(struct context *context, const struct box *box);

// The same for a box that folds. A library function also captures the signals that the user gave
// it as arguments, in place of the parameters that only these use.
capture_list capture_folded(struct capturer *capturer, const struct box *box);

#endif
