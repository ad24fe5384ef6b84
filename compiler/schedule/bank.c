// Banks: cycles of one shape that do not depend on each other run side by side in the lanes of
// vectors. A bank starts from such cycles, grows over the work that follows them in every lane, and
// is kept if the cost model finds it quicker than running its cycles some other way.
#include "compiler/schedule/column.h"

#include <math.h>

enum { FEWEST_LANES = 3, MOST_LANES = 128, MOST_ATTEMPTS = 4096 };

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
        } else if (family_anchor(flow, cycle) == column->lanes[0]) {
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
    struct bank *bank = bank_new(context, (int)count);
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

void flow_form_banks(struct flow *flow)
{
    struct standing *standings = family_standings(flow);
    family_list families = family_sort(flow, standings, true);
    for (size_t i = 0; i < families.count; i++)
        try_family(flow, standings, families.items[i]);
}
