// Orders the nodes of a feedback cycle into equations, and finds how linear they are.
#include "compiler/schedule/flow/cycle.h"

struct sorter {
    struct flow *flow;
    struct cycle *cycle;
    struct map places; // By a node's id: its step.
};

static bool is_inside(const struct sorter *sorter, const struct node *node)
{
    return sorter->flow->cycles[node->id] == sorter->cycle;
}

static void add(struct sorter *sorter, struct node *node)
{
    struct context *context = sorter->flow->context;
    void **slot = map_slot(context, &sorter->places, &node->id, sizeof node->id);
    if (*slot)
        return;
    context_step(context);
    *slot = sorter; // Under way: a chain of pasts may close on itself.
    for (uint32_t i = 0; i < node->count; i++) {
        struct node *operand = node->operands[i];
        bool comes_first =
            node->kind == NODE_PAST ? operand->kind == NODE_PAST : node_waits_for(node, i);
        if (comes_first && is_inside(sorter, operand))
            add(sorter, operand);
    }
    struct step *step = *slot = &sorter->cycle->steps[sorter->cycle->count++];
    step->node = node;
}

bool step_is_linear(const struct step *step)
{
    const struct node *node = step->node;
    if (node_is(node, PRIMITIVE_MULTIPLY))
        return step->operands[0] == OUTSIDE || step->operands[1] == OUTSIDE;
    if (node_is(node, PRIMITIVE_DIVIDE))
        return step->operands[1] == OUTSIDE;
    if (node_is(node, PRIMITIVE_SELECT2))
        return step->operands[0] == OUTSIDE;
    return node_is_sum(node);
}

static void classify(struct cycle *cycle, int index)
{
    const struct step *step = &cycle->steps[index];
    const struct node *node = step->node;
    bool has_inner_operand = false;
    for (uint32_t i = 0; i < node->count; i++)
        has_inner_operand |= step->operands[i] != OUTSIDE;
    if (!has_inner_operand) {   // It lies in the cycle only because its condition does.
        cycle->non_linear += 2; // Some methods can cope with one such step, but not this.
    } else if (!step_is_linear(step)) {
        cycle->non_linear++;
        cycle->non_linear_step = index;
    } else if (!node_is_sum(node)) {
        cycle->is_varying |= !node_is_slow(node->operands[step_outer_operand(step)]);
        cycle->has_select |= node_is(node, PRIMITIVE_SELECT2);
    }
}

struct cycle *cycle_new(struct flow *flow, const node_list *nodes)
{
    struct cycle *cycle = NEW(flow->context, struct cycle);
    struct sorter sorter = {flow, .cycle = cycle};
    cycle->steps = NEW_ARRAY(flow->context, struct step, nodes->count);
    for (size_t i = 0; i < nodes->count; i++)
        flow->cycles[nodes->items[i]->id] = cycle;
    cycle->flow = flow;
    for (size_t i = 0; i < nodes->count; i++)
        if (nodes->items[i]->kind == NODE_PAST)
            add(&sorter, nodes->items[i]);
    cycle->order = cycle->count;
    for (size_t i = 0; i < nodes->count; i++)
        add(&sorter, nodes->items[i]);

    cycle->is_direct_form = cycle->order > 0;
    for (int i = 0; i < cycle->count; i++) {
        struct step *step = &cycle->steps[i];
        step->operands = NEW_ARRAY(flow->context, int, step->node->count);
        for (uint32_t j = 0; j < step->node->count; j++) {
            const struct node *operand = step->node->operands[j];
            const struct step *inner = map_find(&sorter.places, &operand->id, sizeof operand->id);
            step->operands[j] = inner ? (int)(inner - cycle->steps) : OUTSIDE;
        }
        if (i >= cycle->order)
            classify(cycle, i);
        else
            cycle->is_direct_form &=
                i ? step->operands[0] == i - 1 : step->operands[0] >= cycle->order;
    }
    return cycle;
}
