// Builds a flow from signals. This is where a delay becomes a history or a ring.
#include "compiler/schedule/planner.h"

enum { LONGEST_HISTORY = 2, LONGEST_HISTORY_CHAIN = 4 };

struct node *node_new(struct context *context, enum node_kind kind, enum type type, uint32_t count)
{
    struct node *node = NEW(context, struct node);
    *node = (struct node){kind,           type,
                          RATE_AUDIO,     .id = UINT32_MAX,
                          .count = count, .operands = NEW_ARRAY(context, struct node *, count)};
    return node;
}

void node_become(struct context *context, struct node *node, enum node_kind kind,
                 struct node *operand)
{
    node->kind = kind;
    node->count = operand != NULL;
    node->operands = context_copy(context, &operand, sizeof(struct node *));
}

static struct ring *ring_of(struct planner *planner, const struct signal *source)
{
    void **slot = map_slot(planner->context, &planner->rings, &source->id, sizeof source->id);
    if (!*slot) {
        struct ring *ring = *slot = NEW(planner->context, struct ring);
        ring->source = source;
    }
    return *slot;
}

static bool needs_ring(const struct ring *ring)
{
    return ring->has_amounts || ring->longest > LONGEST_HISTORY_CHAIN;
}

void flow_find_rings(struct planner *planner)
{
    const struct program *program = planner->program;
    signal_list roots = {0};
    for (size_t i = 0; i < program->outputs.count; i++)
        PUSH(planner->context, roots, program->outputs.items[i]);
    for (size_t i = 0; i < program->meters.count; i++)
        PUSH(planner->context, roots, program->meters.items[i].value);
    for (size_t i = 0; i < program->effects.count; i++)
        PUSH(planner->context, roots, program->effects.items[i]);
    signal_list walk = signal_walk(planner->graph, &roots, false);
    for (size_t i = 0; i < walk.count; i++) {
        const struct signal *delay = walk.items[i];
        if (delay->is.kind != SIGNAL_DELAY)
            continue;
        struct ring *ring = ring_of(planner, delay->operands[0]);
        bool was_needed = needs_ring(ring);
        int longest =
            delay->is.index + (delay->count > 1 ? (int)delay->operands[1]->proved.high : 0);
        if (longest >= ring->longest) {
            ring->longest = longest;
            ring->delay = delay;
        }
        ring->has_amounts |= delay->count > 1;
        if (needs_ring(ring) && !was_needed)
            PUSH(planner->context, planner->plan->rings, ring);
    }
}

static void take_operands(struct flow *flow, struct node *node, const struct signal *signal,
                          uint32_t first)
{
    node->count = signal->count - first;
    for (uint32_t i = first; i < signal->count; i++)
        node->operands[i - first] = flow_node(flow, signal->operands[i]);
}

static struct node *write_of(struct flow *flow, struct ring *ring)
{
    struct context *context = flow->planner->context;
    void **slot = map_slot(context, &flow->writes, &ring->source->id, sizeof ring->source->id);
    if (!*slot) {
        struct node *write = *slot = node_new(context, NODE_WRITE, ring->source->type, 1);
        write->ring = ring;
        write->operands[0] = flow_node(flow, ring->source);
    }
    return *slot;
}

static void build_delay(struct flow *flow, struct node *node, const struct signal *delay)
{
    struct signal *source = delay->operands[0];
    struct ring *ring = ring_of(flow->planner, source);
    node->index = delay->is.index;
    if (delay->count > 1 || (node->index > LONGEST_HISTORY && needs_ring(ring))) {
        node->kind = NODE_TAP;
        node->ring = ring;
        take_operands(flow, node, delay, 1);
        node->after = write_of(flow, ring);
        return;
    }
    node->kind = NODE_PAST;
    if (node->index > LONGEST_HISTORY) {
        source = signal_delay(flow->planner->graph, source, LONGEST_HISTORY, NULL);
        node->index -= LONGEST_HISTORY;
    }
    node->operands[0] = flow_node(flow, source);
}

static void build_read(struct flow *flow, struct node *node, const struct signal *read)
{
    node->kind = NODE_READ;
    node->table = schedule_table(flow->planner, read->operands[0]);
    if (node->table->is_written) {
        node->after = flow_node(flow, read->operands[0]);
        PUSH(flow->planner->context, node->table->readers, node);
    }
    take_operands(flow, node, read, 1);
}

