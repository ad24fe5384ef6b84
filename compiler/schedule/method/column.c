// Lines nodes up into the columns of a bank.
#include "compiler/schedule/method/bank.h"

enum { MOST_REPEATED_COLUMNS = 12 };

const struct seat *seat_of(const struct banker *banker, const struct node *node)
{
    return map_find(&banker->seats, &node->id, sizeof node->id);
}

bool node_fits_lanes(const struct node *node)
{
    if (!node_fits_vectors(node) || guard_varies(node->guard))
        return false;
    if (node->kind == NODE_OPERATION)
        return node_has_vector_form(node);
    // Lanes ignore guards, and under one a table's index may not be there.
    return node->kind == NODE_PAST || (node->kind == NODE_READ && node->count == 1 && !node->guard);
}

bool nodes_match(const struct node *a, const struct node *b)
{
    if (!node_fits_lanes(a) || !node_fits_lanes(b) || a->kind != b->kind || a->type != b->type)
        return false;
    if (a->kind != NODE_OPERATION)
        return a->kind == NODE_PAST || a->table == b->table;
    return a->signal->is.primitive == b->signal->is.primitive &&
           a->operands[0]->type == b->operands[0]->type &&
           (!node_is(a, PRIMITIVE_MODULO) || a->operands[1] == b->operands[1]);
}

struct column *column_new(struct context *context, struct bank *bank, enum column_kind kind,
                          struct node *const *nodes)
{
    struct column *column = NEW(context, struct column);
    *column = (struct column){
        kind, context_copy(context, nodes, (size_t)bank->lanes * sizeof(struct node *)),
        .count = bank->lanes, (int)bank->columns.count};
    PUSH(context, bank->columns, column);
    return column;
}

static void **known_slot(struct attempt *attempt, struct node *const *nodes)
{
    return map_slot(attempt->banker->draft->context, &attempt->known, nodes,
                    (size_t)attempt->bank->lanes * sizeof(struct node *));
}

static struct column *add_known(struct attempt *attempt, enum column_kind kind, struct node **nodes)
{
    return *known_slot(attempt, nodes) =
               column_new(attempt->banker->draft->context, attempt->bank, kind, nodes);
}

static void **seat_slot(struct banker *banker, const struct node *node)
{
    return map_slot(banker->draft->context, &banker->seats, &node->id, sizeof node->id);
}

void columns_undo(struct attempt *attempt, size_t count)
{
    struct bank *bank = attempt->bank;
    while (bank->columns.count > count) {
        const struct column *column = bank->columns.items[--bank->columns.count];
        *known_slot(attempt, column->nodes) = NULL;
        for (int lane = 0; column->owns_nodes && lane < bank->lanes; lane++) {
            const struct seat *seat = seat_of(attempt->banker, column->nodes[lane]);
            if (seat && seat->column == column)
                *seat_slot(attempt->banker, column->nodes[lane]) = NULL;
        }
    }
}

// Whether the node is the draft's own, and has not been given to a region or to a bank.
static bool is_free(const struct banker *banker, const struct node *node)
{
    const struct part *part = draft_part(banker->draft, node);
    return part && (!part->method || part->cycle) && !seat_of(banker, node);
}

static bool claim(struct attempt *attempt, struct column *column)
{
    struct banker *banker = attempt->banker;
    column->owns_nodes = true;
    for (int lane = 0; lane < attempt->bank->lanes; lane++) {
        if (!is_free(banker, column->nodes[lane]))
            return false;
        struct seat seat = {attempt->bank, column, lane};
        *seat_slot(banker, column->nodes[lane]) =
            context_copy(banker->draft->context, &seat, sizeof seat);
    }
    return true;
}

