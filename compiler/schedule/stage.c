// Divides a flow into the loops of a chunk.
//
// Time is counted in levels. A level is some vector loops and then one frame-by-frame loop, in
// which all cycles that are ready run together, so that their latencies overlap. A cycle that is
// only a few operations behind the last such loop joins it, and takes those operations along.
#include "compiler/schedule/planner.h"

#include <math.h>

// A processor overlaps the turns of a vector loop only while each is a short chain of operations.
// So a slow operation on a value that took this many cycles starts a new loop.
static const double LONG_CHAIN = 20, SLOW_OPERATION = 20;

enum { LEVEL = 1 << 20 }; // Times in a level. The last is that of the frame-by-frame loop.

// The loops that may settle come before time 0.
enum { SETTLING = -LEVEL / 2 };

struct stager {
    struct flow *flow;
    const bool *settles; // By id, or NULL.

    int64_t *times; // By id.
    double *chains; // By id: how many cycles into its vector loop's turn a node is ready.
    int64_t last;
};

static bool is_by_frame(int64_t time)
{
    return time % LEVEL == LEVEL - 1;
}

static bool runs_by_frame(const struct flow *flow, const struct component *component)
{
    const struct node *first = flow_member(flow, component, 0);
    return component->is_cycle || (first->kind == NODE_BANK && !node_is_cascade(first));
}

static double latency_of(const struct flow *flow, const struct component *component)
{
    return component->is_cycle ? cost_latency(flow, component)
                               : flow_member(flow, component, 0)->bank->latency;
}

static int64_t vector_time(struct stager *stager, struct node *node)
{
    int64_t time = stager->settles && stager->settles[node->id] ? SETTLING : 0;
    struct node *needed = NULL;
    for (uint32_t i = 0; (needed = node_dependency(node, i)); i++) {
        int64_t ready = stager->times[needed->id];
        // A vector loop reads a ring only when all of the chunk is in it.
        ready += is_by_frame(ready) || needed == node->after;
        time = needed != node && ready > time ? ready : time;
    }
    double chain = 0, latency = cost_vector_latency(node);
    for (uint32_t i = 0; (needed = node_dependency(node, i)); i++)
        if (stager->times[needed->id] == time)
            chain = fmax(chain, stager->chains[needed->id]);
    bool starts_loop = chain >= LONG_CHAIN && latency >= SLOW_OPERATION;
    stager->chains[node->id] = latency + (starts_loop ? 0 : chain);
    return time + starts_loop;
}

struct bridge {
    int64_t time; // Of the loop to be joined.
    double budget;
    uint32_t mark;
    node_list nodes;
};

static bool can_run_by_frame(const struct node *node)
{
    return node->kind == NODE_VALUE || node->kind == NODE_COPY || node->kind == NODE_PAST ||
           node->kind == NODE_READ || node->kind == NODE_TAP || node->kind == NODE_WRITE;
}

// Gathers what the node needs from after the bridge's time. Fails if that is too much.
static bool build_bridge(struct stager *stager, struct bridge *bridge, struct node *node)
{
    struct node *needed = NULL;
    for (uint32_t i = 0; (needed = node_dependency(node, i)); i++) {
        if (stager->times[needed->id] <= bridge->time || needed->mark == bridge->mark)
            continue;
        context_step(stager->flow->planner->context);
        needed->mark = bridge->mark;
        bridge->budget -= cost_plain(needed);
        PUSH(stager->flow->planner->context, bridge->nodes, needed);
        if (bridge->budget < 0 || !can_run_by_frame(needed) ||
            !build_bridge(stager, bridge, needed))
            return false;
    }
    return true;
}

static int64_t frame_time(struct stager *stager, const struct component *component)
{
    struct flow *flow = stager->flow;
    int64_t ready = 0;
    for (uint32_t i = 0; i < component->count; i++) {
        struct node *node = flow_member(flow, component, i), *needed = NULL;
        for (uint32_t j = 0; (needed = node_dependency(node, j)); j++)
            ready = stager->times[needed->id] > ready ? stager->times[needed->id] : ready;
    }
    int64_t start = ready - ready % LEVEL;
    struct bridge bridge = {start - 1, latency_of(flow, component) + 2,
                            .mark = ++flow->planner->scheduler->marks};
    bool joins = start && !is_by_frame(ready);
    for (uint32_t i = 0; joins && i < component->count; i++)
        joins = build_bridge(stager, &bridge, flow_member(flow, component, i));
    if (!joins)
        return start + LEVEL - 1;
    for (size_t i = 0; i < bridge.nodes.count; i++)
        stager->times[bridge.nodes.items[i]->id] = bridge.time;
    return bridge.time;
}

static void time_early(struct stager *stager)
{
    struct flow *flow = stager->flow;
    for (size_t i = 0; i < flow->components.list.count; i++) {
        const struct component *component = &flow->components.list.items[i];
        int64_t time = runs_by_frame(flow, component)
                           ? frame_time(stager, component)
                           : vector_time(stager, flow_member(flow, component, 0));
        for (uint32_t j = 0; j < component->count; j++)
            stager->times[component->vertices[j]] = time;
        stager->last = time > stager->last ? time : stager->last;
    }
    // The outputs may be the inputs, so none is written before every input has been read.
    stager->last += is_by_frame(stager->last);
    for (size_t i = 0; flow->planner->program->inputs && i < flow->sinks.count; i++)
        if (flow->sinks.items[i]->kind == NODE_OUTPUT)
            stager->times[flow->sinks.items[i]->id] = stager->last;
}

