// Where things live. The instance holds the controls, the slow values and a `state` that clearing
// sets to zero. A table's filler keeps its slow values and histories in local variables, and its
// rings and tables in a block of its own.
#include "compiler/emit/emitter.h"

enum { VALUES_PER_LINE = 8 };

static const char *ring_name(struct emitter *emitter, struct ring *ring)
{
    if (!ring->name)
        ring->name = fresh_name(emitter, signal_hint(ring->source), "line");
    return ring->name;
}

const char *ring_place(struct emitter *emitter, struct ring *ring)
{
    return FORMAT(emitter, "%s%s", is_main(emitter) ? "dsp->state." : "own->",
                  ring_name(emitter, ring));
}

static const char *table_name(struct emitter *emitter, struct table *table)
{
    if (!table->name)
        table->name = fresh_name(emitter, signal_hint(table->signal), "table");
    return table->name;
}

const char *table_place(struct emitter *emitter, struct table *table)
{
    const char *home = table->is_shared ? "$" : "dsp->";
    if (table->is_written && !is_main(emitter))
        home = "own->";
    else if (signal_is_state_table(table->signal))
        home = "dsp->state.";
    return FORMAT(emitter, "%s%s", home, table_name(emitter, table));
}

const char *slow_place(struct emitter *emitter, struct node *node)
{
    return FORMAT(emitter, "%s%s", is_main(emitter) ? "dsp->" : "", node_name(emitter, node));
}

static const char *ahead_name(struct emitter *emitter, struct ahead *ahead)
{
    if (!ahead->name)
        ahead->name = fresh_name(emitter, signal_hint(ahead->variables[0]->signal), "ahead");
    return ahead->name;
}

const char *ahead_place(struct emitter *emitter, struct ahead *ahead)
{
    return FORMAT(emitter, "dsp->%s", ahead_name(emitter, ahead));
}

const char *ahead_type(const struct ahead *ahead)
{
    switch (ahead->recurrence) {
    case RECURRENCE_FIRST_ORDER:
        return ahead->variables[0]->type == TYPE_INT ? "first_orderi" : "first_order";
    case RECURRENCE_SECOND_ORDER: return "second_order";
    case RECURRENCE_COUPLED: break;
    }
    return "coupled";
}

static const char *coefficients_name(struct emitter *emitter, struct node *column)
{
    if (!column->name)
        column->name = fresh_name(emitter, signal_hint(column->signal), "lanes");
    return column->name;
}

const char *coefficients_place(struct emitter *emitter, struct node *column)
{
    return FORMAT(emitter, "%s%s", column->rate == RATE_CONSTANT ? "$" : "dsp->",
                  coefficients_name(emitter, column));
}

const char *row_place(struct emitter *emitter, const struct buffer *buffer, int row)
{
    return FORMAT(emitter, "%s%s + %d", emitter->plan->scratch_on_stack ? "" : "dsp->",
                  buffer->type == TYPE_INT ? "ints" : "reals",
                  (buffer->first_row + row) * emitter->plan->chunk);
}

const char *history_name(struct emitter *emitter, struct history *history)
{
    if (!history->name)
        history->name = fresh_name(emitter, signal_hint(history->source->signal), "");
    return history->name;
}

const char *history_place(struct emitter *emitter, struct history *history, int age, int lane)
{
    const char *name = history_name(emitter, history);
    if (history->loop->kind == LOOP_VECTOR)
        return FORMAT(emitter, "dsp->state.%s[%d]", name, WIDEST_VECTOR - age);
    if (history->loop->kind == LOOP_LANES)
        return FORMAT(emitter, "dsp->state.%sz%d[%d]", name, age, lane);
    return FORMAT(emitter, "dsp->state.%sz%d", name, age);
}

static void declare_table(struct emitter *emitter, struct table *table)
{
    line(emitter, "%s %s[%d];", type_name(table->signal->type, false), table_name(emitter, table),
         table->signal->is.index);
}

static void declare_histories(struct emitter *emitter, const struct loop *loop, int lanes)
{
    for (size_t i = 0; i < loop->histories.count; i++) {
        struct history *history = loop->histories.items[i];
        const char *type = type_name(history->source->type, false),
                   *name = history_name(emitter, history);
        if (loop->kind == LOOP_VECTOR)
            line(emitter, "%s %s[%d];", type, name, WIDEST_VECTOR);
        for (int age = 1; age <= history->depth; age++) {
            if (loop->kind == LOOP_LANES)
                line(emitter, "%s %sz%d[%d];", type, name, age, lanes);
            else if (loop->kind == LOOP_FRAMES && !history->copies[age - 1].count)
                line(emitter, "%s %sz%d;", type, name, age);
        }
    }
    for (size_t i = 0; i < loop->steps.count; i++)
        if (loop->steps.items[i].node->kind == NODE_BANK)
            declare_histories(emitter, &loop->steps.items[i].node->bank->body,
                              loop->steps.items[i].node->bank->padded);
}

static void declare_lines(struct emitter *emitter)
{
    const struct plan *plan = emitter->plan;
    for (size_t i = 0; i < plan->rings.count; i++) {
        struct ring *ring = plan->rings.items[i];
        line(emitter, "%s %s[%d + %d];", type_name(ring->source->type, false),
             ring_name(emitter, ring), ring->size, ring->guard);
    }
    for (size_t i = 0; i < plan->written_tables.count; i++)
        if (!is_main(emitter) || signal_is_state_table(plan->written_tables.items[i]->signal))
            declare_table(emitter, plan->written_tables.items[i]);
}

bool plan_has_state(const struct plan *plan)
{
    return plan->rings.count || plan->written_tables.count;
}

