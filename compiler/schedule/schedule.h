// The scheduler: from a program to its plans, and to functions in the loop language.
#ifndef URFAUST_SCHEDULE_SCHEDULE_H
#define URFAUST_SCHEDULE_SCHEDULE_H

#include "compiler/schedule/plan/plan.h"

struct voices {
    const struct program *voice, *effect; // The effect may be NULL.
    struct variable *note;                // The values of a voice's note controls.
    struct variable *numbers;   // Of the voices in lanes, or NULL if there is no such body.
    int fewest[MOST_LANES + 1]; // By the width: for how many voices lanes are quicker, or 0.
    const char *why_no_lanes;
    const struct schedule *each; // The voice's own.
};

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
    struct voices voices;
};

// The passes, in order. Each leaves something that can be dumped and verified.
struct scheduler *schedule_flow(const struct program *program, struct schedule *schedule);
void schedule_plan(struct scheduler *scheduler);
void schedule_write(struct scheduler *scheduler);

// voices.c. Before those passes: returns the voice without the work that is given to `common`.
const struct program *schedule_share(const struct program *voice, struct program *common);
// After them: all the code of a class with voices. Only the voice must be there.
struct schedule *schedule_join(const struct program *program, const struct schedule *common,
                               const struct schedule *voice, const struct schedule *effect);

// The plans, after the second pass.
// The ticks that the operations of a frame take, one by one.
double schedule_work(const struct schedule *schedule);

void schedule_dump(const struct schedule *schedule, struct text *out);
void schedule_verify(const struct schedule *schedule);

#endif
