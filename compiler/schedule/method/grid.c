// Grids: one large linear cycle in which each point follows from its neighbours, as in a string or
// a membrane by finite differences. With the points in the order of the diagram, the cycle's matrix
// has only a few diagonals. Each is a vector product of its weights and the state, moved by so many
// places. An edge is just a weight of zero.
#include "compiler/schedule/method/methods.h"

#include <math.h>
#include <stdlib.h>

enum { FEWEST_POINTS = 12, MOST_TERMS = 48, MOST_DIAGONALS = 40, OLDEST = 4, DEEPEST_INPUT = 8 };

// A weighted sum of states and of nodes from outside the cycle.
struct combination {
    int count;
    struct weighted_node {
        const struct node *node; // NULL stands for 1.
        struct signal *weight;
    } * terms;
};

struct diagonal {
    int age, offset;          // Of the states that it weighs; or the age is 0...
    const struct node *input; // ...and it weighs this.
    struct signal **weights;  // By point.
};

struct grid {
    int points, ages, reach; // The reach is the largest offset.
    struct node **pasts[OLDEST];
    ARRAY(struct diagonal) diagonals;
};

struct place {
    int point, age;
};

struct reader {
    struct draft *draft;
    struct graph *graph;
    const struct cycle *cycle;
    struct combination *steps;
    struct map places; // By the id of a past.
    struct weighted_node sum[MOST_TERMS];
    int count; // In the sum, or more than fits.
};

static void add_term(struct reader *reader, const struct node *node, struct signal *weight)
{
    int i = 0;
    while (i < reader->count && i < MOST_TERMS && reader->sum[i].node != node)
        i++;
    if (i < reader->count && i < MOST_TERMS)
        reader->sum[i].weight =
            signal_binary(reader->graph, PRIMITIVE_ADD, reader->sum[i].weight, weight);
    else if (!signal_equals(weight, 0) && reader->count++ < MOST_TERMS)
        reader->sum[i] = (struct weighted_node){node, weight};
}

static struct signal *wide(struct graph *graph, double number)
{
    return signal_cast(graph, signal_constant(graph, TYPE_REAL, number), TYPE_WIDE);
}

// Whether a linear operation takes this operand times a factor. If not, it is a coefficient.
static bool is_weighted(const struct node *node, uint32_t operand)
{
    if (node_is(node, PRIMITIVE_SELECT2))
        return operand > 0;
    return node_is_sum(node) || !node_is_slow(node->operands[operand]);
}

static struct signal *factor_of(struct graph *graph, const struct node *node, uint32_t operand)
{
    if (node_is_sum(node))
        return wide(graph, operand && node_is(node, PRIMITIVE_SUBTRACT) ? -1 : 1);
    if (node_is(node, PRIMITIVE_SELECT2))
        return signal_select(graph, node->operands[0]->signal, wide(graph, operand == 1),
                             wide(graph, operand == 2));
    struct signal *other = node->operands[!operand]->signal;
    return node_is(node, PRIMITIVE_DIVIDE)
               ? signal_binary(graph, PRIMITIVE_DIVIDE, wide(graph, 1), other)
               : other;
}

// One signal that drives many points, each by a slow weight, makes a single diagonal.
static void add_input(struct reader *reader, const struct node *node, struct signal *weight,
                      int depth)
{
    bool is_scaled = node_is(node, PRIMITIVE_MULTIPLY) &&
                     (node_is_slow(node->operands[0]) || node_is_slow(node->operands[1]));
    bool is_switched = node_is(node, PRIMITIVE_SELECT2) && node_is_slow(node->operands[0]) &&
                       !node->operands[1]->guard && !node->operands[2]->guard;
    const struct part *part = draft_part(reader->draft, node);
    if (node_is_slow(node)) {
        add_term(reader, NULL,
                 signal_binary(reader->graph, PRIMITIVE_MULTIPLY, weight, node->signal));
    } else if (depth < DEEPEST_INPUT && part && !part->cycle && node->type == TYPE_REAL &&
               (is_scaled || is_switched || node_is(node, PRIMITIVE_ADD))) {
        for (uint32_t i = 0; i < node->count; i++)
            if (is_weighted(node, i))
                add_input(reader, node->operands[i],
                          signal_binary(reader->graph, PRIMITIVE_MULTIPLY, weight,
                                        factor_of(reader->graph, node, i)),
                          depth + 1);
    } else {
        add_term(reader, node, weight);
    }
}

