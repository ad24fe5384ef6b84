// Whole numbers that keep given distances and make a weighted sum of differences least.
//
// The layout poses this problem twice: for the columns of parts and for their rows.
#ifndef URFAUST_DRAW_SIMPLEX_H
#define URFAUST_DRAW_SIMPLEX_H

#include "compiler/base/context.h"

struct simplex_bound {
    int lower, upper, gap;
};

// Start from zeros but for `context`.
struct simplex {
    struct context *context;
    ARRAY(int) pulls; // What each variable costs a unit.
    ARRAY(struct simplex_bound) bounds;
};

int simplex_variable(struct simplex *simplex);

// Demands `upper - lower >= gap`, and charges `weight` for each unit of that difference. The
// demands must form no cycle.
void simplex_require(struct simplex *simplex, int lower, int upper, int gap, int weight);

// Charges `weight` for each unit by which `b - a` differs from `difference`.
void simplex_attract(struct simplex *simplex, int a, int b, int difference, int weight);

// The value of each variable. Work beyond a fixed amount for each variable and demand is taken from
// `effort`. When that is spent the demands still hold, but the answer may not be the best.
const int *simplex_solve(struct simplex *simplex, long *effort);

#endif
