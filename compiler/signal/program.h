// The passes from a diagram to a program, in the order in which they run.
#ifndef URFAUST_SIGNAL_PROGRAM_H
#define URFAUST_SIGNAL_PROGRAM_H

#include "compiler/base/text.h"
#include "compiler/signal/signal.h"

typedef ARRAY(struct control *) control_list;

// What the scheduler gets. No meter, attach, condition or bound is left among its signals, and
// every delay amount and table index is proved to be in range.
struct program {
    struct graph *graph;
    int inputs;
    signal_list outputs;
    control_list controls; // Of the whole class, without those that only notes move.
    ARRAY(struct meter {
        const struct control *control;
        struct signal *value;
    })
    meters;
    signal_list effects; // Foreign calls, to be made even where only `attach` keeps them.
    ARRAY(const struct signal *) foreigns;
    enum part_of_class { PART_WHOLE, PART_COMMON, PART_VOICE, PART_EFFECT } part;
    bool has_gate; // Of a voice.
};

// propagate.c: from boxes to raw signals.
struct propagator *propagator_new(struct graph *graph);
signal_list signal_propagate(struct propagator *propagator, struct box *box);
// Folds constants and nothing else, since types are not known yet.
struct signal *signal_raw_operation(struct graph *graph, enum primitive primitive,
                                    struct signal *const *operands);

// oracle.c: tells the evaluator which boxes are constants.
struct constant_oracle signal_oracle(struct graph *graph, struct propagator *propagator);

// simplify.c
bool foreign_is_sample_rate(const struct foreign *foreign);

// Each of these replaces the roots.
void signal_simplify(struct graph *graph, signal_list *roots); // Raw to typed.
// For simplification: makes a loop of raw signals use only one of its equal recursions. What the
// loop reads has images already. `twins` has room for each signal of the walk.
void signal_join_twins(const struct rewrite *rewrite, const signal_list *walk,
                       const struct components *components, const struct component *loop,
                       struct signal **twins);
void signal_check(struct graph *graph, const signal_list *roots); // Reports what cannot run.
void signal_clock(struct graph *graph, signal_list *roots);       // Counts each domain's steps.
void signal_unroll(struct graph *graph, signal_list *roots);      // Domains of constant counts.
void signal_condition(struct graph *graph, signal_list *roots);   // Spells out `control`.
void signal_regroup(struct graph *graph, signal_list *roots);     // Sums and products, by rate.

// lower.c
// Completes a program that has its inputs, outputs and part, and the controls of earlier parts.
void signal_lower(struct program *program);

// dump.c
void signal_dump(struct graph *graph, const signal_list *roots, struct text *out);
// Fails the compilation if the graph breaks the rules of signal.h.
void signal_verify(struct graph *graph, const signal_list *roots, bool may_be_raw);

// estimate.c: a slow signal's value at 48 kHz with the controls in a setting, or NaN if it is
// unknown. A zeroed `struct estimates` is empty.
enum setting { SETTING_INITIAL, SETTING_LOWEST, SETTING_HIGHEST, SETTING_COUNT };
struct estimates {
    ARRAY(const double *) by_id;
};
double signal_estimate(struct graph *graph, struct estimates *known, const struct signal *signal,
                       enum setting setting);

#endif
