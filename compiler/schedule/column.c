#include "compiler/schedule/column.h"

enum { MOST_REPEATED_COLUMNS = 12 };

struct standing *lineup_standing(const struct lineup *lineup, const struct node *node)
{
    const node_list *nodes = &lineup->flow->nodes;
    bool is_surveyed = node->id < nodes->count && nodes->items[node->id] == node;
    return &lineup->standings[is_surveyed ? node->id : nodes->count];
}

static bool can_be_column(const struct node *node)
{
    if (node->rate != RATE_AUDIO)
        return false;
    if (node->kind == NODE_VALUE)
        return !node_lacks_vector_form(node);
    return node->kind == NODE_COPY || node->kind == NODE_PAST ||
           (node->kind == NODE_READ && !node->after);
}

bool nodes_match(const struct node *a, const struct node *b)
{
    if (!can_be_column(a) || !can_be_column(b) || a->kind != b->kind || a->type != b->type)
        return false;
    if (node_is(a, PRIMITIVE_MODULO) && (b->count < 2 || a->operands[1] != b->operands[1]))
        return false; // Only one constant divisor has a vector form.
    if (a->kind == NODE_VALUE)
        return a->signal->is.primitive == b->signal->is.primitive &&
               a->operands[0]->type == b->operands[0]->type;
    return a->index == b->index && a->table == b->table;
}

struct bank *bank_new(struct context *context, int lanes)
{
    struct bank *bank = NEW(context, struct bank);
    bank->lanes = lanes;
    bank->padded = (lanes + WIDEST_VECTOR - 1) / WIDEST_VECTOR * WIDEST_VECTOR;
    bank->body = (struct loop){LOOP_LANES, .bank = bank};
    return bank;
}

struct node *bank_add_column(struct context *context, struct bank *bank, enum node_kind kind,
                             struct node *const *nodes, int count)
{
    const struct node *model = nodes[0];
    bool is_computed = kind == model->kind;
    struct node *column = node_new(context, kind, model->type, is_computed ? model->count : 0);
    column->signal = model->signal;
    column->index = model->index;
    column->table = is_computed ? model->table : NULL;
    column->after = kind == NODE_SHARED ? nodes[0] : NULL;
    column->lanes = NEW_ARRAY(context, struct node *, (size_t)bank->padded);
    for (int lane = 0; lane < bank->padded; lane++)
        column->lanes[lane] = nodes[lane < count ? lane : count - 1];
    column->loop = &bank->body;
    PUSH(context, bank->columns, column);
    return column;
}

static struct node *new_column(struct lineup *lineup, enum node_kind kind, struct node **nodes)
{
    struct context *context = lineup->flow->planner->context;
    int lanes = lineup->bank->lanes;
    struct node *column = bank_add_column(context, lineup->bank, kind, nodes, lanes);
    *map_slot(context, &lineup->known, nodes, (size_t)lanes * sizeof(struct node *)) = column;
    return column;
}

bool column_owns_nodes(const struct lineup *lineup, const struct node *column)
{
    return column->lanes && lineup_standing(lineup, column->lanes[0])->column == column;
}

void lineup_undo(struct lineup *lineup, size_t column_count)
{
    struct bank *bank = lineup->bank;
    while (bank->columns.count > column_count) {
        struct node *column = bank->columns.items[--bank->columns.count];
        *map_slot(lineup->flow->planner->context, &lineup->known, column->lanes,
                  (size_t)bank->lanes * sizeof(struct node *)) = NULL;
        for (int lane = 0; lane < bank->lanes; lane++)
            if (lineup_standing(lineup, column->lanes[lane])->column == column)
                lineup_standing(lineup, column->lanes[lane])->column = NULL;
    }
}

static bool claim(struct lineup *lineup, struct node *column)
{
    for (int lane = 0; lane < lineup->bank->lanes; lane++) {
        struct standing *standing = lineup_standing(lineup, column->lanes[lane]);
        if (standing->column || standing->is_gone)
            return false;
        standing->column = column;
        standing->lane = lane;
    }
    return true;
}

