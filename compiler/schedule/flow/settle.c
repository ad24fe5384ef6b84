// Work that settles. A smoothed control is an a-rate signal, and so is all that follows from it,
// but most of the time it stands still. Then it is as good as k-rate: the cells of its state can
// stand for it, and a second flow is built in which filters have slow coefficients.
//
// It has settled when one more frame would leave every one of those cells as it is, or when it
// would only round them and the last block has left them so.
#include "compiler/schedule/flow/cycle.h"

#include <float.h>
#include <math.h>

enum { ROUNDINGS = 4 };

struct settler {
    struct flow *flow;
    struct graph *graph;
    struct settling *settling;
    bool *moves; // By id: it is not expected to come to rest.
};

// Of all cycles, only a real one-pole is trusted to come to rest.
static bool can_rest(struct flow *flow, const struct node *node)
{
    const struct cycle *cycle = flow->cycles[node->id];
    if (cycle && (cycle->non_linear || cycle->order != 1 || node->type == TYPE_INT))
        return false;
    if (node->kind == NODE_OPERATION)
        return node->signal->is.kind == SIGNAL_OPERATION;
    return node->kind == NODE_PAST || (node->kind == NODE_READ && node->count == 1);
}

static void spread_movement(struct settler *settler, const struct node *node)
{
    if (settler->moves[node->id])
        return;
    context_step(settler->flow->context);
    settler->moves[node->id] = true;
    const struct user_list *users = &settler->flow->users[node->id];
    for (uint32_t i = 0; i < users->count; i++)
        spread_movement(settler, users->items[i]);
}

static void find_movement(struct settler *settler)
{
    struct flow *flow = settler->flow;
    for (size_t i = 0; i < flow->nodes.count; i++)
        if (!can_rest(flow, flow->nodes.items[i]))
            spread_movement(settler, flow->nodes.items[i]);
    for (size_t i = 0; i < flow->nodes.count; i++) {
        const struct node *node = flow->nodes.items[i];
        if (settler->moves[i] || node->kind != NODE_PAST || !flow->cycles[i])
            continue;
        double pole = linear_matrix(flow, flow->cycles[i], SETTING_INITIAL).at[0][0];
        if (!(pole >= 0 && pole < 1))
            spread_movement(settler, node);
    }
}

static struct signal *state_signal(struct settler *settler, struct node *past)
{
    struct context *context = settler->flow->context;
    double *typical = NEW_ARRAY(context, double, SETTING_COUNT);
    for (int setting = 0; setting < SETTING_COUNT; setting++)
        typical[setting] = typical_value(settler->flow, past, (enum setting)setting);
    struct signal_shape shape = {SIGNAL_STATE, .type = (uint8_t)past->type,
                                 .index = (int)settler->settling->pasts.count, .typical = typical};
    PUSH(context, settler->settling->pasts, past);
    struct signal *state = signal_make(settler->graph, shape, 0, NULL);
    state->proved = past->signal->proved;
    return state;
}

static struct signal *stand_in(struct settler *settler, struct node *node)
{
    if (node_is_slow(node))
        return node->signal;
    struct signal **known = &settler->settling->stand_ins[node->id], *operands[3] = {0};
    if (*known)
        return *known;
    context_step(settler->flow->context);
    for (uint32_t i = 0; node->kind != NODE_PAST && i < node->count; i++)
        operands[i] = stand_in(settler, node->operands[i]);
    settler->graph->origin = node->signal->origin;
    settler->graph->name = node->signal->name;
    if (node->kind == NODE_PAST)
        *known = state_signal(settler, node);
    else if (node->kind == NODE_READ)
        *known = signal_read(settler->graph, node->signal->operands[0], operands[0]);
    else
        *known = signal_rebuild(settler->graph, node->signal, operands);
    return *known;
}

// Whether a frame would change the past by no more than rounding does.
static struct signal *is_near(struct graph *graph, struct signal *next, struct signal *now)
{
    bool is_double = graph->context->options.double_precision;
    struct signal *share =
        signal_constant(graph, now->type, ROUNDINGS * (is_double ? DBL_EPSILON : FLT_EPSILON));
    struct signal *least = signal_constant(graph, now->type, is_double ? DBL_MIN : FLT_MIN);
    struct signal *change = signal_binary(graph, PRIMITIVE_SUBTRACT, next, now);
    struct signal *bound =
        signal_binary(graph, PRIMITIVE_MULTIPLY, signal_unary(graph, PRIMITIVE_ABS, now), share);
    return signal_binary(graph, PRIMITIVE_LESS_EQUAL, signal_unary(graph, PRIMITIVE_ABS, change),
                         signal_binary(graph, PRIMITIVE_ADD, bound, least));
}

// Adds a past's test to those so far. A cell behind a closed gate stands still anyway.
static void require(struct graph *graph, struct signal **all, const struct node *past,
                    struct signal *test)
{
    if (past->guard)
        test =
            signal_select(graph, past->guard->selector, signal_constant(graph, TYPE_INT, 1), test);
    *all = *all ? signal_binary(graph, PRIMITIVE_AND, *all, test) : test;
}

static void require_rest(struct settler *settler, struct node *past)
{
    struct graph *graph = settler->graph;
    struct signal *now = stand_in(settler, past), *next = stand_in(settler, past->operands[0]);
    struct signal *same = signal_binary(graph, PRIMITIVE_EQUAL, next, now);
    require(graph, &settler->settling->has_settled, past, same);
    require(graph, &settler->settling->is_near_rest, past,
            past->type == TYPE_REAL ? is_near(graph, next, now) : same);
}

struct settling *settle_find(struct flow *flow)
{
    struct settling *settling = NEW(flow->context, struct settling);
    *settling = (struct settling){
        flow, .stand_ins = NEW_ARRAY(flow->context, struct signal *, flow->id_count)};
    struct settler settler = {flow, flow->state->graph, settling,
                              NEW_ARRAY(flow->context, bool, flow->id_count)};
    find_movement(&settler);
    for (size_t i = 0; i < flow->nodes.count; i++) {
        struct node *node = flow->nodes.items[i];
        if (settler.moves[i])
            continue;
        stand_in(&settler, node);
        if (node->kind == NODE_PAST)
            require_rest(&settler, node);
    }
    return settling->has_settled ? settling : NULL;
}