void declare_filler_state(struct emitter *emitter)
{
    line(emitter, "struct own {");
    declare_lines(emitter);
    line(emitter, "} *const own = (struct own *)calloc(1, sizeof(struct own));");
}

static void declare_controls(struct emitter *emitter)
{
    const struct program *program = emitter->schedule->program;
    if (count_input_controls(program)) {
        line(emitter, "struct {");
        for (size_t i = 0; i < program->controls.count; i++)
            if (control_is_input(program->controls.items[i]))
                line(emitter, "FAUSTFLOAT %s;", emitter->control_names[i]);
        line(emitter,
             "} controls, seen; // As the host sets them, and as they were when the block began.");
    }
    for (size_t i = 0; i < program->controls.count; i++) {
        const struct control *control = program->controls.items[i];
        if (!control_is_input(control))
            line(emitter, "%s%s;",
                 control->widget->kind == WIDGET_SOUNDFILE ? "struct Soundfile *" : "FAUSTFLOAT ",
                 emitter->control_names[i]);
    }
}

static void declare_slow_values(struct emitter *emitter, const struct loop *loop)
{
    for (size_t i = 0; i < loop->steps.count; i++) {
        struct node *node = loop->steps.items[i].node;
        if (node->is_kept && !loop->steps.items[i].is_loaded)
            line(emitter, "%s %s; // %s", type_name(node->type, false), node_name(emitter, node),
                 loop->controls ? "k-rate" : "init");
        if (node->kind == NODE_PREPARE)
            line(emitter, "$%s %s;", ahead_type(node->ahead), ahead_name(emitter, node->ahead));
    }
}

static void list_values(struct emitter *emitter, enum type type, const char *name,
                        const double *values, int count)
{
    line(emitter, "$STATIC const %s $%s[%d] = {", type_name(type, false), name, count);
    for (int start = 0; start < count; start += VALUES_PER_LINE) {
        struct text row = {.context = emitter->context};
        for (int i = start; i < count && i < start + VALUES_PER_LINE; i++) {
            text_add(&row, i > start ? " " : "");
            text_add(&row, number_literal(emitter, type, values[i]));
            text_add_char(&row, ',');
        }
        line(emitter, "%s", text_string(&row));
    }
    line(emitter, "};");
}

static void declare_column(struct emitter *emitter, struct node *column, int lanes)
{
    if (column->rate != RATE_CONSTANT) {
        line(emitter, "%s %s[%d];", type_name(column->type, false),
             coefficients_name(emitter, column), lanes);
        return;
    }
    double *values = NEW_ARRAY(emitter->context, double, (size_t)lanes);
    for (int lane = 0; lane < lanes; lane++)
        values[lane] = column->lanes[lane]->signal->is.value;
    list_values(emitter, column->type, coefficients_name(emitter, column), values, lanes);
}

static void declare_coefficients(struct emitter *emitter, bool constant)
{
    for (size_t i = 0; i < emitter->plan->banks.count; i++) {
        const struct bank *bank = emitter->plan->banks.items[i];
        for (size_t j = 0; j < bank->body.steps.count; j++) {
            struct node *column = bank->body.steps.items[j].node;
            if (column->kind == NODE_COEFFICIENTS && (column->rate == RATE_CONSTANT) == constant)
                declare_column(emitter, column, bank->padded);
        }
    }
}

void declare_scratch(struct emitter *emitter)
{
    const struct plan *plan = emitter->plan;
    const char *aligned = plan->scratch_on_stack ? " $ALIGNED" : "";
    if (plan->real_rows)
        line(emitter, "$real reals[%d * %d]%s;", plan->real_rows, plan->chunk, aligned);
    if (plan->int_rows)
        line(emitter, "int ints[%d * %d]%s;", plan->int_rows, plan->chunk, aligned);
}

void declare_instance(struct emitter *emitter)
{
    const struct plan *plan = emitter->plan;
    line(emitter, "typedef struct {");
    declare_controls(emitter);
    line(emitter, "int sample_rate, block_size;");
    line(emitter, "unsigned stale; // K-rate work to redo, whatever the controls say.");
    for (size_t i = 0; i < plan->slow_loops.count; i++)
        declare_slow_values(emitter, plan->slow_loops.items[i]);
    declare_coefficients(emitter, false);
    line(emitter, "struct {");
    line(emitter, "unsigned clock;");
    declare_histories(emitter, &plan->frames, 1);
    for (size_t i = 0; i < plan->chunk_loops.count; i++)
        declare_histories(emitter, plan->chunk_loops.items[i], 1);
    declare_lines(emitter);
    line(emitter, "} state;");
    for (size_t i = 0; i < plan->written_tables.count; i++)
        if (!signal_is_state_table(plan->written_tables.items[i]->signal))
            declare_table(emitter, plan->written_tables.items[i]);
    for (size_t i = 0; i < emitter->schedule->tables.count; i++)
        if (!emitter->schedule->tables.items[i]->is_shared)
            declare_table(emitter, emitter->schedule->tables.items[i]);
    if (plan->chunk_loops.count && !plan->scratch_on_stack)
        declare_scratch(emitter);
    line(emitter, "} @;");
    blank_line(emitter);
}

void declare_shared_data(struct emitter *emitter)
{
    size_t before = emitter->out.length;
    for (size_t i = 0; i < emitter->schedule->tables.count; i++) {
        struct table *table = emitter->schedule->tables.items[i];
        const struct signal *signal = table->signal;
        if (!table->filler)
            list_values(emitter, signal->type, table_name(emitter, table),
                        signal->is.waveform->values, signal->is.index);
        else if (table->is_shared)
            line(emitter, "static %s $%s[%d];", type_name(signal->type, false),
                 table_name(emitter, table), signal->is.index);
    }
    declare_coefficients(emitter, true);
    if (emitter->out.length > before)
        blank_line(emitter);
}
