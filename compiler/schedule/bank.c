// Banks: cycles of one shape that do not depend on each other run side by side in the lanes of
// vectors. A bank starts from such cycles, grows over the work that follows them in every lane, and
// is kept if the cost model finds it quicker than running its cycles some other way.
#include "compiler/schedule/column.h"

#include "compiler/base/text.h"

#include <limits.h>
#include <math.h>

enum { FEWEST_LANES = 3, MOST_LANES = 128, MOST_ATTEMPTS = 4096 };

// Cycles of one shape and depth, each by the node at which its shape was read.
struct family {
    int depth;
    node_list anchors;
};

static struct standing *take_standings(struct flow *flow)
{
    struct context *context = flow->planner->context;
    struct standing *standings = NEW_ARRAY(context, struct standing, flow->nodes.count + 1);
    standings[flow->nodes.count] = (struct standing){.depth = INT_MAX, .is_gone = true};
    for (size_t i = 0; i < flow->components.list.count; i++) {
        const struct component *component = &flow->components.list.items[i];
        int depth = 0;
        for (uint32_t j = 0; j < component->count; j++) {
            struct node *node = flow_member(flow, component, j), *needed = NULL;
            for (uint32_t k = 0; (needed = node_dependency(node, k)); k++) {
                depth = standings[needed->id].depth > depth ? standings[needed->id].depth : depth;
                if (needed != node && k < node->count)
                    PUSH(context, standings[needed->id].users, node);
            }
        }
        for (uint32_t j = 0; j < component->count; j++)
            standings[component->vertices[j]].depth = depth + component->is_cycle;
    }
    return standings;
}

struct shape_reader {
    const struct flow *flow;
    const struct component *cycle;
    int *order, count; // By id: when a node was reached, from 1.
    struct text shape;
};

static bool read_shape(struct shape_reader *reader, const struct node *node)
{
    context_step(reader->shape.context);
    bool is_inside = flow_in_cycle(reader->flow, reader->cycle, node);
    if (!is_inside || reader->order[node->id]) {
        int reference = is_inside ? -reader->order[node->id] : INT_MIN + (node->rate == RATE_AUDIO);
        text_append(&reader->shape, (const char *)&reference, sizeof reference);
        return true;
    }
    reader->order[node->id] = ++reader->count;
    if (!nodes_match(node, node))
        return false;
    const int fields[] = {(int)node->kind, (int)node->type, node->index,
                          node->signal->is.primitive};
    text_append(&reader->shape, (const char *)fields, sizeof fields);
    for (uint32_t i = 0; i < node->count; i++)
        if (!read_shape(reader, node->operands[i]))
            return false;
    return true;
}

static struct node *anchor_of(const struct flow *flow, const struct component *cycle)
{
    struct node *anchor = NULL;
    for (uint32_t i = 0; i < cycle->count; i++) {
        struct node *node = flow_member(flow, cycle, i);
        if (node->kind == NODE_COPY && (!anchor || node->signal->id < anchor->signal->id))
            anchor = node;
    }
    return anchor;
}

// A use outside the bank costs a transposition: one for each vector of the column, or just one if
// it is a sum over all lanes. Returns their number, and lists those sums.
static double count_exports(const struct lineup *lineup, node_list *roots)
{
    struct context *context = lineup->flow->planner->context;
    const struct bank *bank = lineup->bank;
    uint32_t exported = ++lineup->flow->planner->scheduler->marks;
    double count = 0;
    for (size_t i = 0; i < bank->columns.count; i++) {
        struct node *column = bank->columns.items[i];
        const node_list *users = &lineup_standing(lineup, column->lanes[0])->users;
        for (size_t j = 0; j < users->count && column_owns_nodes(lineup, column); j++) {
            const struct standing *user = lineup_standing(lineup, users->items[j]);
            if (user->column || user->is_gone)
                continue;
            struct node *root = total_root(lineup, users->items[j]);
            bool is_total = root && total_covers(lineup, root, column);
            // Later loops work out a past for themselves.
            struct node *leaving = is_total                    ? root
                                   : column->kind == NODE_PAST ? column->operands[0]
                                                               : column;
            if (leaving->mark == exported)
                continue;
            leaving->mark = exported;
            count += is_total ? 1 : (double)bank->padded / WIDEST_VECTOR;
            if (is_total)
                PUSH(context, *roots, root);
        }
    }
    return count;
}

static bool pays(struct lineup *lineup, double exports)
{
    struct flow *flow = lineup->flow;
    struct bank *bank = lineup->bank;
    double in_lanes = exports * cost_transposition(), otherwise = 0, waiting = 0;
    for (size_t i = 0; i < bank->columns.count; i++) {
        struct node *column = bank->columns.items[i];
        double cost =
            column->kind == NODE_ROWS ? cost_transposition() : cost_vector(column) * WIDEST_VECTOR;
        in_lanes += cost * bank->padded / WIDEST_VECTOR;
        if (column->kind == NODE_ROWS || column->kind == NODE_SHARED ||
            column->kind == NODE_COEFFICIENTS)
            continue;
        const struct component *cycle = flow_component(flow, column->lanes[0]);
        if (!cycle->is_cycle) {
            otherwise += cost_vector(column) * bank->lanes;
        } else if (anchor_of(flow, cycle) == column->lanes[0]) {
            double ahead = ahead_cost(flow, cycle), latency = cost_latency(flow, cycle);
            otherwise += (ahead > 0 ? ahead : cost_of_cycle(flow, cycle) + 1) * bank->lanes;
            bank->latency = fmax(bank->latency, latency);
            waiting = ahead > 0 ? fmax(waiting, latency) : waiting;
        }
    }
    // Only look-ahead escapes the latency, so only against that does it count.
    return fmax(in_lanes, waiting) < otherwise;
}

