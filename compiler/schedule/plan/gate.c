// What lies behind a gate gets a region, which is skipped whole while the gate is closed.
//
// That would keep equal strips with a switch each from sharing lanes. So such regions are wrapped
// in one more, whose first body runs them together while enough of them are on.
#include "compiler/schedule/plan/draft.h"

#include <math.h>

enum {
    FEWEST_TOGETHER = 3,
    DEEPEST_GATE = 16 // Each level plans all inside it anew, and C compilers limit nesting.
};
static const double WORTH_A_BODY = 0.85; // The share of the time that running together may take.

// The outermost gate, inside the draft's, that all of the part lies behind.
static const struct guard *gate_around(const struct draft *draft, const struct part *part)
{
    const struct guard *gate = node_gate(part->nodes.items[0]);
    for (size_t i = 1; gate && i < part->nodes.count; i++)
        gate = guard_common(gate, node_gate(part->nodes.items[i]));
    while (gate && gate != draft->gate && gate->outer != draft->gate)
        gate = gate->outer;
    return gate == draft->gate ? NULL : gate;
}

// Equal for regions with equal operations, and 0 if they hold no cycle.
static uintptr_t shape_of(const part_list *parts)
{
    uintptr_t shape = 0;
    bool has_cycle = false;
    for (size_t i = 0; i < parts->count; i++) {
        has_cycle |= parts->items[i]->cycle != NULL;
        for (size_t j = 0; parts->items[i]->cycle && j < parts->items[i]->nodes.count; j++) {
            const struct node *node = parts->items[i]->nodes.items[j];
            const int fields[] = {(int)node->kind, node->signal->is.primitive};
            shape += map_hash(fields, sizeof fields);
        }
    }
    return has_cycle ? shape | 1 : 0;
}

static struct part *enclose(struct draft *draft, const part_list *parts)
{
    struct region *region = NEW(draft->context, struct region);
    region->gate = gate_around(draft, parts->items[0]);
    region->nodes = nodes_of(draft->context, parts);
    PUSH(draft->context, region->bodies, body_new(draft->context, "while its gate is open"));
    region->bodies.items[0]->ignores_gates = region->gate->depth >= DEEPEST_GATE;
    draft_plan_inner(draft, region->bodies.items[0], &region->nodes, region->gate);
    return draft_enclose(draft, parts, region);
}

static void try_together(struct draft *draft, const part_list *strips)
{
    struct context *context = draft->context;
    struct graph *graph = draft->flow->state->graph;
    struct body *together = body_new(context, "together, while enough of the gates are open"),
                *apart = body_new(context, "one by one");
    struct signal *open = signal_constant(graph, TYPE_INT, 0);
    for (size_t i = 0; i < strips->count; i++) {
        const struct region *region = strips->items[i]->detail;
        struct loop loop = {PACE_ALONE, .parts = {&strips->items[i], 1, 1}};
        cost_loop(draft->plan, &loop);
        PUSH(context, apart->loops, loop);
        apart->cost += loop.cost;
        open = signal_binary(graph, PRIMITIVE_ADD, open, region->gate->selector);
    }
    node_list nodes = nodes_of(context, strips);
    together->ignores_gates = true;
    draft_plan_inner(draft, together, &nodes, draft->gate);
    double enough = floor((double)strips->count * together->cost / apart->cost) + 1;
    if (together->cost > WORTH_A_BODY * apart->cost || enough > (double)strips->count) {
        draft_give_back(draft, strips);
        return;
    }
    together->precondition = signal_binary(graph, PRIMITIVE_GREATER_EQUAL, open,
                                           signal_constant(graph, TYPE_INT, fmax(2, enough)));
    struct region *region = NEW(context, struct region);
    PUSH(context, region->bodies, together);
    PUSH(context, region->bodies, apart);
    draft_enclose(draft, strips, region);
}

// Regions of one shape can be taken together where none of them needs another.
static void group_strips(struct draft *draft, const part_list *regions, const uintptr_t *shapes)
{
    uintptr_t *keys = NEW_ARRAY(draft->context, uintptr_t, draft->parts.count);
    for (size_t i = 0; i < regions->count; i++)
        keys[regions->items[i]->place] = shapes[i];
    group_list groups = draft_group_independent(draft, keys);
    for (size_t i = 0; i < groups.count; i++)
        if (groups.items[i].count >= FEWEST_TOGETHER)
            try_together(draft, &groups.items[i]);
    draft_order(draft);
}

void gate_into_regions(struct draft *draft)
{
    struct context *context = draft->context;
    uintptr_t *keys = NEW_ARRAY(context, uintptr_t, draft->parts.count), any = 0;
    for (size_t i = 0; !draft->body->ignores_gates && i < draft->parts.count; i++)
        any |= keys[i] = (uintptr_t)gate_around(draft, draft->parts.items[i]);
    if (!any)
        return;
    group_list groups = draft_group(draft, keys);
    uintptr_t *shapes = NEW_ARRAY(context, uintptr_t, groups.count);
    part_list regions = {0};
    for (size_t i = 0; i < groups.count; i++) {
        shapes[i] = shape_of(&groups.items[i]);
        struct part *region = enclose(draft, &groups.items[i]);
        PUSH(context, regions, region);
    }
    draft_order(draft);
    group_strips(draft, &regions, shapes);
}
