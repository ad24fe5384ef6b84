// The methods. Each has a file of its own, with both its halves: the offer that it makes to the
// plan, and the code that it writes. docs/schedule.md describes them.
#ifndef URFAUST_SCHEDULE_METHOD_METHODS_H
#define URFAUST_SCHEDULE_METHOD_METHODS_H

#include "compiler/schedule/plan/draft.h"
#include "compiler/schedule/write/writer.h"

extern const struct method method_ahead, method_scan, method_peak, method_segments, method_shorten,
    method_grid, method_convolution, method_domain;

// Those that are asked about each part, up to a NULL. The cheapest offer wins.
extern const struct method *const offered_methods[];

// lanes.c: merges cycles of one shape into banks, where that is cheaper than what they have.
void lanes_form(struct draft *draft);

// convolution.c: one frame of a convolution.
value convolution_write_frame(struct turn *turn, struct pen *pen, const struct node *node);

// domain.c: the steps that a domain takes in one frame, the value that an exit holds, and how the
// flow inside takes its inputs and gives its outputs.
void domain_write_frame(struct turn *turn, struct pen *outer, const struct node *node,
                        const value *operands);
struct variable *domain_held(struct unit *unit, struct domain *domain, int exit);
value domain_input(struct turn *turn, const struct node *input);
void domain_output(struct turn *turn, struct pen *pen, const struct node *output, value given);

#endif
