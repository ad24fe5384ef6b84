// The methods. Each has a file of its own, with both its halves: the offer that it makes to the
// plan, and the code that it writes. docs/schedule.md describes them.
#ifndef URFAUST_SCHEDULE_METHOD_METHODS_H
#define URFAUST_SCHEDULE_METHOD_METHODS_H

#include "compiler/schedule/plan/draft.h"
#include "compiler/schedule/write/writer.h"

extern const struct method method_ahead, method_scan, method_peak, method_segments, method_shorten,
    method_grid, method_convolution;

// Those that are asked about each part, up to a NULL. The cheapest offer wins.
extern const struct method *const offered_methods[];

// lanes.c: merges cycles of one shape into banks, where that is cheaper than what they have.
void lanes_form(struct draft *draft);

// convolution.c: one frame of a convolution.
value convolution_write_frame(struct turn *turn, struct pen *pen, const struct node *node);

#endif
