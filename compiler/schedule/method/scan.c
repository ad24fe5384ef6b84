// Scans. A step of a linear cycle is an affine map of its state, and maps compose. So the maps of a
// vector of frames are composed by doubling (lanes 1, 2, 4 and then 8 apart), and each lane's is
// then applied to the state. The coefficients may be a-rate, or ints, and a select may reset the
// state.
//
// A counter or a phase is such a cycle with a wrap in it, which can wait until the sums are done.
#include "compiler/schedule/method/equations.h"

#include <math.h>

enum {
    MOST_SCANNED_STATES = 3,
    LARGEST_CYCLE = 64,
    LARGEST_STEP = 1 << 20,
    LARGEST_MODULUS = 1 << 30
};

static const double SLOW_POLE = 0.99;

// Whether the state only ever has something added to it, or is replaced. With `counts_up`, what is
// added must be proved small and not negative.
static bool only_counts(const struct cycle *cycle, bool counts_up)
{
    for (int i = 1; i < cycle->count; i++) {
        const struct step *step = &cycle->steps[i];
        if (i == cycle->non_linear_step || (node_is(step->node, PRIMITIVE_SELECT2) && !counts_up))
            continue;
        int outer = step_outer_operand(step);
        const struct signal *added = step->node->operands[outer]->signal;
        bool is_sum = node_is(step->node, PRIMITIVE_ADD) ||
                      (node_is(step->node, PRIMITIVE_SUBTRACT) && outer && !counts_up);
        if (!is_sum || step->operands[outer] != OUTSIDE)
            return false;
        if (counts_up && !(added->proved.low >= 0 && added->proved.high <= LARGEST_STEP))
            return false;
    }
    return true;
}

// Whether some way from the state to the next state does not pass the wrap.
static bool avoids_wrap(const struct cycle *cycle)
{
    bool avoids[LARGEST_CYCLE] = {true};
    for (int i = 1; i < cycle->count; i++)
        for (uint32_t j = 0; i != cycle->non_linear_step && j < cycle->steps[i].node->count; j++)
            avoids[i] |=
                cycle->steps[i].operands[j] != OUTSIDE && avoids[cycle->steps[i].operands[j]];
    return avoids[cycle_source(cycle, 0)];
}

// A phase in double keeps the rounding of the plain loop: it often lands exactly on a table's step.
static bool can_wrap_late(const struct draft *draft, const struct cycle *cycle)
{
    const struct step *step = &cycle->steps[cycle->non_linear_step];
    const struct node *wrap = step->node;
    if (cycle->order != 1 || cycle->non_linear != 1 || wrap->kind != NODE_OPERATION ||
        avoids_wrap(cycle))
        return false;
    if (node_is(wrap, PRIMITIVE_FRACTION))
        return !draft->context->options.double_precision && only_counts(cycle, false);
    if (wrap->count != 2 || !signal_is_constant(wrap->operands[1]->signal) ||
        wrap->type != TYPE_INT)
        return false;
    int number = (int)wrap->operands[1]->signal->is.value;
    if (number < 1 || number > LARGEST_MODULUS)
        return false;
    return node_is(wrap, PRIMITIVE_AND)
               ? !(number & (number + 1))
               : node_is(wrap, PRIMITIVE_MODULO) && only_counts(cycle, true);
}

static bool only_selects(const struct cycle *cycle)
{
    for (int i = cycle->order; i < cycle->count; i++)
        if (!node_is(cycle->steps[i].node, PRIMITIVE_SELECT2))
            return false;
    return true;
}

static bool has_audio_input(const struct cycle *cycle)
{
    for (int i = cycle->order; i < cycle->count; i++)
        for (uint32_t j = 0; j < cycle->steps[i].node->count; j++)
            if (cycle->steps[i].operands[j] == OUTSIDE &&
                !node_is_slow(cycle->steps[i].node->operands[j]))
                return true;
    return false;
}

// A scan rounds differently. That must not decide anything where errors do not die away, nor make
// a phase seem to step back while it stands still.
static bool may_round_differently(struct draft *draft, const struct cycle *cycle)
{
    const struct node *past = cycle->steps->node, *source = past->operands[0];
    if (past->type == TYPE_INT || only_selects(cycle))
        return true;
    if (cycle->non_linear)
        return !has_audio_input(cycle) || draft->flow->users[past->id].count == 1;
    bool is_damped = linear_is_damped(draft->flow, cycle, SETTING_INITIAL);
    if (cycle->order > 1)
        return is_damped;
    return (is_damped && !only_counts(cycle, false)) || cycle_is_whole(cycle) ||
           !node_decides(draft->flow, source);
}

