// Writes a bank. Its loop takes a frame a turn, and in each turn one vector of lanes after another.
// Rows are turned sideways a tile of frames at a time, into arrays by frame and then by lane.
#include "compiler/schedule/method/bank.h"

enum { MOST_UNROLLED_COLUMNS = 160, DEEPEST_SUM = 6 };

static bool is_past(const struct column *column)
{
    return column->kind == COLUMN_COMPUTED && column->nodes[0]->kind == NODE_PAST;
}

static struct pen each_vector(struct pen *pen, const struct bank *bank, value *lane, value *vector)
{
    pen->hint = "lane";
    struct pen each =
        pen_for(pen, put_int(pen, 0), put_int(pen, bank->lanes), put_width(pen), lane);
    // Unrolled, the pasts stay in registers. A large bank has too many for that anyway.
    if ((int)bank->columns.count * bank_padded(bank) <= MOST_UNROLLED_COLUMNS * MOST_LANES)
        (*lane)->unrolling = UNROLL_ALL;
    *vector = put(&each, OP_VECTOR_OF, 1, lane);
    return each;
}

struct variable *lanes_array(struct pen *pen, const struct bank *bank, enum type type)
{
    struct variable *array = put_local(pen, type, true, bank->lanes, NULL);
    value lane = NULL, vector = NULL;
    struct pen each = each_vector(pen, bank, &lane, &vector);
    put_store(&each, array, vector, put_number(pen, type, 0));
    return array;
}

// A slow signal for each lane's gate, or NULL if all are known to be open.
static struct variable *gates_of(struct writer *writer, const struct bank *bank,
                                 const struct column *column)
{
    struct signal **open = NEW_ARRAY(writer->context, struct signal *, (size_t)bank->lanes);
    bool has_gates = false;
    for (int lane = 0; lane < bank->lanes; lane++) {
        const struct guard *gate = column->nodes[lane]->guard;
        has_gates |= !guard_implies(writer->gate, gate);
        open[lane] =
            gate ? gate->selector : signal_constant(writer->unit->state->graph, TYPE_INT, 1);
    }
    return has_gates ? slow_array(writer, open, NULL, bank->lanes, bank_padded(bank)) : NULL;
}

// Cells that another body has placed already are copied through an array.
static struct variable *open_past(struct turn *turn, const struct bank *bank,
                                  const struct column *column)
{
    struct writer *writer = turn->writer;
    struct pen *before = &turn->before, *after = &turn->after;
    enum type type = column->nodes[0]->type;
    int padded = bank_padded(bank);
    struct variable *gathered = cells_gather(writer->unit, column->nodes, column->count, 0, padded),
                    *cells = gathered;
    before->hint = node_hint(column->nodes[0]);
    if (!gathered)
        cells = put_local(before, type, false, padded, NULL);
    for (int i = 0; !gathered && i < padded; i++)
        put_store(before, cells, put_int(before, i),
                  cell_load(writer, before, column->nodes[i < bank->lanes ? i : bank->lanes - 1]));

    struct variable *past = put_local(before, type, true, bank->lanes, NULL),
                    *gates = gates_of(writer, bank, column);
    value lane = NULL, vector = NULL;
    struct pen each = each_vector(before, bank, &lane, &vector);
    put_store(&each, past, vector, put_load(&each, cells, lane, true));
    each = each_vector(after, bank, &lane, &vector);
    value kept = put_load(&each, past, vector, true);
    if (gates)
        kept = put_select(&each, put_load(&each, gates, lane, true),
                          put_load(&each, cells, lane, true), kept);
    put_store(&each, cells, lane, kept);
    for (int i = 0; !gathered && i < column->count; i++)
        cell_store(writer, after, column->nodes[i],
                   put_load(after, cells, put_int(after, i), false));
    return past;
}

static const struct guard *gate_of_users(const struct flow *flow, const struct node *node)
{
    const struct user_list *users = &flow->users[node->id];
    const struct guard *gate = node_gate(users->items[0]);
    for (uint32_t i = 1; gate && i < users->count; i++)
        gate = guard_common(gate, node_gate(users->items[i]));
    return gate;
}

static struct variable *open_coefficients(struct writer *writer, const struct bank *bank,
                                          const struct column *column)
{
    struct signal **signals = NEW_ARRAY(writer->context, struct signal *, (size_t)bank->lanes);
    const struct guard **gates =
        NEW_ARRAY(writer->context, const struct guard *, (size_t)bank->lanes);
    for (int lane = 0; lane < bank->lanes; lane++) {
        signals[lane] = column->nodes[lane]->signal;
        gates[lane] = gate_of_users(writer->flow, column->nodes[lane]);
    }
    return slow_array(writer, signals, gates[0] ? gates : NULL, bank->lanes, bank_padded(bank));
}

