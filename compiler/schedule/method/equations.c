#include "compiler/schedule/method/equations.h"

#include <math.h>

struct term term_constant(struct pen *pen, enum type type, double constant)
{
    return (struct term){constant, put_number(pen, type, 0)};
}

value term_value(struct pen *pen, struct term term)
{
    return put_add(pen, term.rest, put_number(pen, term.rest->type, term.constant));
}

struct term term_add(struct pen *pen, struct term a, struct term b, double sign)
{
    value rest = sign == -1
                     ? put_subtract(pen, a.rest, b.rest)
                     : put_multiply_add(pen, b.rest, put_number(pen, b.rest->type, sign), a.rest);
    return (struct term){a.constant + sign * b.constant, rest};
}

struct term term_times(struct pen *pen, struct term term, value factor)
{
    if (factor->op == OP_CONSTANT && factor->type != TYPE_INT)
        return (struct term){term.constant * factor->number, put_multiply(pen, term.rest, factor)};
    return (struct term){0, put_multiply(pen, term_value(pen, term), factor)};
}

// From the diagonal outwards, so that neighbours are subtracted first.
void terms_transform(struct pen *pen, const struct matrix *matrix, const struct term *terms,
                     struct term *results, int count)
{
    for (int i = 0; i < count; i++) {
        results[i] = terms[i];
        for (int j = i - 1; j >= 0; j--)
            results[i] = term_add(pen, results[i], terms[j], matrix->at[i][j]);
    }
}

struct equations equations_new(struct pen *pen, const struct cycle *cycle, outside_source *fetch,
                               void *source)
{
    struct equations equations = {
        cycle, context_alloc(pen->code->context, (size_t)cycle->count * sizeof *equations.outside)};
    for (int i = cycle->order; i < cycle->count; i++) {
        const struct step *step = &cycle->steps[i];
        for (uint32_t j = 0; j < step->node->count; j++)
            if (step->operands[j] == OUTSIDE)
                equations.outside[i][j] = fetch(source, step->node->operands[j]);
        // Several evaluations share one division.
        if (node_is(step->node, PRIMITIVE_DIVIDE) && step_is_linear(step))
            equations.outside[i][2] = put_binary(
                pen, PRIMITIVE_DIVIDE, put_number(pen, TYPE_REAL, 1), equations.outside[i][1]);
    }
    return equations;
}

static value from_turn(void *turn, const struct node *node)
{
    return turn_value(turn, node);
}

struct equations equations_of_turn(struct turn *turn, const struct cycle *cycle)
{
    struct equations equations = equations_new(&turn->pen, cycle, from_turn, turn);
    turn_unguarded(turn);
    turn->pen.hint = turn->before.hint = node_hint(cycle->steps[cycle_source(cycle, 0)].node);
    return equations;
}

static struct term select_term(struct pen *pen, value selector, struct term a, struct term b)
{
    if (a.constant == b.constant)
        return (struct term){a.constant, put_select(pen, selector, a.rest, b.rest)};
    return (struct term){0, put_select(pen, selector, term_value(pen, a), term_value(pen, b))};
}

static struct term evaluate(struct pen *pen, const struct step *step, const value *outside,
                            const struct term *terms, bool is_driven)
{
    const struct node *node = step->node;
    const struct term zero = term_constant(pen, node->type, 0);
    struct term operands[] = {zero, zero, zero};
    for (uint32_t i = 0; i < node->count; i++) {
        if (step->operands[i] != OUTSIDE)
            operands[i] = terms[step->operands[i]];
        else if (is_driven)
            operands[i].rest = outside[i];
    }
    int inner = !step_outer_operand(step);
    if (!step_is_linear(step))
        return operands[inner];
    if (node_is(node, PRIMITIVE_SELECT2))
        return select_term(pen, outside[0], operands[1], operands[2]);
    if (node_is_sum(node))
        return term_add(pen, operands[0], operands[1], node_is(node, PRIMITIVE_ADD) ? 1 : -1);
    return term_times(pen, operands[inner], outside[node_is(node, PRIMITIVE_DIVIDE) ? 2 : !inner]);
}

struct term *equations_evaluate(struct pen *pen, const struct equations *equations,
                                const struct term *states, bool is_driven)
{
    const struct cycle *cycle = equations->cycle;
    struct term *terms = NEW_ARRAY(pen->code->context, struct term, (size_t)cycle->count);
    for (int i = 0; i < cycle->count; i++)
        terms[i] = i < cycle->order
                       ? states[i]
                       : evaluate(pen, &cycle->steps[i], equations->outside[i], terms, is_driven);
    return terms;
}

void equations_column(struct pen *pen, const struct equations *equations, const struct basis *basis,
                      int coordinate, struct term *column)
{
    const struct cycle *cycle = equations->cycle;
    struct term states[MOST_STATES] = {{0}};
    for (int i = 0; i < cycle->order; i++)
        states[i] = term_constant(pen, cycle->steps->node->type,
                                  coordinate == OUTSIDE ? 0 : basis->from.at[i][coordinate]);
    const struct term *terms = equations_evaluate(pen, equations, states, coordinate == OUTSIDE);
    for (int i = 0; i < cycle->order; i++)
        states[i] = terms[cycle_source(cycle, i)];
    terms_transform(pen, &basis->to, states, column, cycle->order);
}

void carry_coordinates(struct turn *turn, const struct cycle *cycle, const struct basis *basis,
                       struct variable **variables, value *loaded)
{
    struct pen *before = &turn->before;
    struct term cells[MOST_STATES] = {{0}}, coordinates[MOST_STATES];
    for (int i = 0; i < cycle->order; i++)
        cells[i].rest = cell_load(turn->writer, before, cycle->steps[i].node);
    terms_transform(before, &basis->to, cells, coordinates, cycle->order);
    for (int i = 0; i < cycle->order; i++) {
        variables[i] =
            put_local(before, cells[i].rest->type, cycle->order > 1, 0, coordinates[i].rest);
        loaded[i] = put_load(&turn->pen, variables[i], NULL, false);
    }
}

value if_wider(struct pen *pen, int lanes, value otherwise, value then)
{
    if (lanes < 2 || otherwise == then)
        return then;
    return put_select(pen, put_binary(pen, PRIMITIVE_GREATER, put_width(pen), put_int(pen, lanes)),
                      otherwise, then);
}

static bool is_whole(const struct signal *signal)
{
    if (signal_is_constant(signal))
        return signal->is.value == floor(signal->is.value);
    if (signal->is.kind == SIGNAL_CONTROL)
        return widget_is_switch(signal->is.control->widget->kind);
    return signal->type == TYPE_INT ||
           (signal_is(signal, PRIMITIVE_FLOAT) && signal->operands[0]->type == TYPE_INT);
}

bool cycle_is_whole(const struct cycle *cycle)
{
    for (int i = cycle->order; i < cycle->count; i++) {
        const struct step *step = &cycle->steps[i];
        for (uint32_t j = 0; j < step->node->count; j++)
            if (step->operands[j] == OUTSIDE && (!is_whole(step->node->operands[j]->signal) ||
                                                 node_is(step->node, PRIMITIVE_DIVIDE)))
                return false;
    }
    return true;
}

double cycle_vector_cost(const struct cycle *cycle, int width)
{
    double cost = 0;
    for (int i = cycle->order; i < cycle->count; i++)
        cost += cost_of_vector(cycle->steps[i].node, width);
    return cost;
}

int stages_of(int width)
{
    return (int)log2(width);
}
