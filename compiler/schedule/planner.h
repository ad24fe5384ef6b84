// What the scheduler's passes share.
//
// A flow is the a-rate part of a program as a graph of nodes, which the passes may change in place.
// The plain loop and the chunk loops each get a flow of their own; slow nodes, rings and tables
// belong to the plan, and both flows share them.
#ifndef URFAUST_SCHEDULE_PLANNER_H
#define URFAUST_SCHEDULE_PLANNER_H

#include "compiler/schedule/plan.h"

struct scheduler {
    struct context *context;
    struct graph *graph;
    struct schedule *schedule;
    struct map tables, fillers, estimates;
    uint32_t marks;
    double state_bytes;
};

struct planner {
    struct scheduler *scheduler;
    struct context *context;
    struct graph *graph;
    const struct program *program;
    struct plan *plan;
    struct map slow_nodes, rings, written_tables;
    node_list slow_sinks;
};

struct flow {
    struct planner *planner;
    struct map known; // Nodes by signal.
    struct map writes;
    node_list sinks;
    struct signal *limit; // See the plan's.
    int longest_chunk;
    bool has_doubtful_taps; // Feedback delays that are short at rest, but can be made long.

    // As of the latest flow_survey, by a node's id:
    node_list nodes;
    struct components components;
};

// schedule.c
struct table *schedule_table(struct planner *planner, const struct signal *table_or_write);

// flow.c
void flow_find_rings(struct planner *planner);
struct flow *flow_build(struct planner *planner);
struct node *flow_node(struct flow *flow, const struct signal *signal);
struct node *node_new(struct context *context, enum node_kind kind, enum type type, uint32_t count);
// Gives a node another meaning with the same value.
void node_become(struct context *context, struct node *node, enum node_kind kind,
                 struct node *operand);
// Lists the live a-rate nodes and finds their cycles.
void flow_survey(struct flow *flow);
// The a-rate nodes that one needs within a chunk, for `index` from 0 until NULL comes back. Places
// that hold nothing give the node itself.
struct node *node_dependency(struct node *node, uint32_t index);

static inline struct node *flow_member(const struct flow *flow, const struct component *cycle,
                                       uint32_t index)
{
    return flow->nodes.items[cycle->vertices[index]];
}

static inline const struct component *flow_component(const struct flow *flow,
                                                     const struct node *node)
{
    return &flow->components.list.items[flow->components.of_vertex[node->id]];
}

// Nodes made since the survey lie in no cycle.
static inline bool flow_in_cycle(const struct flow *flow, const struct component *cycle,
                                 const struct node *node)
{
    return node->id < flow->nodes.count && flow->nodes.items[node->id] == node &&
           flow_component(flow, node) == cycle;
}

static inline bool node_is(const struct node *node, enum primitive primitive)
{
    return node->kind == NODE_VALUE && signal_is(node->signal, primitive);
}

// cut.c: lets long delays break cycles, and bounds the chunk by them.
void flow_cut(struct flow *flow, bool cut_doubtful);
// Lowers the flow's limit to this slow int.
void flow_limit(struct flow *flow, struct signal *frames);

// ahead.c
// What a cycle would cost with look-ahead, or 0 if it is not fit for it.
double ahead_cost(struct flow *flow, const struct component *cycle);
void flow_look_ahead(struct flow *flow);

// bank.c
void flow_form_banks(struct flow *flow);

// cascade.c
void flow_form_cascades(struct flow *flow);

// settle.c: by id, the nodes that follow from smoothed controls alone; or NULL if they are too few.
bool *flow_find_settling(struct flow *flow);

// stage.c: divides the flow into the plan's chunk loops.
void flow_stage(struct flow *flow);

// loop.c: orders what is placed in a loop into steps, with all that it takes from elsewhere.
// `number` is the loop's place in the chunk.
void loop_assemble(struct planner *planner, struct loop *loop, const node_list *placed, int number);
// Tells the plain loop where the chunk loops keep their histories.
void loop_link_histories(struct planner *planner);
// A node that every loop works out for itself, so that it needs no buffer.
bool node_is_view(const struct node *node);

// memory.c: chooses the chunk, and gives buffers their rows and rings their sizes.
void memory_place_buffers(struct planner *planner, int longest_chunk);
void memory_size_rings(struct planner *planner);
void memory_claim(struct scheduler *scheduler, const struct signal *owner, int cells);

// slow.c: the init and k-rate loops for all that the a-rate loops use.
void slow_plan(struct planner *planner);

// cost.c: estimates in processor cycles a frame, for vectors of the widest kind.
double cost_plain(const struct node *node);
double cost_vector(const struct node *node);
double cost_vector_latency(const struct node *node);
double cost_latency(const struct flow *flow, const struct component *cycle);
double cost_of_cycle(const struct flow *flow, const struct component *cycle);
// Of taking one column into or out of lanes, for each vector of lanes.
double cost_transposition(void);
// Sets the loop's cost and `is_short`, and returns what entering it costs once a chunk.
double cost_loop(struct loop *loop);

#endif
