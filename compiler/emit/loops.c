// Whole loops: what is set up before one, its turns, and what is put away after it.
#include "compiler/emit/emitter.h"

// A slow value is copied to a variable, which no store in the loop can be suspected of changing.
static void take_slow_value(struct emitter *emitter, const struct loop *loop,
                            const struct step *step)
{
    struct node *node = step->node;
    write_step(emitter, loop, step);
    if (node->rate == RATE_CONSTANT || !is_main(emitter))
        return;
    line(emitter, "const %s %s = %s;", type_name(node->type, false), node_name(emitter, node),
         node->code->text);
    struct code local = code_name(node->name, false);
    node->code = context_copy(emitter->context, &local, sizeof local);
}

static const char *first_copy(struct emitter *emitter, struct history *history, int age)
{
    if (!is_main(emitter))
        return "0";
    if (!history->copies[age - 1].count)
        return history_place(emitter, history, age, 0);
    const struct history_copy *copy = history->copies[age - 1].items;
    return history_place(emitter, copy->history, age, copy->lane);
}

static void load_history(struct emitter *emitter, struct history *history)
{
    enum type type = history->source->type;
    const char *name = history_name(emitter, history);
    if (history->loop->kind == LOOP_VECTOR) {
        line(emitter, "%s %s = $vload%s(dsp->state.%s + %d - $WIDTH);", type_name(type, true), name,
             type_suffix(type), name, WIDEST_VECTOR);
        return;
    }
    for (int age = 1; age <= history->depth; age++)
        line(emitter, "%s %sz%d = %s;", type_name(type, false), name, age,
             first_copy(emitter, history, age));
}

static void store_history(struct emitter *emitter, struct history *history)
{
    const char *name = history_name(emitter, history);
    if (history->loop->kind == LOOP_VECTOR) {
        line(emitter, "$vstore%s(dsp->state.%s + %d - $WIDTH, %s);",
             type_suffix(history->source->type), name, WIDEST_VECTOR, name);
        return;
    }
    for (int age = 1; age <= history->depth && is_main(emitter); age++) {
        line(emitter, "%s = %sz%d;", first_copy(emitter, history, age), name, age);
        for (size_t i = 1; i < history->copies[age - 1].count; i++) {
            const struct history_copy *copy = &history->copies[age - 1].items[i];
            line(emitter, "%s = %sz%d;", history_place(emitter, copy->history, age, copy->lane),
                 name, age);
        }
    }
}

static void move_on(struct emitter *emitter, enum type type, const char *variable,
                    const char *value, const char *active)
{
    if (active)
        line(emitter, "%s = $vblend%s(%s, %s, %s);", variable, type_suffix(type), active, value,
             variable);
    else
        line(emitter, "%s = %s;", variable, value);
}

void advance_histories(struct emitter *emitter, const struct loop *loop, const char *active)
{
    const char **values = NEW_ARRAY(emitter->context, const char *, loop->histories.count);
    bool in_vector = loop->kind != LOOP_FRAMES;
    for (size_t i = 0; i < loop->histories.count; i++) {
        const struct node *source = loop->histories.items[i]->source;
        values[i] = in_vector ? vector_text(emitter, source) : source->code->text;
        if (source->code->is_history) { // It may move on before it has been copied.
            const char *name = fresh_name(emitter, "older", "");
            line(emitter, "const %s %s = %s;", type_name(source->type, in_vector), name, values[i]);
            values[i] = name;
        }
    }
    const char *index = loop->kind == LOOP_LANES ? "[v]" : "";
    for (size_t i = 0; i < loop->histories.count; i++) {
        struct history *history = loop->histories.items[i];
        const char *name = history_name(emitter, history);
        const char *latest =
            loop->kind == LOOP_VECTOR ? name : FORMAT(emitter, "%sz1%s", name, index);
        if (loop->kind != LOOP_VECTOR && history->depth > 1)
            move_on(emitter, history->source->type, FORMAT(emitter, "%sz2%s", name, index), latest,
                    active);
        move_on(emitter, history->source->type, latest, values[i], active);
    }
}

static void open_span(struct emitter *emitter, struct span_read *span)
{
    const char *type = type_name(span->ring->source->type, false);
    const char *moving = span->amount ? FORMAT(emitter, " - %s", span->amount->code->text) : "";
    span->name = fresh_name(emitter, signal_hint(span->ring->source), "span");
    line(emitter, "const %s *const %s = (const %s *)$span(%s, sizeof(%s), %d, now - %d%s, n + %d);",
         type, span->name, type, ring_place(emitter, span->ring), type, span->ring->size,
         span->farthest, moving, span->farthest - span->nearest);
}

