// Sums over the lanes of a bank. Adding vectors of lanes first leaves one vector a frame to turn
// sideways, however many lanes there are.
#include "compiler/schedule/column.h"

// A node that a column owns, times a slow weight, at some place in a sum.
struct term {
    struct node **place;
    struct node *node;
    struct signal *weight;
    int sign; // Of the place within the whole sum.
};

typedef ARRAY(struct term) term_list;

static bool is_free(const struct lineup *lineup, const struct node *node)
{
    const struct standing *standing = lineup_standing(lineup, node);
    return node->rate == RATE_AUDIO && node->type == TYPE_REAL && !standing->column &&
           !standing->is_gone && !flow_component(lineup->flow, node)->is_cycle;
}

static bool is_sum(const struct lineup *lineup, const struct node *node)
{
    return (node_is(node, PRIMITIVE_ADD) || node_is(node, PRIMITIVE_SUBTRACT)) &&
           is_free(lineup, node);
}

static struct node *only_user(const struct lineup *lineup, const struct node *node)
{
    const node_list *users = &lineup_standing(lineup, node)->users;
    return users->count == 1 ? users->items[0] : NULL;
}

static bool is_weighted(const struct lineup *lineup, const struct node *node)
{
    return node_is(node, PRIMITIVE_MULTIPLY) && node->operands[1]->rate != RATE_AUDIO &&
           is_free(lineup, node) && only_user(lineup, node);
}

struct node *total_root(const struct lineup *lineup, struct node *user)
{
    struct node *root = NULL;
    if (is_weighted(lineup, user))
        user = only_user(lineup, user);
    for (; user && is_sum(lineup, user); user = only_user(lineup, user))
        root = user;
    return root;
}

static void gather(const struct lineup *lineup, term_list *terms, struct node *sum, int sign)
{
    struct graph *graph = lineup->flow->planner->graph;
    context_step(graph->context);
    for (uint32_t i = 0; i < sum->count; i++) {
        struct node *node = sum->operands[i];
        int own_sign = i == 1 && node_is(sum, PRIMITIVE_SUBTRACT) ? -sign : sign;
        struct signal *weight = signal_constant(graph, TYPE_REAL, own_sign);
        if (is_sum(lineup, node) && only_user(lineup, node)) {
            gather(lineup, terms, node, own_sign);
            continue;
        }
        if (is_weighted(lineup, node)) {
            weight = signal_binary(graph, PRIMITIVE_MULTIPLY,
                                   (struct signal *)node->operands[1]->signal, weight);
            node = node->operands[0];
        }
        const struct node *column = lineup_standing(lineup, node)->column;
        if (column && column->loop == &lineup->bank->body)
            PUSH(graph->context, *terms, (struct term){&sum->operands[i], node, weight, own_sign});
    }
}

// The weight of each lane of the column, or NULL if a lane has no term.
static struct signal **weights_of(const struct lineup *lineup, const term_list *terms,
                                  const struct node *column)
{
    struct graph *graph = lineup->flow->planner->graph;
    struct signal **weights =
        NEW_ARRAY(graph->context, struct signal *, (size_t)lineup->bank->lanes);
    int found = 0;
    for (size_t i = 0; i < terms->count; i++) {
        const struct standing *standing = lineup_standing(lineup, terms->items[i].node);
        if (standing->column != column)
            continue;
        struct signal **weight = &weights[standing->lane];
        found += !*weight;
        *weight = *weight ? signal_binary(graph, PRIMITIVE_ADD, *weight, terms->items[i].weight)
                          : terms->items[i].weight;
    }
    return found == lineup->bank->lanes ? weights : NULL;
}

bool total_covers(const struct lineup *lineup, struct node *root, const struct node *column)
{
    term_list terms = {0};
    gather(lineup, &terms, root, 1);
    return weights_of(lineup, &terms, column);
}

static struct node *add_column(struct lineup *lineup, enum node_kind kind, uint32_t count)
{
    struct node *column = node_new(lineup->flow->planner->context, kind, TYPE_REAL, count);
    column->loop = &lineup->bank->body;
    PUSH(lineup->flow->planner->context, lineup->bank->columns, column);
    return column;
}

