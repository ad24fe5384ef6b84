// Builds a flow from signals. This is where a delay becomes a chain of pasts or a tap on a line.
#include "compiler/schedule/flow/flow.h"

enum {
    LONGEST_CHAIN = 8,       // A signal that is delayed by no more than this needs no line.
    LONGEST_CHAIN_BESIDE = 2 // One that has a line keeps this many pasts all the same.
};

struct builder {
    struct flow *flow;
    struct state *state;
    const struct settling *settling;
    struct map pasts, appends;
    node_list made;
    ARRAY(struct loose_end {
        struct node *node; // A past or an append, whose operand is yet to be built.
        struct signal *source;
    })
    loose_ends;
};

struct signal *signal_behind(struct signal *signal)
{
    while (signal->is.kind == SIGNAL_FEEDBACK)
        signal = signal->operands[0];
    return signal;
}

signal_list program_roots(const struct program *program)
{
    struct context *context = program->graph->context;
    signal_list roots = {0};
    for (size_t i = 0; i < program->outputs.count; i++)
        PUSH(context, roots, program->outputs.items[i]);
    for (size_t i = 0; i < program->meters.count; i++)
        PUSH(context, roots, program->meters.items[i].value);
    for (size_t i = 0; i < program->effects.count; i++)
        PUSH(context, roots, program->effects.items[i]);
    return roots;
}

struct program *program_with_roots(const struct program *old, const signal_list *roots)
{
    struct graph *graph = old->graph;
    struct program *program = context_copy(graph->context, old, sizeof *old);
    program->outputs.items = roots->items;
    program->meters.items =
        context_copy(graph->context, old->meters.items, old->meters.count * sizeof(struct meter));
    for (size_t i = 0; i < old->meters.count; i++)
        program->meters.items[i].value = roots->items[old->outputs.count + i];
    program->effects.items = roots->items + old->outputs.count + old->meters.count;
    return program;
}

static const struct guard *gate_of(struct state *state, const struct signal *source)
{
    return source->is.kind == SIGNAL_HOLD ? guard_of_gate(state, source->operands[1]) : NULL;
}

static struct line *line_of(struct state *state, const struct signal *source)
{
    struct context *context = state->graph->context;
    void **slot = map_slot(context, &state->lines, &source->id, sizeof source->id);
    if (!*slot)
        *slot = context_copy(context, &(struct line){source, .gate = gate_of(state, source)},
                             sizeof(struct line));
    return *slot;
}

static struct domain *domain_of(struct state *state, const struct signal *clock)
{
    struct context *context = state->graph->context;
    void **slot = map_slot(context, &state->domains, &clock->id, sizeof clock->id);
    if (!*slot) {
        *slot = context_copy(context, &(struct domain){.clock = clock}, sizeof(struct domain));
        PUSH(context, state->domain_list, *slot);
    }
    return *slot;
}

// Finds the lines, and what leaves each domain.
void state_survey(struct state *state)
{
    signal_list roots = program_roots(state->program),
                walk = signal_walk(state->graph, &roots, false);
    for (size_t i = 0; i < walk.count; i++) {
        const struct signal *delay = walk.items[i];
        int longest = delay->is.index;
        if (delay->is.kind == SIGNAL_EXIT) {
            struct domain *domain = domain_of(state, delay->operands[1]);
            PUSH(state->graph->context, domain->exits, walk.items[i]);
        }
        if (delay->is.kind == SIGNAL_CONVOLUTION)
            longest += (int)delay->count - 2;
        else if (delay->is.kind != SIGNAL_DELAY || (delay->count == 1 && longest <= LONGEST_CHAIN))
            continue;
        else if (delay->count > 1)
            longest += (int)delay->operands[1]->proved.high;
        struct line *line = line_of(state, signal_behind(delay->operands[0]));
        if (!line->longest_delay)
            PUSH(state->graph->context, state->line_list, line);
        if (longest >= line->longest) {
            line->longest = longest;
            line->longest_delay = delay;
        }
    }
    DISCARD(state->graph->context, walk);
}

