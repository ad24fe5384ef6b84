// Primitives in the loop language. The methods lean on the folding here: they evaluate a cycle's
// equations on zeros and ones, and only the work that matters is left.
#include "compiler/loops/pen.h"

static enum type wider(enum type a, enum type b)
{
    return a > b ? a : b;
}

static bool any_is_vector(uint32_t count, const value *operands)
{
    for (uint32_t i = 0; i < count; i++)
        if (is_vector(operands[i]))
            return true;
    return false;
}

// `model` says what to do: its op, type, count, and primitive or signal.
static value operation(struct pen *pen, const struct instruction *model, const value *operands)
{
    enum shape shape = any_is_vector(model->count, operands) ? SHAPE_VECTOR : SHAPE_SCALAR;
    if (model->op == OP_PRIMITIVE)
        pen = pen_for_operands(pen, model->count, operands);
    value made = put_instruction(pen, model->op, shape, model->type, model->count, operands);
    made->primitive = model->primitive;
    made->signal = model->signal;
    return made;
}

static value lane_by_lane(struct pen *pen, const struct instruction *model, const value *operands)
{
    struct variable *result = put_local(pen, model->type, false, MOST_LANES, NULL);
    value lane = NULL, *scalars = NEW_ARRAY(pen->code->context, value, model->count);
    struct pen each = pen_for(pen, put_int(pen, 0), put_width(pen), put_int(pen, 1), &lane);
    for (uint32_t i = 0; i < model->count; i++)
        scalars[i] =
            is_vector(operands[i]) ? put(&each, OP_LANE, VALUES(operands[i], lane)) : operands[i];
    put_store(&each, result, lane, operation(&each, model, scalars));
    return put_load(pen, result, put_int(pen, 0), true);
}

static value apply(struct pen *pen, enum primitive primitive, enum type type, uint32_t count,
                   const value *operands)
{
    const struct instruction model = {OP_PRIMITIVE, .type = (uint8_t)type,
                                      .primitive = (uint8_t)primitive, .count = count};
    const struct instruction *last = operands[count - 1];
    bool has_form = !any_is_vector(count, operands) ||
                    primitive_has_vector_form(primitive, operands[0]->type,
                                              last->op == OP_CONSTANT ? &last->number : NULL);
    return (has_form ? operation : lane_by_lane)(pen, &model, operands);
}

value put_cast(struct pen *pen, value operand, enum type type)
{
    if (operand->type == type)
        return operand;
    if (operand->op == OP_CONSTANT)
        return put_number(pen, type,
                          type == TYPE_INT ? primitive_truncate(operand->number) : operand->number);
    return apply(pen, type == TYPE_INT ? PRIMITIVE_INT : PRIMITIVE_FLOAT, type, 1, &operand);
}

static value simplify(struct pen *pen, enum primitive primitive, enum type type, value a, value b)
{
    struct number result;
    if (a->op == OP_CONSTANT && b->op == OP_CONSTANT &&
        primitive_fold(
            primitive,
            (struct number[]){{a->number, a->type == TYPE_INT}, {b->number, b->type == TYPE_INT}},
            &result))
        return put_number(pen, type, result.value);
    switch (primitive) {
    case PRIMITIVE_ADD: return value_equals(a, 0) ? b : value_equals(b, 0) ? a : NULL;
    case PRIMITIVE_SUBTRACT: return value_equals(b, 0) ? a : NULL;
    case PRIMITIVE_MULTIPLY:
        if (value_equals(a, 0) || value_equals(b, 1))
            return a;
        return value_equals(b, 0) || value_equals(a, 1) ? b : NULL;
    case PRIMITIVE_DIVIDE: return value_equals(a, 0) ? a : NULL;
    default: return NULL;
    }
}