static void set_up_step(struct emitter *emitter, const struct loop *loop, const struct step *step)
{
    struct node *node = step->node;
    const char *offset = loop == &emitter->plan->frames ? "" : " + done";
    if (node->rate != RATE_AUDIO) {
        take_slow_value(emitter, loop, step);
    } else if (node->kind == NODE_INPUT) {
        line(emitter, "const FAUSTFLOAT *const input%d = inputs[%d]%s;", node->index, node->index,
             offset);
    } else if (node->kind == NODE_OUTPUT && is_main(emitter)) {
        line(emitter, "FAUSTFLOAT *const output%d = outputs[%d]%s;", node->index, node->index,
             offset);
    } else if (node->kind == NODE_WRITE && loop->kind == LOOP_VECTOR) {
        node->name = fresh_name(emitter, signal_hint(node->ring->source), "head");
        line(emitter, "%s *const %s = %s + (now & %d);", type_name(node->type, false), node->name,
             ring_place(emitter, node->ring), node->ring->size - 1);
    } else if (node->kind == NODE_BANK) {
        write_bank_surround(emitter, node->bank, true);
    }
}

static void put_away_step(struct emitter *emitter, const struct loop *loop, const struct node *node)
{
    if (node->kind == NODE_WRITE && loop->kind == LOOP_VECTOR)
        line(emitter, "$wrap(%s, sizeof(%s), %d, now, n);", ring_place(emitter, node->ring),
             type_name(node->type, false), node->ring->size);
    if (node->kind == NODE_BANK)
        write_bank_surround(emitter, node->bank, false);
}

// `settled` is the frame from which the loops before this one repeat themselves.
static void stop_if_settled(struct emitter *emitter, const struct loop *loop)
{
    struct text test = {.context = emitter->context};
    for (size_t i = 0; i < loop->histories.count; i++) {
        struct history *history = loop->histories.items[i];
        text_print(&test, " && $vsame%s(%s, %s)", type_suffix(history->source->type),
                   history_name(emitter, history), vector_text(emitter, history->source));
    }
    line(emitter, "if (i >= settled%s) {", text_string(&test));
    line(emitter, "$TRACE(\"settling\");");
    line(emitter, "last = i;");
    for (size_t i = 0; i < loop->steps.count; i++) {
        const struct node *node = loop->steps.items[i].node;
        if (node->buffer && !loop->steps.items[i].is_loaded)
            line(emitter, "$repeat%s(%s, i, n);", type_suffix(node->type),
                 row_place(emitter, node->buffer, 0));
    }
    line(emitter, "break;");
    line(emitter, "}");
}

void write_loop(struct emitter *emitter, const struct loop *loop, const char *first,
                const char *end)
{
    const struct step *steps = loop->steps.items;
    for (size_t i = 0; i < loop->steps.count; i++)
        set_up_step(emitter, loop, &steps[i]);
    for (size_t i = 0; i < loop->spans.count; i++)
        open_span(emitter, loop->spans.items[i]);
    for (size_t i = 0; i < loop->histories.count; i++)
        load_history(emitter, loop->histories.items[i]);

    if (loop->settles)
        line(emitter, "int last = n;");
    if (loop->is_short)
        line(emitter, "$SHORT_LOOP");
    line(emitter, "for (int i = %s; i < %s; %s) {", first, end,
         loop->kind == LOOP_VECTOR ? "i += $WIDTH" : "i++");
    for (size_t i = 0; i < loop->steps.count; i++)
        if (steps[i].node->kind == NODE_INPUT)
            write_step(emitter, loop, &steps[i]);
    for (size_t i = 0; i < loop->steps.count; i++)
        if (steps[i].node->kind != NODE_INPUT && steps[i].node->rate == RATE_AUDIO)
            write_step(emitter, loop, &steps[i]);
    if (loop->settles)
        stop_if_settled(emitter, loop);
    advance_histories(emitter, loop, NULL);
    line(emitter, "}");
    if (loop->settles)
        line(emitter, "settled = last;");

    for (size_t i = 0; i < loop->histories.count; i++)
        store_history(emitter, loop->histories.items[i]);
    for (size_t i = 0; i < loop->steps.count; i++)
        put_away_step(emitter, loop, steps[i].node);
}

void write_slow_loop(struct emitter *emitter, const struct loop *loop)
{
    for (size_t i = 0; i < loop->steps.count; i++)
        write_step(emitter, loop, &loop->steps.items[i]);
}
