// The last pass on signals. It lists the controls, takes meters and attachments out of the flow of
// values, and clamps every delay amount and table index that is not proved to be in range.
#include "compiler/signal/program.h"

static struct signal *clamp_index(struct graph *graph, const struct signal *table,
                                  struct signal *index)
{
    if (table->is.kind == SIGNAL_WRITE)
        table = table->operands[0];
    return signal_clamp(graph, index, 0, table->is.index - 1);
}

static bool needs_clamp(const struct signal *signal)
{
    return signal->is.kind == SIGNAL_READ || signal->is.kind == SIGNAL_WRITE ||
           (signal->is.kind == SIGNAL_DELAY && signal->count > 1);
}

// The operand that a signal passes on unchanged, or -1.
static int passed_operand(const struct signal *signal)
{
    if (signal->is.kind == SIGNAL_METER || signal_is(signal, PRIMITIVE_ATTACH))
        return 0;
    return signal_is(signal, PRIMITIVE_ASSERTBOUNDS) ? 2 : -1;
}

static struct signal *lower(struct rewrite *rewrite, struct signal *signal)
{
    struct graph *graph = rewrite->graph;
    if (passed_operand(signal) >= 0)
        return rewrite_operand(rewrite, signal, (uint32_t)passed_operand(signal));
    if (!needs_clamp(signal))
        return rewrite_copy(rewrite, signal);
    struct signal **operands = rewrite_operands(rewrite, signal);
    if (signal->is.kind != SIGNAL_DELAY)
        operands[1] = clamp_index(graph, operands[0], operands[1]);
    else
        operands[1] = signal_clamp(graph, operands[1], 0, signal->longest_amount);
    return signal_rebuild(graph, signal, operands);
}

static enum note_role role_of(struct context *context, const struct control *control)
{
    return note_role_of(label_parse(context, control->label->text).name);
}

static void list_control(struct program *program, struct control *control)
{
    if (control->is_listed || (program->part == PART_VOICE && control->role))
        return;
    control->is_listed = true;
    control->index = (int)program->controls.count;
    PUSH(program->graph->context, program->controls, control);
}

// What a meter shows, or a call gives, has to leave its domains to be a root.
static struct signal *lower_root(struct rewrite *rewrite, struct signal *signal)
{
    signal_list root = {&signal, 1, 1};
    rewrite_roots(rewrite, &root);
    while (signal->domain)
        signal = signal_make(rewrite->graph, (struct signal_shape){.kind = SIGNAL_EXIT}, 2,
                             (struct signal *[]){signal, signal->domain});
    return signal;
}

void signal_lower(struct program *program)
{
    struct graph *graph = program->graph;
    struct context *context = graph->context;
    const signal_list *outputs = &program->outputs;
    signal_list walk = signal_walk(graph, outputs, true), shown = {0};
    bool has_attachments = false, has_work = false;
    for (size_t i = 0; i < walk.count; i++) {
        struct signal *signal = walk.items[i];
        has_attachments |= signal_is(signal, PRIMITIVE_ATTACH);
        has_work |= needs_clamp(signal) || passed_operand(signal) >= 0;
        if (signal->is.kind == SIGNAL_CONTROL && program->part == PART_VOICE)
            program->has_gate |=
                (signal->is.control->role = role_of(context, signal->is.control)) == NOTE_GATE;
        if (signal->is.kind == SIGNAL_CONTROL || signal->is.kind == SIGNAL_SOUND)
            list_control(program, signal->is.control);
        if (signal->is.kind == SIGNAL_FOREIGN)
            PUSH(context, program->foreigns, signal);
        if (signal->is.kind == SIGNAL_METER) {
            struct control *own = context_copy(context, signal->is.control, sizeof *own);
            list_control(program, own);
            PUSH(context, program->meters, (struct meter){own, NULL});
            PUSH(context, shown, signal);
        }
    }
    if (!has_work)
        return;
    if (has_attachments) {
        signal_list running = signal_walk(graph, outputs, false);
        for (size_t i = 0; i < running.count; i++)
            if (running.items[i]->is.kind == SIGNAL_FOREIGN &&
                running.items[i]->is.foreign->kind == FOREIGN_FUNCTION)
                PUSH(context, program->effects, running.items[i]);
        walk = signal_walk(graph, outputs, true);
    }

    struct rewrite rewrite = {graph, .transform = lower};
    rewrite_start(&rewrite, &walk);
    rewrite_roots(&rewrite, &program->outputs);
    for (size_t i = 0; i < shown.count; i++)
        program->meters.items[i].value = lower_root(&rewrite, shown.items[i]);
    for (size_t i = 0; i < program->effects.count; i++)
        program->effects.items[i] = lower_root(&rewrite, program->effects.items[i]);
}
