// Sums over the lanes of a bank. Adding vectors of lanes first leaves one vector a frame to turn
// sideways, however many lanes there are.
//
// A sum here is a tree of additions, subtractions and products with slow factors, whose inner nodes
// have no other use. Multiplied out, it gives each term a slow weight.
#include "compiler/schedule/method/bank.h"

struct addend {
    const struct node *node; // NULL once a total has taken it.
    struct signal *weight;
};

struct sum {
    struct node *root;
    ARRAY(struct addend) addends;
    ARRAY(struct total *) totals;
};

// Which operand of a product is slow, or -1.
static int slow_factor(const struct node *node)
{
    return !node_is(node, PRIMITIVE_MULTIPLY) ? -1
           : node_is_slow(node->operands[1])  ? 1
           : node_is_slow(node->operands[0])  ? 0
                                              : -1;
}

static bool is_linear(const struct banker *banker, const struct node *node)
{
    const struct part *part = draft_part(banker->draft, node);
    return part && !part->cycle && !part->method && part->pace == PACE_VECTOR &&
           node->type == TYPE_REAL && !seat_of(banker, node) &&
           (slow_factor(node) >= 0 || node_is_sum(node));
}

struct node *total_root(const struct banker *banker, struct node *user)
{
    struct node *root = NULL;
    while (is_linear(banker, user)) {
        context_step(banker->draft->context);
        root = node_is(user, PRIMITIVE_MULTIPLY) ? root : user;
        const struct user_list *users = &banker->draft->flow->users[user->id];
        if (users->count != 1)
            break;
        user = users->items[0];
    }
    return root;
}

static void gather(const struct banker *banker, struct sum *sum, part_list *parts,
                   const struct node *node, struct signal *weight)
{
    struct draft *draft = banker->draft;
    struct graph *graph = draft->flow->state->graph;
    context_step(draft->context);
    if (node != sum->root &&
        !(is_linear(banker, node) && draft->flow->users[node->id].count == 1)) {
        PUSH(draft->context, sum->addends, (struct addend){node, weight});
        return;
    }
    PUSH(draft->context, *parts, draft_part(draft, node));
    int factor = slow_factor(node);
    if (factor >= 0) {
        gather(banker, sum, parts, node->operands[!factor],
               signal_binary(graph, PRIMITIVE_MULTIPLY, weight, node->operands[factor]->signal));
        return;
    }
    gather(banker, sum, parts, node->operands[0], weight);
    gather(banker, sum, parts, node->operands[1],
           signal_binary(graph, PRIMITIVE_MULTIPLY, weight,
                         signal_constant(graph, TYPE_REAL, node_is(node, PRIMITIVE_ADD) ? 1 : -1)));
}

// The lane in which the addend lies in this column, or -1.
static int lane_in(const struct banker *banker, const struct addend *addend,
                   const struct column *column)
{
    const struct seat *seat = addend->node ? seat_of(banker, addend->node) : NULL;
    return seat && seat->column == column ? seat->lane : -1;
}

// Takes the column's addends out of the sum, and returns their weights; or NULL if a lane has none.
static struct signal **take_column(const struct banker *banker, struct sum *sum,
                                   const struct seat *first)
{
    struct graph *graph = banker->draft->flow->state->graph;
    struct signal **weights =
        NEW_ARRAY(graph->context, struct signal *, (size_t)bank_padded(first->bank));
    int found = 0;
    for (size_t i = 0; i < sum->addends.count; i++) {
        const struct addend *addend = &sum->addends.items[i];
        int lane = lane_in(banker, addend, first->column);
        if (lane < 0)
            continue;
        found += !weights[lane];
        weights[lane] = weights[lane]
                            ? signal_binary(graph, PRIMITIVE_ADD, weights[lane], addend->weight)
                            : addend->weight;
    }
    if (found < first->bank->lanes)
        return NULL;
    for (size_t i = 0; i < sum->addends.count; i++)
        if (lane_in(banker, &sum->addends.items[i], first->column) >= 0)
            sum->addends.items[i].node = NULL;
    for (int lane = first->bank->lanes; lane < bank_padded(first->bank); lane++)
        weights[lane] = signal_constant(graph, TYPE_REAL, 0);
    return weights;
}

static void take_totals(const struct banker *banker, struct sum *sum)
{
    struct context *context = banker->draft->context;
    struct map by_bank = {0};
    for (size_t i = 0; i < sum->addends.count; i++) {
        const struct seat *seat =
            sum->addends.items[i].node ? seat_of(banker, sum->addends.items[i].node) : NULL;
        struct signal **weights = seat && !seat->lane ? take_column(banker, sum, seat) : NULL;
        if (!weights)
            continue;
        struct total **total =
            (struct total **)map_slot(context, &by_bank, &seat->bank, sizeof(struct bank *));
        if (!*total) {
            *total = NEW(context, struct total);
            PUSH(context, sum->totals, *total);
            PUSH(context, ((struct bank *)seat->bank)->totals, *total);
        }
        PUSH(context, (*total)->columns, (struct weighted){seat->column, weights});
    }
}

static void write(struct turn *turn, const struct part *part)
{
    const struct sum *sum = part->detail;
    value result = put_number(&turn->pen, TYPE_REAL, 0);
    for (size_t i = 0; i < sum->addends.count; i++) {
        const struct addend *addend = &sum->addends.items[i];
        if (!addend->node)
            continue;
        value term = turn_value(turn, addend->node);
        result = put_multiply_add(&turn->pen, term,
                                  turn_slow(turn, addend->weight, node_gate(sum->root)), result);
    }
    struct pen *pen = turn_unguarded(turn);
    for (size_t i = 0; i < sum->totals.count; i++) {
        struct row row = {scratch_new(turn->writer, TYPE_REAL, "total", 0), MOST_LANES};
        sum->totals.items[i]->row = row.array;
        result =
            put_add(pen, result, put_load(pen, row.array, row_index(pen, row, turn->frame), true));
    }
    turn_define(turn, sum->root, result);
}

static const char *describe(struct context *context, const struct part *part)
{
    (void)context, (void)part;
    return "a sum over all lanes of a bank";
}

static const struct method method_total = {"total", PACE_VECTOR, .write = write, describe};

static void try_sum(struct banker *banker, struct node *root)
{
    struct draft *draft = banker->draft;
    struct sum *sum = NEW(draft->context, struct sum);
    part_list parts = {0};
    sum->root = root;
    gather(banker, sum, &parts, root, signal_constant(draft->flow->state->graph, TYPE_REAL, 1));
    take_totals(banker, sum);
    if (!sum->totals.count)
        return;
    struct part *part = draft_merge(draft, &parts);
    part->method = &method_total;
    part->pace = PACE_VECTOR;
    part->detail = sum;
    for (size_t i = 0; i < sum->addends.count; i++)
        part->cost += sum->addends.items[i].node ? costs.transfer / draft->plan->width : 0;
}

void totals_form(struct banker *banker, const part_list *banks)
{
    for (size_t i = 0; i < banks->count; i++) {
        const struct bank *bank = banks->items[i]->detail;
        for (size_t j = 0; j < bank->columns.count; j++) {
            const struct column *column = bank->columns.items[j];
            const struct user_list *users = &banker->draft->flow->users[column->nodes[0]->id];
            for (uint32_t k = 0; column->owns_nodes && k < users->count; k++) {
                struct node *root = total_root(banker, users->items[k]);
                if (root)
                    try_sum(banker, root);
            }
        }
    }
}