struct node *flow_node(struct flow *flow, const struct signal *signal)
{
    struct planner *planner = flow->planner;
    struct map *known = signal->rate == RATE_AUDIO ? &flow->known : &planner->slow_nodes;
    void **slot = map_slot(planner->context, known, &signal->id, sizeof signal->id);
    if (*slot)
        return *slot;
    context_step(planner->context);
    struct node *node = *slot = node_new(planner->context, NODE_VALUE, signal->type, signal->count);
    node->signal = signal;
    node->rate = signal->rate;
    switch (signal->is.kind) {
    case SIGNAL_DELAY: build_delay(flow, node, signal); break;
    case SIGNAL_READ: build_read(flow, node, signal); break;
    case SIGNAL_WRITE:
        node->kind = NODE_STORE;
        node->table = schedule_table(planner, signal);
        node->table->readers.count = 0;
        take_operands(flow, node, signal, 1);
        break;
    case SIGNAL_INPUT:
        node->kind = NODE_INPUT;
        node->index = signal->is.index;
        break;
    default:
        node->kind = signal->is.kind == SIGNAL_FEEDBACK ? NODE_COPY : NODE_VALUE;
        planner->plan->needs_instance |= signal->is.kind == SIGNAL_SAMPLE_RATE;
        take_operands(flow, node, signal, 0);
    }
    return node;
}

static struct node *add_sink(struct flow *flow, enum node_kind kind, const struct signal *signal)
{
    struct planner *planner = flow->planner;
    struct node *sink = node_new(planner->context, kind, signal->type, 1);
    sink->operands[0] = flow_node(flow, signal);
    if (kind == NODE_OUTPUT || signal->rate == RATE_AUDIO) {
        PUSH(planner->context, flow->sinks, sink);
    } else if (!planner->plan->frames.steps.count) { // The plan's first flow.
        sink->rate = signal->rate;
        PUSH(planner->context, planner->slow_sinks, sink);
    }
    return sink;
}

struct flow *flow_build(struct planner *planner)
{
    const struct program *program = planner->program;
    struct flow *flow = NEW(planner->context, struct flow);
    flow->planner = planner;
    for (size_t i = 0; i < program->outputs.count; i++)
        add_sink(flow, NODE_OUTPUT, program->outputs.items[i])->index = (int)i;
    for (size_t i = 0; i < program->meters.count; i++)
        add_sink(flow, NODE_METER, program->meters.items[i].value)->control =
            program->meters.items[i].control;
    for (size_t i = 0; i < program->effects.count; i++)
        add_sink(flow, NODE_EFFECT, program->effects.items[i]);
    return flow;
}

struct node *node_dependency(struct node *node, uint32_t index)
{
    if (index < node->count)
        return node->operands[index]->rate == RATE_AUDIO ? node->operands[index] : node;
    if (index == node->count)
        return node->after && !node->is_cut ? node->after : node;
    // A store must wait for the reads of the frame before.
    index -= node->count + 1;
    return node->kind == NODE_STORE && index < node->table->readers.count
               ? node->table->readers.items[index]
               : NULL;
}

static void list_live(struct flow *flow, struct node *node, uint32_t mark)
{
    if (node->mark == mark || node->rate != RATE_AUDIO)
        return;
    context_step(flow->planner->context);
    node->mark = mark;
    if (node->after)
        list_live(flow, node->after, mark);
    struct node *needed = NULL;
    for (uint32_t i = 0; (needed = node_dependency(node, i)); i++)
        list_live(flow, needed, mark);
    node->id = (uint32_t)flow->nodes.count;
    PUSH(flow->planner->context, flow->nodes, node);
}

void flow_survey(struct flow *flow)
{
    struct context *context = flow->planner->context;
    uint32_t mark = ++flow->planner->scheduler->marks;
    flow->nodes.count = 0;
    for (size_t i = 0; i < flow->sinks.count; i++)
        list_live(flow, flow->sinks.items[i], mark);
    struct digraph digraph = {0};
    for (size_t i = 0; i < flow->nodes.count; i++) {
        struct node *node = flow->nodes.items[i], *needed = NULL;
        for (uint32_t j = 0; (needed = node_dependency(node, j)); j++)
            if (needed != node)
                digraph_add_edge(context, &digraph, needed->id);
        digraph_close_vertex(context, &digraph);
    }
    flow->components = components_find(context, &digraph);
}
