#include "compiler/schedule/plan/cost.h"

#include <math.h>

const struct costs costs = {
    .operation = 0.4,
    .scan_operation = 0.65,
    .transfer = 0.5,
    .line_access = 1,
    .call = 30,
    .gather = 1.2,
    .transposition = 2.5,
    .loop_entry = 14,
    .state_entry = 1.5,
    .span_entry = 4,
    .load_latency = 6,
    .gather_latency = 20,
    .scan_latency = 30,
    .longest_latency = 120,
    .long_chain = 20,
    .not_overlapped = 0.3,
    .short_turn = 8,
    .brief_body = 0.5,
};

bool node_has_vector_form(const struct node *node)
{
    if (!node_primitive(node))
        return node->kind != NODE_OPERATION;
    const struct node *last = node->operands[node->count - 1];
    bool is_constant = node_is_slow(last) && signal_is_constant(last->signal);
    return node->operands[0]->type != TYPE_WIDE &&
           primitive_has_vector_form(node->signal->is.primitive, node->operands[0]->type,
                                     is_constant ? &last->signal->is.value : NULL);
}

bool node_fits_vectors(const struct node *node)
{
    for (uint32_t i = 0; i < node->count; i++)
        if (node->operands[i]->type == TYPE_WIDE)
            return false;
    return node->type != TYPE_WIDE && node->kind != NODE_STORE;
}

double cost_of_frame(const struct node *node)
{
    switch (node->kind) {
    case NODE_OPERATION:
        return node_primitive(node) ? node_primitive(node)->cost * costs.operation : costs.call;
    case NODE_PAST: return costs.operation / 2;
    case NODE_TAP:
    case NODE_APPEND: return costs.line_access;
    case NODE_CONVOLUTION: return node->signal->count * costs.operation;
    case NODE_DOMAIN: // Its loop is entered anew in each frame.
        return costs.load_latency +
               node->signal->is.value *
                   (costs.load_latency + cost_of_frames(&node->domain->flow->nodes));
    default: return costs.transfer;
    }
}

double cost_of_vector(const struct node *node, int width)
{
    if (!node_has_vector_form(node))
        return (cost_of_frame(node) + 2 * costs.transfer) * width;
    if (node->kind == NODE_READ || (node->kind == NODE_TAP && !node_is_in_memory(node)))
        return costs.gather * width;
    return node->kind == NODE_PAST ? costs.transfer : cost_of_frame(node);
}

double cost_of_frames(const node_list *nodes)
{
    double cost = 0;
    for (size_t i = 0; i < nodes->count; i++)
        cost += cost_of_frame(nodes->items[i]);
    return cost;
}

double cost_latency(const struct node *node)
{
    if (node->kind != NODE_OPERATION)
        return node->kind == NODE_PAST || node->kind == NODE_HOLD ? 0 : costs.load_latency;
    if (!node_primitive(node))
        return 2 * costs.call;
    return node->type == TYPE_INT && node_is(node, PRIMITIVE_ADD) ? 1
                                                                  : node_primitive(node)->latency;
}

double cost_cycle_latency(struct context *context, const struct cycle *cycle)
{
    double *arrivals = NEW_ARRAY(context, double, (size_t)cycle->count), latency = 1;
    for (int i = 0; i < cycle->order; i++) // An older past is there a frame early.
        arrivals[i] = cycle_source(cycle, i) < i ? -costs.load_latency : 0;
    for (int i = cycle->order; i < cycle->count; i++) {
        const struct step *step = &cycle->steps[i];
        arrivals[i] = -INFINITY;
        for (uint32_t j = 0; j < step->node->count; j++)
            if (step->operands[j] != OUTSIDE && node_waits_for(step->node, j))
                arrivals[i] = fmax(arrivals[i], arrivals[step->operands[j]]);
        arrivals[i] += cost_latency(step->node);
    }
    for (int i = 0; i < cycle->order; i++)
        latency = fmax(latency, arrivals[cycle_source(cycle, i)]);
    return fmin(latency, costs.longest_latency);
}

double cost_loop(const struct plan *plan, struct loop *loop)
{
    double entry = costs.loop_entry;
    loop->work = loop->latency = 0;
    for (size_t i = 0; i < loop->parts.count; i++) {
        const struct part *part = loop->parts.items[i];
        loop->work += part->cost;
        if (loop->pace == PACE_FRAME)
            loop->latency = fmax(loop->latency, part->latency);
        for (size_t j = 0; j < part->nodes.count; j++) {
            enum node_kind kind = part->nodes.items[j]->kind;
            entry += kind == NODE_PAST                         ? costs.state_entry
                     : kind == NODE_TAP || kind == NODE_APPEND ? costs.span_entry
                                                               : 0;
        }
        // A cycle takes its input from a row and leaves its output in one.
        loop->work += part->cycle && !part->method ? 2 * costs.transfer : 0;
    }
    loop->work += loop->pace == PACE_VECTOR ? 2 * costs.transfer / plan->width : 0;
    loop->cost = fmax(loop->work, loop->latency);
    return entry;
}
