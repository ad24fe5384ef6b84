// Delay lines: their sizes, their clocks, and how loops read and write them.
//
// A line has room for a chunk beyond its longest delay, so a chunk may be written before or after
// it is read. A vector loop reads and writes spans, stretches of the line in one piece: where one
// would run off the end, the line's start is copied to some more cells there.
#include "compiler/schedule/write/writer.h"

enum {
    CLOCK_MASK = 2 * LIMIT_CELLS - 1, // A shared clock wraps at a multiple of every size.
    WIDEST_SPAN = 128                 // Taps that lie this close together share a span.
};

static const double TOLERATED_SIZE = 1.2; // Of a line, against what the plain loop needs.

static int power_of_two(int least)
{
    int size = 1;
    while (size < least)
        size *= 2;
    return size;
}

void lines_allocate(struct unit *unit, enum home home, bool has_chunks)
{
    struct map clocks = {0};
    for (size_t i = 0; i < unit->state->line_list.count; i++) {
        struct line *line = unit->state->line_list.items[i];
        const char *hint = signal_hint(line->source);
        line->is_exact =
            has_chunks && line->longest >= LONGEST_CHUNK - 1 &&
            power_of_two(line->longest + LONGEST_CHUNK) > power_of_two(line->longest + 1);
        line->cells = own_variable(unit, home, line->source->type, hint, "line", 1);
        const void *key[] = {line->is_exact ? (const void *)line : line->gate,
                             line->source->domain};
        void **clock = map_slot(unit->context, &clocks, key, sizeof key);
        if (!*clock)
            *clock = unit_variable(unit, HOME_STATE, TYPE_INT, "clock");
        line->clock = *clock;
    }
}

static int size_with_room(const struct line *line, int room)
{
    return line->is_exact ? line->longest + room : power_of_two(line->longest + room);
}

void lines_size(struct unit *unit, int chunk)
{
    for (size_t i = 0; i < unit->state->line_list.count; i++) {
        struct line *line = unit->state->line_list.items[i];
        line->size =
            (struct extent){size_with_room(line, chunk ? chunk : 1), size_with_room(line, 1)};
        line->mask = (struct extent){line->size.roomy - 1, line->size.lean - 1};
        line->cells->length =
            (struct extent){line->size.roomy + chunk + line->overhang, line->size.lean};
    }
}

double lines_growth(const struct unit *unit, int chunk)
{
    double bytes = 0;
    for (size_t i = 0; i < unit->state->line_list.count; i++) {
        const struct line *line = unit->state->line_list.items[i];
        bytes += (size_with_room(line, chunk) + chunk -
                  TOLERATED_SIZE * power_of_two(line->longest + 1)) *
                 type_bytes(unit->context, line->source->type);
    }
    return bytes;
}

void lines_advance(struct writer *writer, struct pen *outer, value frames)
{
    struct map advanced = {0};
    for (size_t i = 0; i < writer->unit->state->line_list.count; i++) {
        const struct line *line = writer->unit->state->line_list.items[i];
        void **slot = map_slot(writer->context, &advanced, &line->clock, sizeof(struct variable *));
        const struct domain *domain = writer->flow->domain;
        if (*slot || line->source->domain != (domain ? domain->clock : NULL))
            continue;
        *slot = &advanced;
        struct pen guarded, *pen = outer;
        if (line->gate) {
            guarded = pen_if(outer, slow_value(writer, outer, line->gate->selector, NULL));
            pen = &guarded;
        }
        value now = put_load(pen, line->clock, NULL, false), size = put_extent(pen, &line->size);
        if (line->is_exact) {
            value step = writer->plan ? frames : put_binary(pen, PRIMITIVE_MODULO, frames, size);
            now = put(pen, OP_WRAP, VALUES(put_index(pen, PRIMITIVE_ADD, now, step), size));
        } else {
            now =
                put_binary(pen, PRIMITIVE_AND, put_add(pen, now, frames), put_int(pen, CLOCK_MASK));
        }
        put_store(pen, line->clock, NULL, now);
    }
}

// An index that is less than the line's size too low or too high, brought into range.
static value wrap(struct pen *pen, const struct line *line, value index)
{
    if (line->is_exact)
        return put(pen, OP_WRAP, VALUES(index, put_extent(pen, &line->size)));
    return put_binary(pen, PRIMITIVE_AND, index, put_extent(pen, &line->mask));
}

value line_place(struct pen *pen, const struct line *line, value frame, value back)
{
    value now = put_index(pen, PRIMITIVE_ADD, put_load(pen, line->clock, NULL, false), frame);
    return wrap(pen, line, put_index(pen, PRIMITIVE_SUBTRACT, now, back));
}

// The turn's time by a line's clock. The plain loop may run longer than an exact line, so it keeps
// that time in range as it goes.
static value turn_time(struct turn *turn, const struct line *line)
{
    void **slot =
        map_slot(turn->writer->context, &turn->positions, &line->clock, sizeof(struct variable *));
    if (*slot)
        return *slot;
    turn->before.hint = turn->top.hint = "now";
    if (!line->is_exact || turn->is_vector)
        return *slot = put_index(&turn->top, PRIMITIVE_ADD,
                                 put_load(&turn->before, line->clock, NULL, false), turn->frame);
    struct variable *time =
        put_local(&turn->before, TYPE_INT, false, 0,
                  line_place(&turn->before, line, turn->writer->first, put_int(&turn->top, 0)));
    value now = put_load(&turn->top, time, NULL, false);
    turn_carry(turn, time, NULL, wrap(&turn->top, line, put_offset(&turn->top, now, 1)));
    return *slot = now;
}

