// Look-ahead. A cycle that is linear in its one or two states, with slow coefficients, need not
// wait for each frame: a whole vector of outputs follows from the state and a vector of inputs.
//
// The cycle's equations are evaluated symbolically, once with the states at zero, which gives the
// drives, and once for each state with the inputs at zero, which gives the coefficients. Those are
// worked out in double, so that a pole near 1 keeps its distance from 1. The prelude has the rest.
#include "compiler/schedule/planner.h"

#include <math.h>

enum { MOST_STATES = 2, LARGEST_CYCLE = 64 };

// Rounding the derived coefficients moves a pair of poles a little. One that is closer than this to
// the unit circle, such as an oscillator's, could cross it, and is run frame by frame.
static const double LEAST_DAMPING = 2e-6;

struct linear_cycle {
    struct flow *flow;
    const struct component *cycle;
    struct {
        struct node *variable;
        int age;
    } states[MOST_STATES];
    int state_count;
    enum recurrence recurrence;
    struct signal *coefficients[MOST_STATES * MOST_STATES];
    uint32_t coefficient_count;
    struct signal *is_damped; // NULL if that does not matter.
};

static bool is_inside(const struct linear_cycle *linear, const struct node *node)
{
    return flow_in_cycle(linear->flow, linear->cycle, node);
}

static bool add_state(struct linear_cycle *linear, struct node *variable, int age)
{
    for (int i = 0; i < linear->state_count; i++)
        if (linear->states[i].variable == variable && linear->states[i].age == age)
            return true;
    if (linear->state_count == MOST_STATES || variable->kind == NODE_PAST)
        return false;
    linear->states[linear->state_count].variable = variable;
    linear->states[linear->state_count++].age = age;
    return true;
}

static bool admit(struct linear_cycle *linear, struct node *node)
{
    if (node->kind == NODE_PAST)
        return add_state(linear, node->operands[0], 1) &&
               add_state(linear, node->operands[0], node->index);
    if (node_is(node, PRIMITIVE_MULTIPLY))
        return node->operands[1]->rate < RATE_AUDIO;
    // A select is no factor of 0 or 1: it must be able to discard a state that has blown up.
    return node->kind == NODE_COPY || node_is(node, PRIMITIVE_ADD) ||
           node_is(node, PRIMITIVE_SUBTRACT);
}

struct evaluation {
    const struct linear_cycle *linear;
    int state; // The one that is 1 while the inputs are 0; or -1 for all at 0, with the inputs.
    const struct node *nodes[LARGEST_CYCLE];
    struct signal *values[LARGEST_CYCLE];
    int count;
};

static struct signal *evaluate(struct evaluation *evaluation, const struct node *node)
{
    const struct linear_cycle *linear = evaluation->linear;
    struct graph *graph = linear->flow->planner->graph;
    int state = evaluation->state;
    enum type type = state < 0 || node->type == TYPE_INT ? node->type : TYPE_WIDE;
    struct signal *zero = signal_cast(graph, signal_constant(graph, TYPE_INT, 0), type);
    if (!is_inside(linear, node))
        return state < 0 ? (struct signal *)node->signal : zero;
    if (node->kind == NODE_PAST) {
        bool is_one = state >= 0 && linear->states[state].variable == node->operands[0] &&
                      linear->states[state].age == node->index;
        return signal_constant(graph, zero->type, is_one);
    }
    for (int i = 0; i < evaluation->count; i++)
        if (evaluation->nodes[i] == node)
            return evaluation->values[i];
    struct signal *operands[3] = {zero, zero, zero};
    for (uint32_t i = 0; i < node->count; i++) {
        bool is_factor = node_is(node, PRIMITIVE_MULTIPLY) && i == 1;
        operands[i] = is_factor ? (struct signal *)node->operands[i]->signal
                                : evaluate(evaluation, node->operands[i]);
    }
    struct signal *value = node->kind == NODE_COPY
                               ? operands[0]
                               : signal_operation(graph, node->signal->is.primitive, operands);
    evaluation->nodes[evaluation->count] = node;
    return evaluation->values[evaluation->count++] = value;
}

static struct signal *equation(const struct linear_cycle *linear, int variable, int state)
{
    return evaluate(&(struct evaluation){linear, .state = state},
                    linear->states[variable].variable);
}

