// Sums over the lanes of a bank. Adding vectors of lanes first leaves one vector a frame to turn
// sideways, however many lanes there are.
//
// A sum here is a tree of additions, subtractions and products with slow factors, whose inner nodes
// have no other use. Multiplied out, it gives each term a slow weight.
#include "compiler/schedule/column.h"

// A node that a column owns, at some place in a sum.
struct term {
    struct node **place;
    const struct standing *standing;
    struct signal *weight;
};

typedef ARRAY(struct term) term_list;

// Only this file adds operations while banks are formed.
static bool is_own_addition(const struct lineup *lineup, const struct node *node)
{
    return node->kind == NODE_VALUE &&
           lineup_standing(lineup, node) == &lineup->standings[lineup->flow->nodes.count];
}

static bool is_linear(const struct lineup *lineup, const struct node *node)
{
    if (node->rate != RATE_AUDIO || node->type != TYPE_REAL)
        return false;
    const struct standing *standing = lineup_standing(lineup, node);
    if (standing->column || standing->is_gone)
        return is_own_addition(lineup, node);
    bool is_weighted = node_is(node, PRIMITIVE_MULTIPLY) && node->operands[1]->rate != RATE_AUDIO;
    // An earlier bank may have left a sum's root as a copy.
    bool is_copy = node->kind == NODE_COPY && node->signal->is.kind != SIGNAL_FEEDBACK;
    return (is_weighted || is_copy || node_is(node, PRIMITIVE_ADD) ||
            node_is(node, PRIMITIVE_SUBTRACT)) &&
           !flow_component(lineup->flow, node)->is_cycle;
}

static bool is_inner(const struct lineup *lineup, const struct node *node)
{
    return is_linear(lineup, node) && lineup_standing(lineup, node)->users.count <= 1;
}

struct node *total_root(const struct lineup *lineup, struct node *user)
{
    struct node *root = NULL;
    while (is_linear(lineup, user)) {
        root = node_is(user, PRIMITIVE_MULTIPLY) ? root : user;
        const node_list *users = &lineup_standing(lineup, user)->users;
        if (users->count != 1)
            break;
        user = users->items[0];
    }
    return root;
}

static void gather(const struct lineup *lineup, term_list *terms, struct node *sum,
                   struct signal *weight)
{
    struct graph *graph = lineup->flow->planner->graph;
    context_step(graph->context);
    bool is_product = node_is(sum, PRIMITIVE_MULTIPLY);
    if (is_product)
        weight = signal_binary(graph, PRIMITIVE_MULTIPLY, weight,
                               (struct signal *)sum->operands[1]->signal);
    for (uint32_t i = 0; i < sum->count - is_product; i++) {
        struct node *node = sum->operands[i];
        const struct standing *standing = lineup_standing(lineup, node);
        if (i == 1 && node_is(sum, PRIMITIVE_SUBTRACT))
            weight = signal_binary(graph, PRIMITIVE_MULTIPLY, weight,
                                   signal_constant(graph, TYPE_REAL, -1));
        if (is_inner(lineup, node))
            gather(lineup, terms, node, weight);
        else if (standing->column && standing->column->loop == &lineup->bank->body)
            PUSH(graph->context, *terms, (struct term){&sum->operands[i], standing, weight});
    }
}

static term_list terms_of(const struct lineup *lineup, struct node *root)
{
    term_list terms = {0};
    gather(lineup, &terms, root, signal_constant(lineup->flow->planner->graph, TYPE_REAL, 1));
    return terms;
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
        const struct term *term = &terms->items[i];
        if (term->standing->column != column)
            continue;
        struct signal **weight = &weights[term->standing->lane];
        found += !*weight;
        *weight =
            *weight ? signal_binary(graph, PRIMITIVE_ADD, *weight, term->weight) : term->weight;
    }
    return found == lineup->bank->lanes ? weights : NULL;
}

bool total_covers(const struct lineup *lineup, struct node *root, const struct node *column)
{
    term_list terms = terms_of(lineup, root);
    return weights_of(lineup, &terms, column);
}