// The column is made before its operands are, so that a cycle finds its way back to it.
static struct column *compute_in_lanes(struct attempt *attempt, struct node **nodes,
                                       bool takes_over, bool may_take_rows)
{
    int lanes = attempt->bank->lanes;
    for (int lane = 0; lane < lanes; lane++)
        if (!nodes_match(nodes[0], nodes[lane]))
            return NULL;
    size_t before = attempt->bank->columns.count;
    struct column *column = add_known(attempt, COLUMN_COMPUTED, nodes);
    bool fits = !takes_over || claim(attempt, column);
    struct node **operands =
        NEW_ARRAY(attempt->banker->draft->context, struct node *, (size_t)lanes);
    for (uint32_t i = 0; fits && i < nodes[0]->count; i++) {
        for (int lane = 0; lane < lanes; lane++)
            operands[lane] = nodes[lane]->operands[i];
        column->operands[i] = column_add(attempt, operands, may_take_rows);
        fits = column->operands[i] &&
               (takes_over || attempt->bank->columns.count - before <= MOST_REPEATED_COLUMNS);
    }
    if (!fits)
        columns_undo(attempt, before);
    return fits ? column : NULL;
}

static bool is_upstream(const struct attempt *attempt, const struct node *node)
{
    const struct part *part = draft_part(attempt->banker->draft, node);
    return !part || attempt->banker->depths[part->place] < attempt->depth;
}

struct column *column_add(struct attempt *attempt, struct node **nodes, bool may_take_rows)
{
    int lanes = attempt->bank->lanes, same = 0, slow = 0, upstream = 0, repeatable = 0;
    struct column *known = *known_slot(attempt, nodes);
    if (known || attempt->tries_left-- <= 0)
        return known;
    context_step(attempt->banker->draft->context);
    for (int lane = 0; lane < lanes; lane++) {
        const struct node *node = nodes[lane];
        same += node == nodes[0];
        slow += node_is_slow(node);
        upstream += is_upstream(attempt, node);
        repeatable += node->kind == NODE_OPERATION && is_free(attempt->banker, node) &&
                      !draft_part(attempt->banker->draft, node)->cycle;
    }
    if (!upstream)
        return compute_in_lanes(attempt, nodes, true, may_take_rows);
    if (upstream < lanes)
        return NULL;
    if (same == lanes || slow == lanes)
        return add_known(attempt, same == lanes ? COLUMN_SHARED : COLUMN_COEFFICIENTS, nodes);
    // Repeating a little work in lanes is cheaper than turning its results sideways.
    struct column *repeated =
        repeatable == lanes ? compute_in_lanes(attempt, nodes, false, false) : NULL;
    return repeated || !may_take_rows || slow ? repeated : add_known(attempt, COLUMN_ROWS, nodes);
}

static struct node *matching_user(const struct banker *banker, const struct node *node,
                                  const struct node *model, uint32_t place)
{
    const struct user_list *users = &banker->draft->flow->users[node->id];
    for (uint32_t i = 0; i < users->count; i++) {
        struct node *user = users->items[i];
        if (is_free(banker, user) && nodes_match(model, user) && user->operands[place] == node)
            return user;
    }
    return NULL;
}

static void grow_through(struct attempt *attempt, const struct column *column, struct node *user,
                         struct node **nodes)
{
    uint32_t place = 0;
    while (user->operands[place] != column->nodes[0])
        place++;
    if (!is_free(attempt->banker, user))
        return;
    nodes[0] = user;
    for (int lane = 1; lane < attempt->bank->lanes; lane++) {
        nodes[lane] = matching_user(attempt->banker, column->nodes[lane], user, place);
        if (!nodes[lane])
            return;
    }
    column_add(attempt, nodes, false);
}

void columns_grow(struct attempt *attempt)
{
    struct draft *draft = attempt->banker->draft;
    struct node **nodes = NEW_ARRAY(draft->context, struct node *, (size_t)attempt->bank->lanes);
    for (size_t i = 0; i < attempt->bank->columns.count; i++) {
        const struct column *column = attempt->bank->columns.items[i];
        const struct user_list *users = &draft->flow->users[column->nodes[0]->id];
        for (uint32_t j = 0; column->owns_nodes && j < users->count; j++)
            grow_through(attempt, column, users->items[j], nodes);
    }
}
