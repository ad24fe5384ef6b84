// Tarjan's algorithm.
#include "compiler/base/components.h"

void digraph_add_edge(struct context *context, struct digraph *digraph, uint32_t target)
{
    PUSH(context, digraph->targets, target);
}

void digraph_close_vertex(struct context *context, struct digraph *digraph)
{
    PUSH(context, digraph->ends, (uint32_t)digraph->targets.count);
}

struct search {
    struct context *context;
    const struct digraph *digraph;
    struct components found;
    uint32_t *entered; // 0 before the visit, UINT32_MAX once the component is known.
    uint32_t *stack, depth, clock;
};

// Returns the earliest entry time of an unfinished vertex that this one reaches.
static uint32_t visit(struct search *search, uint32_t vertex)
{
    if (search->entered[vertex])
        return search->entered[vertex];
    context_step(search->context);
    uint32_t own = search->entered[vertex] = ++search->clock, earliest = UINT32_MAX;
    uint32_t base = search->depth;
    search->stack[search->depth++] = vertex;
    const uint32_t *ends = search->digraph->ends.items;
    for (uint32_t edge = vertex ? ends[vertex - 1] : 0; edge < ends[vertex]; edge++) {
        uint32_t reached = visit(search, search->digraph->targets.items[edge]);
        earliest = reached < earliest ? reached : earliest;
    }
    if (earliest < own)
        return earliest;
    for (uint32_t i = base; i < search->depth; i++) {
        search->entered[search->stack[i]] = UINT32_MAX;
        search->found.of_vertex[search->stack[i]] = (uint32_t)search->found.list.count;
    }
    search->found.list.items[search->found.list.count++] =
        (struct component){NULL, search->depth - base, earliest == own};
    search->depth = base;
    return UINT32_MAX;
}

struct components components_find(struct context *context, const struct digraph *digraph)
{
    uint32_t count = (uint32_t)digraph->ends.count;
    struct search search = {context, digraph, .entered = NEW_ARRAY(context, uint32_t, count),
                            .stack = NEW_ARRAY(context, uint32_t, count)};
    struct components *found = &search.found;
    found->of_vertex = NEW_ARRAY(context, uint32_t, count);
    found->list.items = NEW_ARRAY(context, struct component, count);
    found->list.capacity = count;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        visit(&search, vertex);

    // The search is over, so its arrays can hold the vertices and each component's next place.
    uint32_t *vertices = search.stack, *next = search.entered, start = 0;
    for (size_t i = 0; i < found->list.count; start += found->list.items[i++].count) {
        next[i] = start;
        found->list.items[i].vertices = vertices + start;
    }
    for (uint32_t vertex = 0; vertex < count; vertex++)
        vertices[next[found->of_vertex[vertex]]++] = vertex;
    context_discard(context, next, count * sizeof *next);
    DISCARD(context, digraph->targets);
    DISCARD(context, digraph->ends);
    return *found;
}
