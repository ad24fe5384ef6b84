// The scheduler: from a program to its plans, and to functions in the loop language.
#ifndef URFAUST_SCHEDULE_SCHEDULE_H
#define URFAUST_SCHEDULE_SCHEDULE_H

#include "compiler/schedule/plan/plan.h"

struct schedule {
    const struct program *program;
    struct flow *flow;

    // `compute` tries these in order, and gives the rest to the plain loop. Either may be NULL.
    const struct plan *settled, *moving;
    const char *why_plain; // If both are.
    double plain_cost;
    int shortest_block; // For fewer frames, the plain loop is quicker.

    struct code code;
    int chunk;
    int causes; // All that any slow work waits for.
    ARRAY(const struct table *) tables;
};

// The passes, in order. Each leaves something that can be dumped and verified.
struct scheduler *schedule_flow(const struct program *program, struct schedule *schedule);
void schedule_plan(struct scheduler *scheduler);
void schedule_write(struct scheduler *scheduler);

// The plans, after the second pass.
void schedule_dump(const struct schedule *schedule, struct text *out);
void schedule_verify(const struct schedule *schedule);

#endif
