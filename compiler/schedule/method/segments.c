// Segments: a linear cycle of any order with a-rate coefficients. The chunk is cut into segments,
// and each gets a lane.
//
// 1. All segments run at once from a state of zero, and from each unit state without input. That
//    gives each segment's affine map, for the price of N + 1 runs of the cycle's own equations.
// 2. The maps are applied one after the other, which gives the state at the start of each segment.
// 3. All segments run again, from those states.
#include "compiler/schedule/method/equations.h"

#include <math.h>

enum {
    SEGMENT = LONGEST_CHUNK / MOST_LANES, // Its frames.
    FEWEST_FRAMES = 6 * SEGMENT,
    FEWEST_LANES = 8,
    LARGEST_CYCLE = 128
};

// The a-rate nodes that the cycle takes in, each once.
static node_list inputs_of(struct context *context, const struct cycle *cycle)
{
    node_list inputs = {0};
    for (int i = cycle->order; i < cycle->count; i++) {
        for (uint32_t j = 0; j < cycle->steps[i].node->count; j++) {
            struct node *operand = cycle->steps[i].node->operands[j];
            size_t known = 0;
            while (known < inputs.count && inputs.items[known] != operand)
                known++;
            if (cycle->steps[i].operands[j] == OUTSIDE && !node_is_slow(operand) &&
                known == inputs.count)
                PUSH(context, inputs, operand);
        }
    }
    return inputs;
}

static int count_outputs(const struct flow *flow, const struct cycle *cycle)
{
    int count = 0;
    for (int i = 0; i < cycle->count; i++) {
        const struct user_list *users = &flow->users[cycle->steps[i].node->id];
        uint32_t inside = 0;
        while (inside < users->count && flow->cycles[users->items[inside]->id] == cycle)
            inside++;
        count += inside < users->count;
    }
    return count;
}

static bool offer(struct draft *draft, struct part *part)
{
    const struct cycle *cycle = part->cycle;
    if (!cycle || cycle->non_linear || cycle->has_select || !cycle->is_varying ||
        cycle->order < 2 || cycle->order > MOST_STATES || cycle->count > LARGEST_CYCLE ||
        cycle->steps->node->type != TYPE_REAL ||
        !linear_is_damped(draft->flow, cycle, SETTING_INITIAL))
        return false;
    int order = cycle->order, width = draft->plan->width;
    double work = cycle_vector_cost(cycle, width),
           rows =
               (double)inputs_of(draft->context, cycle).count + count_outputs(draft->flow, cycle);
    double waiting = part->latency * width / MOST_LANES;
    part->cost = (fmax(waiting, (order + 1) * work) + fmax(waiting, work) +
                  rows * (costs.transposition + 2 * costs.transfer)) /
                     width +
                 (order * order * costs.transfer + 2 * costs.load_latency) / SEGMENT;
    part->granule = SEGMENT;
    part->fewest_frames = FEWEST_FRAMES;
    part->fewest_lanes = FEWEST_LANES * width / MOST_LANES;
    struct basis basis = linear_basis(draft->flow, cycle);
    part->detail = context_copy(draft->context, &basis, sizeof basis);
    return true;
}

struct segmenter {
    struct turn *turn;
    const struct cycle *cycle;
    const struct basis *basis;
    value segments;           // How many there are.
    struct variable *offsets; // Of the segments in a row.
    node_list inputs;
    struct variable **tiles; // For each input: its values by frame, a segment in each lane.

    // The run that is being written: its loop over vectors, and the loop inside that.
    struct pen lanes, frames;
    value lane, place; // The first segment of the vector, and its frame's place in a tile.
};

static value fetch(void *source, const struct node *node)
{
    struct segmenter *segmenter = source;
    if (node_is_slow(node))
        return turn_slow(segmenter->turn, node->signal, node_gate(segmenter->cycle->steps->node));
    size_t i = 0;
    while (segmenter->inputs.items[i] != node)
        i++;
    return put_load(&segmenter->frames, segmenter->tiles[i], segmenter->place, true);
}

// Returns a pen for what comes before the frames of a vector of segments.
static struct pen open_run(struct segmenter *segmenter, struct pen *pen)
{
    pen->hint = "lane";
    segmenter->lanes =
        pen_for(pen, put_int(pen, 0), segmenter->segments, put_width(pen), &segmenter->lane);
    struct pen start = pen_leave_room(&segmenter->lanes);
    segmenter->lanes.hint = "place";
    segmenter->frames = pen_for(&segmenter->lanes, segmenter->lane, put_int(pen, LONGEST_CHUNK),
                                put_int(pen, MOST_LANES), &segmenter->place);
    segmenter->place->unrolling = UNROLL_NEVER;
    segmenter->frames.hint = start.hint = node_hint(segmenter->cycle->steps->node);
    return start;
}

