// Writes one turn of a loop: it finds the values that it needs, from its own nodes or elsewhere.
//
// Nodes under a guard are written in stretches, each inside one `if`. A value that leaves its
// stretch does so in a variable.
#include "compiler/schedule/write/writer.h"

#include "compiler/base/diagnostic.h"

struct stretch {
    const struct guard *guard;
    struct pen pen;
};

enum { MOST_PASTS_IN_VARIABLES = 32 };

// What a turn knows of a node.
struct mark {
    const struct turn *turn; // The rest holds for this one only.
    const struct part *part; // NULL if the node is not computed in it.
    value value;
    struct stretch *stretch;  // In which the value stands, if any.
    struct variable *carrier; // In which it has left that; or that holds a past.
    bool is_prepared, is_written;
    bool has_method_run; // On the first node of a part.
    bool is_asked_for;   // Of a slow node: the latest request was behind no gate.
    bool stays_in_cell;  // Of a past: it has no variable.
};

struct carry {
    struct variable *variable;
    value index, next;
    const struct node *past; // Or an append: if the next value is that of its operand.
};

struct writer writer_new(struct unit *unit, struct flow *flow, const struct plan *plan,
                         enum stage stage)
{
    struct context *context = unit->context;
    return (struct writer){context,
                           unit,
                           flow,
                           plan,
                           stage,
                           .rows = plan ? NEW_ARRAY(context, struct row, flow->id_count) : NULL,
                           .marks = NEW_ARRAY(context, struct mark, flow->id_count)};
}

static struct mark *mark_of(const struct turn *turn, const struct node *node)
{
    struct mark *mark = &turn->writer->marks[node->id];
    if (mark->turn != turn)
        *mark = (struct mark){.turn = turn};
    return mark;
}

static bool is_pure(const struct node *node)
{
    return node->kind == NODE_PAST || node_primitive(node);
}

// The guard that the node is written under here. A vector may mix frames that a guard wants with
// frames that it does not, so ints are computed for all: their proved ranges must hold.
static const struct guard *guard_here(const struct turn *turn, const struct node *node)
{
    const struct writer *writer = turn->writer;
    const struct guard *guard = node->guard;
    if (writer->ignores_gates && is_pure(node))
        return NULL;
    while (writer->plan && node->type == TYPE_INT && guard && guard_varies(guard))
        guard = guard->outer;
    return guard_implies(writer->gate, guard) ? NULL : guard;
}

value turn_slow(struct turn *turn, struct signal *signal, const struct guard *gate)
{
    return slow_value(turn->writer, &turn->before, signal, gate);
}

// Whether the guard holds in this turn, or NULL if that is known.
static value guard_test(struct turn *turn, const struct guard *guard)
{
    struct writer *writer = turn->writer;
    struct signal *condition = guard_condition(writer->unit->state, guard);
    value test = condition && condition != guard_condition(writer->unit->state, writer->gate)
                     ? turn_slow(turn, condition, NULL)
                     : NULL;
    for (bool has_running = false; guard; guard = guard->outer) {
        value own = NULL;
        if (guard->kind == GUARD_LAST_FRAME) {
            value step = turn->is_vector ? put_width(&turn->pen) : put_int(&turn->pen, 1);
            own = put_binary(&turn->pen, PRIMITIVE_EQUAL,
                             put_index(&turn->pen, PRIMITIVE_ADD, turn->frame, step), writer->end);
        } else if (guard->kind == GUARD_RUNNING && !has_running) { // It implies those further out.
            own = turn_value(turn, flow_node(writer->flow, guard->selector));
            own = is_vector(own) ? put(&turn->pen, OP_ANY, 1, &own) : own;
            has_running = true;
        }
        if (own)
            test = test ? put_binary(&turn->pen, PRIMITIVE_AND, test, own) : own;
    }
    return test;
}

// Returns the pen for code under this guard.
static struct pen *enter(struct turn *turn, const struct guard *guard)
{
    if (guard && (!turn->stretch || turn->stretch->guard != guard)) {
        turn->stretch = NULL;
        value test = guard_test(turn, guard);
        turn->stretch = NEW(turn->writer->context, struct stretch);
        *turn->stretch = (struct stretch){guard, test ? pen_if(&turn->pen, test)
                                                      : pen_block(&turn->pen, OP_SCOPE)};
    }
    if (!guard)
        turn->stretch = NULL;
    return turn->stretch ? &turn->stretch->pen : &turn->pen;
}