static struct node *operation(struct lineup *lineup, enum primitive primitive, struct node *left,
                              struct node *right)
{
    // A column takes only its operation from its signal, so any signal of that operation serves.
    struct graph *graph = lineup->flow->planner->graph;
    struct signal *any = signal_feedback(graph, TYPE_REAL, false);
    struct node *column = add_column(lineup, NODE_VALUE, 2);
    column->signal = signal_binary(graph, primitive, any, any);
    column->operands[0] = left;
    column->operands[1] = right;
    return column;
}

// The lanes that only pad the bank get a weight of zero.
static struct node *weigh(struct lineup *lineup, struct node *column, struct signal **weights,
                          int sign)
{
    struct graph *graph = lineup->flow->planner->graph;
    const struct bank *bank = lineup->bank;
    struct node **lanes = NEW_ARRAY(graph->context, struct node *, (size_t)bank->padded);
    bool all_one = true;
    for (int lane = 0; lane < bank->padded; lane++) {
        struct signal *weight =
            lane < bank->lanes ? weights[lane] : signal_constant(graph, TYPE_REAL, 0);
        weight = signal_binary(graph, PRIMITIVE_MULTIPLY, weight,
                               signal_constant(graph, TYPE_REAL, sign));
        all_one &= signal_equals(weight, 1);
        lanes[lane] = flow_node(lineup->flow, weight);
    }
    if (all_one)
        return column;
    struct node *coefficients = add_column(lineup, NODE_COEFFICIENTS, 0);
    coefficients->lanes = lanes;
    return operation(lineup, PRIMITIVE_MULTIPLY, column, coefficients);
}

// Closes the gaps that the terms left. Returns what stands for the node now, or NULL for nothing.
static struct node *prune(struct lineup *lineup, struct node *node, bool is_root)
{
    struct flow *flow = lineup->flow;
    if (!node || !is_sum(lineup, node) || (!is_root && !only_user(lineup, node)))
        return node;
    context_step(flow->planner->context);
    struct node *left = prune(lineup, node->operands[0], false),
                *right = prune(lineup, node->operands[1], false);
    if (!is_root) // It no longer has its signal's value.
        *map_slot(flow->planner->context, &flow->known, &node->signal->id,
                  sizeof node->signal->id) = NULL;
    if (!left && right && node_is(node, PRIMITIVE_SUBTRACT))
        left = flow_node(flow, signal_constant(flow->planner->graph, TYPE_REAL, 0));
    node->operands[0] = left;
    node->operands[1] = right;
    if (left && right)
        return node;
    struct node *rest = left ? left : right;
    if (is_root)
        node_become(flow->planner->context, node, NODE_COPY, rest);
    else
        lineup_standing(lineup, node)->is_gone = true;
    return rest;
}

void total_take(struct lineup *lineup, struct node *root, struct node *bank_node)
{
    term_list terms = {0};
    gather(lineup, &terms, root, 1);
    struct node *sum = NULL;
    const struct term *first = NULL;
    for (size_t i = 0; i < terms.count; i++) {
        const struct standing *standing = lineup_standing(lineup, terms.items[i].node);
        bool is_new = *terms.items[i].place && standing->lane == 0;
        struct signal **weights = is_new ? weights_of(lineup, &terms, standing->column) : NULL;
        if (!weights)
            continue;
        first = first ? first : &terms.items[i];
        struct node *weighted = weigh(lineup, standing->column, weights, first->sign);
        sum = sum ? operation(lineup, PRIMITIVE_ADD, sum, weighted) : weighted;
        for (size_t j = 0; j < terms.count; j++) {
            struct node **place = terms.items[j].place;
            if (*place &&
                lineup_standing(lineup, terms.items[j].node)->column == standing->column) {
                lineup_standing(lineup, *place)->is_gone |= *place != terms.items[j].node;
                *place = NULL;
            }
        }
    }
    if (!first)
        return;
    struct node *total = *first->place =
        node_new(lineup->flow->planner->context, NODE_TOTAL, TYPE_REAL, 0);
    total->column = sum;
    total->after = bank_node;
    prune(lineup, root, true);
}