static struct node *node_new(struct builder *builder, enum node_kind kind, struct signal *signal,
                             uint32_t count)
{
    struct node *node =
        context_alloc(builder->flow->context, sizeof *node + count * sizeof(struct node *));
    *node = (struct node){kind, signal->type, UNNUMBERED, count, .signal = signal};
    return node;
}

static struct node *finish(struct builder *builder, struct node *node)
{
    PUSH(builder->flow->context, builder->made, node);
    return node;
}

static struct node *build(struct builder *builder, struct signal *signal);

// What state takes in from a source: under a hold, the value that is held.
static void tie_later(struct builder *builder, struct node *node, struct signal *source)
{
    PUSH(builder->flow->context, builder->loose_ends,
         (struct loose_end){node, source->is.kind == SIGNAL_HOLD ? source->operands[0] : source});
}

static struct node *past_of(struct builder *builder, struct signal *delay, struct signal *source,
                            int age)
{
    struct context *context = builder->flow->context;
    const uint32_t key[] = {source->id, (uint32_t)age};
    void **slot = map_slot(context, &builder->pasts, key, sizeof key);
    if (*slot)
        return *slot;
    void **cell = map_slot(context, &builder->state->cells, key, sizeof key);
    builder->state->cell_count += !*cell;
    struct node *past = *slot = node_new(builder, NODE_PAST, delay, 1);
    past->cell = *cell = *cell ? *cell : NEW(context, struct cell);
    past->guard = gate_of(builder->state, source);
    if (age > 1)
        past->operands[0] = past_of(builder, delay, source, age - 1);
    else
        tie_later(builder, past, source);
    return finish(builder, past);
}

static struct node *append_of(struct builder *builder, struct line *line, struct signal *source)
{
    void **slot = map_slot(builder->flow->context, &builder->appends, &line, sizeof(struct line *));
    if (!*slot) {
        struct node *append = *slot = finish(builder, node_new(builder, NODE_APPEND, source, 1));
        append->line = line;
        append->guard = line->gate;
        tie_later(builder, append, source);
    }
    return *slot;
}

static struct node *build_delay(struct builder *builder, struct signal *delay)
{
    struct signal *source = signal_behind(delay->operands[0]);
    struct line *line = map_find(&builder->state->lines, &source->id, sizeof source->id);
    bool is_delay = delay->is.kind == SIGNAL_DELAY;
    // A tap would hide a filter's states from its cycle's algebra.
    int longest_chain = signal_looks_back(delay, 0) ? LONGEST_CHAIN : LONGEST_CHAIN_BESIDE;
    if (is_delay && delay->count == 1 &&
        (!line || delay->is.index <= longest_chain || delay->is.index > line->longest))
        return past_of(builder, delay, source, delay->is.index);
    struct node *tap = node_new(builder, is_delay ? NODE_TAP : NODE_CONVOLUTION, delay,
                                is_delay ? delay->count : 1);
    tap->line = line;
    tap->lag = delay->is.index;
    tap->operands[0] = append_of(builder, line, source);
    if (tap->count > 1)
        tap->operands[1] = build(builder, delay->operands[1]);
    return finish(builder, tap);
}

static struct node *build_hold(struct builder *builder, struct signal *signal)
{
    struct node *hold = node_new(builder, NODE_HOLD, signal, 2);
    hold->gate = gate_of(builder->state, signal);
    hold->operands[0] = build(builder, signal->operands[0]);
    hold->operands[1] = past_of(builder, signal, signal, 1);
    return finish(builder, hold);
}

static struct node *build_store(struct builder *builder, struct signal *write)
{
    bool is_gated = write->count > 3 && write->operands[3]->rate != RATE_AUDIO;
    struct node *store = node_new(builder, NODE_STORE, write, write->count - 1 - is_gated);
    store->table = builder->state->find_table(builder->state, write);
    store->guard = is_gated ? guard_of_gate(builder->state, write->operands[3]) : NULL;
    for (uint32_t i = 0; i < store->count; i++)
        store->operands[i] = build(builder, write->operands[i + 1]);
    return finish(builder, store);
}