static bool offer(struct draft *draft, struct part *part)
{
    const struct cycle *cycle = part->cycle;
    if (!cycle || !cycle->order || cycle->order > MOST_SCANNED_STATES ||
        cycle->count > LARGEST_CYCLE || cycle->count == cycle->order ||
        cycle->steps->node->type == TYPE_WIDE)
        return false;
    bool is_int = cycle->steps->node->type == TYPE_INT;
    if ((cycle->non_linear && !can_wrap_late(draft, cycle)) ||
        (cycle->order > 1 && (cycle->has_select || is_int || !cycle->is_varying)) ||
        !may_round_differently(draft, cycle))
        return false;
    // Look-ahead has better coefficients for a one-pole.
    if (!is_int && !cycle->is_varying && !cycle->has_select && !only_counts(cycle, false))
        return false;
    int order = cycle->order, width = draft->plan->width, squared = order * order;
    double stage = (has_audio_input(cycle) ? squared + order : 0) + 2 * cycle->has_select +
                   (cycle->is_varying ? squared * order + squared : 0);
    part->cost = ((stage * stages_of(width) + squared + 3 * order) * costs.scan_operation +
                  cycle_vector_cost(cycle, width) * (cycle->is_varying ? order + 1 : 1)) /
                 width;
    part->latency = has_audio_input(cycle) ? costs.scan_latency : costs.load_latency;
    struct basis basis = order > 1 ? linear_basis(draft->flow, cycle) : PLAIN_BASIS;
    part->detail = context_copy(draft->context, &basis, sizeof basis);
    return true;
}

// next = (matrix + whole on its diagonal) * states + offsets
struct affine_map {
    int order;
    bool can_reset;
    bool whole[MOST_SCANNED_STATES];
    value matrix[MOST_SCANNED_STATES][MOST_SCANNED_STATES], offsets[MOST_SCANNED_STATES];
};

// The level at which a slow smoother rests depends on its pole's distance from 1.
static bool is_slow_smoother(struct flow *flow, const struct cycle *cycle)
{
    if (cycle->order > 1 || cycle->has_select || cycle->non_linear ||
        cycle->steps->node->type != TYPE_REAL)
        return false;
    double pole = linear_matrix(flow, cycle, SETTING_INITIAL).at[0][0];
    return pole > SLOW_POLE && pole < 1;
}

static struct affine_map map_of(struct turn *turn, const struct equations *equations,
                                const struct basis *basis)
{
    const struct cycle *cycle = equations->cycle;
    struct pen *pen = &turn->pen;
    struct affine_map map = {cycle->order, .can_reset = cycle->has_select &&
                                                        cycle->steps->node->type != TYPE_INT};
    struct term column[MOST_STATES];
    for (int j = 0; j < map.order; j++) {
        equations_column(pen, equations, basis, j, column);
        map.whole[j] = column[j].constant == 1 || is_slow_smoother(turn->writer->flow, cycle) ||
                       (j == 0 && cycle->is_direct_form && map.order > 1);
        column[j].constant -= map.whole[j];
        for (int i = 0; i < map.order; i++)
            map.matrix[i][j] = put_keep(pen, term_value(pen, column[i]));
    }
    equations_column(pen, equations, basis, OUTSIDE, column);
    for (int i = 0; i < map.order; i++)
        map.offsets[i] = term_value(pen, column[i]);
    return map;
}

// A row of the matrix times a column, added to a sum. A reset discards even an infinite state.
static value apply(struct pen *pen, const struct affine_map *map, int row, const value *column,
                   value sum)
{
    value result = sum;
    for (int k = 0; k < map->order; k++)
        result = put_multiply_add(pen, map->matrix[row][k], column[k], result);
    if (map->whole[row])
        return put_add(pen, put_keep(pen, result), column[row]);
    if (!map->can_reset || value_equals(sum, 0))
        return result;
    value zero = put_number(pen, TYPE_REAL, 0);
    return put_select(pen, put_binary(pen, PRIMITIVE_EQUAL, map->matrix[0][0], zero), result, sum);
}

// Lanes with nothing that far before them get the identity.
static value earlier_entry(struct pen *pen, const struct affine_map *map, int i, int j, int lag)
{
    value entry = map->matrix[i][j];
    if (i != j || map->whole[i])
        return put_later(pen, entry, lag);
    return put(pen, OP_PAST,
               VALUES(put_vector(pen, put_number(pen, entry->type, 1)), put_vector(pen, entry),
                      put_int(pen, lag)));
}

