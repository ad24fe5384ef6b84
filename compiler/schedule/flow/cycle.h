// Feedback cycles, and the algebra of the linear ones.
#ifndef URFAUST_SCHEDULE_FLOW_CYCLE_H
#define URFAUST_SCHEDULE_FLOW_CYCLE_H

#include "compiler/schedule/flow/flow.h"

enum { OUTSIDE = -1, MOST_STATES = 8 };

// A cycle as a list of equations. The first `order` steps are its pasts, which are its states, the
// younger of a chain first. The others follow the operands that they wait for.
struct cycle {
    struct step {
        struct node *node;
        int *operands; // Steps, or OUTSIDE.
    } * steps;
    struct flow *flow;
    int count, order;
    int non_linear;      // How many steps are not linear in the states.
    int non_linear_step; // The last of those.
    bool is_varying;     // A coefficient is a-rate.
    bool has_select;
    bool is_direct_form; // Its states are the last values of one node.
};

// cycle.c
struct cycle *cycle_new(struct flow *flow, const node_list *nodes);
// Whether a step is a sum, a product, a quotient or a select that is linear in the cycle's states.
bool step_is_linear(const struct step *step);

// Of a step with one operand from outside its cycle and one from inside: which is the former.
static inline int step_outer_operand(const struct step *step)
{
    return step->operands[0] == OUTSIDE ? 0 : 1;
}

// The step whose value becomes this state.
static inline int cycle_source(const struct cycle *cycle, int state)
{
    return cycle->steps[state].operands[0];
}

// The rest is for linear cycles of up to MOST_STATES.
struct matrix {
    double at[MOST_STATES][MOST_STATES];
};

// With poles near 1, the last values of a node are nearly equal, and a rounding error in their
// coefficients is a large one in the result. Their differences make better coordinates.
struct basis {
    struct matrix to, from; // From the states to the coordinates, and back.
};

// linear.c, from typical values. The next states are the matrix times the states, plus the drives.
struct matrix linear_matrix(struct flow *flow, const struct cycle *cycle, enum setting setting);
// The values of all steps, for these states and, unless `is_driven` is false, typical inputs.
double *linear_values(struct flow *flow, const struct cycle *cycle, const double *states,
                      bool is_driven, enum setting setting);
// Whether all poles lie far enough inside the unit circle that rounding cannot push one across.
bool linear_is_damped(struct flow *flow, const struct cycle *cycle, enum setting setting);
struct basis linear_basis(struct flow *flow, const struct cycle *cycle);
// For slow coefficients: each step's value with these states and no input, in double.
struct signal **linear_signals(struct graph *graph, const struct cycle *cycle,
                               const double *states);

static const double LEAST_DAMPING = 1e-6; // Between a damped pole and the unit circle.

// widen.c: the program with its ill-conditioned cycles in double, or NULL if it has none.
typedef ARRAY(const struct cycle *) cycle_list;
struct program *widen_cycles(const struct program *program, const cycle_list *cycles);

// settle.c: NULL if nothing settles. The flow's cycles must be known.
struct settling *settle_find(struct flow *flow);

#endif