value line_now(struct turn *turn, struct pen *pen, const struct line *line, value back)
{
    value now = turn_time(turn, line);
    if (line->is_exact && !turn->is_vector && value_equals(back, 0))
        return now;
    if (is_vector(back))
        now = put_index(pen, PRIMITIVE_ADD, put(pen, OP_RAMP, 0, NULL),
                        line->is_exact ? wrap(pen, line, now) : now);
    return wrap(pen, line, put_index(pen, PRIMITIVE_SUBTRACT, now, back));
}

static value frames_of(const struct writer *writer, struct pen *pen)
{
    return put_index(pen, PRIMITIVE_SUBTRACT, writer->end, writer->first);
}

void line_append(struct turn *turn, struct pen *pen, const struct node *append, value appended)
{
    const struct line *line = append->line;
    const struct writer *writer = turn->writer;
    value zero = put_int(pen, 0);
    if (!turn->is_vector) {
        put_store(pen, line->cells, line_now(turn, pen, line, zero), appended);
        return;
    }
    turn->before.hint = node_hint(append);
    value start = line_place(&turn->before, line, writer->first, zero);
    put_store_at(pen, put_address(&turn->before, line->cells, start),
                 put_index(pen, PRIMITIVE_SUBTRACT, turn->frame, writer->first),
                 put_vector(pen, appended));
    put(&turn->after, OP_MEND,
        VALUES(put_address(&turn->after, line->cells, zero), put_extent(pen, &line->size), start,
               frames_of(writer, &turn->after)));
}

// The lags of a span's taps are known only when the loop is finished, so they are extents.
struct line_span {
    value address;
    struct extent farthest, spread;
    int nearest;
    ARRAY(struct extent *) offsets; // Of each tap.
};

static struct line_span *span_of(struct turn *turn, const struct node *tap, value amount)
{
    struct context *context = turn->writer->context;
    struct pen *pen = &turn->before;
    const uintptr_t key[] = {(uintptr_t)tap->line, (uintptr_t)amount,
                             (uintptr_t)(tap->lag / WIDEST_SPAN)};
    void **slot = map_slot(context, &turn->spans, key, sizeof key);
    if (*slot)
        return *slot;
    struct line_span *span = *slot = NEW(context, struct line_span);
    *span = (struct line_span){.farthest = {tap->lag, tap->lag}, .nearest = tap->lag};
    value back = put_extent(pen, &span->farthest);
    back = amount ? put_index(pen, PRIMITIVE_ADD, back, amount) : back;
    value length =
        put_index(pen, PRIMITIVE_ADD, frames_of(turn->writer, pen), put_extent(pen, &span->spread));
    pen->hint = node_hint(tap);
    span->address = put(pen, OP_SPAN,
                        VALUES(put_address(pen, tap->line->cells, put_int(pen, 0)),
                               put_extent(pen, &tap->line->size),
                               line_place(pen, tap->line, turn->writer->first, back), length));
    return span;
}

static const struct extent *join_span(struct context *context, struct line_span *span,
                                      const struct node *tap)
{
    int further = tap->lag > span->farthest.roomy ? tap->lag - span->farthest.roomy : 0;
    for (size_t i = 0; further && i < span->offsets.count; i++)
        span->offsets.items[i]->lean = span->offsets.items[i]->roomy += further;
    int farthest = span->farthest.lean = span->farthest.roomy += further;
    span->nearest = tap->lag < span->nearest ? tap->lag : span->nearest;
    span->spread = (struct extent){farthest - span->nearest, farthest - span->nearest};
    if (span->spread.roomy > tap->line->overhang)
        tap->line->overhang = span->spread.roomy;
    struct extent offset = {farthest - tap->lag, farthest - tap->lag};
    PUSH(context, span->offsets, context_copy(context, &offset, sizeof offset));
    return span->offsets.items[span->offsets.count - 1];
}

value line_tap(struct turn *turn, struct pen *pen, const struct node *tap, value amount)
{
    const struct line *line = tap->line;
    if (turn->is_vector && node_is_in_memory(tap)) {
        struct line_span *span = span_of(turn, tap, amount);
        value frame = put_index(pen, PRIMITIVE_SUBTRACT, turn->frame, turn->writer->first);
        value offset = put_extent(pen, join_span(turn->writer->context, span, tap));
        return put_load_at(pen, span->address, put_index(pen, PRIMITIVE_ADD, frame, offset), true);
    }
    value back = amount ? put_offset(pen, amount, tap->lag) : put_int(pen, tap->lag);
    if (!turn->is_vector)
        return put_load(pen, line->cells, line_now(turn, pen, line, back), false);
    value cells = put_address(pen, line->cells, put_int(pen, 0));
    value places = line_now(turn, pen, line, put_vector(pen, back));
    if (line->source->type == TYPE_INT)
        return put(pen, OP_GATHER, VALUES(cells, places));
    return put(pen, OP_GATHER_NEAR, VALUES(cells, places, put_extent(pen, &line->size)));
}
