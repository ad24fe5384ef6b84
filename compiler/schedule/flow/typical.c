// Guesses at a-rate values, for choosing between methods. A smoothed control is taken to have
// arrived, and a signal that cannot be foreseen to be moderate.
#include "compiler/schedule/flow/cycle.h"

#include <math.h>

static const double MODERATE = 0.3;
enum { FARTHEST_SEARCH = 64 };

static void remember(struct flow *flow, const struct node *node, enum setting setting, double value)
{
    if (!flow->typical[node->id])
        flow->typical[node->id] = NEW_ARRAY(flow->context, double, SETTING_COUNT);
    flow->typical[node->id][setting] = value;
}

static double unforeseen(const struct node *node)
{
    return node->type == TYPE_INT ? 1 : MODERATE;
}

static void guess_cycle(struct flow *flow, const struct cycle *cycle, enum setting setting)
{
    if (cycle->non_linear || cycle->order != 1)
        return;
    int source = cycle_source(cycle, 0);
    double pole = linear_values(flow, cycle, &(double){1}, false, setting)[source];
    double rest = linear_values(flow, cycle, &(double){0}, true, setting)[source] / (1 - pole);
    const double *values = linear_values(flow, cycle, &rest, true, setting);
    for (int i = 0; fabs(pole) < 1 && i < cycle->count; i++)
        remember(flow, cycle->steps[i].node, setting, values[i]);
}

static double guess_exit(const struct node *exit, enum setting setting)
{
    struct flow *inner = exit->operands[0]->domain->flow;
    if (!inner->typical)
        flow_find_users(inner);
    return typical_value(inner, inner->sinks.items[exit->channel]->operands[0], setting);
}

static double guess(struct flow *flow, const struct node *node, enum setting setting)
{
    if (node->kind == NODE_PAST || node->kind == NODE_HOLD)
        return typical_value(flow, node->operands[0], setting);
    if (node->kind == NODE_EXIT)
        return guess_exit(node, setting);
    if (node->signal->is.kind == SIGNAL_INPUT && node->signal->is.typical)
        return node->signal->is.typical[setting];
    if (!node_primitive(node))
        return unforeseen(node);
    struct number operands[3] = {{0}}, result;
    for (uint32_t i = 0; i < node->count; i++)
        operands[i] = (struct number){typical_value(flow, node->operands[i], setting),
                                      node->operands[i]->type == TYPE_INT};
    return primitive_fold(node->signal->is.primitive, operands, &result) ? result.value : NAN;
}

double typical_value(struct flow *flow, const struct node *node, enum setting setting)
{
    if (node_is_slow(node))
        return signal_estimate(flow->state->graph, flow->state->estimates, node->signal, setting);
    if (flow->typical[node->id])
        return flow->typical[node->id][setting];
    context_step(flow->context);
    // A domain and its exits are kept together as a cycle.
    const struct cycle *cycle = node->kind == NODE_EXIT ? NULL : flow->cycles[node->id];
    for (int each = 0; each < SETTING_COUNT; each++) {
        remember(flow, node, (enum setting)each, unforeseen(node));
        if (cycle)
            guess_cycle(flow, cycle, (enum setting)each);
        else
            remember(flow, node, (enum setting)each, guess(flow, node, (enum setting)each));
    }
    return flow->typical[node->id][setting];
}

static bool leads_to_decision(const struct flow *flow, const struct node *node, int *steps_left)
{
    const struct user_list *users = &flow->users[node->id];
    for (uint32_t i = 0; i < users->count && --*steps_left > 0; i++) {
        const struct node *user = users->items[i];
        const struct cycle *cycle = flow->cycles[user->id];
        bool is_operation = user->kind == NODE_OPERATION;
        if (is_operation && signal_is_discontinuous(user->signal))
            return true;
        // Beyond the edge of a domain, anything may.
        if (user->kind == NODE_DOMAIN || (user->kind == NODE_OUTPUT && flow->domain))
            return true;
        bool passes_on = is_operation ? signal_keeps_exact(user->signal)
                                      : user->kind == NODE_PAST || user->kind == NODE_HOLD;
        // Going round a cycle would find nothing new.
        if (passes_on && !(cycle && user->id <= node->id) &&
            leads_to_decision(flow, user, steps_left))
            return true;
    }
    return false;
}

bool node_decides(const struct flow *flow, const struct node *node)
{
    return leads_to_decision(flow, node, &(int){FARTHEST_SEARCH});
}
