// What each kind of node does, and where the cells of pasts lie.
#include "compiler/schedule/write/writer.h"

#include "compiler/schedule/method/methods.h"

enum { NEAR_TABLE = 4 * MOST_LANES }; // A smaller table has no room for a window.

const char *node_hint(const struct node *node)
{
    if (node->kind == NODE_INPUT)
        return "input";
    return signal_hint(node->signal);
}

struct variable *own_variable(struct unit *unit, enum home home, enum type type, const char *hint,
                              const char *suffix, int length)
{
    struct variable *variable = variable_new(unit->code, home, type, hint, suffix, length);
    variable->is_per_voice = unit->note;
    return variable;
}

struct variable *unit_variable(struct unit *unit, enum home home, enum type type, const char *hint)
{
    if (!unit->declarations)
        return own_variable(unit, home, type, hint, "", 0);
    unit->declarations->hint = hint;
    return put_local(unit->declarations, type, false, 0, put_number(unit->declarations, type, 0));
}

static struct cell *placed_cell(struct unit *unit, const struct node *past)
{
    struct cell *cell = past->cell;
    if (!cell->variable)
        cell->variable = unit_variable(unit, HOME_STATE, past->type, node_hint(past));
    return cell;
}

static value cell_index(struct pen *pen, const struct cell *cell)
{
    return cell->variable->length.roomy ? put_int(pen, cell->index) : NULL;
}

value cell_load(struct writer *writer, struct pen *pen, const struct node *past)
{
    const struct cell *cell = placed_cell(writer->unit, past);
    return put_load(pen, cell->variable, cell_index(pen, cell), false);
}

void cell_store(struct writer *writer, struct pen *pen, const struct node *past, value stored)
{
    const struct cell *cell = placed_cell(writer->unit, past);
    struct pen guarded;
    if (!guard_implies(writer->gate, past->guard)) {
        guarded = pen_if(pen, slow_value(writer, pen, past->guard->selector, NULL));
        pen = &guarded;
    }
    put_store(pen, cell->variable, cell_index(pen, cell), stored);
}

struct variable *cells_gather(struct unit *unit, struct node *const *pasts, int count, int first,
                              int length)
{
    struct variable *array = pasts[0]->cell->variable;
    for (int i = 0; i < count; i++)
        if (pasts[i]->cell->variable != array || (array && pasts[i]->cell->index != first + i))
            return NULL;
    if (array)
        return array->length.roomy == length && array->length.lean == first + count ? array : NULL;
    array = own_variable(unit, HOME_STATE, pasts[0]->type, node_hint(pasts[0]), "lanes", length);
    array->length.lean = first + count;
    for (int i = 0; i < count; i++)
        *pasts[i]->cell = (struct cell){array, first + i};
    return array;
}

static value host_buffer(struct turn *turn, enum home home, int channel)
{
    struct variable *buffer = variable_new(turn->before.code, home, TYPE_REAL, NULL, "", 0);
    buffer->channel = channel;
    turn->before.hint = home == HOME_INPUT ? "input" : "output";
    return put_address(&turn->before, buffer, turn->writer->done);
}

static void write_output(struct turn *turn, struct pen *pen, const struct node *output, value shown)
{
    struct variable *filled = turn->writer->unit->filled;
    if (!turn->writer->ports && turn->writer->unit->state->program->part != PART_WHOLE)
        shown = put_cast(pen, shown, TYPE_REAL);
    if (turn->writer->ports)
        domain_output(turn, pen, output, shown);
    else if (filled)
        put_store(pen, filled, turn->frame, shown);
    else
        put_store_at(pen, host_buffer(turn, HOME_OUTPUT, output->channel), turn->frame,
                     turn->is_vector ? put_vector(pen, shown) : shown);
}

static void write_meter(struct unit *unit, struct pen *pen, const struct node *meter, value shown)
{
    struct variable *zone = own_variable(unit, HOME_METER, TYPE_REAL, NULL, "", 0);
    zone->control = meter->control;
    shown = put_from_end(pen, OP_LANE, shown, 1);
    put_store(pen, zone, NULL, unit->note ? put_cast(pen, shown, TYPE_REAL) : shown);
}

static void write_store(struct pen *pen, const struct node *store, const value *operands)
{
    struct pen guarded;
    if (store->count > 2) {
        guarded = pen_if(pen, operands[2]);
        pen = &guarded;
    }
    put_store(pen, store->table->cells, operands[0], operands[1]);
}

static value write_read(struct pen *pen, const struct node *read, value index)
{
    struct variable *cells = read->table->cells;
    if (!is_vector(index))
        return put_load(pen, cells, index, false);
    value table = put_address(pen, cells, put_int(pen, 0));
    if (cells->length.roomy < NEAR_TABLE || cells->type == TYPE_INT)
        return put(pen, OP_GATHER, VALUES(table, index));
    return put(pen, OP_GATHER_NEAR, VALUES(table, index, put_int(pen, cells->length.roomy)));
}

static value write_operation(struct pen *pen, const struct node *node, const value *operands)
{
    value result = put_signal(pen, node->signal, operands);
    // The result may be an operand, if the operation has been folded away.
    if (result == pen->last && node->type == TYPE_INT && result->op == OP_PRIMITIVE &&
        result->count == node->count && result->operands[0] == operands[0])
        result->stays_in_int = !signal_may_wrap(node->signal);
    return result;
}

value node_write(struct turn *turn, struct pen *pen, const struct node *node, value *operands)
{
    switch (node->kind) {
    case NODE_INPUT: // Before any output is written, since the two may be the same memory.
        turn->top.hint = "input";
        if (turn->writer->ports)
            return domain_input(turn, node);
        return put_load_at(&turn->top, host_buffer(turn, HOME_INPUT, node->channel), turn->frame,
                           turn->is_vector);
    case NODE_OPERATION: return write_operation(pen, node, operands);
    case NODE_TAP: return line_tap(turn, pen, node, node->count > 1 ? operands[1] : NULL);
    case NODE_CONVOLUTION: return convolution_write_frame(turn, pen, node);
    case NODE_READ: return write_read(pen, node, operands[0]);
    case NODE_HOLD: // While the gate is closed, nothing changes the cell.
        return put_select(pen, turn_slow(turn, node->gate->selector, NULL),
                          cell_load(turn->writer, &turn->before, node->operands[1]), operands[0]);
    case NODE_EXIT:
        return put_load(pen,
                        domain_held(turn->writer->unit, node->operands[0]->domain, node->channel),
                        NULL, false);
    case NODE_DOMAIN: domain_write_frame(turn, pen, node, operands); break;
    case NODE_APPEND: line_append(turn, pen, node, operands[0]); break;
    case NODE_STORE: write_store(pen, node, operands); break;
    case NODE_OUTPUT: write_output(turn, pen, node, operands[0]); break;
    case NODE_METER: write_meter(turn->writer->unit, pen, node, operands[0]); break;
    case NODE_EFFECT: put_instruction(pen, OP_DISCARD, SHAPE_NONE, node->type, 1, operands); break;
    case NODE_SLOW:
    case NODE_PAST: break; // These are turn.c's.
    }
    return NULL;
}