static struct node *build_read(struct builder *builder, struct signal *signal)
{
    struct table *table = builder->state->find_table(builder->state, signal->operands[0]);
    struct node *read = node_new(builder, NODE_READ, signal, 1 + table->is_written);
    read->table = table;
    read->operands[0] = build(builder, signal->operands[1]);
    if (table->is_written)
        read->operands[1] = build(builder, signal->operands[0]);
    return finish(builder, read);
}

static struct flow *build_inner(struct state *state, const struct domain *domain);

static struct node *build_domain(struct builder *builder, struct signal *clock)
{
    struct node *node = node_new(builder, NODE_DOMAIN, clock, clock->count - CLOCK_COUNT);
    node->domain = domain_of(builder->state, clock);
    if (!node->domain->flow)
        node->domain->flow = build_inner(builder->state, node->domain);
    for (uint32_t i = 0; i < node->count; i++)
        node->operands[i] = build(builder, clock->operands[CLOCK_COUNT + i]);
    return finish(builder, node);
}

static struct node *build_exit(struct builder *builder, struct signal *signal)
{
    struct node *exit = node_new(builder, NODE_EXIT, signal, 1);
    exit->operands[0] = build(builder, signal->operands[1]);
    while (exit->operands[0]->domain->exits.items[exit->channel] != signal)
        exit->channel++;
    return finish(builder, exit);
}

static struct signal *stand_in(const struct settling *settling, const struct signal *signal)
{
    const struct node *node = settling ? flow_node(settling->moving, signal) : NULL;
    return node && node->id < settling->moving->nodes.count ? settling->stand_ins[node->id] : NULL;
}

static struct node *build_new(struct builder *builder, struct signal *signal)
{
    struct signal *slow = stand_in(builder->settling, signal);
    if (slow)
        return build(builder, slow);
    if (signal->rate != RATE_AUDIO)
        return node_new(builder, NODE_SLOW, signal, 0);
    switch (signal->is.kind) {
    case SIGNAL_FEEDBACK:
    case SIGNAL_LOCAL:
    case SIGNAL_RELEASE:
    case SIGNAL_RUNNING: return build(builder, signal->operands[0]);
    case SIGNAL_DELAY:
    case SIGNAL_CONVOLUTION: return build_delay(builder, signal);
    case SIGNAL_HOLD: return build_hold(builder, signal);
    case SIGNAL_WRITE: return build_store(builder, signal);
    case SIGNAL_READ: return build_read(builder, signal);
    case SIGNAL_CLOCK: return build_domain(builder, signal);
    case SIGNAL_EXIT: return build_exit(builder, signal);
    default: break;
    }
    bool is_input = signal->is.kind == SIGNAL_INPUT || signal->is.kind == SIGNAL_ENTER;
    struct node *node = node_new(builder, is_input ? NODE_INPUT : NODE_OPERATION, signal,
                                 is_input ? 0 : signal_arguments(signal));
    node->channel = is_input ? signal->is.index : 0;
    for (uint32_t i = 0; i < node->count; i++)
        node->operands[i] = build(builder, signal->operands[i]);
    return finish(builder, node);
}

static struct node *build(struct builder *builder, struct signal *signal)
{
    struct flow *flow = builder->flow;
    void **slot = map_slot(flow->context, &flow->known, &signal->id, sizeof signal->id);
    if (!*slot) {
        context_step(flow->context);
        *slot = build_new(builder, signal);
    }
    return *slot;
}

struct node *flow_node(const struct flow *flow, const struct signal *signal)
{
    return map_find(&flow->known, &signal->id, sizeof signal->id);
}

