// Writes regions and their bodies: the tests that choose a body, and the loops over chunks.
#include "compiler/schedule/write/writer.h"

void body_write(struct writer *writer, struct pen *pen, const struct body *body)
{
    bool ignored_gates = writer->ignores_gates;
    writer->ignores_gates |= body->ignores_gates;
    if (body->cuts.count)
        put_text(pen, OP_TRACE, "cutting");
    if (body->ignores_gates && !ignored_gates)
        put_text(pen, OP_TRACE, "together");
    struct pen *places = NEW_ARRAY(writer->context, struct pen, body->loops.count);
    for (size_t i = 0; i < body->loops.count; i++)
        places[i] = pen_leave_room(pen);
    for (size_t i = body->loops.count; i-- > 0;)
        loop_write(writer, &places[i], &body->loops.items[i]);
    writer->ignores_gates = ignored_gates;
}

// The least lag that a moving tap has in the frames at hand.
static value least_lag(struct writer *writer, struct pen *pen, const struct node *tap)
{
    struct row row = row_of(writer, tap->operands[1]);
    pen->hint = "least";
    struct variable *least = put_local(pen, TYPE_INT, true, 0, put_int(pen, LONGEST_CHUNK));
    value frame = NULL;
    struct pen each = pen_for(pen, writer->first, writer->end, put_width(pen), &frame);
    value amounts = put_load(&each, row.array, row_index(&each, row, frame), true);
    put_store(&each, least, NULL,
              put_binary(&each, PRIMITIVE_MIN, put_load(&each, least, NULL, true), amounts));
    return put_offset(pen, put(pen, OP_LEAST, VALUES(put_load(pen, least, NULL, true))), tap->lag);
}

// The most frames that a chunk of the body can have just now.
static value longest_chunk(struct writer *writer, struct pen *pen, const struct body *body)
{
    value longest = put_extent(pen, &writer->unit->chunk);
    if (body->longest < LONGEST_CHUNK)
        longest = put_binary(pen, PRIMITIVE_MIN, longest, put_int(pen, body->longest));
    if (body->limit)
        longest = put_binary(pen, PRIMITIVE_MIN, longest,
                             slow_value(writer, pen, body->limit, writer->gate));
    struct map seen = {0};
    for (size_t i = 0; i < body->cuts.count; i++) {
        const struct node *tap = body->cuts.items[i];
        const uintptr_t key[] = {(uintptr_t)tap->operands[tap->count - 1], (uintptr_t)tap->lag};
        void **slot = map_slot(writer->context, &seen, key, sizeof key);
        if (tap_is_moving(tap) && !*slot)
            *slot = longest = put_binary(pen, PRIMITIVE_MIN, longest, least_lag(writer, pen, tap));
    }
    return longest;
}

static value at_least(struct pen *pen, value number, int least)
{
    return put_binary(pen, PRIMITIVE_GREATER_EQUAL, number, put_int(pen, least));
}

// Returns a pen for what happens once a chunk. `start` and `length` then describe it.
static struct pen open_chunks(struct writer *writer, struct pen *pen, const struct body *body,
                              struct variable *done, value *start, value *length)
{
    pen->hint = "longest";
    value longest = longest_chunk(writer, pen, body);
    int shortest = body->shortest > SHORTEST_CHUNK ? body->shortest : SHORTEST_CHUNK;
    bool is_sure = longest->op == OP_EXTENT && shortest <= USEFUL_CHUNK;
    value is_possible = is_sure ? put_int(pen, 1) : at_least(pen, longest, shortest);
    if (body->fewest_lanes)
        is_possible = put_binary(pen, PRIMITIVE_AND, is_possible,
                                 at_least(pen, put_width(pen), body->fewest_lanes));
    struct pen possible = pen_if(pen, is_possible), each = pen_block(&possible, OP_REPEAT);
    each.hint = "start";
    *start = put_load(&each, done, NULL, false);
    each.hint = "left";
    value left = put_index(&each, PRIMITIVE_SUBTRACT, writer->end, *start);
    value fewest = body->shortest ? put_binary(&each, PRIMITIVE_MAX, put_int(pen, body->shortest),
                                               put_width(pen))
                                  : put_width(pen);
    put_instruction(&each, OP_LEAVE, SHAPE_NONE, TYPE_INT,
                    VALUES(put_binary(&each, PRIMITIVE_LESS, left, fewest)));
    value granule = body->granule ? put_int(pen, body->granule) : put_width(pen);
    value mask = put_index(&each, PRIMITIVE_SUBTRACT, put_int(pen, 0), granule);
    each.hint = "n";
    *length =
        put_binary(&each, PRIMITIVE_AND, put_binary(&each, PRIMITIVE_MIN, longest, left), mask);
    return each;
}

