// Tables, and the code that fills them. A filler is a program of its own, which runs once in a
// plain loop. Nothing is allocated for it: its cells are local, and its delay lines lie beside the
// table.
#include "compiler/schedule/scheduler.h"

// What lies in the host's block belongs to one instance.
bool schedule_is_external(const struct context *context, enum type type, int cells)
{
    size_t least = context->options.external_bytes;
    return least && (size_t)cells * (size_t)type_bytes(context, type) >= least;
}

// The most cells that a filler may keep for this signal. A line's size is a power of two.
static int filler_cells(const struct signal *signal)
{
    if (signal->is.kind == SIGNAL_TABLE)
        return signal->count ? signal->is.index : 0;
    if (signal->is.kind != SIGNAL_DELAY && signal->is.kind != SIGNAL_CONVOLUTION)
        return 0;
    int further = signal->is.kind == SIGNAL_DELAY ? signal->longest_amount : (int)signal->count - 2;
    int size = 1;
    while (size <= signal->is.index + further)
        size *= 2;
    return size;
}

static bool needs_instance(struct graph *graph, const struct signal *table)
{
    struct signal *root = (struct signal *)table;
    signal_list walk = signal_walk(graph, &(signal_list){&root, 1, 1}, true);
    bool needs = false;
    for (size_t i = 0; i < walk.count; i++) {
        const struct signal *signal = walk.items[i];
        needs |= signal->is.kind == SIGNAL_SAMPLE_RATE ||
                 schedule_is_external(graph->context, signal->type, filler_cells(signal));
    }
    DISCARD(graph->context, walk);
    return needs;
}

static void clear(struct pen *pen, struct variable *array)
{
    value index = NULL;
    pen->hint = "i";
    struct pen each =
        pen_for(pen, put_int(pen, 0), put_int(pen, array->length.lean), put_int(pen, 1), &index);
    put_store(&each, array, index, put_number(pen, array->type, 0));
}

// The fillers of the tables that it reads are written first, and so run first.
static void fill(struct scheduler *scheduler, struct table *table, struct pen *place)
{
    struct context *context = scheduler->context;
    struct program *program = NEW(context, struct program);
    program->graph = scheduler->schedule->program->graph;
    PUSH(context, program->outputs, table->signal->operands[0]);
    struct function draft = {0};
    struct pen pen = pen_function(&scheduler->schedule->code, &draft);
    struct pen declarations = pen_leave_room(&pen), fills = pen_leave_room(&pen),
               slow = pen_leave_room(&pen);

    struct subject *filler = subject_new(scheduler, program);
    filler->fills = &fills;
    filler->unit.declarations = &declarations;
    filler->unit.filled = table->cells;
    struct flow *flow = flow_build(&filler->state, NULL);
    lines_allocate(&filler->unit, table->cells->home == HOME_SHARED ? HOME_SHARED : HOME_TABLE,
                   false);
    lines_size(&filler->unit, 0);
    for (size_t i = 0; i < filler->state.line_list.count; i++) {
        const struct line *line = filler->state.line_list.items[i];
        schedule_claim(scheduler, line->longest_delay, line->cells);
        clear(&pen, line->cells);
    }
    struct writer writer = writer_new(&filler->unit, flow, NULL, STAGE_ALWAYS);
    writer.first = put_int(&pen, 0);
    writer.end = put_int(&pen, table->signal->is.index);
    body_write(&writer, &pen, body_plain(context, &flow->nodes));
    slow_write(&filler->unit, &slow, NULL);
    pen_take(place, &draft);
}

static enum home home_of(const struct subject *subject, const struct signal *signal,
                         bool is_written)
{
    if (is_written && subject->unit.filled)
        return subject->unit.filled->home == HOME_SHARED ? HOME_SHARED : HOME_TABLE;
    if (is_written)
        return signal_is_state_table(signal) ? HOME_STATE : HOME_TABLE;
    if (!signal->count)
        return HOME_CONSTANT;
    return needs_instance(subject->state.graph, signal) ? HOME_TABLE : HOME_SHARED;
}

struct table *table_find(struct state *state, const struct signal *table_or_write)
{
    struct subject *subject = (struct subject *)state;
    struct scheduler *scheduler = subject->scheduler;
    bool is_written = table_or_write->is.kind == SIGNAL_WRITE;
    void **slot =
        map_slot(scheduler->context, is_written ? &subject->written_tables : &scheduler->tables,
                 &table_or_write->id, sizeof table_or_write->id);
    if (*slot)
        return *slot;
    struct table *table = *slot = NEW(scheduler->context, struct table);
    const struct signal *signal = is_written ? table_or_write->operands[0] : table_or_write;
    enum home home = home_of(subject, signal, is_written);
    *table = (struct table){signal,
                            variable_new(&scheduler->schedule->code, home, signal->type,
                                         signal->name ? signal->name->text : NULL, "table",
                                         signal->is.index),
                            is_written};
    table->cells->is_per_voice = is_written && subject->unit.note;
    schedule_claim(scheduler, signal, table->cells);
    PUSH(scheduler->context, scheduler->schedule->tables, table);
    if (home == HOME_CONSTANT)
        table->cells->values = signal->is.waveform->values;
    else if (is_written && !signal->count && subject->unit.filled)
        clear(subject->fills, table->cells);
    else if (signal->count)
        fill(scheduler, table,
             is_written            ? subject->fills
             : home == HOME_SHARED ? &scheduler->class_init
                                   : &scheduler->init);
    return table;
}
