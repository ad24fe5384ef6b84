// Raw signals inside a clock domain, which is the graph's present one.
#ifndef URFAUST_SIGNAL_DOMAIN_H
#define URFAUST_SIGNAL_DOMAIN_H

#include "compiler/signal/signal.h"

// An operand of the clock, as the domain sees it.
struct signal *domain_enter(struct graph *graph, int operand, bool after_zeros);
// The domain's sample rate, over the program's.
struct signal *domain_factor(struct graph *graph);
// The signal with an edge to the clock, so that equal circuits in two domains stay apart.
struct signal *domain_tie(struct graph *graph, struct signal *signal);
// As signal_raw_operation.
struct signal *domain_operation(struct graph *graph, enum primitive primitive,
                                struct signal *const *operands);

#endif
