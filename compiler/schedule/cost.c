// The cost model: rough processor cycles a frame on a current x86 or ARM core. It only has to rank
// alternatives that differ by a good margin.
#include "compiler/schedule/planner.h"

#include <math.h>

static const double OPERATION = 0.4; // Two or three simple operations start in a cycle.
static const double CALL = 30;       // A foreign function.
static const double GATHER = 1.3;    // For each value.
static const double LOOP_ENTRY = 14; // Mostly the mispredicted exit.
static const double LONGEST_CHAIN = 120, SHORT_TURN = 8;

static const struct primitive_info *primitive_of(const struct node *node)
{
    return node->signal->is.kind == SIGNAL_OPERATION ? &primitives[node->signal->is.primitive]
                                                     : NULL;
}

bool node_lacks_vector_form(const struct node *node)
{
    const struct primitive_info *info = primitive_of(node);
    if (!info)
        return true;
    if (node_is(node, PRIMITIVE_MODULO)) { // The C compiler turns a constant divisor into products.
        const struct node *divisor =
            node->operands[1]->kind == NODE_SHARED ? node->operands[1]->after : node->operands[1];
        return divisor->rate != RATE_CONSTANT || divisor->signal->is.value < 1;
    }
    return !node_is(node, PRIMITIVE_SELECT2) &&
           !(node->operands[0]->type == TYPE_INT ? info->c.vector_integer : info->c.vector_real);
}

static double cost_of_value(const struct node *node)
{
    const struct primitive_info *info = primitive_of(node);
    return info ? info->cost * OPERATION : node->signal->is.kind == SIGNAL_FOREIGN ? CALL : 4;
}

double cost_plain(const struct node *node)
{
    switch (node->kind) {
    case NODE_VALUE:
        return cost_of_value(node) * (cost_of_value(node) > 4 ? 1.6 : 1); // A call spills.
    case NODE_COPY: return 0;
    case NODE_PAST: return OPERATION / 2;
    case NODE_TAP:
    case NODE_WRITE: return 2.5 * OPERATION;
    default: return OPERATION;
    }
}

static double cost_of_vector(const struct node *node)
{
    static const double ahead[] = {
        [RECURRENCE_FIRST_ORDER] = 4.5, [RECURRENCE_SECOND_ORDER] = 7, [RECURRENCE_COUPLED] = 14};
    switch (node->kind) {
    case NODE_VALUE:
        return node_lacks_vector_form(node) ? (cost_plain(node) + 1) * WIDEST_VECTOR
                                            : cost_of_value(node) * 1.2;
    case NODE_READ: return GATHER * WIDEST_VECTOR;
    case NODE_TAP: return node_is_view(node) ? 1 : GATHER * WIDEST_VECTOR + 1;
    case NODE_AHEAD: return ahead[node->ahead->recurrence];
    case NODE_TOTAL: return WIDEST_VECTOR * OPERATION;
    case NODE_COPY:
    case NODE_RESULT:
    case NODE_COEFFICIENTS: return 0;
    case NODE_PAST: return node->lanes ? OPERATION / 2 : 1;
    case NODE_SHARED: return OPERATION / 4;
    default: return 0.7;
    }
}

double cost_vector(const struct node *node)
{
    return cost_of_vector(node) / WIDEST_VECTOR;
}

double cost_vector_latency(const struct node *node)
{
    if (node->kind == NODE_VALUE)
        return primitive_of(node)
                   ? primitive_of(node)->latency / (primitive_of(node)->latency < 6 ? 2.0 : 1)
                   : CALL;
    if (node->kind == NODE_AHEAD) // A slow drive is filtered before the loop.
        return node->operands[0]->rate == RATE_AUDIO ? 30 : 8;
    bool is_gather = node->kind == NODE_READ || (node->kind == NODE_TAP && !node_is_view(node));
    return is_gather || node->kind == NODE_BANK ? 20 : 0;
}

double cost_transposition(void)
{
    return 2.5;
}

double cost_of_cycle(const struct flow *flow, const struct component *cycle)
{
    double cost = 0;
    for (uint32_t i = 0; i < cycle->count; i++)
        cost += cost_plain(flow_member(flow, cycle, i));
    return cost;
}

struct timing {
    const struct flow *flow;
    const struct component *cycle;
    struct map known;
};

// How long after the start of a frame the node is ready, counting only paths from the cycle's
// pasts.
static double arrival(struct timing *timing, const struct node *node)
{
    struct context *context = timing->flow->planner->context;
    if (!flow_in_cycle(timing->flow, timing->cycle, node) || node->kind == NODE_TAP)
        return -INFINITY;
    if (node->kind == NODE_PAST)
        return node->index == 1 ? 0 : -3;
    void **slot = map_slot(context, &timing->known, &node->id, sizeof node->id);
    if (!*slot) {
        context_step(context);
        double time = -INFINITY;
        for (uint32_t i = 0; i < node->count; i++)
            time = fmax(time, arrival(timing, node->operands[i]));
        const struct primitive_info *info = node->kind == NODE_VALUE ? primitive_of(node) : NULL;
        if (info)
            time += node->type == TYPE_INT && node_is(node, PRIMITIVE_ADD) ? 1 : info->latency;
        else if (node->kind != NODE_COPY)
            time += node->kind == NODE_VALUE ? 2 * CALL : 6;
        *slot = context_copy(context, &time, sizeof time);
    }
    return *(const double *)*slot;
}

double cost_latency(const struct flow *flow, const struct component *cycle)
{
    struct timing timing = {flow, .cycle = cycle};
    double latency = 1;
    for (uint32_t i = 0; i < cycle->count; i++) {
        const struct node *node = flow_member(flow, cycle, i);
        if (node->kind == NODE_PAST)
            latency = fmax(latency, arrival(&timing, node->operands[0]) / node->index);
    }
    // The longest path is a loop only in a small cycle; in a large one, stages overlap.
    return fmin(latency, LONGEST_CHAIN);
}

static double cost_of_bank(const struct bank *bank)
{
    double cost = 0, totals = 0;
    for (size_t i = 0; i < bank->body.steps.count; i++) {
        const struct node *column = bank->body.steps.items[i].node;
        cost += cost_of_vector(column) +
                (column->buffer && !bank->handover ? cost_transposition() - 1 : 0);
        totals += column->totals ? cost_transposition() : 0;
    }
    return cost * bank->padded / WIDEST_VECTOR + totals;
}

double cost_loop(struct loop *loop)
{
    bool is_vector = loop->kind == LOOP_VECTOR;
    double entry = LOOP_ENTRY + 1.5 * (double)loop->histories.count + 4 * (double)loop->spans.count;

    double transfer = is_vector ? 0.7 / WIDEST_VECTOR : OPERATION;
    loop->cost = 0;
    for (size_t i = 0; i < loop->steps.count; i++) {
        const struct step *step = &loop->steps.items[i];
        const struct node *node = step->node;
        loop->cost += node->buffer ? transfer : 0;
        if (node->rate != RATE_AUDIO)
            entry += OPERATION;
        else if (node->kind == NODE_BANK)
            loop->cost += cost_of_bank(node->bank);
        else if (!step->is_loaded)
            loop->cost += is_vector ? cost_vector(node) : cost_plain(node);
        entry += is_vector && node->kind == NODE_WRITE ? 3 : 0;
    }
    loop->cost = fmax(loop->cost, loop->latency);
    loop->is_short = is_vector && !loop->settles && loop->cost * WIDEST_VECTOR < SHORT_TURN;
    return entry + loop->lag * loop->cost;
}
