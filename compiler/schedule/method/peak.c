// Peaks: y = max(x, a y' + b), or the same with min, where a is slow and not negative. Two such
// steps make one of the same form, so they scan as affine maps do.
#include "compiler/schedule/method/equations.h"

#include <math.h>

static const double FAR = 1e30; // Beyond any signal that matters, but no infinity.

enum { LARGEST_STEP = 1 << 20, LARGEST_LIMIT = 1 << 30 };

// An int that counts towards a limit, as envelopes do: the step, or 0 if the cycle is no such thing
// or could overflow.
static int counting_step(const struct cycle *cycle)
{
    const struct step *sum = &cycle->steps[1], *extreme = &cycle->steps[cycle->non_linear_step];
    if (cycle->count != 3 || sum == extreme)
        return 0;
    int outer = step_outer_operand(sum);
    const struct signal *added = sum->node->operands[outer]->signal;
    struct range limit = extreme->node->operands[step_outer_operand(extreme)]->signal->proved;
    int sign =
        node_is(sum->node, PRIMITIVE_ADD) ? 1 : -(node_is(sum->node, PRIMITIVE_SUBTRACT) && outer);
    if (!signal_is_constant(added) || fabs(added->is.value) > LARGEST_STEP ||
        !(limit.low >= -LARGEST_LIMIT && limit.high <= LARGEST_LIMIT))
        return 0;
    int step = sign * (int)added->is.value;
    return (step > 0) == node_is(extreme->node, PRIMITIVE_MIN) ? step : 0;
}

static bool offer(struct draft *draft, struct part *part)
{
    const struct cycle *cycle = part->cycle;
    if (!cycle || cycle->order != 1 || cycle->non_linear != 1 || cycle->is_varying ||
        cycle->has_select || cycle_source(cycle, 0) != cycle->non_linear_step)
        return false;
    const struct step *step = &cycle->steps[cycle->non_linear_step];
    if (!(node_is(step->node, PRIMITIVE_MAX) || node_is(step->node, PRIMITIVE_MIN)) ||
        step->node->type == TYPE_WIDE ||
        (step->operands[0] != OUTSIDE && step->operands[1] != OUTSIDE))
        return false;
    int width = draft->plan->width;
    if (step->node->type == TYPE_INT) {
        part->cost = (2 * stages_of(width) + 4) * costs.scan_operation / width;
        part->latency = costs.load_latency;
        return counting_step(cycle);
    }
    struct state *state = draft->flow->state;
    struct graph *graph = state->graph;
    struct cycle linear = *cycle;
    linear.count--; // The extreme is the last step.
    struct signal *slope =
        linear_signals(graph, &linear, &(double){1})[step->operands[!step_outer_operand(step)]];
    // A ramp that is compared with something keeps its own rounding.
    if (signal_equals(slope, 1) && !cycle_is_whole(&linear) &&
        node_decides(draft->flow, step->node))
        return false;
    struct signal *is_positive =
        signal_binary(graph, PRIMITIVE_GREATER_EQUAL, slope, signal_constant(graph, TYPE_INT, 0));
    part->precondition = signal_binary(
        graph, PRIMITIVE_AND, is_positive,
        signal_binary(graph, PRIMITIVE_LESS_EQUAL, slope, signal_constant(graph, TYPE_INT, 1)));
    part->cost =
        ((5 * stages_of(width) + 6) * costs.scan_operation + cycle_vector_cost(cycle, width)) /
        width;
    part->latency = costs.scan_latency;
    part->detail = slope;
    return signal_estimate(graph, state->estimates, part->precondition, SETTING_INITIAL) != 0;
}