static void add_operand(struct reader *reader, const struct step *step, uint32_t operand)
{
    struct signal *factor = factor_of(reader->graph, step->node, operand);
    if (step->operands[operand] == OUTSIDE) {
        add_input(reader, step->node->operands[operand], factor, 0);
        return;
    }
    const struct combination *inner = &reader->steps[step->operands[operand]];
    for (int i = 0; i < inner->count; i++)
        add_term(reader, inner->terms[i].node,
                 signal_binary(reader->graph, PRIMITIVE_MULTIPLY, inner->terms[i].weight, factor));
}

// Multiplies a step out into a combination. Fails if that has too many terms.
static bool read_step(struct reader *reader, int index)
{
    const struct step *step = &reader->cycle->steps[index];
    context_step(reader->graph->context);
    reader->count = 0;
    if (index < reader->cycle->order)
        add_term(reader, step->node, wide(reader->graph, 1));
    for (uint32_t i = 0; index >= reader->cycle->order && i < step->node->count; i++)
        if (is_weighted(step->node, i))
            add_operand(reader, step, i);
    if (reader->count > MOST_TERMS)
        return false;
    reader->steps[index] = (struct combination){
        reader->count, context_copy(reader->graph->context, reader->sum,
                                    (size_t)reader->count * sizeof *reader->sum)};
    return true;
}

static int by_rank(const void *left, const void *right)
{
    int a = past_rank(((const struct step *)left)->node),
        b = past_rank(((const struct step *)right)->node);
    return (a > b) - (a < b);
}

static void set_place(struct reader *reader, struct grid *grid, struct node *past,
                      struct place place)
{
    struct context *context = reader->graph->context;
    grid->pasts[place.age - 1][place.point] = past;
    *map_slot(context, &reader->places, &past->id, sizeof past->id) =
        context_copy(context, &place, sizeof place);
}

// Returns the points' youngest pasts in order, or NULL if the points do not all keep as many.
static struct step *find_points(struct reader *reader, struct grid *grid)
{
    struct context *context = reader->graph->context;
    const struct cycle *cycle = reader->cycle;
    ARRAY(struct step) points = {0};
    for (int i = 0; i < cycle->order; i++)
        if (cycle_source(cycle, i) >= cycle->order)
            PUSH(context, points, cycle->steps[i]);
    grid->points = (int)points.count;
    if (grid->points < FEWEST_POINTS || cycle->order % grid->points ||
        cycle->order / grid->points > OLDEST)
        return NULL;
    grid->ages = cycle->order / grid->points;
    SORT(context, points, by_rank);
    for (int age = 0; age < grid->ages; age++)
        grid->pasts[age] = NEW_ARRAY(context, struct node *, points.count);
    for (int i = 0; i < grid->points; i++)
        set_place(reader, grid, points.items[i].node, (struct place){i, 1});
    for (int i = 0; i < cycle->order; i++) {
        struct node *past = cycle->steps[i].node;
        const struct place *younger =
            map_find(&reader->places, &past->operands[0]->id, sizeof past->id);
        if (younger && younger->age == grid->ages)
            return NULL;
        if (younger)
            set_place(reader, grid, past, (struct place){younger->point, younger->age + 1});
    }
    return points.items;
}

static struct diagonal *diagonal_of(struct graph *graph, struct grid *grid, struct diagonal wanted)
{
    for (size_t i = 0; i < grid->diagonals.count; i++) {
        struct diagonal *diagonal = &grid->diagonals.items[i];
        if (diagonal->age == wanted.age && diagonal->offset == wanted.offset &&
            diagonal->input == wanted.input)
            return diagonal;
    }
    wanted.weights = NEW_ARRAY(graph->context, struct signal *, (size_t)grid->points + 1);
    for (int i = 0; i <= grid->points; i++)
        wanted.weights[i] = signal_constant(graph, TYPE_REAL, 0);
    grid->reach = abs(wanted.offset) > grid->reach ? abs(wanted.offset) : grid->reach;
    PUSH(graph->context, grid->diagonals, wanted);
    return &grid->diagonals.items[grid->diagonals.count - 1];
}

