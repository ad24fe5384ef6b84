// Rewrites the plain loop of one voice as a loop over several, one in each lane.
//
// A value is a vector if it can differ between voices, and otherwise it is still computed once.
// What a voice owns is gathered and scattered. A condition that can differ becomes a mask: its code
// runs if any lane wants it, and the other lanes store what was there before.
#include "compiler/loops/pen.h"

#include <string.h>

struct lanes {
    bool *differs, *local_differs; // By instruction and by variable.
    bool has_grown, is_impossible;
    value *images;
    struct variable **locals;
    value places[TYPE_WIDE + 1]; // How many values of a type lie before each lane's voice.
};

static bool has_lanes_form(const struct instruction *it, bool differs)
{
    switch (it->op) {
    case OP_LOAD:
    case OP_STORE:
    case OP_DECLARE: return it->variable->home != HOME_LOCAL || !it->variable->length.roomy;
    case OP_SIGNAL: // Other calls may have effects, and spare lanes would repeat them.
        return it->signal->is.kind != SIGNAL_FOREIGN ||
               it->signal->is.foreign->kind != FOREIGN_FUNCTION ||
               !strcmp(it->signal->is.foreign->header, "<math.h>");
    case OP_PRIMITIVE:
    case OP_WRAP:
    case OP_KEEP:
    case OP_DISCARD:
    case OP_IF: return true;
    default: return !differs && it->op != OP_LEAVE;
    }
}

static void survey(struct lanes *lanes, const struct instruction *list, bool is_masked)
{
    for (const struct instruction *it = list; it; it = it->next) {
        const struct variable *variable = instruction_variable(it);
        bool differs = variable && (variable->is_per_voice || lanes->local_differs[variable->id]);
        for (uint32_t i = 0; i < it->count; i++)
            differs |= lanes->differs[it->operands[i]->id];
        differs |= is_masked && it->op == OP_STORE;
        lanes->has_grown |= differs != lanes->differs[it->id];
        lanes->differs[it->id] = differs;
        if (differs && variable && variable->home == HOME_LOCAL)
            lanes->local_differs[variable->id] = true;
        lanes->is_impossible |= !has_lanes_form(it, differs);
        if (op_has_body(it->op))
            survey(lanes, it->body, is_masked || differs);
    }
}

static value under_mask(struct pen *pen, value mask, value off, value on)
{
    return mask ? put_select(pen, mask, off, on) : on;
}

// Behind a mask an index may be stale, so the lanes that are off keep to the first cell.
static value cells_of(const struct lanes *lanes, struct pen *pen, const struct variable *variable,
                      value index, value mask)
{
    index = index ? under_mask(pen, mask, put_int(pen, 0), index) : put_int(pen, 0);
    return variable->is_per_voice
               ? put_index(pen, PRIMITIVE_ADD, lanes->places[variable->type], index)
               : index;
}

static value gather(struct pen *pen, const struct instruction *it, value cells)
{
    return put(pen, it->varies ? OP_GATHER : OP_COLLECT,
               VALUES(put_address(pen, it->variable, put_int(pen, 0)), cells));
}

static value load(const struct lanes *lanes, struct pen *pen, const struct instruction *it,
                  value index, value mask)
{
    if (it->variable->home == HOME_LOCAL)
        return put_load(pen, lanes->locals[it->variable->id], NULL, false);
    return gather(pen, it, cells_of(lanes, pen, it->variable, index, mask));
}

// An output gets a vector for each frame.
static void store(const struct lanes *lanes, struct pen *pen, const struct instruction *it,
                  const value *operands, value mask)
{
    struct variable *variable = it->variable;
    value stored = put_vector(pen, operands[0]), index = it->count > 1 ? operands[1] : NULL;
    if (variable->home == HOME_OUTPUT) {
        put_store_at(pen, operands[2],
                     put_index(pen, PRIMITIVE_MULTIPLY, operands[1], put_width(pen)), stored);
        return;
    }
    if (mask)
        stored = put_select(pen, mask, load(lanes, pen, it, index, mask), stored);
    if (variable->home == HOME_LOCAL)
        put_store(pen, lanes->locals[variable->id], NULL, stored);
    else
        put(pen, it->varies ? OP_SCATTER : OP_DISTRIBUTE,
            VALUES(put_address(pen, variable, put_int(pen, 0)),
                   cells_of(lanes, pen, variable, index, mask), stored));
}

