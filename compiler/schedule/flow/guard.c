// Finds when each node has to be computed. State runs under its gate, whoever reads it. Every other
// node gets the narrowest guard that holds whenever one of its users needs it.
#include "compiler/schedule/flow/flow.h"

enum { LEAST_GUARDED_WORK = 8 }; // In the primitives' costs. A branch would not pay for less.

static int depth_of(const struct guard *guard)
{
    return guard ? guard->depth : 0;
}

const struct guard *guard_common(const struct guard *a, const struct guard *b)
{
    while (a && b && a != b) {
        if (a->depth > b->depth)
            a = a->outer;
        else
            b = b->outer;
    }
    return a == b ? a : NULL;
}

bool guard_implies(const struct guard *narrow, const struct guard *wide)
{
    return guard_common(narrow, wide) == wide;
}

bool guard_varies(const struct guard *guard)
{
    while (guard && guard->kind == GUARD_ARM)
        guard = guard->outer;
    return guard && guard->kind != GUARD_GATE;
}

static const struct guard *narrowed(struct state *state, const struct guard *outer,
                                    enum guard_kind kind, struct signal *selector, bool wants_zero)
{
    struct context *context = state->graph->context;
    const uintptr_t key[] = {(uintptr_t)outer, (uintptr_t)selector, kind * 2 + wants_zero};
    void **slot = map_slot(context, &state->guards, key, sizeof key);
    if (!*slot) {
        struct guard *guard = *slot = NEW(context, struct guard);
        const struct guard *gate = kind == GUARD_GATE ? guard : outer ? outer->gate : NULL;
        *guard = (struct guard){
            kind, outer, gate, state->guard_count++, depth_of(outer) + 1, selector, wants_zero};
    }
    return *slot;
}

// A nested condition is the outer one and its own, so gates nest as their conditions are built.
const struct guard *guard_of_gate(struct state *state, struct signal *condition)
{
    context_step(state->graph->context);
    void **slot =
        map_slot(state->graph->context, &state->guards, &condition->id, sizeof condition->id);
    if (!*slot) {
        const struct guard *outer = signal_is(condition, PRIMITIVE_AND)
                                        ? guard_of_gate(state, condition->operands[0])
                                        : NULL;
        *slot = (void *)narrowed(state, outer, GUARD_GATE, condition, false);
    }
    return *slot;
}

struct signal *guard_condition(struct state *state, const struct guard *guard)
{
    struct graph *graph = state->graph;
    if (!guard || guard->kind == GUARD_GATE)
        return guard ? guard->selector : NULL;
    if (guard->kind != GUARD_ARM)
        return guard_condition(state, guard->outer);
    context_step(graph->context);
    void **slot = map_slot(graph->context, &state->guards, &guard, sizeof(struct guard *));
    if (!*slot) {
        struct signal *outer = guard_condition(state, guard->outer);
        struct signal *own =
            signal_binary(graph, guard->wants_zero ? PRIMITIVE_EQUAL : PRIMITIVE_NOT_EQUAL,
                          guard->selector, signal_constant(graph, TYPE_INT, 0));
        *slot = outer ? signal_binary(graph, PRIMITIVE_AND, outer, own) : own;
    }
    return *slot;
}

// The guard under which a node needs an operand.
static const struct guard *need_for(struct state *state, const struct node *user, uint32_t operand)
{
    if (user->kind == NODE_HOLD)
        return user->gate;
    if (user->kind == NODE_STORE && user->count > 2 && operand < 2)
        return narrowed(state, user->guard, GUARD_RUNNING, user->operands[2]->signal, false);
    if (!node_is(user, PRIMITIVE_SELECT2) || !operand || node_is_slow(user->operands[operand]))
        return user->guard;
    const struct node *selector = user->operands[0];
    if (node_is_slow(selector))
        return narrowed(state, user->guard, GUARD_ARM, selector->signal, operand == 1);
    bool is_running = user->signal->operands[0]->is.kind == SIGNAL_RUNNING && operand == 2;
    return is_running ? narrowed(state, user->guard, GUARD_RUNNING, selector->signal, false)
                      : user->guard;
}

// Until the nodes are numbered, an id says whether anything has needed the node.
static bool is_needed(const struct node *node)
{
    return node->id != UNNUMBERED;
}

// Widens the guards of the operands to cover this user. One that needs a hold only while its gate
// is open takes the held value itself.
static void pass_on(struct state *state, struct node *user)
{
    for (uint32_t i = 0; i < user->count; i++) {
        const struct guard *need = need_for(state, user, i);
        struct node **operand = &user->operands[i];
        while ((*operand)->kind == NODE_HOLD && guard_implies(need, (*operand)->gate))
            *operand = (*operand)->operands[0];
        struct node *node = *operand;
        if (node_has_state(node) || node_is_slow(node))
            continue;
        node->guard = is_needed(node) ? guard_common(node->guard, need) : need;
        node->id = 0;
    }
}

static int work_of(const struct node *node)
{
    if (node->kind != NODE_OPERATION)
        return node->kind == NODE_READ || node->kind == NODE_CONVOLUTION ? LEAST_GUARDED_WORK : 1;
    return node_primitive(node) ? node_primitive(node)->cost : LEAST_GUARDED_WORK;
}

// Work that is too little to skip runs under the next guard. Its operands have guards at least as
// wide, so they are there.
static void drop_small_guards(struct flow *flow, const node_list *nodes)
{
    int *work = NEW_ARRAY(flow->context, int, (size_t)flow->state->guard_count);
    for (size_t i = 0; i < nodes->count; i++)
        if (nodes->items[i]->guard)
            work[nodes->items[i]->guard->id] += work_of(nodes->items[i]);
    for (size_t i = 0; i < nodes->count; i++) {
        const struct guard **guard = &nodes->items[i]->guard;
        while (*guard && (*guard)->kind != GUARD_GATE && work[(*guard)->id] < LEAST_GUARDED_WORK)
            *guard = (*guard)->outer;
    }
}

void guard_assign(struct flow *flow, const node_list *nodes)
{
    for (size_t i = 0; i < nodes->count; i++)
        if (node_has_state(nodes->items[i]))
            pass_on(flow->state, nodes->items[i]);
    for (size_t i = nodes->count; i-- > 0;) {
        struct node *node = nodes->items[i];
        if (node->kind == NODE_METER)
            node->guard = narrowed(flow->state, NULL, GUARD_LAST_FRAME, NULL, false);
        if (!node_has_state(node) && (node_is_sink(node) || is_needed(node)))
            pass_on(flow->state, node);
        node->id = UNNUMBERED;
    }
    drop_small_guards(flow, nodes);
}