static bool find_diagonals(struct reader *reader, struct grid *grid, const struct step *points)
{
    for (int point = 0; point < grid->points && grid->diagonals.count <= MOST_DIAGONALS; point++) {
        const struct combination *next = &reader->steps[points[point].operands[0]];
        for (int i = 0; i < next->count; i++) {
            const struct node *node = next->terms[i].node;
            const struct place *place =
                node ? map_find(&reader->places, &node->id, sizeof node->id) : NULL;
            struct diagonal wanted =
                place ? (struct diagonal){place->age, .offset = place->point - point}
                      : (struct diagonal){.input = node};
            diagonal_of(reader->graph, grid, wanted)->weights[point] =
                signal_cast(reader->graph, next->terms[i].weight, TYPE_REAL);
        }
    }
    return grid->diagonals.count <= MOST_DIAGONALS;
}

static bool offer(struct draft *draft, struct part *part)
{
    const struct cycle *cycle = part->cycle;
    if (!cycle || cycle->order < FEWEST_POINTS || cycle->non_linear || cycle->is_varying ||
        cycle->has_select || cycle->steps->node->type != TYPE_REAL)
        return false;
    for (int i = 0; i < cycle->order; i++)
        if (!guard_implies(draft->gate, cycle->steps[i].node->guard))
            return false;
    struct grid *grid = NEW(draft->context, struct grid);
    struct reader reader = {
        draft, draft->flow->state->graph, cycle,
        .steps = NEW_ARRAY(draft->context, struct combination, (size_t)cycle->count)};
    const struct step *points = find_points(&reader, grid);
    for (int i = 0; points && i < cycle->count; i++)
        if (!read_step(&reader, i))
            return false;
    if (!points || !find_diagonals(&reader, grid, points))
        return false;
    for (int i = 0; i < cycle->order; i++)
        draft->plan->needs_own_row[cycle->steps[i].node->id] = true;
    part->detail = grid;
    part->cost = ceil((double)grid->points / draft->plan->width) * (double)grid->diagonals.count *
                 3 * costs.transfer;
    part->latency = costs.gather_latency + (double)grid->diagonals.count;
    return true;
}

// The states lie in slabs of one array, each with a margin of zeros. The slabs take turns.
struct slabs {
    struct variable *array;
    value starts[OLDEST + 1]; // By age, in this turn. The first is being written.
};

// Copies the cells of one age into a slab, or back. Where they lie in one array, that is a loop.
static void move_cells(struct writer *writer, struct pen *pen, const struct grid *grid, int age,
                       struct variable *array, value start, bool is_loading)
{
    struct node *const *pasts = grid->pasts[age - 1];
    struct variable *cells = cells_gather(writer->unit, pasts, grid->points, 0, grid->points);
    if (cells) {
        value point = NULL;
        struct pen each =
            pen_for(pen, put_int(pen, 0), put_int(pen, grid->points), put_int(pen, 1), &point);
        value place = put_index(&each, PRIMITIVE_ADD, start, point);
        if (is_loading)
            put_store(&each, array, place, put_load(&each, cells, point, false));
        else
            put_store(&each, cells, point, put_load(&each, array, place, false));
        return;
    }
    for (int i = 0; i < grid->points; i++) {
        value place = put_offset(pen, start, i);
        if (is_loading)
            put_store(pen, array, place, cell_load(writer, pen, pasts[i]));
        else
            cell_store(writer, pen, pasts[i], put_load(pen, array, place, false));
    }
}

static struct slabs open_slabs(struct turn *turn, const struct grid *grid)
{
    struct pen *before = &turn->before;
    int margin = whole_vectors(grid->reach), stride = whole_vectors(grid->points) + margin;
    int length = (grid->ages + 1) * stride + margin;
    struct slabs slabs = {.array = scratch_new(turn->writer, TYPE_REAL, "grid", length)};
    struct variable *starts[OLDEST + 1];
    value place = NULL;
    struct pen each =
        pen_for(before, put_int(before, 0), put_int(before, length), put_width(before), &place);
    put_store(&each, slabs.array, place, put_vector(&each, put_number(before, TYPE_REAL, 0)));
    for (int age = 0; age <= grid->ages; age++) {
        value start = put_int(before, margin + age * stride);
        before->hint = "slab";
        starts[age] = put_local(before, TYPE_INT, false, 0, start);
        slabs.starts[age] = put_load(&turn->pen, starts[age], NULL, false);
        if (!age)
            continue;
        move_cells(turn->writer, before, grid, age, slabs.array, start, true);
        move_cells(turn->writer, &turn->after, grid, age, slabs.array,
                   put_load(&turn->after, starts[age], NULL, false), false);
    }
    for (int age = 0; age <= grid->ages; age++)
        turn_carry(turn, starts[age], NULL, slabs.starts[age ? age - 1 : grid->ages]);
    return slabs;
}