// Less the steps that have been taken, the count is the extreme of its start and of the limits.
static void write_count(struct turn *turn, const struct cycle *cycle)
{
    const struct step *step = &cycle->steps[cycle->non_linear_step];
    enum primitive extreme = step->node->signal->is.primitive;
    struct pen *pen = &turn->pen;
    value limit =
        equations_of_turn(turn, cycle).outside[cycle->non_linear_step][step_outer_operand(step)];
    value size = put_int(pen, counting_step(cycle)), state = NULL;
    value taken =
        put_index(pen, PRIMITIVE_MULTIPLY, put_offset(pen, put(pen, OP_RAMP, 0, NULL), 1), size);
    if (is_vector(limit)) {
        limit = put_subtract(pen, limit, taken);
        value first = put(pen, OP_BROADCAST, VALUES(limit, put_int(pen, 0)));
        for (int lag = 1; lag < MOST_LANES; lag *= 2)
            limit =
                if_wider(pen, lag, limit,
                         put_binary(pen, extreme, limit,
                                    put(pen, OP_PAST, VALUES(first, limit, put_int(pen, lag)))));
        limit = put_add(pen, limit, taken);
    }
    struct variable *variable = NULL;
    carry_coordinates(turn, cycle, &PLAIN_BASIS, &variable, &state);
    value later = put_add(pen, state, put_index(pen, PRIMITIVE_MULTIPLY, put_width(pen), size));
    turn_carry(turn, variable, NULL,
               put_binary(pen, extreme, later, put_from_end(pen, OP_LANE, limit, 1)));
    turn_define(turn, step->node, put_binary(pen, extreme, put_add(pen, state, taken), limit));
}

static void write(struct turn *turn, const struct part *part)
{
    const struct cycle *cycle = part->cycle;
    if (cycle->steps->node->type == TYPE_INT) {
        write_count(turn, cycle);
        return;
    }
    const struct step *step = &cycle->steps[cycle->non_linear_step];
    enum primitive extreme = step->node->signal->is.primitive;
    struct pen *pen = &turn->pen, *before = &turn->before;
    struct equations equations = equations_of_turn(turn, cycle);
    struct term drive;
    equations_column(pen, &equations, &PLAIN_BASIS, OUTSIDE, &drive);
    // Look-ahead's table: the slope's power for each lane less `whole`, the stages, and `whole`.
    struct signal *slope = (struct signal *)part->detail;
    enum { STAGES = MOST_LANES, WHOLE = STAGES + DOUBLINGS };
    struct variable *table =
        slow_table(turn->writer, OP_MATRIX_POWERS, &slope, 1, 1, WHOLE + 1, node_gate(step->node));

    value offset = term_value(pen, drive);
    value peak =
        put_vector(pen, equations.outside[cycle->non_linear_step][step_outer_operand(step)]);
    value nothing =
        put_vector(pen, put_number(pen, TYPE_REAL, extreme == PRIMITIVE_MAX ? -FAR : FAR));
    for (int stage = 0, lag = 1; lag < MOST_LANES; stage++, lag *= 2) {
        value power = put_load(before, table, put_int(pen, STAGES + stage), false);
        value earlier = put(pen, OP_PAST, VALUES(nothing, peak, put_int(pen, lag)));
        peak =
            if_wider(pen, lag, peak,
                     put_binary(pen, extreme, peak, put_multiply_add(pen, earlier, power, offset)));
        offset = if_wider(pen, lag, offset,
                          put_multiply_add(pen, put_later(pen, offset, lag), power, offset));
    }
    struct variable *variable = NULL;
    value state = NULL, results[2];
    carry_coordinates(turn, cycle, &PLAIN_BASIS, &variable, &state);
    value powers = put_load(before, table, put_int(pen, 0), true),
          whole = put_load(before, table, put_int(pen, WHOLE), false);
    for (int is_last = 0; is_last < 2; is_last++) { // The last lane by itself, for the next turn.
        value lanes[] = {peak, powers, offset};
        for (size_t i = 0; is_last && i < COUNT_OF(lanes); i++)
            lanes[i] = put_from_end(pen, OP_LANE, lanes[i], 1);
        value change = put_keep(pen, put_multiply_add(pen, state, lanes[1], lanes[2]));
        results[is_last] =
            put_binary(pen, extreme, put_multiply_add(pen, state, whole, change), lanes[0]);
    }
    turn_carry(turn, variable, NULL, results[1]);
    turn_define(turn, step->node, results[0]);
}

static const char *describe(struct context *context, const struct part *part)
{
    (void)context;
    return part->cycle->steps->node->type == TYPE_INT ? "a count up to a limit"
                                                      : "a peak that decays";
}

const struct method method_peak = {"peak scan", PACE_VECTOR, .offer = offer, write, describe};
