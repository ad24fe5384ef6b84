// One step of a loop. A value with one use is written into its user; the others get a name.
//
// In every a-rate loop `i` is the frame, and `now + i` its place in the rings. In a bank, `lane` is
// the first lane of the vector, and `tile` the frame's place in the transposed rows.
#include "compiler/emit/emitter.h"

enum { DEEPEST_EXPRESSION = 6 };

static bool is_vector_loop(const struct loop *loop)
{
    return loop->kind == LOOP_VECTOR || loop->kind == LOOP_LANES;
}

static const char *address_in(struct emitter *emitter, const struct loop *loop, const char *row)
{
    if (loop->kind == LOOP_LANES)
        return FORMAT(emitter, "%s + lane * %d + tile", row, emitter->plan->chunk);
    return FORMAT(emitter, "%s + i", row);
}

static struct code load(struct emitter *emitter, const struct loop *loop, const struct node *node,
                        const char *row)
{
    if (!is_vector_loop(loop))
        return code_call(FORMAT(emitter, "(%s)[i]", row), false);
    return code_call(
        FORMAT(emitter, "$vload%s(%s)", type_suffix(node->type), address_in(emitter, loop, row)),
        true);
}

static void store(struct emitter *emitter, const struct loop *loop, const struct node *value,
                  const char *row)
{
    if (is_vector_loop(loop))
        line(emitter, "$vstore%s(%s, %s);", type_suffix(value->type),
             address_in(emitter, loop, row), vector_text(emitter, value));
    else
        line(emitter, "(%s)[i] = %s;", row, value->code->text);
}

static struct code past_code(struct emitter *emitter, const struct loop *loop,
                             const struct step *step)
{
    const struct node *node = step->node;
    const char *name = history_name(emitter, step->histories[0]);
    if (loop->kind == LOOP_VECTOR)
        return code_call(FORMAT(emitter, "$vpast%d%s(%s, %s)", node->index, type_suffix(node->type),
                                name, vector_text(emitter, node->operands[0])),
                         true);
    bool in_lanes = loop->kind == LOOP_LANES;
    struct code code =
        code_name(FORMAT(emitter, "%sz%d%s", name, node->index, in_lanes ? "[v]" : ""), in_lanes);
    code.is_history = true;
    return code;
}

static struct code tap_code(struct emitter *emitter, const struct loop *loop,
                            const struct step *step)
{
    const struct node *tap = step->node;
    if (step->span)
        return load(
            emitter, loop, tap,
            FORMAT(emitter, "%s + %d", step->span->name, step->span->farthest - tap->index));
    const char *ring = ring_place(emitter, tap->ring);
    const char *fixed = tap->index ? FORMAT(emitter, "now + i - %d", tap->index) : "now + i";
    const char *moving =
        tap->count ? FORMAT(emitter, " - %s", operand_text(emitter, tap->operands[0])) : "";
    int mask = tap->ring->size - 1;
    if (loop->kind != LOOP_VECTOR)
        return code_call(FORMAT(emitter, "%s[(%s%s) & %d]", ring, fixed, moving, mask), false);
    return code_call(FORMAT(emitter, "$vgather%s(%s, ($vramp() + (int)((%s) & %d)%s) & %d)",
                            type_suffix(tap->type), ring, fixed, mask, moving, mask),
                     true);
}

static struct code read_code(struct emitter *emitter, const struct node *read, bool in_vector)
{
    const char *table = table_place(emitter, read->table);
    if (in_vector)
        return code_call(FORMAT(emitter, "$vgather%s(%s, %s)", type_suffix(read->type), table,
                                vector_text(emitter, read->operands[0])),
                         true);
    return code_call(FORMAT(emitter, "%s[%s]", table, read->operands[0]->code->text), false);
}

