// What regroup.c shares with convolution.c.
#ifndef URFAUST_SIGNAL_REGROUP_H
#define URFAUST_SIGNAL_REGROUP_H

#include "compiler/signal/signal.h"

enum { FEWEST_TAPS = 32 }; // Of a convolution.

// A term times `scale`, or a factor to the power `scale`.
struct part {
    struct signal *signal;
    double scale;
    int tier;    // Its rate, or one more if it lies in the same loop as the whole.
    int arrival; // Within the loop: how late it is ready.
};

// Puts one convolution in the place of each long run of terms that are weighted delays of one
// signal. Returns how many terms are left.
size_t convolution_gather(struct graph *graph, struct part *terms, size_t count);

#endif
