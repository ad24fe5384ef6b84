// Cascades: cycles of one shape in series, each feeding only the next. They fit the lanes of
// vectors too, if each stage works on an earlier frame than the one before it.
//
// A stage starts at its drive, the one audio signal that its cycle takes in, and ends at the drive
// of the next. The last stage ends with its cycle: what follows that stays in the vector loops.
#include "compiler/schedule/column.h"

#include <math.h>

enum { FEWEST_STAGES = 3, MOST_STAGES = 2 * WIDEST_VECTOR, LARGEST_LINK = 32, USUAL_CHUNK = 128 };

struct stage {
    struct node *anchor, *drive;
    const struct component *cycle;
    struct stage *next;
    bool is_follower;
};

struct cascader {
    struct flow *flow;
    struct standing *standings;
    struct stage **stages; // By component, for those of the family at hand.
};

static struct node *only_drive(const struct flow *flow, const struct component *cycle)
{
    struct node *drive = NULL;
    for (uint32_t i = 0; i < cycle->count; i++) {
        const struct node *node = flow_member(flow, cycle, i);
        for (uint32_t j = 0; j < node->count; j++) {
            struct node *operand = node->operands[j];
            if (operand->rate != RATE_AUDIO || flow_in_cycle(flow, cycle, operand))
                continue;
            if (drive && drive != operand)
                return NULL;
            drive = operand;
        }
    }
    return drive;
}

// What lies between a stage's cycle and the next stage's.
struct link {
    struct node *nodes[LARGEST_LINK];
    int count;
    struct stage *from;
};

static bool link_has(const struct link *link, const struct node *node)
{
    for (int i = 0; i < link->count; i++)
        if (link->nodes[i] == node)
            return true;
    return false;
}

// The nearest stage upstream of a node.
static void find_source(const struct cascader *cascader, struct link *link, struct node *node)
{
    if (node->rate != RATE_AUDIO || link->count == LARGEST_LINK || link_has(link, node))
        return;
    struct stage *stage = cascader->stages[cascader->flow->components.of_vertex[node->id]];
    if (stage && (!link->from || stage->cycle > link->from->cycle))
        link->from = stage;
    if (flow_component(cascader->flow, node)->is_cycle)
        return;
    link->nodes[link->count++] = node;
    for (uint32_t i = 0; i < node->count; i++)
        find_source(cascader, link, node->operands[i]);
}

static bool gather_link(const struct flow *flow, struct link *link, struct node *node)
{
    if (node->rate != RATE_AUDIO || node == link->from->drive ||
        flow_in_cycle(flow, link->from->cycle, node) || link_has(link, node))
        return true;
    if (link->count == LARGEST_LINK || flow_component(flow, node)->is_cycle ||
        !nodes_match(node, node))
        return false;
    link->nodes[link->count++] = node;
    for (uint32_t i = 0; i < node->count; i++)
        if (!gather_link(flow, link, node->operands[i]))
            return false;
    return true;
}

static bool is_used_only_within(const struct cascader *cascader, const struct link *link,
                                const struct node *node)
{
    const node_list *users = &cascader->standings[node->id].users;
    for (size_t i = 0; i < users->count; i++)
        if (!link_has(link, users->items[i]) &&
            !flow_in_cycle(cascader->flow, link->from->cycle, users->items[i]))
            return false;
    return true;
}

// Makes the stage follow the one that feeds it, if that one feeds nothing else.
static void join(const struct cascader *cascader, struct stage *stage)
{
    struct link link = {0};
    find_source(cascader, &link, stage->drive);
    link.count = 0;
    if (!link.from || link.from->next || !gather_link(cascader->flow, &link, stage->drive) ||
        !link.count)
        return;
    for (int i = 1; i < link.count; i++)
        if (!is_used_only_within(cascader, &link, link.nodes[i]))
            return;
    for (uint32_t i = 0; i < link.from->cycle->count; i++)
        if (!is_used_only_within(cascader, &link, flow_member(cascader->flow, link.from->cycle, i)))
            return;
    if (link.from->is_follower && !is_used_only_within(cascader, &link, link.from->drive))
        return;
    link.from->next = stage;
    stage->is_follower = true;
}

struct builder {
    struct flow *flow;
    struct bank *bank;
    struct map known; // Columns by all their nodes but the last stage's.
};

// The column for one node of each stage, or of each but the last. Returns NULL if they differ.
static struct node *line_up(struct builder *builder, struct node *const *nodes, int count)
{
    struct context *context = builder->flow->planner->context;
    struct bank *bank = builder->bank;
    int same = 0, slow = 0, matching = 0;
    for (int lane = 0; lane < count; lane++) {
        same += nodes[lane] == nodes[0];
        slow += nodes[lane]->rate != RATE_AUDIO;
        matching += nodes_match(nodes[0], nodes[lane]) && nodes[lane]->kind != NODE_READ;
    }
    if (slow == count)
        return bank_add_column(context, bank, same == count ? NODE_SHARED : NODE_COEFFICIENTS,
                               nodes, count);
    void **slot = map_slot(context, &builder->known, nodes,
                           (size_t)(bank->lanes - 1) * sizeof(struct node *));
    struct node *column = *slot;
    if (column)
        return column->lanes[count - 1] == nodes[count - 1] ? column : NULL;
    if (matching < count ||
        (count < bank->lanes && flow_component(builder->flow, nodes[0])->is_cycle))
        return NULL;
    context_step(context);
    column = *slot = bank_add_column(context, bank, nodes[0]->kind, nodes, count);
    for (uint32_t i = 0; i < column->count; i++) {
        struct node *operands[MOST_STAGES] = {0};
        for (int lane = 0; lane < count; lane++)
            operands[lane] = nodes[lane]->operands[i];
        column->operands[i] = line_up(builder, operands, count);
        if (!column->operands[i])
            return NULL;
    }
    return column;
}

