// Banks and cascades inside their loops. In both, `v` counts the vectors of lanes.
#include "compiler/emit/emitter.h"

enum { MOST_UNROLLED_COLUMNS = 160 };

static void transpose(struct emitter *emitter, const struct buffer *buffer, const char *lanes)
{
    line(emitter, "$transpose%s(%s, %d, %s, n);", type_suffix(buffer->type),
         row_place(emitter, buffer, 0), emitter->plan->chunk, lanes);
}

static void move_bank_histories(struct emitter *emitter, const struct bank *bank, bool is_start)
{
    for (size_t i = 0; is_start && i < bank->body.histories.count; i++) {
        struct history *history = bank->body.histories.items[i];
        for (int age = 1; age <= history->depth; age++)
            line(emitter, "%s %sz%d[$VECTORS(%d)];", type_name(history->source->type, true),
                 history_name(emitter, history), age, bank->lanes);
    }
    line(emitter, "$UNROLL");
    line(emitter, "for (int v = 0; v < $VECTORS(%d); v++) {", bank->lanes);
    for (size_t i = 0; i < bank->body.histories.count; i++) {
        struct history *history = bank->body.histories.items[i];
        const char *suffix = type_suffix(history->source->type);
        for (int age = 1; age <= history->depth; age++) {
            const char *name = FORMAT(emitter, "%sz%d", history_name(emitter, history), age);
            if (is_start)
                line(emitter, "%s[v] = $vload%s(dsp->state.%s + v * $WIDTH);", name, suffix, name);
            else
                line(emitter, "$vstore%s(dsp->state.%s + v * $WIDTH, %s[v]);", suffix, name, name);
        }
    }
    line(emitter, "}");
}

void write_bank_surround(struct emitter *emitter, const struct bank *bank, bool is_start)
{
    move_bank_histories(emitter, bank, is_start);
    if (bank->handover && is_start) {
        const char *name = node_name(emitter, bank->handover);
        line(emitter, "%s %s[%d][$VECTORS(%d)];", type_name(bank->handover->type, true), name,
             CASCADE_LAG, bank->lanes);
        line(emitter, "memset(%s, 0, sizeof %s);", name, name);
    }
    for (size_t i = 0; !bank->handover && i < bank->body.steps.count; i++) {
        const struct node *column = bank->body.steps.items[i].node;
        if (column->buffer && (column->kind == NODE_ROWS) == is_start)
            transpose(emitter, column->buffer, FORMAT(emitter, "%d", bank->lanes));
        if (column->totals && !is_start)
            transpose(emitter, column->totals, "$WIDTH");
    }
}

static void open_vectors(struct emitter *emitter, const struct bank *bank)
{
    // Unrolled, the histories stay in registers. A large bank has too many for that anyway.
    if (bank->body.steps.count * (size_t)bank->padded <=
        (size_t)MOST_UNROLLED_COLUMNS * WIDEST_VECTOR)
        line(emitter, "$UNROLL");
    line(emitter, "for (int v = 0; v < $VECTORS(%d); v++) {", bank->lanes);
    line(emitter, "const int lane = v * $WIDTH;");
    line(emitter, "(void)lane;");
}

static void write_columns(struct emitter *emitter, const struct loop *body)
{
    for (size_t i = 0; i < body->steps.count; i++)
        write_step(emitter, body, &body->steps.items[i]);
}

void write_cascade_export(struct emitter *emitter, const struct bank *bank,
                          const struct node *column)
{
    int last = bank->lanes - 1, lag = bank_lag(bank);
    line(emitter, "if (v == %d / $WIDTH && i >= %d && i < n + %d)", last, lag, lag);
    line(emitter, "    (%s)[i - %d] = (%s)[%d %% $WIDTH];", row_place(emitter, column->buffer, 0),
         lag, vector_text(emitter, column), last);
}

// While the pipeline fills and drains, only the lanes whose frame lies in the chunk move on.
static void write_cascade_turn(struct emitter *emitter, const struct bank *bank)
{
    struct node *handover = bank->handover;
    const char *type = type_name(handover->type, true), *suffix = type_suffix(handover->type);
    line(emitter, "// %d stages in lanes, each %d frames behind the one before.", bank->lanes,
         CASCADE_LAG);
    line(emitter, "%s before = $splat%s((%s)[i < n ? i : 0]);", type, suffix,
         row_place(emitter, handover->column->buffer, 0));
    open_vectors(emitter, bank);
    line(emitter, "const %s handed = $vpast1%s(before, %s[0][v]);", type, suffix, handover->name);
    line(emitter, "before = %s[0][v];", handover->name);
    write_columns(emitter, &bank->body);
    for (int age = 1; age < CASCADE_LAG; age++)
        line(emitter, "%s[%d][v] = %s[%d][v];", handover->name, age - 1, handover->name, age);
    line(emitter, "%s[%d][v] = %s;", handover->name, CASCADE_LAG - 1,
         vector_text(emitter, bank->passed_on));
    line(emitter, "if (__builtin_expect(i >= %d && i < n, 1)) {", bank_lag(bank));
    advance_histories(emitter, &bank->body, NULL);
    line(emitter, "} else {");
    line(emitter, "const $vint frame = i - %d * ($vramp() + lane);", CASCADE_LAG);
    line(emitter, "const $vint active = (frame >= 0) & (frame < n);");
    advance_histories(emitter, &bank->body, "active");
    line(emitter, "}");
    line(emitter, "}");
}

static void write_side_by_side_turn(struct emitter *emitter, const struct bank *bank)
{
    const struct loop *body = &bank->body;
    line(emitter, "// %d lanes.", bank->lanes);
    line(emitter, "const int tile = $TILED(i, %d);", emitter->plan->chunk);
    for (size_t i = 0; i < body->steps.count; i++)
        if (body->steps.items[i].node->totals)
            line(emitter, "$vreal %s = $splat(0);", node_name(emitter, body->steps.items[i].node));
    open_vectors(emitter, bank);
    write_columns(emitter, body);
    advance_histories(emitter, body, NULL);
    line(emitter, "}");
    for (size_t i = 0; i < body->steps.count; i++) {
        const struct node *column = body->steps.items[i].node;
        if (column->totals)
            line(emitter, "$vstore(%s + tile, %s);", row_place(emitter, column->totals, 0),
                 column->name);
    }
}

void write_bank_turn(struct emitter *emitter, const struct bank *bank)
{
    line(emitter, "{");
    (bank->handover ? write_cascade_turn : write_side_by_side_turn)(emitter, bank);
    line(emitter, "}");
}