static void compute(struct turn *turn, const struct node *node);

// Each gate has to ask for a slow value, though one load serves all.
static value fetch_slow(struct turn *turn, const struct node *node, const struct guard *gate)
{
    struct mark *mark = mark_of(turn, node);
    if (gate || !mark->is_asked_for) {
        value loaded = turn_slow(turn, node->signal, gate);
        mark->value = mark->value ? mark->value : loaded;
        mark->is_asked_for = !gate;
    }
    return mark->value;
}

// A value that was computed in a stretch that has ended.
static value fetch_carried(struct turn *turn, struct pen *pen, const struct node *node)
{
    struct mark *mark = mark_of(turn, node);
    if (!mark->value)
        diagnostic_fail(turn->writer->context, node->signal->origin,
                        "internal error: a%u is used before it is computed", node->id);
    if (!mark->carrier) {
        mark->carrier = put_local(&turn->before, node->type, is_vector(mark->value), 0,
                                  put_number(pen, node->type, 0));
        put_store(&mark->stretch->pen, mark->carrier, NULL, mark->value);
    }
    return put_load(pen, mark->carrier, NULL, false);
}

// Feedback through a delay that starts out at zero would wait for a store and a load in each frame.
// So the line's latest value is also carried in a variable, and taken while the amount is zero.
static value bypass_line(struct turn *turn, struct pen *pen, const struct node *tap, value amount,
                         value loaded)
{
    const struct writer *writer = turn->writer;
    const struct node *append = tap->operands[0];
    const struct part *part = mark_of(turn, append)->part;
    if (turn->is_vector || tap->lag != 1 || append->guard || !part || part->method ||
        typical_value(writer->flow, tap->operands[1], SETTING_INITIAL) != 0)
        return loaded;
    struct pen *before = &turn->before;
    value place = line_place(before, tap->line, writer->first, put_int(before, 1));
    before->hint = "latest";
    struct variable *latest =
        put_local(before, tap->type, false, 0, put_load(before, tap->line->cells, place, false));
    PUSH(writer->context, turn->carries, (struct carry){latest, .past = append});
    return put_select(pen, amount, put_load(pen, latest, NULL, false), loaded);
}

// The value of a node that has been computed, or that comes from elsewhere, for use by a node under
// this gate at this pen.
static value fetch(struct turn *turn, struct pen *pen, const struct node *node,
                   const struct guard *gate)
{
    if (node_is_slow(node))
        return fetch_slow(turn, node, gate);
    struct mark *mark = mark_of(turn, node);
    if (mark->value && (!mark->stretch || mark->stretch == turn->stretch))
        return mark->value;
    pen->hint = turn->before.hint = node_hint(node);
    bool is_reread = node_is_in_memory(node) || (node->kind == NODE_PAST && !turn->is_vector);
    if (mark->part && !is_reread)
        return fetch_carried(turn, pen, node);
    if (mark->part && node->kind == NODE_PAST) {
        mark->value = put_load(pen, mark->carrier, NULL, false);
    } else if (node_is_in_memory(node)) {
        value amount =
            node->count > 1 ? fetch(turn, pen, node->operands[1], node_gate(node)) : NULL;
        mark->value = node_write(turn, pen, node, (value[]){NULL, amount});
        mark->value = amount ? bypass_line(turn, pen, node, amount, mark->value) : mark->value;
    } else {
        struct row row = row_of(turn->writer, node);
        mark->value = put_load(pen, row.array, row_index(pen, row, turn->frame), turn->is_vector);
    }
    mark->stretch = node->kind == NODE_INPUT ? NULL : turn->stretch;
    return mark->value;
}

struct pen *turn_unguarded(struct turn *turn)
{
    return enter(turn, NULL);
}

value turn_value(struct turn *turn, const struct node *node)
{
    compute(turn, node);
    return fetch(turn, enter(turn, NULL), node, NULL);
}

// Stores the node's value in its row, if a later loop wants it.
static void fill_row(struct turn *turn, const struct node *node)
{
    if (!row_is_wanted(turn->writer, node) || row_is_borrowed(turn->writer, node))
        return;
    struct row row = turn->writer->rows[node->id];
    // The open stretch may be another node's: a tap or a past opens none.
    const struct guard *guard = guard_here(turn, node);
    bool stays = turn->stretch && turn->stretch->guard == guard && !guard_varies(guard);
    struct pen *pen = enter(turn, stays ? guard : NULL);
    value stored = fetch(turn, pen, node, NULL);
    put_store(pen, row.array, row_index(pen, row, turn->frame),
              turn->is_vector ? put_vector(pen, stored) : stored);
}