// `rivals` is how many cascades are likely to share the loop, and so the wait.
static bool pays(struct flow *flow, struct bank *bank, const struct component *cycle, int rivals)
{
    double ahead = ahead_cost(flow, cycle), latency = cost_latency(flow, cycle);
    double in_lanes = 0, otherwise = ahead > 0 ? ahead + 0.3 : cost_of_cycle(flow, cycle),
           through = 4;
    for (size_t i = 0; i < bank->columns.count; i++) {
        struct node *column = bank->columns.items[i];
        in_lanes += cost_vector(column) * bank->padded;
        if (column->kind == NODE_VALUE)
            through += cost_vector_latency(column);
        if (column->kind == column->lanes[0]->kind && !flow_in_cycle(flow, cycle, column->lanes[0]))
            otherwise += ahead > 0 ? cost_vector(column) : cost_plain(column);
    }
    bank->latency = fmax(latency, through / CASCADE_LAG);
    double filling = 1 + bank_lag(bank) / fmin(flow->longest_chunk, USUAL_CHUNK);
    return fmax(in_lanes, bank->latency / rivals) * filling < otherwise * bank->lanes;
}

static void connect(struct context *context, struct bank *bank, size_t cycle_columns)
{
    struct node *bank_node =
        node_new(context, NODE_BANK, TYPE_REAL, (uint32_t)bank->columns.count + 1);
    struct node *feed = node_new(context, NODE_FEED, bank->handover->type, 1);
    feed->operands[0] = bank->handover->lanes[0];
    feed->column = bank->handover->column =
        bank_add_column(context, bank, NODE_ROWS, feed->operands, 1);
    bank_node->bank = bank;
    bank_node->count = 0;
    bank_node->operands[bank_node->count++] = feed;
    for (size_t i = 0; i < bank->columns.count; i++) {
        struct node *column = bank->columns.items[i], *last = column->lanes[bank->lanes - 1];
        if (column->kind == NODE_SHARED)
            bank_node->operands[bank_node->count++] = column->after;
        if (i >= cycle_columns || last->rate != RATE_AUDIO || column->kind == NODE_PAST)
            continue;
        node_become(context, last, NODE_LANE, NULL);
        last->column = column;
        last->index = 0;
        last->after = bank_node;
    }
}

static void try_cascade(struct flow *flow, const struct stage *first, int count, int rivals)
{
    struct context *context = flow->planner->context;
    struct node *anchors[MOST_STAGES] = {0}, *drives[MOST_STAGES] = {0};
    const struct stage *stage = first;
    for (int i = 0; i < count; i++, stage = stage->next) {
        anchors[i] = stage->anchor;
        drives[i] = stage->drive;
    }
    struct builder builder = {flow, .bank = bank_new(context, count)};
    struct bank *bank = builder.bank;
    bank->handover = bank_add_column(context, bank, NODE_HANDOVER, drives, count);
    *map_slot(context, &builder.known, drives, (size_t)(count - 1) * sizeof(struct node *)) =
        bank->handover;
    if (!line_up(&builder, anchors, count))
        return;
    size_t cycle_columns = bank->columns.count;
    bank->passed_on = line_up(&builder, drives + 1, count - 1);
    if (bank->passed_on && bank->passed_on->type == bank->handover->type &&
        pays(flow, bank, first->cycle, rivals))
        connect(context, bank, cycle_columns);
}

// A long chain is divided evenly.
static void try_chain(struct flow *flow, const struct stage *stage, int rivals)
{
    int length = 0;
    for (const struct stage *it = stage; it; it = it->next)
        length++;
    for (int pieces = (length + MOST_STAGES - 1) / MOST_STAGES; length >= FEWEST_STAGES; pieces--) {
        int count = length / pieces;
        try_cascade(flow, stage, count, rivals);
        for (length -= count; count; count--)
            stage = stage->next;
    }
}

static void try_family(struct cascader *cascader, const struct family *family)
{
    struct flow *flow = cascader->flow;
    struct stage *stages = NEW_ARRAY(flow->planner->context, struct stage, family->anchors.count);
    int chains = 0;
    for (size_t i = 0; i < family->anchors.count; i++) {
        struct node *anchor = family->anchors.items[i];
        const struct component *cycle = flow_component(flow, anchor);
        stages[i] = (struct stage){anchor, only_drive(flow, cycle), .cycle = cycle};
        if (!stages[i].drive)
            continue;
        join(cascader, &stages[i]);
        cascader->stages[flow->components.of_vertex[anchor->id]] = &stages[i];
    }
    for (size_t i = 0; i < family->anchors.count; i++) {
        cascader->stages[flow->components.of_vertex[stages[i].anchor->id]] = NULL;
        chains += stages[i].next && !stages[i].is_follower;
    }
    for (size_t i = 0; i < family->anchors.count; i++)
        if (stages[i].next && !stages[i].is_follower)
            try_chain(flow, &stages[i], chains > 1 ? 2 : 1);
}

void flow_form_cascades(struct flow *flow)
{
    struct cascader cascader = {
        flow, family_standings(flow),
        NEW_ARRAY(flow->planner->context, struct stage *, flow->components.list.count)};
    family_list families = family_sort(flow, cascader.standings, false);
    for (size_t i = 0; i < families.count; i++)
        if (families.items[i]->anchors.count >= FEWEST_STAGES)
            try_family(&cascader, families.items[i]);
}