// The column is made before its operands are, so that a cycle finds its way back to it.
static struct node *compute_in_lanes(struct lineup *lineup, struct node **nodes, bool takes_over,
                                     bool may_take_rows)
{
    int lanes = lineup->bank->lanes;
    for (int lane = 0; lane < lanes; lane++)
        if (!nodes_match(nodes[0], nodes[lane]))
            return NULL;
    size_t before = lineup->bank->columns.count;
    struct node *column = new_column(lineup, nodes[0]->kind, nodes);
    bool fits = !takes_over || claim(lineup, column);
    struct node **operands =
        NEW_ARRAY(lineup->flow->planner->context, struct node *, (size_t)lanes);
    for (uint32_t i = 0; fits && i < column->count; i++) {
        for (int lane = 0; lane < lanes; lane++)
            operands[lane] = nodes[lane]->operands[i];
        column->operands[i] = lineup_add(lineup, operands, may_take_rows);
        fits = column->operands[i] &&
               (takes_over || lineup->bank->columns.count - before <= MOST_REPEATED_COLUMNS);
    }
    if (!fits)
        lineup_undo(lineup, before);
    return fits ? column : NULL;
}

struct node *lineup_add(struct lineup *lineup, struct node **nodes, bool may_take_rows)
{
    int lanes = lineup->bank->lanes, same = 0, slow = 0, above = 0, in_cycles = 0;
    struct node *known = map_find(&lineup->known, nodes, (size_t)lanes * sizeof(struct node *));
    if (known || lineup->attempts_left-- <= 0)
        return known;
    context_step(lineup->flow->planner->context);
    for (int lane = 0; lane < lanes; lane++) {
        const struct node *node = nodes[lane];
        const struct standing *standing = lineup_standing(lineup, node);
        same += node == nodes[0];
        slow += node->rate != RATE_AUDIO;
        above += node->rate != RATE_AUDIO || standing->depth < lineup->depth;
        in_cycles += node->rate == RATE_AUDIO &&
                     (standing->is_gone || flow_component(lineup->flow, node)->is_cycle);
    }
    if (!above)
        return compute_in_lanes(lineup, nodes, true, may_take_rows);
    if (above < lanes)
        return NULL;
    if (same == lanes)
        return new_column(lineup, NODE_SHARED, nodes);
    if (slow == lanes)
        return new_column(lineup, NODE_COEFFICIENTS, nodes);
    // Repeating a little work in lanes is cheaper than turning its results sideways.
    struct node *repeated = in_cycles ? NULL : compute_in_lanes(lineup, nodes, false, false);
    return repeated || !may_take_rows ? repeated : new_column(lineup, NODE_ROWS, nodes);
}

static struct node *matching_user(const struct lineup *lineup, const struct node *node,
                                  const struct node *model, uint32_t place)
{
    const node_list *users = &lineup_standing(lineup, node)->users;
    for (size_t i = 0; i < users->count; i++) {
        struct node *user = users->items[i];
        const struct standing *standing = lineup_standing(lineup, user);
        if (!standing->column && !standing->is_gone && nodes_match(model, user) &&
            user->operands[place] == node)
            return user;
    }
    return NULL;
}

static void grow_through(struct lineup *lineup, const struct node *column, struct node *user,
                         struct node **nodes)
{
    uint32_t place = 0;
    while (place < user->count && user->operands[place] != column->lanes[0])
        place++;
    const struct standing *standing = lineup_standing(lineup, user);
    if (place == user->count || standing->column || standing->is_gone)
        return;
    nodes[0] = user;
    for (int lane = 1; lane < lineup->bank->lanes; lane++) {
        nodes[lane] = matching_user(lineup, column->lanes[lane], user, place);
        if (!nodes[lane])
            return;
    }
    lineup_add(lineup, nodes, false);
}

void lineup_grow(struct lineup *lineup)
{
    struct node **nodes =
        NEW_ARRAY(lineup->flow->planner->context, struct node *, (size_t)lineup->bank->lanes);
    for (size_t i = 0; i < lineup->bank->columns.count; i++) {
        const struct node *column = lineup->bank->columns.items[i];
        const node_list *users = &lineup_standing(lineup, column->lanes[0])->users;
        for (size_t j = 0; j < users->count && column_owns_nodes(lineup, column); j++)
            grow_through(lineup, column, users->items[j], nodes);
    }
}