static struct node *add_sink(struct builder *builder, enum node_kind kind, struct signal *signal)
{
    struct node *sink = node_new(builder, kind, signal, 1);
    sink->operands[0] = build(builder, signal);
    PUSH(builder->flow->context, builder->flow->sinks, sink);
    return finish(builder, sink);
}

// Lists what the node reaches, operands first but for those that close a cycle.
static void list(struct flow *flow, struct node *node, node_list *slow)
{
    if (node->id != UNNUMBERED)
        return;
    context_step(flow->context);
    node->id = 0;
    for (uint32_t i = 0; i < node->count; i++)
        list(flow, node->operands[i], slow);
    node_list *nodes = node_is_slow(node) ? slow : &flow->nodes;
    node->id = (uint32_t)nodes->count;
    PUSH(flow->context, *nodes, node);
}

static struct flow *complete(struct builder *builder)
{
    struct flow *flow = builder->flow;
    while (builder->loose_ends.count) {
        struct loose_end end = builder->loose_ends.items[--builder->loose_ends.count];
        end.node->operands[0] = build(builder, end.source);
    }
    guard_assign(flow, &builder->made);
    DISCARD(flow->context, builder->made);

    node_list slow = {0};
    for (size_t i = 0; i < flow->sinks.count; i++)
        list(flow, flow->sinks.items[i], &slow);
    for (size_t i = 0; i < slow.count; i++)
        slow.items[i]->id += (uint32_t)flow->nodes.count;
    flow->id_count = (uint32_t)(flow->nodes.count + slow.count);
    return flow;
}

static struct flow *build_inner(struct state *state, const struct domain *domain)
{
    struct flow *flow = NEW(state->graph->context, struct flow);
    *flow = (struct flow){state->graph->context, state, .domain = domain};
    struct builder builder = {flow, .state = state};
    for (size_t i = 0; i < domain->exits.count; i++)
        add_sink(&builder, NODE_OUTPUT, domain->exits.items[i]->operands[0])->channel = (int)i;
    return complete(&builder);
}

struct flow *flow_build(struct state *state, const struct settling *settling)
{
    const struct program *program = state->program;
    struct flow *flow = NEW(state->graph->context, struct flow);
    *flow = (struct flow){state->graph->context, .state = state};
    struct builder builder = {flow, state, .settling = settling};
    for (size_t i = 0; i < program->outputs.count; i++)
        add_sink(&builder, NODE_OUTPUT, program->outputs.items[i])->channel = (int)i;
    for (size_t i = 0; i < program->meters.count; i++)
        if (program->meters.items[i].value->rate == RATE_AUDIO)
            add_sink(&builder, NODE_METER, program->meters.items[i].value)->control =
                program->meters.items[i].control;
    for (size_t i = 0; i < program->effects.count; i++)
        if (program->effects.items[i]->rate == RATE_AUDIO)
            add_sink(&builder, NODE_EFFECT, program->effects.items[i]);
    return complete(&builder);
}

void flow_find_users(struct flow *flow)
{
    flow->users = NEW_ARRAY(flow->context, struct user_list, flow->id_count);
    flow->cycles = NEW_ARRAY(flow->context, const struct cycle *, flow->id_count);
    flow->typical = NEW_ARRAY(flow->context, double *, flow->id_count);
    for (size_t i = 0; i < flow->nodes.count; i++)
        for (uint32_t j = 0; j < flow->nodes.items[i]->count; j++)
            flow->users[flow->nodes.items[i]->operands[j]->id].count++;
    for (uint32_t id = 0; id < flow->id_count; id++)
        flow->users[id] =
            (struct user_list){NEW_ARRAY(flow->context, struct node *, flow->users[id].count), 0};
    for (size_t i = 0; i < flow->nodes.count; i++) {
        struct node *node = flow->nodes.items[i];
        for (uint32_t j = 0; j < node->count; j++) {
            struct user_list *users = &flow->users[node->operands[j]->id];
            users->items[users->count++] = node;
        }
    }
}