// What is quick and waits for nothing moves to just before its first use, which saves its buffer.
static void time_late(struct stager *stager)
{
    struct flow *flow = stager->flow;
    struct context *context = flow->planner->context;
    int64_t *wanted = NEW_ARRAY(context, int64_t, flow->nodes.count);
    int64_t *last_vector = NEW_ARRAY(context, int64_t, (size_t)(stager->last / LEVEL + 1));
    for (size_t i = 0; i < flow->nodes.count; i++) {
        int64_t time = stager->times[i];
        wanted[i] = INT64_MAX;
        if (!is_by_frame(time) && !node_is_view(flow->nodes.items[i]) &&
            time % LEVEL > last_vector[time / LEVEL])
            last_vector[time / LEVEL] = time % LEVEL;
    }
    for (size_t i = flow->components.list.count; i-- > 0;) {
        const struct component *component = &flow->components.list.items[i];
        for (uint32_t j = 0; j < component->count; j++) {
            struct node *node = flow_member(flow, component, j), *needed = NULL;
            int64_t *time = &stager->times[node->id];
            if (!*time && node->kind != NODE_WRITE && stager->chains[node->id] < LONG_CHAIN &&
                wanted[node->id] != INT64_MAX)
                *time = wanted[node->id];
            int64_t due =
                is_by_frame(*time) ? *time + 1 - LEVEL + last_vector[*time / LEVEL] : *time;
            for (uint32_t k = 0; (needed = node_dependency(node, k)); k++)
                wanted[needed->id] = due < wanted[needed->id] ? due : wanted[needed->id];
        }
    }
}

struct placement {
    int64_t time;
    struct node *node;
};

// Cascades have a loop of their own, after the vector loop of their time.
static int by_time(const void *left, const void *right)
{
    const struct placement *a = left, *b = right;
    if (a->time != b->time)
        return a->time > b->time ? 1 : -1;
    return node_is_cascade(a->node) - node_is_cascade(b->node);
}

// A column's rows exist if a live node reads them.
static void note_export(struct context *context, const struct node *node)
{
    if (node->kind != NODE_LANE && node->kind != NODE_TOTAL)
        return;
    const struct bank *bank = node->after->bank;
    struct buffer **buffer =
        node->kind == NODE_LANE ? &node->column->buffer : &node->column->totals;
    if (!*buffer) {
        *buffer = NEW(context, struct buffer);
        **buffer = (struct buffer){node->type, .rows = node->kind == NODE_TOTAL ? WIDEST_VECTOR
                                                       : bank->handover         ? 1
                                                                                : bank->padded};
    }
}

static void place(struct flow *flow, struct loop *loop, struct node *node)
{
    const struct component *component = flow_component(flow, node);
    node->loop = loop;
    if (node->kind == NODE_BANK && bank_lag(node->bank) > loop->lag)
        loop->lag = bank_lag(node->bank);
    bool is_first = true;
    for (uint32_t i = 0; is_first && flow_member(flow, component, i) != node; i++)
        is_first = node_is_view(flow_member(flow, component, i));
    if (is_first && (component->is_cycle || node->kind == NODE_BANK)) {
        loop->cycles += component->is_cycle;
        loop->latency = fmax(loop->latency, latency_of(flow, component));
    }
}

void flow_stage(struct flow *flow)
{
    struct planner *planner = flow->planner;
    struct stager stager = {flow, flow_find_settling(flow),
                            NEW_ARRAY(planner->context, int64_t, flow->nodes.count),
                            .chains = NEW_ARRAY(planner->context, double, flow->nodes.count)};
    time_early(&stager);
    time_late(&stager);
    ARRAY(struct placement) placements = {0};
    for (size_t i = 0; i < flow->nodes.count; i++) {
        struct node *node = flow->nodes.items[i];
        note_export(planner->context, node);
        if (!node_is_view(node) && node->kind != NODE_RESULT)
            PUSH(planner->context, placements, (struct placement){stager.times[i], node});
    }
    SORT(planner->context, placements, by_time);
    for (size_t start = 0, end = 0; start < placements.count; start = end) {
        const struct placement *first = &placements.items[start];
        struct loop *loop = NEW(planner->context, struct loop);
        loop->kind = is_by_frame(first->time)       ? LOOP_FRAMES
                     : node_is_cascade(first->node) ? LOOP_SKEWED
                                                    : LOOP_VECTOR;
        loop->settles = first->time < 0;
        node_list placed = {0};
        for (; end < placements.count && !by_time(first, &placements.items[end]); end++) {
            place(flow, loop, placements.items[end].node);
            PUSH(planner->context, placed, placements.items[end].node);
        }
        loop_assemble(planner, loop, &placed, (int)planner->plan->chunk_loops.count);
        PUSH(planner->context, planner->plan->chunk_loops, loop);
    }
}