// Beyond the ends of the grid the states are zero, so there any weight will do. But the places
// after the last point must stay zero, so one weight serves only where there are none.
static struct signal *common_weight(const struct grid *grid, const struct diagonal *diagonal)
{
    struct signal *common = NULL;
    for (int point = 0; point < grid->points; point++) {
        if (point + diagonal->offset < 0 || point + diagonal->offset >= grid->points)
            continue;
        if (common && common != diagonal->weights[point])
            return NULL;
        common = diagonal->weights[point];
    }
    bool reaches_past_the_end =
        grid->points % MOST_LANES && (diagonal->offset < 0 || !diagonal->age);
    return reaches_past_the_end ? NULL : common;
}

static void write_points(struct turn *turn, const struct grid *grid, const struct slabs *slabs,
                         const value *inputs)
{
    const struct guard *gate = turn->writer->gate;
    value first = NULL, zero = put_number(&turn->pen, TYPE_REAL, 0), sums[] = {zero, zero};
    turn->pen.hint = "point";
    struct pen each = pen_for(&turn->pen, put_int(&turn->pen, 0), put_int(&turn->pen, grid->points),
                              put_width(&turn->pen), &first);
    for (size_t i = 0; i < grid->diagonals.count; i++) {
        const struct diagonal *diagonal = &grid->diagonals.items[i];
        struct signal *common = common_weight(grid, diagonal);
        value weights = common ? turn_slow(turn, common, gate)
                               : put_load(&each,
                                          slow_array(turn->writer, diagonal->weights, NULL,
                                                     grid->points + 1, whole_vectors(grid->points)),
                                          first, true);
        value place = put_index(&each, PRIMITIVE_ADD, slabs->starts[diagonal->age], first);
        value states = diagonal->age ? put_load(&each, slabs->array,
                                                put_offset(&each, place, diagonal->offset), true)
                                     : inputs[i];
        sums[i % 2] = put_multiply_add(&each, states, weights, sums[i % 2]);
    }
    put_store(&each, slabs->array, put_index(&each, PRIMITIVE_ADD, slabs->starts[0], first),
              put_vector(&each, put_add(&each, sums[0], sums[1])));
}

static void write(struct turn *turn, const struct part *part)
{
    const struct grid *grid = part->detail;
    value inputs[MOST_DIAGONALS] = {0};
    for (size_t i = 0; i < grid->diagonals.count; i++) {
        const struct node *input = grid->diagonals.items[i].input;
        inputs[i] = input ? turn_value(turn, input) : put_number(&turn->pen, TYPE_REAL, 1);
    }
    struct pen *pen = turn_unguarded(turn);
    struct slabs slabs = open_slabs(turn, grid);
    write_points(turn, grid, &slabs, inputs);
    for (int age = 0; age <= grid->ages; age++) {
        for (int point = 0; point < grid->points; point++) {
            const struct node *node =
                age ? grid->pasts[age - 1][point] : grid->pasts[0][point]->operands[0];
            turn_define(
                turn, node,
                put_load(pen, slabs.array, put_offset(pen, slabs.starts[age], point), false));
        }
    }
    for (size_t i = 0; i < part->nodes.count; i++)
        if (row_is_wanted(turn->writer, part->nodes.items[i]))
            turn_value(turn, part->nodes.items[i]);
}

static const char *describe(struct context *context, const struct part *part)
{
    const struct grid *grid = part->detail;
    return text_format(context, "%d points of one linear cycle, with %zu neighbours and inputs",
                       grid->points, grid->diagonals.count);
}

const struct method method_grid = {"grid", PACE_FRAME, .keeps_state = true, offer, write, describe};