// Runs the equations from these states. Returns the values of the steps, and leaves in `states`
// what they are after the last frame.
static struct term *run(struct segmenter *segmenter, struct pen *start,
                        const struct equations *equations, struct term *states, bool is_driven)
{
    const struct cycle *cycle = segmenter->cycle;
    struct pen *pen = &segmenter->frames;
    struct variable *variables[MOST_STATES];
    for (int i = 0; i < cycle->order; i++) {
        variables[i] = put_local(start, TYPE_REAL, true, 0, term_value(start, states[i]));
        states[i] = (struct term){0, put_load(pen, variables[i], NULL, true)};
    }
    struct term *values = equations_evaluate(pen, equations, states, is_driven);
    for (int i = 0; i < cycle->order; i++) {
        put_store(pen, variables[i], NULL, values[cycle_source(cycle, i)].rest);
        states[i].rest = put_load(&segmenter->lanes, variables[i], NULL, true);
    }
    return values;
}

// An index into an array that has a row of MOST_LANES segments for each number.
static value at(struct pen *pen, int row, value lane)
{
    return put_offset(pen, lane, row * MOST_LANES);
}

// The maps go into an array by column, row and segment. The last column is what the inputs give.
static void find_maps(struct segmenter *segmenter, struct pen *pen, struct variable *maps)
{
    int order = segmenter->cycle->order;
    struct pen start = open_run(segmenter, pen), *end = &segmenter->lanes;
    struct equations equations =
        equations_new(&segmenter->frames, segmenter->cycle, fetch, segmenter);
    for (int column = 0; column <= order; column++) {
        struct term states[MOST_STATES] = {{0}}, coordinates[MOST_STATES];
        for (int i = 0; i < order; i++)
            states[i] = term_constant(pen, TYPE_REAL,
                                      column < order ? segmenter->basis->from.at[i][column] : 0);
        run(segmenter, &start, &equations, states, column == order);
        terms_transform(end, &segmenter->basis->to, states, coordinates, order);
        for (int i = 0; i < order; i++)
            put_store(end, maps, at(end, column * order + i, segmenter->lane), coordinates[i].rest);
    }
}

// The spare lanes of the last vector get a state too, so that they do not run on garbage.
static void find_starts(struct segmenter *segmenter, struct pen *pen, struct variable *maps,
                        struct variable *starts)
{
    const struct cycle *cycle = segmenter->cycle;
    int order = cycle->order;
    struct term cells[MOST_STATES] = {{0}}, coordinates[MOST_STATES];
    struct variable *variables[MOST_STATES];
    for (int i = 0; i < order; i++)
        cells[i].rest = cell_load(segmenter->turn->writer, pen, cycle->steps[i].node);
    terms_transform(pen, &segmenter->basis->to, cells, coordinates, order);
    for (int i = 0; i < order; i++)
        variables[i] = put_local(pen, TYPE_REAL, false, 0, coordinates[i].rest);
    value spare = put_offset(pen, put_width(pen), -1), segment = NULL, now[MOST_STATES];
    value count = put_offset(
        pen, put_binary(pen, PRIMITIVE_OR, put_offset(pen, segmenter->segments, -1), spare), 1);
    pen->hint = "segment";
    struct pen each = pen_for(pen, put_int(pen, 0), count, put_int(pen, 1), &segment);
    segment->unrolling = UNROLL_NEVER;
    for (int i = 0; i < order; i++) {
        now[i] = put_load(&each, variables[i], NULL, false);
        put_store(&each, starts, at(&each, i, segment), now[i]);
    }
    for (int i = 0; i < order; i++) { // In two halves, which do not wait for each other.
        value halves[] = {put_load(&each, maps, at(&each, order * order + i, segment), false),
                          put_number(pen, TYPE_REAL, 0)};
        for (int j = order - 1; j >= 0; j--)
            halves[j % 2] = put_multiply_add(
                &each, put_load(&each, maps, at(&each, j * order + i, segment), false), now[j],
                halves[j % 2]);
        put_store(&each, variables[i], NULL,
                  put_add(&each, put_keep(&each, halves[0]), put_keep(&each, halves[1])));
    }
}