static struct signal *damping_test(struct graph *graph, const struct linear_cycle *linear)
{
    struct signal *const *matrix = linear->coefficients, *determinant = matrix[1];
    if (linear->recurrence == RECURRENCE_COUPLED)
        determinant = signal_binary(graph, PRIMITIVE_SUBTRACT,
                                    signal_binary(graph, PRIMITIVE_MULTIPLY, matrix[0], matrix[3]),
                                    signal_binary(graph, PRIMITIVE_MULTIPLY, matrix[1], matrix[2]));
    return signal_binary(graph, PRIMITIVE_LESS, signal_unary(graph, PRIMITIVE_ABS, determinant),
                         signal_constant(graph, determinant->type, 1 - LEAST_DAMPING));
}

static bool recognise(struct linear_cycle *linear)
{
    struct planner *planner = linear->flow->planner;
    if (!linear->cycle->is_cycle || linear->cycle->count > LARGEST_CYCLE)
        return false;
    for (uint32_t i = 0; i < linear->cycle->count; i++)
        if (!admit(linear, flow_member(linear->flow, linear->cycle, i)))
            return false;
    if (!linear->state_count)
        return false;
    bool is_int = linear->states[0].variable->type == TYPE_INT;
    if (linear->state_count == MOST_STATES && is_int)
        return false;
    if (linear->state_count == MOST_STATES)
        linear->recurrence =
            linear->states[1].age == 2 ? RECURRENCE_SECOND_ORDER : RECURRENCE_COUPLED;
    for (int variable = 0; variable <= (linear->recurrence == RECURRENCE_COUPLED); variable++)
        for (int state = 0; state < linear->state_count; state++)
            linear->coefficients[linear->coefficient_count++] = equation(linear, variable, state);

    struct map *estimates = &planner->scheduler->estimates;
    // A running sum of reals keeps its own rounding, which often decides an index further on.
    if (linear->recurrence == RECURRENCE_FIRST_ORDER)
        return is_int ||
               !(fabs(signal_estimate(planner->graph, estimates, linear->coefficients[0])) >= 1);
    linear->is_damped = damping_test(planner->graph, linear);
    return signal_estimate(planner->graph, estimates, linear->is_damped) == 1;
}

double ahead_cost(struct flow *flow, const struct component *cycle)
{
    struct linear_cycle linear = {flow, .cycle = cycle};
    if (!recognise(&linear))
        return 0;
    struct node sample = {NODE_AHEAD, .ahead = &(struct ahead){.recurrence = linear.recurrence}};
    return cost_vector(&sample);
}

static struct node *preparation(struct flow *flow, const struct linear_cycle *linear,
                                struct ahead *ahead)
{
    struct node *prepare = node_new(flow->planner->context, NODE_PREPARE, ahead->variables[0]->type,
                                    linear->coefficient_count);
    prepare->ahead = ahead;
    prepare->rate = RATE_INIT;
    for (uint32_t i = 0; i < prepare->count; i++)
        prepare->operands[i] = flow_node(flow, linear->coefficients[i]);
    return prepare;
}

static void replace(struct flow *flow, const struct linear_cycle *linear)
{
    struct planner *planner = flow->planner;
    uint32_t count = linear->recurrence == RECURRENCE_COUPLED ? 2 : 1;
    struct node *unit =
        node_new(planner->context, NODE_AHEAD, linear->states[0].variable->type, count);
    unit->ahead = NEW(planner->context, struct ahead);
    unit->ahead->recurrence = linear->recurrence;
    for (uint32_t i = 0; i < count; i++) {
        unit->ahead->variables[i] = linear->states[i].variable;
        unit->operands[i] = flow_node(flow, equation(linear, (int)i, -1));
    }
    unit->ahead->prepare = preparation(flow, linear, unit->ahead);
    for (uint32_t i = 0; i < count; i++) {
        node_become(planner->context, unit->ahead->variables[i], NODE_RESULT, unit);
        unit->ahead->variables[i]->index = (int)i;
    }
    if (linear->is_damped && linear->is_damped->rate != RATE_CONSTANT)
        flow_limit(flow,
                   signal_select(planner->graph, linear->is_damped,
                                 signal_constant(planner->graph, TYPE_INT, 0),
                                 signal_constant(planner->graph, TYPE_INT, flow->longest_chunk)));
}

void flow_look_ahead(struct flow *flow)
{
    for (size_t i = 0; i < flow->components.list.count; i++) {
        struct linear_cycle linear = {flow, .cycle = &flow->components.list.items[i]};
        if (recognise(&linear))
            replace(flow, &linear);
    }
}