struct lanes lanes_open(struct turn *turn, const struct bank *bank)
{
    struct context *context = turn->writer->context;
    struct lanes lanes = {turn, bank, NEW_ARRAY(context, struct variable *, bank->columns.count),
                          .shared = NEW_ARRAY(context, value, bank->columns.count)};
    for (size_t i = 0; i < bank->columns.count; i++) {
        const struct column *column = bank->columns.items[i];
        if (is_past(column))
            lanes.arrays[i] = open_past(turn, bank, column);
        else if (column->kind == COLUMN_COEFFICIENTS)
            lanes.arrays[i] = open_coefficients(turn->writer, bank, column);
        else if (column->kind == COLUMN_SHARED)
            lanes.shared[i] = turn_value(turn, column->nodes[0]);
    }
    turn_unguarded(turn);
    return lanes;
}

void lanes_open_vectors(struct lanes *lanes, struct pen *pen)
{
    struct context *context = lanes->turn->writer->context;
    lanes->values =
        context_copy(context, lanes->shared, lanes->bank->columns.count * sizeof(value));
    lanes->pen = each_vector(pen, lanes->bank, &lanes->lane, &lanes->vector);
}

// Whether a few operations give the node without the cycle's results of the last frame.
static bool is_early(const struct flow *flow, const struct cycle *cycle, const struct node *node,
                     int depth)
{
    if (node_is_slow(node) || flow->cycles[node->id] != cycle)
        return true;
    if (node->kind == NODE_PAST)
        return node->operands[0]->kind == NODE_PAST;
    for (uint32_t i = 0; i < node->count; i++)
        if (!depth || !is_early(flow, cycle, node->operands[i], depth - 1))
            return false;
    return true;
}

value lanes_value(struct lanes *lanes, const struct column *column)
{
    value *known = &lanes->values[column->number], operands[3] = {0};
    struct variable *array = lanes->arrays[column->number];
    const struct node *node = column->nodes[0];
    struct pen *pen = &lanes->pen;
    if (*known)
        return *known;
    context_step(lanes->turn->writer->context);
    for (uint32_t i = 0; !array && i < node->count; i++)
        operands[i] = lanes_value(lanes, column->operands[i]);
    pen->hint = node_hint(node);
    if (array)
        return *known = put_load(pen, array,
                                 is_past(column)               ? lanes->vector
                                 : column->kind == COLUMN_ROWS ? lanes->place
                                                               : lanes->lane,
                                 true);
    if (node->kind == NODE_READ)
        return *known = put(pen, OP_GATHER,
                            VALUES(put_address(pen, node->table->cells, put_int(pen, 0)),
                                   put_vector(pen, operands[0])));
    // -ffast-math would add the early terms of a cycle's sum after the late one.
    const struct flow *flow = lanes->turn->writer->flow;
    const struct cycle *cycle = flow->cycles[node->id];
    for (uint32_t i = 0; node_is_sum(node) && cycle && i < node->count; i++)
        if (node_is_sum(node->operands[i]) && is_early(flow, cycle, node->operands[i], DEEPEST_SUM))
            operands[i] = put_keep(pen, operands[i]);
    return *known = put_signal(pen, node->signal, operands);
}

void lanes_advance(struct lanes *lanes, value is_active)
{
    const struct bank *bank = lanes->bank;
    value *next = NEW_ARRAY(lanes->turn->writer->context, value, bank->columns.count);
    for (size_t i = 0; i < bank->columns.count; i++) {
        const struct column *column = bank->columns.items[i];
        next[i] = is_past(column) ? lanes_value(lanes, column->operands[0]) : NULL;
        if (next[i] && is_active)
            next[i] = put_select(&lanes->pen, is_active, lanes_value(lanes, column), next[i]);
    }
    for (size_t i = 0; i < bank->columns.count; i++)
        if (next[i])
            put_store(&lanes->pen, lanes->arrays[i], lanes->vector, next[i]);
}

