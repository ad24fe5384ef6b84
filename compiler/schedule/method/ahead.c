// Look-ahead. A linear cycle with slow coefficients need not wait for each frame: a whole vector of
// outputs follows from the state and a vector of inputs.
//
// The inputs are filtered within the vector by doubling (lanes 1, 2, 4 and then 8 apart), which
// does not wait for the state. Then the state is added, times its response in each lane. The
// numbers for both are worked out in double, so that a pole near 1 keeps its distance from 1, and
// lie in a table:
//
// A direct form, y = a1 y' + a2 y'' + ... + input, of order N:
//     responses[N][lanes]  to each difference of the states
//     stages[4][N]         1 / A(z) is A(-z) times a filter of the same form in z^2
//     sign                 of the differences: 1 for poles near 1, -1 near -1, otherwise 0
// Any other cycle, states = A states' + inputs:
//     powers[N][N][lanes]  A^(lane + 1), less `whole` on the diagonal
//     stages[4][N][N]      A, A^2, A^4, A^8
//     whole[N]             1 where A is near 1, so that a small change is summed before it is added
#include "compiler/schedule/method/equations.h"

#include <math.h>

enum { LARGEST_CYCLE = 256 };

static bool is_direct(const struct cycle *cycle)
{
    return cycle->is_direct_form && cycle->order > 1;
}

// The matrix in the basis, row by row. A direct form has only a first row, in no basis.
static struct signal **coefficients_of(struct graph *graph, const struct cycle *cycle,
                                       const struct basis *basis)
{
    int order = cycle->order;
    struct signal **matrix = NEW_ARRAY(graph->context, struct signal *, (size_t)(order * order));
    for (int column = 0; column < order; column++) {
        double states[MOST_STATES] = {0};
        for (int i = 0; i < order; i++)
            states[i] = is_direct(cycle) ? i == column : basis->from.at[i][column];
        struct signal **values = linear_signals(graph, cycle, states);
        for (int row = 0; row < order; row++) {
            struct signal *sum = values[cycle_source(cycle, row)];
            for (int k = 0; k < row && !is_direct(cycle); k++)
                sum = signal_binary(
                    graph, PRIMITIVE_ADD, sum,
                    signal_binary(graph, PRIMITIVE_MULTIPLY, values[cycle_source(cycle, k)],
                                  signal_constant(graph, TYPE_INT, basis->to.at[row][k])));
            matrix[row * order + column] = sum;
        }
    }
    return matrix;
}

// Rounding the table moves a pair of poles a little. One that lies on the unit circle, such as an
// oscillator's, could cross it. The determinant is the square of its radius.
static struct signal *damping_test(struct graph *graph, struct signal *const *matrix)
{
    struct signal *determinant = signal_binary(
        graph, PRIMITIVE_SUBTRACT, signal_binary(graph, PRIMITIVE_MULTIPLY, matrix[0], matrix[3]),
        signal_binary(graph, PRIMITIVE_MULTIPLY, matrix[1], matrix[2]));
    return signal_binary(graph, PRIMITIVE_LESS, signal_unary(graph, PRIMITIVE_ABS, determinant),
                         signal_constant(graph, determinant->type, 1 - 2 * LEAST_DAMPING));
}

struct ahead {
    struct basis basis;
    struct signal **matrix;
};

static double operations_of(const struct cycle *cycle, int width)
{
    int order = cycle->order;
    double count = is_direct(cycle) ? order * (order + 3) / 2.0 : order * (order + 2);
    for (int lag = 1; lag < width; lag *= 2)
        count +=
            is_direct(cycle) ? 2 * fmin(order, floor((width - 1.0) / lag)) : order * (order + 1);
    return count + order;
}

static bool offer(struct draft *draft, struct part *part)
{
    const struct cycle *cycle = part->cycle;
    struct state *state = draft->flow->state;
    if (!cycle || cycle->non_linear || cycle->is_varying || cycle->has_select || !cycle->order ||
        cycle->order > MOST_STATES || cycle->count > LARGEST_CYCLE ||
        cycle->count == cycle->order || cycle->steps->node->type != TYPE_REAL)
        return false;
    if (cycle->order == 1 && fabs(linear_matrix(draft->flow, cycle, SETTING_INITIAL).at[0][0]) >= 1)
        return false;
    for (int setting = 0; cycle->order > 2 && setting < SETTING_COUNT; setting++)
        if (!linear_is_damped(draft->flow, cycle, (enum setting)setting))
            return false;
    struct ahead *ahead = NEW(draft->context, struct ahead);
    ahead->basis = linear_basis(draft->flow, cycle);
    ahead->matrix = coefficients_of(state->graph, cycle, &ahead->basis);
    if (cycle->order == 2) {
        part->precondition = damping_test(state->graph, ahead->matrix);
        if (signal_estimate(state->graph, state->estimates, part->precondition, SETTING_INITIAL) ==
            0)
            return false;
    }
    part->detail = ahead;
    part->cost =
        operations_of(cycle, draft->plan->width) * costs.scan_operation / draft->plan->width;
    part->latency = costs.scan_latency;
    return true;
}

struct kernel {
    struct turn *turn;
    struct pen *pen;
    const struct cycle *cycle;
    struct variable *table;
};

static value entry(const struct kernel *kernel, int index, bool as_vector)
{
    struct pen *before = &kernel->turn->before;
    return put_load(before, kernel->table, put_int(before, index), as_vector);
}