static value row_start(struct segmenter *segmenter, struct pen *pen, const struct node *node)
{
    struct row row = row_of(segmenter->turn->writer, node);
    return put_address(pen, row.array, row_index(pen, row, segmenter->turn->writer->first));
}

// `states` holds the segments' starts, and then their ends.
static void run_again(struct segmenter *segmenter, struct pen *pen, struct variable *states)
{
    const struct cycle *cycle = segmenter->cycle;
    struct writer *writer = segmenter->turn->writer;
    struct pen start = open_run(segmenter, pen), *end = &segmenter->lanes;
    struct equations equations = equations_new(&segmenter->frames, cycle, fetch, segmenter);
    struct term coordinates[MOST_STATES] = {{0}}, pasts[MOST_STATES];
    for (int i = 0; i < cycle->order; i++)
        coordinates[i].rest = put_load(&start, states, at(&start, i, segmenter->lane), true);
    terms_transform(&start, &segmenter->basis->from, coordinates, pasts, cycle->order);
    const struct term *values = run(segmenter, &start, &equations, pasts, true);
    value zero = put_int(pen, 0), last = put_offset(pen, segmenter->segments, -1);
    for (int i = 0; i < cycle->order; i++) {
        put_store(end, states, at(end, i, segmenter->lane), pasts[i].rest);
        cell_store(writer, pen, cycle->steps[i].node,
                   put_load(pen, states, at(pen, i, last), false));
    }
    for (int i = 0; i < cycle->count; i++) {
        const struct node *node = cycle->steps[i].node;
        if (!row_is_wanted(writer, node))
            continue;
        struct variable *tile = scratch_new(writer, TYPE_REAL, node_hint(node), LONGEST_CHUNK);
        put_store(&segmenter->frames, tile, segmenter->place,
                  put_vector(&segmenter->frames, values[i].rest));
        put(pen, OP_FROM_LANES,
            VALUES(row_start(segmenter, pen, node), put_address(pen, segmenter->offsets, zero),
                   put_address(pen, tile, zero), segmenter->segments, put_int(pen, SEGMENT)));
    }
}

static struct variable *segment_offsets(struct writer *writer)
{
    struct signal *offsets[MOST_LANES];
    for (int i = 0; i < MOST_LANES; i++)
        offsets[i] = signal_constant(writer->unit->state->graph, TYPE_INT, i * SEGMENT);
    return slow_array(writer, offsets, NULL, MOST_LANES, MOST_LANES);
}

static void write(struct turn *turn, const struct part *part)
{
    struct writer *writer = turn->writer;
    struct pen after = turn->before, *pen = &after;
    turn->before = pen_leave_room(pen);
    pen->hint = "segments";
    value frames = put_index(pen, PRIMITIVE_SUBTRACT, writer->end, writer->first),
          zero = put_int(pen, 0);
    struct segmenter segmenter = {
        turn,
        part->cycle,
        part->detail,
        put_binary(pen, PRIMITIVE_SHIFT_RIGHT, frames, put_int(pen, stages_of(SEGMENT))),
        segment_offsets(writer),
        .inputs = inputs_of(writer->context, part->cycle)};
    segmenter.tiles = NEW_ARRAY(writer->context, struct variable *, segmenter.inputs.count);
    for (size_t i = 0; i < segmenter.inputs.count; i++) {
        const struct node *input = segmenter.inputs.items[i];
        segmenter.tiles[i] = scratch_new(writer, TYPE_REAL, node_hint(input), LONGEST_CHUNK);
        put(pen, OP_TO_LANES,
            VALUES(put_address(pen, segmenter.tiles[i], zero), row_start(&segmenter, pen, input),
                   put_address(pen, segmenter.offsets, zero), segmenter.segments,
                   put_int(pen, SEGMENT)));
    }
    int order = part->cycle->order;
    struct variable *maps =
        scratch_new(writer, TYPE_REAL, "maps", (order + 1) * order * MOST_LANES);
    pen->hint = "starts";
    struct variable *states = put_local(pen, TYPE_REAL, false, order * MOST_LANES, NULL);
    find_maps(&segmenter, pen, maps);
    find_starts(&segmenter, pen, maps, states);
    run_again(&segmenter, pen, states);
}

static const char *describe(struct context *context, const struct part *part)
{
    return text_format(context, "a linear cycle of order %d with a-rate coefficients",
                       part->cycle->order);
}

const struct method method_segments = {"segments", PACE_ALONE, .keeps_state = true,
                                       offer,      write,      describe};