// Turns a column's rows into a tile before the tile's frames, or the other way after them.
static struct variable *transpose(struct turn *turn, const struct bank *bank,
                                  const struct column *column, enum op way)
{
    struct writer *writer = turn->writer;
    const struct node *first = column->nodes[0];
    struct row *rows = NEW_ARRAY(writer->context, struct row, (size_t)bank->lanes), spare = {0};
    for (int lane = 0; lane < bank->lanes; lane++) {
        bool is_spare = way == OP_FROM_LANES && !row_is_wanted(writer, column->nodes[lane]);
        if (is_spare && !spare.array)
            spare = (struct row){scratch_new(writer, first->type, "spare", 0), MOST_LANES};
        rows[lane] = is_spare ? spare : row_of(writer, column->nodes[lane]);
    }
    struct variable *tile =
        scratch_new(writer, first->type, node_hint(first), TILE * bank_padded(bank));
    struct variable *offsets = variable_new(writer->unit->code, HOME_CONSTANT, TYPE_INT,
                                            node_hint(first), "rows", bank->lanes);
    offsets->rows = rows;
    offsets->is_for_vectors = true;
    struct pen *pen = way == OP_TO_LANES ? &turn->before_tile : &turn->after_tile;
    value zero = put_int(pen, 0),
          start = put_address(pen, rows->array, row_index(pen, *rows, turn->tile_first));
    value lanes = put_int(pen, bank->lanes);
    if (way == OP_TO_LANES)
        put(pen, way,
            VALUES(put_address(pen, tile, zero), start, put_address(pen, offsets, zero), lanes,
                   turn->tile_length));
    else
        put(pen, way,
            VALUES(start, put_address(pen, offsets, zero), put_address(pen, tile, zero), lanes,
                   turn->tile_length));
    return tile;
}

static bool is_wanted(const struct writer *writer, const struct bank *bank,
                      const struct column *column)
{
    for (int lane = 0; column->owns_nodes && lane < bank->lanes; lane++)
        if (row_is_wanted(writer, column->nodes[lane]))
            return true;
    return false;
}

// `start` is a pen before the loop over vectors, and `end` one after it.
static void write_total(struct lanes *lanes, const struct total *total, struct pen *start,
                        struct pen *end, value frame)
{
    struct turn *turn = lanes->turn;
    struct pen *pen = &lanes->pen, *after = &turn->after_tile;
    int padded = bank_padded(lanes->bank);
    start->hint = "total";
    struct variable *sum = put_local(start, TYPE_REAL, true, 0, put_number(pen, TYPE_REAL, 0));
    value partial = put_load(pen, sum, NULL, true);
    for (size_t i = 0; i < total->columns.count; i++) {
        const struct weighted *weighted = &total->columns.items[i];
        struct variable *weights =
            slow_array(turn->writer, weighted->weights, NULL, padded, padded);
        partial = put_multiply_add(pen, lanes_value(lanes, weighted->column),
                                   put_load(pen, weights, lanes->lane, true), partial);
    }
    put_store(pen, sum, NULL, partial);
    struct variable *tile = scratch_new(turn->writer, TYPE_REAL, "total", TILE * MOST_LANES);
    put_store(end, tile, put_index(end, PRIMITIVE_MULTIPLY, frame, put_width(end)),
              put_load(end, sum, NULL, true));
    put(after, OP_TOTAL,
        VALUES(put_address(after, total->row, put_offset(after, turn->tile_first, MOST_LANES)),
               put_address(after, tile, put_int(after, 0)), turn->tile_length));
}

static void write(struct turn *turn, const struct part *part)
{
    const struct bank *bank = part->detail;
    struct lanes lanes = lanes_open(turn, bank);
    struct pen *pen = &turn->pen, start = pen_leave_room(pen);
    value frame = put_index(&start, PRIMITIVE_SUBTRACT, turn->frame, turn->tile_first);
    lanes_open_vectors(&lanes, pen);
    lanes.place =
        put_index(&lanes.pen, PRIMITIVE_ADD, lanes.lane,
                  put_index(&start, PRIMITIVE_MULTIPLY, frame, put_int(pen, bank_padded(bank))));
    for (size_t i = 0; i < bank->columns.count; i++)
        if (bank->columns.items[i]->kind == COLUMN_ROWS)
            lanes.arrays[i] = transpose(turn, bank, bank->columns.items[i], OP_TO_LANES);
    for (size_t i = 0; i < bank->columns.count; i++) {
        const struct column *column = bank->columns.items[i];
        if (is_wanted(turn->writer, bank, column))
            put_store(&lanes.pen, transpose(turn, bank, column, OP_FROM_LANES), lanes.place,
                      put_vector(&lanes.pen, lanes_value(&lanes, column)));
    }
    for (size_t i = 0; i < bank->totals.count; i++)
        if (bank->totals.items[i]->row)
            write_total(&lanes, bank->totals.items[i], &start, pen, frame);
    lanes_advance(&lanes, NULL);
}

static const char *describe(struct context *context, const struct part *part)
{
    const struct bank *bank = part->detail;
    return text_format(context, "%d copies of one cycle side by side%s", bank->lanes,
                       bank->totals.count ? ", and their sum" : "");
}

const struct method method_lanes = {
    "lanes", PACE_FRAME, .transposes = true, .keeps_state = true, .write = write, describe};