// Such a node takes only its operation from its signal, so any signal of that operation serves.
static struct node *operation(struct graph *graph, enum primitive primitive, struct node *left,
                              struct node *right)
{
    struct signal *any = signal_feedback(graph, TYPE_REAL, false);
    struct node *node = node_new(graph->context, NODE_VALUE, TYPE_REAL, 2);
    node->signal = signal_binary(graph, primitive, any, any);
    node->operands[0] = left;
    node->operands[1] = right;
    return node;
}

static struct node *as_column(struct lineup *lineup, struct node *node)
{
    node->loop = &lineup->bank->body;
    PUSH(lineup->flow->planner->context, lineup->bank->columns, node);
    return node;
}

// The lanes that only pad the bank get a weight of zero.
static struct node *weigh(struct lineup *lineup, struct node *column, struct signal **weights)
{
    struct graph *graph = lineup->flow->planner->graph;
    const struct bank *bank = lineup->bank;
    struct node **lanes = NEW_ARRAY(graph->context, struct node *, (size_t)bank->padded);
    bool all_one = true;
    for (int lane = 0; lane < bank->padded; lane++) {
        struct signal *weight =
            lane < bank->lanes ? weights[lane] : signal_constant(graph, TYPE_REAL, 0);
        all_one &= signal_equals(weight, 1);
        lanes[lane] = flow_node(lineup->flow, weight);
    }
    if (all_one)
        return column;
    struct node *coefficients =
        bank_add_column(graph->context, lineup->bank, NODE_COEFFICIENTS, lanes, bank->padded);
    return as_column(lineup, operation(graph, PRIMITIVE_MULTIPLY, column, coefficients));
}

static struct node *prune(struct lineup *lineup, struct node *node);

// Closes the gaps that the terms left under a sum's node. Returns the node, or what stands for it
// now, or NULL for nothing.
static struct node *prune_operands(struct lineup *lineup, struct node *node)
{
    struct flow *flow = lineup->flow;
    context_step(flow->planner->context);
    struct node *left = prune(lineup, node->operands[0]);
    struct node *right = node->count > 1 ? prune(lineup, node->operands[1]) : NULL;
    if (!left && node_is(node, PRIMITIVE_MULTIPLY))
        return NULL;
    if (!left && right && node_is(node, PRIMITIVE_SUBTRACT))
        left = flow_node(flow, signal_constant(flow->planner->graph, TYPE_REAL, 0));
    if (!left || !right)
        return left ? left : right;
    node->operands[0] = left;
    node->operands[1] = right;
    return node;
}

static struct node *prune(struct lineup *lineup, struct node *node)
{
    if (!node || !is_inner(lineup, node))
        return node;
    // It may no longer have its signal's value.
    *map_slot(lineup->flow->planner->context, &lineup->flow->known, &node->signal->id,
              sizeof node->signal->id) = NULL;
    struct node *rest = prune_operands(lineup, node);
    lineup_standing(lineup, node)->is_gone |= rest != node;
    return rest;
}

void total_take(struct lineup *lineup, struct node *root, struct node *bank_node)
{
    struct graph *graph = lineup->flow->planner->graph;
    term_list terms = terms_of(lineup, root);
    struct node *sum = NULL;
    for (size_t i = 0; i < terms.count; i++) {
        struct node *column = terms.items[i].standing->column;
        bool is_new = *terms.items[i].place && terms.items[i].standing->lane == 0;
        struct signal **weights = is_new ? weights_of(lineup, &terms, column) : NULL;
        if (!weights)
            continue;
        struct node *weighted = weigh(lineup, column, weights);
        sum = sum ? as_column(lineup, operation(graph, PRIMITIVE_ADD, sum, weighted)) : weighted;
        for (size_t j = 0; j < terms.count; j++)
            if (terms.items[j].standing->column == column)
                *terms.items[j].place = NULL;
    }
    if (!sum)
        return;
    struct node *total = node_new(graph->context, NODE_TOTAL, TYPE_REAL, 0);
    total->column = sum;
    total->after = bank_node;
    struct node *rest = prune_operands(lineup, root);
    if (rest == root)
        root->operands[0] = operation(graph, PRIMITIVE_ADD, root->operands[0], total);
    else
        node_become(graph->context, root, NODE_COPY,
                    rest ? operation(graph, PRIMITIVE_ADD, rest, total) : total);
}