void turn_define(struct turn *turn, const struct node *node, value defined)
{
    struct mark *mark = mark_of(turn, node);
    mark->value = defined;
    mark->stretch = turn->stretch;
    mark->is_written = true;
    fill_row(turn, node);
}

void turn_carry(struct turn *turn, struct variable *variable, value index, value next)
{
    PUSH(turn->writer->context, turn->carries, (struct carry){variable, index, next, NULL});
}

// A past lives in a variable while the loop runs: its last value, or the last vector of its
// operand.
static struct variable *start_past(struct turn *turn, const struct node *past)
{
    struct writer *writer = turn->writer;
    turn->before.hint = node_hint(past);
    value last = cell_load(writer, &turn->before, past);
    row_lead_in(writer, &turn->before, past);
    struct variable *variable = put_local(&turn->before, past->type, turn->is_vector, 0, last);
    value kept = put_load(&turn->after, variable, NULL, false);
    cell_store(writer, &turn->after, past, put_from_end(&turn->after, OP_LANE, kept, 1));
    return variable;
}

static void write_past(struct turn *turn, const struct node *past)
{
    // Registers hold only so many. To copy the rest to the stack and back would only add code.
    if (!turn->writer->plan && !turn->writer->unit->note && !past->guard &&
        turn->carries.count >= MOST_PASTS_IN_VARIABLES) {
        struct pen *pen = enter(turn, NULL);
        pen->hint = node_hint(past);
        mark_of(turn, past)->stays_in_cell = true;
        turn_define(turn, past, cell_load(turn->writer, pen, past));
        return;
    }
    struct variable *variable = start_past(turn, past);
    if (!turn->is_vector) {
        struct mark *mark = mark_of(turn, past);
        mark->carrier = variable;
        mark->is_written = true;
        PUSH(turn->writer->context, turn->carries, (struct carry){variable, .past = past});
        fill_row(turn, past);
        return;
    }
    struct pen *pen = enter(turn, guard_here(turn, past));
    value now = put_vector(pen, fetch(turn, pen, past->operands[0], node_gate(past)));
    pen->hint = node_hint(past);
    value before =
        put(pen, OP_PAST, VALUES(put_load(pen, variable, NULL, true), now, put_int(pen, 1)));
    put_store(pen, variable, NULL, now);
    turn_define(turn, past, before);
}

// Whether the operand has to be written before the node, if it is in the same loop. A vector loop
// holds a tap with its append only if the tap is cut.
static bool comes_first(const struct turn *turn, const struct node *node, uint32_t operand)
{
    if (node->operands[operand]->kind == NODE_APPEND)
        return !turn->is_vector && !node->lag;
    return node->kind == NODE_PAST ? turn->is_vector : node->kind != NODE_HOLD || operand == 0;
}

static bool gives_value(const struct node *user, uint32_t operand)
{
    enum node_kind kind = user->operands[operand]->kind;
    return kind != NODE_APPEND && kind != NODE_STORE && kind != NODE_DOMAIN &&
           (user->kind != NODE_HOLD || operand == 0);
}

// Writes all that the node needs from outside its guard, so that its stretch is not broken up.
static void prepare(struct turn *turn, const struct node *node, const struct guard *guard)
{
    struct mark *mark = mark_of(turn, node);
    if (!mark->part || mark->is_written || mark->is_prepared)
        return;
    context_step(turn->writer->context);
    mark->is_prepared = true;
    for (uint32_t i = 0; i < node->count; i++) {
        const struct node *operand = node->operands[i];
        const struct part *part = mark_of(turn, operand)->part;
        if (!comes_first(turn, node, i) || !part)
            continue;
        if (guard_here(turn, operand) == guard && !part->method)
            prepare(turn, operand, guard);
        else
            compute(turn, operand);
    }
}

static void write_node(struct turn *turn, const struct node *node)
{
    value few[3] = {0};
    value *operands =
        node->count <= COUNT_OF(few) ? few : NEW_ARRAY(turn->writer->context, value, node->count);
    struct pen *pen = enter(turn, guard_here(turn, node));
    for (uint32_t i = 0; i < node->count; i++)
        if (gives_value(node, i))
            operands[i] = fetch(turn, pen, node->operands[i], node_gate(node));
    pen->hint = node_hint(node);
    turn_define(turn, node, node_write(turn, pen, node, operands));
}

