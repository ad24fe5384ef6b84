// Instructions, control flow and memory. Numbers and other leaves stand in no list.
#include "compiler/loops/pen.h"

struct variable *variable_new(struct code *code, enum home home, enum type type, const char *hint,
                              const char *suffix, int length)
{
    struct variable *variable = NEW(code->context, struct variable);
    *variable = (struct variable){home,         type,   (uint32_t)code->variables.count,
                                  .hint = hint, suffix, {length, length}};
    PUSH(code->context, code->variables, variable);
    return variable;
}

static value allocate(struct code *code, enum op op, enum shape shape, enum type type,
                      uint32_t count)
{
    value made = context_alloc(code->context, sizeof *made + count * sizeof(value));
    made->op = (uint8_t)op;
    made->shape = (uint8_t)shape;
    made->type = (uint8_t)type;
    made->count = count;
    made->id = code->instructions++;
    return made;
}

value put_instruction(struct pen *pen, enum op op, enum shape shape, enum type type, uint32_t count,
                      const value *operands)
{
    value made = allocate(pen->code, op, shape, type, count);
    for (uint32_t i = 0; i < count; i++)
        made->operands[i] = operands[i];
    made->hint = pen->hint;
    made->varies = pen->outside != NULL;
    made->next = pen->last->next;
    pen->last = pen->last->next = made;
    return made;
}

struct pen *pen_for_operands(struct pen *pen, uint32_t count, const value *operands)
{
    if (!pen->outside)
        return pen;
    for (uint32_t i = 0; i < count; i++)
        if (operands[i]->varies)
            return pen;
    pen->outside->hint = pen->hint;
    return pen->outside;
}

value put(struct pen *pen, enum op op, uint32_t count, const value *operands)
{
    const struct op_info *info = &ops[op];
    if (!count || operands[0]->shape != SHAPE_ADDRESS)
        pen = pen_for_operands(pen, count, operands);
    enum shape shape = info->shape == SHAPE_OF_OPERAND ? operands[0]->shape : info->shape;
    value made = put_instruction(pen, op, shape, info->gives_int ? TYPE_INT : operands[0]->type,
                                 count, operands);
    if (count && operands[0]->shape == SHAPE_ADDRESS)
        made->variable = operands[0]->variable;
    return made;
}

static struct pen start_list(const struct pen *outer, struct instruction **list)
{
    *list = allocate(outer->code, OP_NOTHING, SHAPE_NONE, TYPE_INT, 0);
    return (struct pen){outer->code, *list, NULL, outer->outside};
}

struct pen pen_function(struct code *code, struct function *function)
{
    return start_list(&(struct pen){.code = code}, &function->body);
}

struct pen pen_leave_room(struct pen *pen)
{
    struct pen room = *pen;
    put_instruction(pen, OP_NOTHING, SHAPE_NONE, TYPE_INT, 0, NULL);
    return room;
}

struct pen pen_block(struct pen *pen, enum op op)
{
    return start_list(pen, &put_instruction(pen, op, SHAPE_NONE, TYPE_INT, 0, NULL)->body);
}

struct pen pen_if(struct pen *pen, value condition)
{
    if (value_equals(condition, 1))
        return pen_block(pen, OP_SCOPE);
    return start_list(pen, &put_instruction(pen, OP_IF, SHAPE_NONE, TYPE_INT, 1, &condition)->body);
}

struct pen pen_for(struct pen *pen, value first, value end, value step, value *counter)
{
    *counter = put_instruction(pen, OP_FOR, SHAPE_SCALAR, TYPE_INT, VALUES(first, end, step));
    (*counter)->varies = true;
    return start_list(pen, &(*counter)->body);
}

void pen_take(struct pen *pen, const struct function *draft)
{
    put_instruction(pen, OP_SCOPE, SHAPE_NONE, TYPE_INT, 0, NULL)->body = draft->body;
}

void put_text(struct pen *pen, enum op op, const char *text)
{
    put_instruction(pen, op, SHAPE_NONE, TYPE_INT, 0, NULL)->text = text;
}

static value leaf(struct pen *pen, enum op op, enum type type)
{
    value made = allocate(pen->code, op, SHAPE_SCALAR, type, 0);
    made->is_inline = true;
    return made;
}

value put_number(struct pen *pen, enum type type, double number)
{
    value made = leaf(pen, OP_CONSTANT, type);
    made->number = number;
    return made;
}

value put_int(struct pen *pen, int number)
{
    return put_number(pen, TYPE_INT, number);
}

value put_extent(struct pen *pen, const struct extent *extent)
{
    value made = leaf(pen, OP_EXTENT, TYPE_INT);
    made->extent = extent;
    return made;
}

value put_width(struct pen *pen)
{
    return leaf(pen, OP_WIDTH, TYPE_INT);
}

value put_parameter(struct pen *pen, const char *name)
{
    value made = leaf(pen, OP_PARAMETER, TYPE_INT);
    made->text = name;
    return made;
}

struct variable *put_local(struct pen *pen, enum type type, bool holds_vectors, int length,
                           value first)
{
    struct variable *local = variable_new(pen->code, HOME_LOCAL, type, pen->hint, "", length);
    local->holds_vectors = holds_vectors;
    if (first && holds_vectors)
        first = put_vector(pen, first);
    put_instruction(pen, OP_DECLARE, SHAPE_NONE, type, first != NULL, &first)->variable = local;
    return local;
}

static value load(struct pen *pen, struct variable *variable, const value *place, bool as_vector)
{
    value made = put_instruction(pen, OP_LOAD,
                                 as_vector || variable->holds_vectors ? SHAPE_VECTOR : SHAPE_SCALAR,
                                 variable->type, (place[0] != NULL) + (place[1] != NULL), place);
    made->variable = variable;
    return made;
}

static void store(struct pen *pen, struct variable *variable, value stored, value index,
                  value address)
{
    if (variable->holds_vectors)
        stored = put_vector(pen, stored);
    put_instruction(pen, OP_STORE, SHAPE_NONE, variable->type,
                    1 + (index != NULL) + (address != NULL), (value[]){stored, index, address})
        ->variable = variable;
}

value put_load(struct pen *pen, struct variable *variable, value index, bool as_vector)
{
    return load(pen, variable, (value[]){index, NULL}, as_vector);
}

void put_store(struct pen *pen, struct variable *variable, value index, value stored)
{
    store(pen, variable, stored, index, NULL);
}

value put_address(struct pen *pen, struct variable *variable, value index)
{
    value made = put_instruction(pen_for_operands(pen, 1, &index), OP_ADDRESS, SHAPE_ADDRESS,
                                 variable->type, 1, &index);
    made->variable = variable;
    return made;
}

value put_load_at(struct pen *pen, value address, value index, bool as_vector)
{
    return load(pen, address->variable, (value[]){index, address}, as_vector);
}

void put_store_at(struct pen *pen, value address, value index, value stored)
{
    store(pen, address->variable, stored, index, address);
}
