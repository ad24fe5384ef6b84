// What the files at the top of the scheduler share.
#ifndef URFAUST_SCHEDULE_SCHEDULER_H
#define URFAUST_SCHEDULE_SCHEDULER_H

#include "compiler/schedule/schedule.h"
#include "compiler/schedule/write/writer.h"

// The main program, or a table's filler.
struct subject {
    struct state state; // First, so that `find_table` can get here.
    struct unit unit;
    struct scheduler *scheduler;
    struct map written_tables;
    struct pen *fills; // Where its written tables are filled.
};

struct scheduler {
    struct context *context;
    struct schedule *schedule;
    struct subject *main;
    struct plan *plan; // Of the main flow, once its cycles are known.
    struct estimates estimates;
    struct map tables;
    struct pen class_init, init, voice_init, shared_update;
    double state_bytes;
};

// schedule.c
struct subject *subject_new(struct scheduler *scheduler, const struct program *program);
// Fails if the program's lines and tables grow too large with this one.
void schedule_claim(struct scheduler *scheduler, const struct signal *owner,
                    const struct variable *array);
struct function *schedule_function(struct scheduler *scheduler, enum role role, const char *name,
                                   const char *purpose);

// voices.c
void voices_write_lanes(struct scheduler *scheduler, const struct function *plain);

// table.c
bool schedule_is_external(const struct context *context, enum type type, int cells);
struct table *table_find(struct state *state, const struct signal *table_or_write);

#endif