// The state that lies so many frames back, in every lane. A narrow vector may not reach that far.
static value next_state(struct pen *pen, value outputs, const value *states, int age)
{
    value next = put_from_end(pen, OP_BROADCAST, outputs, age);
    for (int width = MOST_LANES / 2; width >= 2; width /= 2)
        if (age > width)
            next = if_wider(pen, width, states[age - 1 - width], next);
    return next;
}

static void write_direct(const struct kernel *kernel, value sum)
{
    struct pen *pen = kernel->pen, *before = &kernel->turn->before;
    const struct cycle *cycle = kernel->cycle;
    int order = cycle->order, stages = order * MOST_LANES;
    for (int stage = 0, lag = 1; stage < DOUBLINGS; stage++, lag *= 2) {
        value input = sum;
        for (int k = 1; k <= order && k * lag < MOST_LANES; k++)
            sum = if_wider(pen, k * lag, sum,
                           put_multiply_add(pen, put_later(pen, input, k * lag),
                                            entry(kernel, stages + stage * order + k - 1, false),
                                            sum));
    }
    struct variable *variables[MOST_STATES];
    value states[MOST_STATES], differences[MOST_STATES],
        sign = entry(kernel, stages + DOUBLINGS * order, false);
    for (int i = 0; i < order; i++) {
        value last = cell_load(kernel->turn->writer, before, cycle->steps[i].node);
        variables[i] = put_local(before, TYPE_REAL, true, 0, last);
        differences[i] = states[i] = put_load(pen, variables[i], NULL, true);
    }
    for (int i = 0; i < order; i++) {
        sum = put_multiply_add(pen, differences[i], entry(kernel, i * MOST_LANES, true),
                               put_keep(pen, sum));
        for (int j = order - 1; j > i; j--)
            differences[j] =
                put_keep(pen, put_subtract(pen, differences[j],
                                           put_multiply(pen, differences[j - 1], sign)));
    }
    for (int i = 0; i < order; i++)
        turn_carry(kernel->turn, variables[i], NULL, next_state(pen, sum, states, i + 1));
    turn_define(kernel->turn, cycle->steps[cycle_source(cycle, 0)].node, sum);
}

// One row of A^(lane + 1) times the states, plus what the inputs gave. With `last`, for the last
// lane alone: so the next turn waits for little.
static value add_states(const struct kernel *kernel, int row, value sum, const value *states,
                        bool last)
{
    struct pen *pen = kernel->pen;
    int order = kernel->cycle->order;
    sum = last ? put_from_end(pen, OP_LANE, sum, 1) : sum;
    for (int j = 0; j < order; j++) {
        value power = entry(kernel, (row * order + j) * MOST_LANES, true);
        sum = put_multiply_add(pen, states[j], last ? put_from_end(pen, OP_LANE, power, 1) : power,
                               put_keep(pen, sum));
    }
    value whole = entry(kernel, order * order * (MOST_LANES + DOUBLINGS) + row, false);
    return put_multiply_add(pen, states[row], whole, put_keep(pen, sum));
}

static void write_coupled(const struct kernel *kernel, const struct basis *basis, value *sums)
{
    struct pen *pen = kernel->pen;
    const struct cycle *cycle = kernel->cycle;
    int order = cycle->order;
    for (int stage = 0, lag = 1; stage < DOUBLINGS; stage++, lag *= 2) {
        value earlier[MOST_STATES];
        for (int j = 0; j < order; j++)
            earlier[j] = put_later(pen, sums[j], lag);
        for (int i = 0; i < order; i++) {
            value sum = sums[i];
            int row = order * order * (MOST_LANES + stage) + i * order;
            for (int j = 0; j < order; j++)
                sum = put_multiply_add(pen, earlier[j], entry(kernel, row + j, false), sum);
            sums[i] = if_wider(pen, lag, sums[i], sum);
        }
    }
    struct variable *variables[MOST_STATES];
    value states[MOST_STATES];
    carry_coordinates(kernel->turn, cycle, basis, variables, states);
    for (int i = 0; i < order; i++) {
        value result = add_states(kernel, i, sums[i], states, false);
        turn_carry(kernel->turn, variables[i], NULL,
                   order == 1 ? add_states(kernel, i, sums[i], states, true)
                              : put_from_end(pen, OP_BROADCAST, result, 1));
        if (cycle_source(cycle, i) >= order)
            turn_define(kernel->turn, cycle->steps[cycle_source(cycle, i)].node, result);
    }
}

static void write(struct turn *turn, const struct part *part)
{
    const struct ahead *ahead = part->detail;
    const struct cycle *cycle = part->cycle;
    int order = cycle->order, rows = is_direct(cycle) ? 1 : order;
    struct equations equations = equations_of_turn(turn, cycle);
    struct kernel kernel = {
        turn, &turn->pen, cycle,
        slow_table(turn->writer, is_direct(cycle) ? OP_RESPONSES : OP_MATRIX_POWERS, ahead->matrix,
                   rows * order, order, rows * (order * (MOST_LANES + DOUBLINGS) + 1),
                   node_gate(cycle->steps->node))};
    struct term inputs[MOST_STATES];
    value sums[MOST_STATES] = {0};
    equations_column(&turn->pen, &equations, &ahead->basis, OUTSIDE, inputs);
    for (int i = 0; i < rows; i++)
        sums[i] = term_value(&turn->pen, inputs[i]);
    if (is_direct(cycle))
        write_direct(&kernel, sums[0]);
    else
        write_coupled(&kernel, &ahead->basis, sums);
}

static const char *describe(struct context *context, const struct part *part)
{
    return text_format(context, "a linear cycle of order %d with slow coefficients",
                       part->cycle->order);
}

const struct method method_ahead = {"look-ahead", PACE_VECTOR, .offer = offer, write, describe};