static struct pen open_precondition(struct writer *writer, struct pen *pen, const struct body *body)
{
    if (!body->precondition)
        return pen_block(pen, OP_SCOPE);
    return pen_if(pen, slow_value(writer, pen, body->precondition, writer->gate));
}

void body_write_top(struct writer *writer, struct pen *outer, struct variable *done, value count)
{
    const struct body *body = writer->plan->top;
    struct pen pen = open_precondition(writer, outer, body);
    value length = NULL;
    writer->end = count;
    struct pen each = open_chunks(writer, &pen, body, done, &writer->done, &length);
    writer->first = put_int(&each, 0);
    writer->end = length;
    body_write(writer, &each, body);
    lines_advance(writer, &each, length);
    put_store(&each, done, NULL, put_index(&each, PRIMITIVE_ADD, writer->done, length));
}

// The body takes what it can of the frames from `done` on.
static void write_alternative(const struct writer *around, struct pen *outer,
                              const struct body *body, struct variable *done)
{
    struct writer writer = *around;
    struct pen pen = open_precondition(&writer, outer, body), inner;
    put_text(&pen, OP_NOTE, body->title);
    if (body->is_chunked) {
        value length = NULL, start = NULL;
        inner = open_chunks(&writer, &pen, body, done, &start, &length);
        writer.first = start;
        inner.hint = "end";
        writer.end = put_index(&inner, PRIMITIVE_ADD, start, length);
    } else {
        pen.hint = "start";
        writer.first = put_load(&pen, done, NULL, false);
        inner = pen_if(&pen, put_binary(&pen, PRIMITIVE_LESS, writer.first, writer.end));
    }
    body_write(&writer, &inner, body);
    put_store(&inner, done, NULL, writer.end);
}

// Each body fills the rows that later loops want, but what it keeps in rows for itself is its own.
void region_write(struct writer *writer, struct pen *pen, const struct region *region)
{
    struct row *wanted = NEW_ARRAY(writer->context, struct row, region->nodes.count);
    for (size_t i = 0; i < region->nodes.count; i++)
        wanted[i] = writer->rows[region->nodes.items[i]->id];
    pen->hint = "done";
    struct variable *done = put_local(pen, TYPE_INT, false, 0, writer->first);
    for (size_t i = 0; i < region->bodies.count; i++) {
        write_alternative(writer, pen, region->bodies.items[i], done);
        for (size_t j = 0; j < region->nodes.count; j++)
            writer->rows[region->nodes.items[j]->id] = wanted[j];
    }
}

static void write_region(struct turn *turn, const struct part *part)
{
    const struct region *region = part->detail;
    struct writer writer = *turn->writer;
    struct pen *pen = &turn->before, open;
    if (region->gate) {
        open = pen_if(pen, slow_value(&writer, pen, region->gate->selector, NULL));
        pen = &open;
        put_text(pen, OP_TRACE, "skipping");
        writer.gate = region->gate;
    }
    if (region->bodies.count > 1)
        region_write(&writer, pen, region);
    else
        body_write(&writer, pen, region->bodies.items[0]);
}

const struct method method_region = {"region", PACE_ALONE, .write = write_region};