static struct code ahead_code(struct emitter *emitter, const struct step *step)
{
    const struct node *node = step->node;
    struct text call = {.context = emitter->context};
    text_print(&call, "$run_%s(&%s", ahead_type(node->ahead), ahead_place(emitter, node->ahead));
    for (uint32_t i = 0; i < node->count; i++)
        text_print(&call, ", %s", vector_text(emitter, node->operands[i]));
    for (uint32_t i = 0; i < node->count; i++)
        text_print(&call, ", %s", history_name(emitter, step->histories[i]));
    const char *name = fresh_name(emitter, signal_hint(node->ahead->variables[0]->signal), "");
    line(emitter, "const %s %s = %s);", node->count > 1 ? "$vcouple" : type_name(node->type, true),
         name, text_string(&call));
    return code_name(name, true);
}

static struct code result_code(struct emitter *emitter, const struct node *result)
{
    const struct node *ahead = result->operands[0];
    return ahead->count > 1
               ? code_name(FORMAT(emitter, "%s.variable[%d]", ahead->code->text, result->index),
                           true)
               : *ahead->code;
}

static struct code copy_code(struct emitter *emitter, const struct node *operand, bool in_vector)
{
    return in_vector && !operand->code->is_vector ? code_call(vector_text(emitter, operand), true)
                                                  : *operand->code;
}

static void write_output(struct emitter *emitter, const struct node *output, bool in_vector)
{
    const struct node *value = output->operands[0];
    if (!is_main(emitter))
        line(emitter, "table[i] = %s;", value->code->text);
    else if (!in_vector)
        line(emitter, "output%d[i] = (FAUSTFLOAT)%s;", output->index, operand_text(emitter, value));
    else if (value->type == TYPE_INT) // Not through a real, which may be narrower than the host's.
        line(emitter, "$voutputi(output%d + i, %s);", output->index, vector_text(emitter, value));
    else
        line(emitter, "$voutput(output%d + i, %s);", output->index, vector_text(emitter, value));
}

static void write_store(struct emitter *emitter, const struct node *node)
{
    const char *guard =
        node->count > 2 ? FORMAT(emitter, "if (%s != 0) ", operand_text(emitter, node->operands[2]))
                        : "";
    line(emitter, "%s%s[%s] = %s;", guard, table_place(emitter, node->table),
         node->operands[0]->code->text, node->operands[1]->code->text);
}

static void write_preparation(struct emitter *emitter, const struct node *node)
{
    struct text list = {.context = emitter->context};
    for (uint32_t i = 0; i < node->count; i++)
        text_print(&list, ", %s", node->operands[i]->code->text);
    line(emitter, "$prepare_%s(&%s%s);", ahead_type(node->ahead), ahead_place(emitter, node->ahead),
         text_string(&list));
}

static void write_ring(struct emitter *emitter, const struct loop *loop, struct node *write)
{
    if (loop->kind == LOOP_VECTOR)
        store(emitter, loop, write->operands[0], write->name);
    else
        line(emitter, "%s[(now + i) & %d] = %s;", ring_place(emitter, write->ring),
             write->ring->size - 1, write->operands[0]->code->text);
}

