// The strongly connected components of a directed graph on the numbers 0 to count - 1.
#ifndef URFAUST_BASE_COMPONENTS_H
#define URFAUST_BASE_COMPONENTS_H

#include "compiler/base/context.h"

// Add each vertex's edges, then close the vertex, in the order of their numbers.
struct digraph {
    ARRAY(uint32_t) targets, ends;
};

void digraph_add_edge(struct context *context, struct digraph *digraph, uint32_t target);
void digraph_close_vertex(struct context *context, struct digraph *digraph);

struct component {
    const uint32_t *vertices; // In rising order.
    uint32_t count;
    bool is_cycle;
};

struct components {
    ARRAY(struct component) list; // A component comes after all those that it has edges to.
    uint32_t *of_vertex;
};

// Uses the digraph up.
struct components components_find(struct context *context, const struct digraph *digraph);

#endif