// Each lane's map after that of the lane `lag` before it.
static struct affine_map compose(struct pen *pen, const struct affine_map *map, int lag)
{
    struct affine_map both = *map;
    value column[MOST_SCANNED_STATES];
    for (int j = 0; j < map->order; j++) {
        for (int k = 0; k < map->order; k++)
            column[k] = earlier_entry(pen, map, k, j, lag);
        for (int i = 0; i < map->order; i++) {
            value own = map->whole[j] ? map->matrix[i][j] : put_number(pen, column[0]->type, 0);
            both.matrix[i][j] =
                if_wider(pen, lag, map->matrix[i][j], apply(pen, map, i, column, own));
        }
    }
    for (int k = 0; k < map->order; k++)
        column[k] = put_later(pen, map->offsets[k], lag);
    for (int i = 0; i < map->order; i++)
        both.offsets[i] =
            if_wider(pen, lag, map->offsets[i], apply(pen, map, i, column, map->offsets[i]));
    return both;
}

// The state after a map. Unlike composing, this must discard the state where there is no offset
// too.
static value advance(struct pen *pen, const struct affine_map *map, int row, const value *states)
{
    value offset = map->offsets[row], zero = put_number(pen, offset->type, 0);
    value result = apply(pen, map, row, states, offset);
    if (!map->can_reset || map->whole[row] || !value_equals(offset, 0))
        return result;
    return put_select(pen, put_binary(pen, PRIMITIVE_EQUAL, map->matrix[0][0], zero), result, zero);
}

static value wrapped(struct pen *pen, const struct equations *equations, value sum)
{
    const struct cycle *cycle = equations->cycle;
    const struct node *wrap = cycle->steps[cycle->non_linear_step].node;
    if (!cycle->non_linear)
        return sum;
    if (node_is(wrap, PRIMITIVE_FRACTION)) // With no branch, unlike a scalar fraction.
        return put_subtract(pen, put_keep(pen, sum), put_primitive(pen, PRIMITIVE_FLOOR, 1, &sum));
    return put_signal(pen, wrap->signal,
                      (value[]){sum, equations->outside[cycle->non_linear_step][1]});
}

// Where more follows the wrap, the equations are run once more on the sums of the frames before.
static value after_wrap(struct pen *pen, const struct equations *equations, value state, value sums)
{
    const struct cycle *cycle = equations->cycle;
    if (!cycle->non_linear || cycle_source(cycle, 0) == cycle->non_linear_step)
        return wrapped(pen, equations, sums);
    value values[LARGEST_CYCLE] = {
        put(pen, OP_PAST, VALUES(put_vector(pen, state), put_vector(pen, sums), put_int(pen, 1)))};
    for (int i = 1; i < cycle->count; i++) {
        const struct step *step = &cycle->steps[i];
        value operands[3] = {0};
        for (uint32_t j = 0; j < step->node->count; j++)
            operands[j] =
                step->operands[j] == OUTSIDE ? equations->outside[i][j] : values[step->operands[j]];
        values[i] = put_signal(pen, step->node->signal, operands);
    }
    return values[cycle_source(cycle, 0)];
}

static void write(struct turn *turn, const struct part *part)
{
    const struct cycle *cycle = part->cycle;
    struct pen *pen = &turn->pen;
    struct equations equations = equations_of_turn(turn, cycle);
    struct affine_map map = map_of(turn, &equations, part->detail);
    for (int lag = 1; lag < MOST_LANES; lag *= 2)
        map = compose(pen, &map, lag);
    struct variable *variables[MOST_STATES];
    value states[MOST_STATES], results[MOST_STATES] = {0};
    carry_coordinates(turn, cycle, part->detail, variables, states);
    for (int i = 0; i < map.order; i++)
        results[i] = advance(pen, &map, i, states);
    if (map.order == 1) { // The last lane by itself, so that the next turn waits for little.
        map.matrix[0][0] = put_from_end(pen, OP_LANE, map.matrix[0][0], 1);
        map.offsets[0] = put_from_end(pen, OP_LANE, map.offsets[0], 1);
        turn_carry(turn, variables[0], NULL,
                   wrapped(pen, &equations, advance(pen, &map, 0, states)));
        results[0] = after_wrap(pen, &equations, states[0], results[0]);
    }
    for (int i = 0; i < map.order; i++) {
        if (map.order > 1)
            turn_carry(turn, variables[i], NULL, put_from_end(pen, OP_BROADCAST, results[i], 1));
        if (cycle_source(cycle, i) >= map.order)
            turn_define(turn, cycle->steps[cycle_source(cycle, i)].node, results[i]);
    }
}

static const char *describe(struct context *context, const struct part *part)
{
    const struct cycle *cycle = part->cycle;
    if (cycle->non_linear)
        return "a counter or a phase, which wraps afterwards";
    return text_format(context, "a linear cycle of order %d%s", cycle->order,
                       cycle->is_varying ? " with a-rate coefficients" : "");
}

const struct method method_scan = {"scan", PACE_VECTOR, .offer = offer, write, describe};