// Returns the step's value, or no text if it is a statement.
static struct code perform(struct emitter *emitter, const struct loop *loop,
                           const struct step *step)
{
    struct node *node = step->node;
    const struct node *operand = node->count ? node->operands[0] : node;
    bool in_vector = is_vector_loop(loop);
    switch (node->kind) {
    case NODE_VALUE: return value_code(emitter, node, in_vector);
    case NODE_COPY: return copy_code(emitter, operand, in_vector);
    case NODE_INPUT:
        return code_call(
            FORMAT(emitter, in_vector ? "$vinput(input%d + i)" : "($real)input%d[i]", node->index),
            in_vector);
    case NODE_PAST: return past_code(emitter, loop, step);
    case NODE_TAP: return tap_code(emitter, loop, step);
    case NODE_READ: return read_code(emitter, node, in_vector);
    case NODE_AHEAD: return ahead_code(emitter, step);
    case NODE_RESULT: return result_code(emitter, node);
    case NODE_LANE:
        return load(emitter, loop, node, row_place(emitter, node->column->buffer, node->index));
    case NODE_ROWS: return load(emitter, loop, node, row_place(emitter, node->buffer, 0));
    case NODE_SHARED: return *node->after->code;
    case NODE_HANDOVER: return code_name("handed", true);
    case NODE_TOTAL:
        return code_call(FORMAT(emitter, "$vtotal(%s + i, %d)",
                                row_place(emitter, node->column->totals, 0), emitter->plan->chunk),
                         true);
    case NODE_COEFFICIENTS:
        return code_call(FORMAT(emitter, "$vload%s(%s + lane)", type_suffix(node->type),
                                coefficients_place(emitter, node)),
                         true);

    case NODE_WRITE: write_ring(emitter, loop, node); break;
    case NODE_STORE: write_store(emitter, node); break;
    case NODE_OUTPUT: write_output(emitter, node, in_vector); break;
    case NODE_EFFECT: line(emitter, "(void)%s;", operand_text(emitter, operand)); break;
    case NODE_PREPARE: write_preparation(emitter, node); break;
    case NODE_BANK: write_bank_turn(emitter, node->bank); break;
    case NODE_FEED:
        store(emitter, loop, operand, row_place(emitter, node->column->buffer, node->index));
        break;
    case NODE_ASSIGN:
        line(emitter, "%s[%d] = %s;", coefficients_place(emitter, node->column), node->index,
             operand->code->text);
        break;
    case NODE_METER:
        line(emitter, "dsp->%s = (FAUSTFLOAT)(%s)%s;", emitter->control_names[node->control->index],
             operand->code->text, operand->code->is_vector ? "[$WIDTH - 1]" : "");
        break;
    }
    return (struct code){0};
}

static struct code loaded_code(struct emitter *emitter, const struct loop *loop, struct node *node)
{
    if (node->rate == RATE_AUDIO)
        return load(emitter, loop, node, row_place(emitter, node->buffer, 0));
    return node_is_at_hand(node) ? value_code(emitter, node, false)
                                 : code_name(slow_place(emitter, node), false);
}

static bool needs_name(const struct step *step, const struct code *code, int uses)
{
    const struct node *node = step->node;
    // An input is read before any output is written, since they may be the same memory.
    return !code->is_simple &&
           (uses > 1 || code->depth > DEEPEST_EXPRESSION || node->kind == NODE_INPUT);
}

static void keep_slow_value(struct emitter *emitter, struct node *node, struct code *code)
{
    const char *place = slow_place(emitter, node);
    if (is_main(emitter))
        line(emitter, "%s = %s;", place, code->text);
    else
        line(emitter, "const %s %s = %s;", type_name(node->type, false), place, code->text);
    *code = code_name(place, false);
}

void write_step(struct emitter *emitter, const struct loop *loop, const struct step *step)
{
    struct node *node = step->node;
    struct code *code = NEW(emitter->context, struct code);
    *code = step->is_loaded ? loaded_code(emitter, loop, node) : perform(emitter, loop, step);
    node->code = code;
    if (!code->text || (step->is_loaded && node->rate != RATE_AUDIO))
        return;
    for (uint32_t i = 0; !step->is_loaded && !code->is_simple && i < node->count; i++)
        if (node->operands[i]->code->depth >= code->depth)
            code->depth = node->operands[i]->code->depth + 1;

    bool is_exported = !step->is_loaded && node->buffer && node->kind != NODE_ROWS;
    if (node->is_kept) {
        keep_slow_value(emitter, node, code);
    } else if (needs_name(step, code, step->uses + is_exported + (node->totals != NULL))) {
        const char *name = fresh_name(emitter, signal_hint(node->signal), "");
        line(emitter, "const %s %s = %s;", type_name(node->type, code->is_vector), name,
             code->text);
        *code = code_name(name, code->is_vector);
    }
    if (is_exported && loop->bank && loop->bank->handover)
        write_cascade_export(emitter, loop->bank, node);
    else if (is_exported)
        store(emitter, loop, node, row_place(emitter, node->buffer, 0));
    if (node->totals)
        line(emitter, "%s += %s;", node_name(emitter, node), code->text);
}