static value compute(struct pen *pen, const struct instruction *it, const value *operands)
{
    if (it->op == OP_SIGNAL)
        return put_signal(pen, it->signal, operands);
    if (it->op != OP_PRIMITIVE)
        return put(pen, it->op, it->count, operands);
    if (it->primitive == PRIMITIVE_INT || it->primitive == PRIMITIVE_FLOAT)
        return put_cast(pen, operands[0], it->type);
    value made = put_primitive(pen, it->primitive, it->count, operands);
    made->stays_in_int |= it->stays_in_int && made == pen->last;
    return made;
}

static void rewrite_list(struct lanes *lanes, struct pen *pen, const struct instruction *list,
                         value mask);

static void copy(struct lanes *lanes, struct pen *pen, const struct instruction *it,
                 const value *operands, value mask)
{
    value made = lanes->images[it->id] =
        put_instruction(pen, it->op, it->shape, it->type, it->count, operands);
    uint32_t id = made->id;
    struct instruction *next = made->next;
    *made = *it;
    made->id = id;
    made->next = next;
    if (instruction_variable(it) && it->variable->home == HOME_LOCAL)
        made->variable = lanes->locals[it->variable->id];
    if (op_has_body(it->op)) {
        struct function draft = {0};
        struct pen inside = pen_function(pen->code, &draft);
        rewrite_list(lanes, &inside, it->body, mask);
        made->body = draft.body;
    }
}

static void rewrite_condition(struct lanes *lanes, struct pen *pen, const struct instruction *it,
                              value condition, value mask)
{
    mask = under_mask(pen, mask, put_int(pen, 0), condition);
    struct pen inside = pen_if(pen, put(pen, OP_ANY, 1, &mask));
    rewrite_list(lanes, &inside, it->body, mask);
}

static void rewrite_list(struct lanes *lanes, struct pen *pen, const struct instruction *list,
                         value mask)
{
    for (const struct instruction *it = list; it; it = it->next) {
        value *operands = NEW_ARRAY(pen->code->context, value, it->count + 1);
        for (uint32_t i = 0; i < it->count; i++)
            operands[i] = it->operands[i]->op <= OP_PARAMETER ? it->operands[i]
                                                              : lanes->images[it->operands[i]->id];
        bool differs = lanes->differs[it->id];
        pen->hint = it->hint;
        if (it->op == OP_DECLARE)
            lanes->locals[it->variable->id] = put_local(
                pen, it->type, differs, 0, it->count ? operands[0] : put_number(pen, it->type, 0));
        else if (it->op == OP_STORE && (differs || it->variable->home == HOME_OUTPUT))
            store(lanes, pen, it, operands, mask);
        else if (!differs || it->op == OP_DISCARD)
            copy(lanes, pen, it, operands, mask);
        else if (it->op == OP_IF)
            rewrite_condition(lanes, pen, it, operands[0], mask);
        else if (it->op == OP_LOAD)
            lanes->images[it->id] = load(lanes, pen, it, operands[0], mask);
        else
            lanes->images[it->id] = put_vector(pen, compute(pen, it, operands));
    }
}

bool put_across(struct pen *pen, const struct function *plain, struct variable *numbers)
{
    static const char *const strides[] = {"$STRIDE(int)", "$STRIDE($real)", "$STRIDE($wide)"};
    struct code *code = pen->code;
    struct context *context = code->context;
    struct lanes lanes = {NEW_ARRAY(context, bool, code->instructions),
                          NEW_ARRAY(context, bool, code->variables.count), .has_grown = true,
                          .images = NEW_ARRAY(context, value, code->instructions),
                          .locals = NEW_ARRAY(context, struct variable *, code->variables.count)};
    while (lanes.has_grown) {
        lanes.has_grown = false;
        survey(&lanes, plain->body, false);
    }
    if (lanes.is_impossible)
        return false;
    pen->hint = "places";
    value voices = put_load(pen, numbers, put_int(pen, 0), true);
    for (int type = 0; type <= TYPE_WIDE; type++)
        lanes.places[type] =
            put_index(pen, PRIMITIVE_MULTIPLY, voices, put_parameter(pen, strides[type]));
    rewrite_list(&lanes, pen, plain->body, NULL);
    return true;
}