static void connect(struct lineup *lineup, struct node *bank_node)
{
    struct context *context = lineup->flow->planner->context;
    const struct bank *bank = lineup->bank;
    node_list inputs = {0};
    for (size_t i = 0; i < bank->columns.count; i++) {
        struct node *column = bank->columns.items[i];
        if (column->kind == NODE_SHARED)
            PUSH(context, inputs, column->after);
        for (int lane = 0; column->kind == NODE_ROWS && lane < bank->padded; lane++) {
            struct node *feed = node_new(context, NODE_FEED, column->type, 1);
            feed->operands[0] = column->lanes[lane];
            feed->column = column;
            feed->index = lane;
            PUSH(context, inputs, feed);
        }
        for (int lane = 0; lane < bank->lanes && column_owns_nodes(lineup, column); lane++) {
            struct node *node = column->lanes[lane];
            lineup_standing(lineup, node)->is_gone = true;
            if (node->kind == NODE_PAST)
                continue;
            node_become(context, node, NODE_LANE, NULL);
            node->column = column;
            node->index = lane;
            node->after = bank_node;
        }
    }
    bank_node->operands = inputs.items;
    bank_node->count = (uint32_t)inputs.count;
}

static void try_bank(struct flow *flow, struct standing *standings, int depth,
                     struct node **anchors, size_t count)
{
    struct context *context = flow->planner->context;
    struct bank *bank = NEW(context, struct bank);
    *bank =
        (struct bank){(int)count, ((int)count + WIDEST_VECTOR - 1) / WIDEST_VECTOR * WIDEST_VECTOR,
                      .body = {.kind = LOOP_LANES}};
    struct lineup lineup = {flow, standings, bank, depth, .attempts_left = MOST_ATTEMPTS};
    if (!lineup_add(&lineup, anchors, true))
        return;
    size_t seed = bank->columns.count;
    node_list roots = {0}, grown_roots = {0};
    double exports = count_exports(&lineup, &roots);
    lineup_grow(&lineup);
    double grown_exports = count_exports(&lineup, &grown_roots);
    if (grown_exports <= exports) {
        exports = grown_exports;
        roots = grown_roots;
    } else {
        lineup_undo(&lineup, seed);
    }
    if (!pays(&lineup, exports)) {
        lineup_undo(&lineup, 0);
        return;
    }
    struct node *bank_node = node_new(context, NODE_BANK, TYPE_REAL, 0);
    bank_node->bank = bank;
    for (size_t i = 0; i < roots.count; i++)
        total_take(&lineup, roots.items[i], bank_node);
    connect(&lineup, bank_node);
}

static void try_family(struct flow *flow, struct standing *standings, struct family *family)
{
    size_t count = 0;
    for (size_t i = 0; i < family->anchors.count; i++)
        if (!standings[family->anchors.items[i]->id].is_gone)
            family->anchors.items[count++] = family->anchors.items[i];
    for (size_t start = 0; start + FEWEST_LANES <= count; start += MOST_LANES)
        try_bank(flow, standings, family->depth, family->anchors.items + start,
                 count - start < MOST_LANES ? count - start : MOST_LANES);
}

static int by_depth(const void *left, const void *right)
{
    return (*(struct family *const *)left)->depth - (*(struct family *const *)right)->depth;
}

void flow_form_banks(struct flow *flow)
{
    struct context *context = flow->planner->context;
    struct standing *standings = take_standings(flow);
    int *order = NEW_ARRAY(context, int, flow->nodes.count);
    struct map by_shape = {0};
    ARRAY(struct family *) families = {0};
    for (size_t i = 0; i < flow->components.list.count; i++) {
        const struct component *cycle = &flow->components.list.items[i];
        struct node *anchor = cycle->is_cycle ? anchor_of(flow, cycle) : NULL;
        struct shape_reader reader = {flow, cycle, order, .shape = {.context = context}};
        if (!anchor || !read_shape(&reader, anchor))
            continue;
        text_add_integer(&reader.shape, standings[anchor->id].depth);
        void **slot = map_slot(context, &by_shape, reader.shape.bytes, reader.shape.length);
        if (!*slot) {
            *slot = NEW(context, struct family);
            PUSH(context, families, *slot);
        }
        struct family *family = *slot;
        family->depth = standings[anchor->id].depth;
        PUSH(context, family->anchors, anchor);
    }
    SORT(context, families, by_depth);
    for (size_t i = 0; i < families.count; i++)
        try_family(flow, standings, families.items[i]);
}