value put_select(struct pen *pen, value selector, value if_zero, value otherwise)
{
    enum type type = wider(if_zero->type, otherwise->type);
    value operands[] = {selector, put_cast(pen, if_zero, type), put_cast(pen, otherwise, type)};
    bool are_equal = if_zero == otherwise ||
                     (if_zero->op == OP_CONSTANT && value_equals(otherwise, if_zero->number));
    if (selector->op == OP_CONSTANT || are_equal)
        return operands[value_equals(selector, 0) ? 1 : 2];
    return apply(pen, PRIMITIVE_SELECT2, type, COUNT_OF(operands), operands);
}

value put_primitive(struct pen *pen, enum primitive primitive, uint32_t count,
                    const value *operands)
{
    if (primitive == PRIMITIVE_SELECT2)
        return put_select(pen, operands[0], operands[1], operands[2]);
    // All others have one operand or two.
    enum type common = wider(operands[0]->type, operands[count - 1]->type);
    value cast[] = {put_cast(pen, operands[0], common), put_cast(pen, operands[count - 1], common)};
    enum type type = cast[1]->type;
    if (primitives[primitive].typing == TYPING_COMPARE)
        type = TYPE_INT;
    value simpler = simplify(pen, primitive, type, cast[0], cast[1]);
    return simpler ? simpler : apply(pen, primitive, type, count == 1 ? 1 : 2, cast);
}

value put_binary(struct pen *pen, enum primitive primitive, value left, value right)
{
    return put_primitive(pen, primitive, VALUES(left, right));
}

value put_add(struct pen *pen, value left, value right)
{
    return put_binary(pen, PRIMITIVE_ADD, left, right);
}

value put_subtract(struct pen *pen, value left, value right)
{
    return put_binary(pen, PRIMITIVE_SUBTRACT, left, right);
}

value put_multiply(struct pen *pen, value left, value right)
{
    return put_binary(pen, PRIMITIVE_MULTIPLY, left, right);
}

value put_multiply_add(struct pen *pen, value left, value right, value addend)
{
    return put_add(pen, put_multiply(pen, left, right), addend);
}

value put_vector(struct pen *pen, value operand)
{
    return is_vector(operand) ? operand : put(pen, OP_SPLAT, 1, &operand);
}

value put_keep(struct pen *pen, value operand)
{
    bool is_computed = operand->op == OP_PRIMITIVE && operand->type == TYPE_REAL;
    return is_computed ? put(pen, OP_KEEP, 1, &operand) : operand;
}

value put_later(struct pen *pen, value vector, int lanes)
{
    if (value_equals(vector, 0))
        return vector;
    return put(pen, OP_LATER, VALUES(put_vector(pen, vector), put_int(pen, lanes)));
}

value put_from_end(struct pen *pen, enum op op, value vector, int place)
{
    if (!is_vector(vector))
        return vector;
    return put(pen, op, VALUES(vector, put_offset(pen, put_width(pen), -place)));
}

value put_index(struct pen *pen, enum primitive primitive, value left, value right)
{
    value made = put_binary(pen, primitive, left, right);
    made->stays_in_int |= made != left && made != right;
    return made;
}

value put_offset(struct pen *pen, value index, int offset)
{
    return put_index(pen, offset < 0 ? PRIMITIVE_SUBTRACT : PRIMITIVE_ADD, index,
                     put_int(pen, offset < 0 ? -offset : offset));
}

value put_signal(struct pen *pen, const struct signal *signal, const value *operands)
{
    if (signal_is_constant(signal))
        return put_number(pen, signal->type, signal->is.value);
    if (signal->is.kind != SIGNAL_OPERATION) {
        const struct instruction model = {OP_SIGNAL, .type = (uint8_t)signal->type,
                                          .count = signal_arguments(signal), .signal = signal};
        return (any_is_vector(model.count, operands) ? lane_by_lane : operation)(pen, &model,
                                                                                 operands);
    }
    if (signal_is(signal, PRIMITIVE_INT) || signal_is(signal, PRIMITIVE_FLOAT))
        return put_cast(pen, operands[0], signal->type);
    return put_primitive(pen, signal->is.primitive, signal->count, operands);
}