static void run_method(struct turn *turn, const struct part *part)
{
    struct mark *mark = mark_of(turn, part->nodes.items[0]);
    if (!part->method || mark->has_method_run)
        return;
    mark->has_method_run = true;
    part->method->write(turn, part);
}

static void compute(struct turn *turn, const struct node *node)
{
    struct mark *mark = mark_of(turn, node);
    if (!mark->part || mark->is_written)
        return;
    context_step(turn->writer->context);
    run_method(turn, mark->part);
    if (mark->is_written)
        return;
    const struct guard *guard = guard_here(turn, node);
    if (guard)
        prepare(turn, node, guard);
    for (uint32_t i = 0; i < node->count; i++)
        if (comes_first(turn, node, i))
            compute(turn, node->operands[i]);
    if (mark->is_written)
        return;
    if (node->kind == NODE_PAST) {
        write_past(turn, node);
    } else if (node_is_in_memory(node)) {
        mark->is_written = true;
        fill_row(turn, node);
    } else {
        write_node(turn, node);
    }
}

// The sinks go first, since they have the most behind them: that makes the stretches long. The
// plain loop's pasts of pasts go last, or all the state would be loaded before any is used.
enum round { ROUND_SINKS, ROUND_REST, ROUND_SHIFTS };

static void write_roots(struct turn *turn, enum round round)
{
    bool sinks = round == ROUND_SINKS;
    const part_list *parts = &turn->loop->parts;
    for (size_t i = 0; i < parts->count; i++) {
        const struct part *part = parts->items[i];
        if (part->method && part->method->keeps_state) {
            run_method(turn, part);
            continue;
        }
        for (size_t j = 0; j < part->nodes.count; j++) {
            const struct node *node = part->nodes.items[j];
            bool shifts = !turn->writer->plan && node->kind == NODE_PAST &&
                          node->operands[0]->kind == NODE_PAST;
            if (!sinks && shifts != (round == ROUND_SHIFTS))
                continue;
            if (sinks ? node_is_sink(node)
                      : node_has_state(node) || row_is_wanted(turn->writer, node))
                compute(turn, node);
            if (!sinks && node->kind == NODE_PAST)
                compute(turn, node->operands[0]);
            if (!sinks && mark_of(turn, node)->stays_in_cell) {
                struct pen *pen = enter(turn, NULL);
                cell_store(turn->writer, pen, node, fetch(turn, pen, node->operands[0], NULL));
            }
        }
    }
}

static int by_gate(const void *left, const void *right)
{
    const struct node *a = ((const struct carry *)left)->past,
                      *b = ((const struct carry *)right)->past;
    return guard_rank(a ? a->guard : NULL) - guard_rank(b ? b->guard : NULL);
}

// Under each guard, all the next values are read before any is stored. A past under another guard
// is read before all of them.
static void write_carries(struct turn *turn)
{
    struct carry *carries = turn->carries.items;
    SORT(turn->writer->context, turn->carries, by_gate);
    for (size_t i = 0; i < turn->carries.count; i++) {
        const struct node *past = carries[i].past;
        if (past && past->operands[0]->kind == NODE_PAST && past->operands[0]->guard != past->guard)
            carries[i].next = fetch(turn, enter(turn, NULL), past->operands[0], NULL);
    }
    for (size_t start = 0, end = 0; start < turn->carries.count; start = end) {
        struct pen *pen =
            enter(turn, carries[start].past ? guard_here(turn, carries[start].past) : NULL);
        for (; end < turn->carries.count && !by_gate(&carries[start], &carries[end]); end++)
            if (carries[end].past && !carries[end].next)
                carries[end].next =
                    fetch(turn, pen, carries[end].past->operands[0], node_gate(carries[end].past));
        for (size_t i = start; i < end; i++)
            put_store(pen, carries[i].variable, carries[i].index, carries[i].next);
    }
}

void turn_write(struct turn *turn)
{
    const part_list *parts = &turn->loop->parts;
    for (size_t i = 0; i < parts->count; i++)
        for (size_t j = 0; j < parts->items[i]->nodes.count; j++)
            mark_of(turn, parts->items[i]->nodes.items[j])->part = parts->items[i];
    for (int round = ROUND_SINKS; round <= ROUND_SHIFTS; round++)
        write_roots(turn, (enum round)round);
    write_carries(turn);
}
