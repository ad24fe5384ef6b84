// The algebra of a linear cycle. Its matrix is found by evaluating its equations once for each
// state, with that state at 1 and all else at 0: on numbers, to judge it, and on signals, to run
// it.
#include "compiler/schedule/flow/cycle.h"

#include <math.h>

// The matrix to the power 2^26 shows a pole that is LEAST_DAMPING inside the circle.
enum { SQUARINGS = 26 };

// Whether an operand from outside the cycle is a coefficient, and not something that is added.
static bool is_coefficient(const struct node *node, uint32_t operand)
{
    return node_is(node, PRIMITIVE_SELECT2) ? operand == 0 : !node_is_sum(node);
}

double *linear_values(struct flow *flow, const struct cycle *cycle, const double *states,
                      bool is_driven, enum setting setting)
{
    double *values = NEW_ARRAY(flow->context, double, (size_t)cycle->count);
    for (int i = 0; i < cycle->order; i++)
        values[i] = states[i];
    for (int i = cycle->order; i < cycle->count; i++) {
        const struct step *step = &cycle->steps[i];
        struct number operands[3] = {{0}}, result;
        for (uint32_t j = 0; j < step->node->count; j++) {
            if (step->operands[j] != OUTSIDE)
                operands[j].value = values[step->operands[j]];
            else if (is_driven || is_coefficient(step->node, j))
                operands[j].value = typical_value(flow, step->node->operands[j], setting);
        }
        values[i] = primitive_fold(step->node->signal->is.primitive, operands, &result)
                        ? result.value
                        : NAN;
    }
    return values;
}

struct matrix linear_matrix(struct flow *flow, const struct cycle *cycle, enum setting setting)
{
    struct matrix matrix = {{{0}}};
    for (int column = 0; column < cycle->order; column++) {
        double states[MOST_STATES] = {0};
        states[column] = 1;
        const double *values = linear_values(flow, cycle, states, false, setting);
        for (int row = 0; row < cycle->order; row++)
            matrix.at[row][column] = values[cycle_source(cycle, row)];
    }
    return matrix;
}

// Squares the matrix, scales it to a size of 1, and returns what its size was.
static double square(struct matrix *matrix, int order)
{
    double product[MOST_STATES][MOST_STATES], size = 0;
    for (int i = 0; i < order; i++) {
        for (int j = 0; j < order; j++) {
            product[i][j] = 0;
            for (int k = 0; k < order; k++)
                product[i][j] += matrix->at[i][k] * matrix->at[k][j];
            size += fabs(product[i][j]);
        }
    }
    for (int i = 0; i < order; i++)
        for (int j = 0; j < order; j++)
            matrix->at[i][j] = product[i][j] / size;
    return size;
}

bool linear_is_damped(struct flow *flow, const struct cycle *cycle, enum setting setting)
{
    struct matrix matrix = linear_matrix(flow, cycle, setting);
    double growth = 0; // The logarithm of the size of the latest power.
    for (int i = 1; i <= SQUARINGS && growth < INFINITY; i++) {
        growth = 2 * growth + log(square(&matrix, cycle->order));
        if (growth < -LEAST_DAMPING * ldexp(1, i))
            return true;
    }
    return false;
}

// The state of which this one is the last value, or OUTSIDE if it is the youngest of its chain.
static int younger_state(const struct cycle *cycle, int state)
{
    return cycle_source(cycle, state) < state ? cycle_source(cycle, state) : OUTSIDE;
}

// A chain y, y', y''... gets the coordinates y, y' - y, y'' - 2 y' + y...: each row follows from
// the one before, as in Pascal's triangle. Poles that lean towards -1 keep the states as they are.
struct basis linear_basis(struct flow *flow, const struct cycle *cycle)
{
    struct matrix matrix = linear_matrix(flow, cycle, SETTING_INITIAL);
    struct basis basis = {{{{0}}}, {{{0}}}};
    double sum_of_poles = 0;
    for (int i = 0; i < cycle->order; i++)
        sum_of_poles += matrix.at[i][i];
    for (int i = 0; i < cycle->order; i++) {
        int above = younger_state(cycle, i);
        basis.to.at[i][i] = basis.from.at[i][i] = 1;
        for (int j = above; j != OUTSIDE && sum_of_poles > 0; j = younger_state(cycle, j)) {
            int left = younger_state(cycle, j);
            basis.to.at[i][j] =
                (left == OUTSIDE ? 0 : basis.to.at[above][left]) - basis.to.at[above][j];
            basis.from.at[i][j] = fabs(basis.to.at[i][j]);
        }
    }
    return basis;
}

struct signal **linear_signals(struct graph *graph, const struct cycle *cycle, const double *states)
{
    enum type type = graph->context->options.double_precision ? TYPE_REAL : TYPE_WIDE;
    struct signal **values = NEW_ARRAY(graph->context, struct signal *, (size_t)cycle->count),
                  *zero = signal_constant(graph, type, 0);
    for (int i = 0; i < cycle->order; i++)
        values[i] = signal_constant(graph, type, states[i]);
    for (int i = cycle->order; i < cycle->count; i++) {
        const struct step *step = &cycle->steps[i];
        struct signal *operands[3] = {zero, zero, zero};
        for (uint32_t j = 0; j < step->node->count; j++) {
            if (step->operands[j] != OUTSIDE)
                operands[j] = values[step->operands[j]];
            else if (is_coefficient(step->node, j))
                operands[j] = signal_widen(graph, step->node->operands[j]->signal);
        }
        values[i] = signal_operation(graph, step->node->signal->is.primitive, operands);
    }
    return values;
}
