// Writes cascades. In each turn a lane takes what the lane before it put out CASCADE_LAG turns ago.
// The first lane reads a row, and the last fills rows. While the pipeline fills and drains, only
// the lanes whose frame lies in the chunk move on.
#include "compiler/schedule/method/bank.h"

static int lag_of(const struct bank *bank)
{
    return (bank->lanes - 1) * CASCADE_LAG;
}

static value is_in_chunk(const struct writer *writer, struct pen *pen, value first, value last)
{
    return put_binary(pen, PRIMITIVE_AND,
                      put_binary(pen, PRIMITIVE_GREATER_EQUAL, first, writer->first),
                      put_binary(pen, PRIMITIVE_LESS, last, writer->end));
}

static void export_last_lane(struct lanes *lanes, const struct column *column)
{
    struct turn *turn = lanes->turn;
    struct writer *writer = turn->writer;
    struct pen *pen = &lanes->pen;
    int last = lanes->bank->lanes - 1;
    const struct node *node = column->nodes[last];
    if (column->count <= last || column->kind == COLUMN_COEFFICIENTS ||
        !row_is_wanted(writer, node) || row_lead_in(writer, &turn->before, node))
        return;
    value vector = put_vector(pen, lanes_value(lanes, column)),
          frame = put_offset(pen, turn->frame, -lag_of(lanes->bank));
    struct pen holds_last =
        pen_if(pen, put_binary(pen, PRIMITIVE_EQUAL, lanes->vector,
                               put(pen, OP_VECTOR_OF, VALUES(put_int(pen, last)))));
    struct pen ready = pen_if(&holds_last, is_in_chunk(writer, &holds_last, frame, frame));
    value lane = put_binary(&ready, PRIMITIVE_AND, put_int(pen, last),
                            put_offset(&ready, put_width(pen), -1));
    struct row row = row_of(writer, node);
    put_store(&ready, row.array, row_index(&ready, row, frame),
              put(&ready, OP_LANE, VALUES(vector, lane)));
}

static void advance(struct lanes *lanes)
{
    struct pen around = lanes->pen;
    const struct writer *writer = lanes->turn->writer;
    value frame = lanes->turn->frame;
    value is_full =
        is_in_chunk(writer, &around, put_offset(&around, frame, -lag_of(lanes->bank)), frame);
    lanes->pen = pen_if(&around, is_full);
    lanes_advance(lanes, NULL);
    lanes->pen =
        pen_if(&around, put_binary(&around, PRIMITIVE_EQUAL, is_full, put_int(&around, 0)));
    struct pen *pen = &lanes->pen;
    value stages = put_index(pen, PRIMITIVE_ADD, put(pen, OP_RAMP, 0, NULL), lanes->lane);
    value frames = put_index(pen, PRIMITIVE_SUBTRACT, frame,
                             put_index(pen, PRIMITIVE_MULTIPLY, stages, put_int(pen, CASCADE_LAG)));
    lanes_advance(lanes, is_in_chunk(writer, pen, frames, frames));
}

static void write_cascade(struct turn *turn, const struct bank *bank)
{
    struct lanes lanes = lanes_open(turn, bank);
    struct pen *pen = &turn->pen, *inner = &lanes.pen;
    const struct node *drive = bank->stage_input->nodes[0];
    struct variable *in_flight[CASCADE_LAG]; // The oldest first.
    turn->before.hint = pen->hint = "passed";
    for (int age = 0; age < CASCADE_LAG; age++)
        in_flight[age] = lanes_array(&turn->before, bank, drive->type);
    struct row row = row_of(turn->writer, drive);
    value frame =
        put_binary(pen, PRIMITIVE_MIN, turn->frame, put_offset(pen, turn->writer->end, -1));
    struct variable *before = put_local(
        pen, drive->type, true, 0, put_load(pen, row.array, row_index(pen, row, frame), false));

    lanes_open_vectors(&lanes, pen);
    value oldest = put_load(inner, in_flight[0], lanes.vector, true);
    lanes.values[bank->stage_input->number] =
        put(inner, OP_PAST, VALUES(put_load(inner, before, NULL, true), oldest, put_int(pen, 1)));
    put_store(inner, before, NULL, oldest);
    for (size_t i = 0; i < bank->columns.count; i++)
        lanes_value(&lanes, bank->columns.items[i]);
    for (int age = 1; age <= CASCADE_LAG; age++)
        put_store(inner, in_flight[age - 1], lanes.vector,
                  age < CASCADE_LAG ? put_load(inner, in_flight[age], lanes.vector, true)
                                    : lanes_value(&lanes, bank->stage_output));
    for (size_t i = 0; i < bank->columns.count; i++)
        export_last_lane(&lanes, bank->columns.items[i]);
    advance(&lanes);
}

static void write(struct turn *turn, const struct part *part)
{
    int lag = 0;
    for (const struct bank *bank = part->detail; bank; bank = bank->next)
        lag = lag_of(bank) > lag ? lag_of(bank) : lag;
    struct pen pen = turn->before;
    turn_open(turn, &pen, put_offset(&pen, turn->writer->end, lag), false);
    for (const struct bank *bank = part->detail; bank; bank = bank->next)
        write_cascade(turn, bank);
}

static const char *describe(struct context *context, const struct part *part)
{
    const struct bank *first = part->detail;
    int others = 0;
    for (const struct bank *bank = first->next; bank; bank = bank->next)
        others++;
    return text_format(context, "%d copies of one cycle in series%s", first->lanes,
                       others ? text_format(context, ", and %d more such in the same loop", others)
                              : "");
}

const struct method method_skewed_lanes = {"skewed lanes", PACE_ALONE, .keeps_state = true,
                                           .write = write, describe};
