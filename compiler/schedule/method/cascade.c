// Finds cascades: cycles of one shape in series, each feeding only the next. They fit the lanes of
// vectors too, if each stage works on an earlier frame than the one before it.
//
// A stage starts at its drive, the one audio signal that its cycle takes in, and ends at the drive
// of the next. The last stage ends with its cycle: what follows that stays in the vector loops.
#include "compiler/schedule/method/bank.h"

#include <math.h>

enum { FEWEST_STAGES = 3, MOST_STAGES = MOST_LANES, LARGEST_LINK = 32, USUAL_CHUNK = 128 };

struct cascade_stage {
    struct node *anchor, *drive;
    const struct part *part; // Its cycle.
    struct cascade_stage *next;
    bool is_follower;
};

static struct node *only_drive(const struct cycle *cycle)
{
    struct node *drive = NULL;
    for (int i = 0; i < cycle->count; i++) {
        const struct step *step = &cycle->steps[i];
        for (uint32_t j = 0; j < step->node->count; j++) {
            struct node *operand = step->node->operands[j];
            if (node_is_slow(operand) || step->operands[j] != OUTSIDE)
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
    const struct draft *draft;
    struct cascade_stage *const *stages; // By place, for those of the family at hand.
    struct node *nodes[LARGEST_LINK];
    int count;
    struct cascade_stage *from;
};

static bool link_has(const struct link *link, const struct node *node)
{
    for (int i = 0; i < link->count; i++)
        if (link->nodes[i] == node)
            return true;
    return false;
}

// The nearest stage upstream of a node.
static void find_source(struct link *link, struct node *node)
{
    const struct part *part = draft_part(link->draft, node);
    if (!part || link->count == LARGEST_LINK || link_has(link, node))
        return;
    struct cascade_stage *stage = part->cycle ? link->stages[part->place] : NULL;
    if (stage && (!link->from || part->place > link->from->part->place))
        link->from = stage;
    if (part->cycle || part->method)
        return;
    link->nodes[link->count++] = node;
    for (uint32_t i = 0; i < node->count; i++)
        find_source(link, node->operands[i]);
}

static bool gather_link(struct link *link, struct node *node)
{
    const struct part *part = draft_part(link->draft, node);
    if (node_is_slow(node) || node == link->from->drive || part == link->from->part ||
        link_has(link, node))
        return true;
    if (link->count == LARGEST_LINK || !part || part->cycle || part->method ||
        !node_fits_lanes(node))
        return false;
    link->nodes[link->count++] = node;
    for (uint32_t i = 0; i < node->count; i++)
        if (!gather_link(link, node->operands[i]))
            return false;
    return true;
}

static bool stays_within(const struct link *link, const struct node *node)
{
    const struct user_list *users = &link->draft->flow->users[node->id];
    for (uint32_t i = 0; i < users->count; i++)
        if (!link_has(link, users->items[i]) &&
            draft_part(link->draft, users->items[i]) != link->from->part)
            return false;
    return true;
}

// Makes the stage follow the one that feeds it, if that one feeds nothing else.
static void join(struct link link, struct cascade_stage *stage)
{
    find_source(&link, stage->drive);
    link.count = 0;
    if (!link.from || link.from->next || !gather_link(&link, stage->drive))
        return;
    for (int i = 1; i < link.count; i++)
        if (!stays_within(&link, link.nodes[i]))
            return;
    // With no link, the drive is a node of the cycle before.
    const node_list *nodes = &link.from->part->nodes;
    for (size_t i = 0; i < nodes->count; i++)
        if (nodes->items[i] != stage->drive && !stays_within(&link, nodes->items[i]))
            return;
    if (link.from->is_follower && !stays_within(&link, link.from->drive))
        return;
    link.from->next = stage;
    stage->is_follower = true;
}

struct builder {
    struct draft *draft;
    struct bank *bank;
    struct map known; // Columns by all their nodes but the last stage's.
};

static struct column *add_column(struct builder *builder, enum column_kind kind,
                                 struct node **nodes, int count)
{
    nodes[builder->bank->lanes - 1] = nodes[count - 1];
    struct column *column = column_new(builder->draft->context, builder->bank, kind, nodes);
    column->count = count;
    column->owns_nodes = kind == COLUMN_COMPUTED;
    return column;
}

static void **known_slot(struct builder *builder, struct node *const *nodes)
{
    return map_slot(builder->draft->context, &builder->known, nodes,
                    (size_t)(builder->bank->lanes - 1) * sizeof(struct node *));
}

// The column for one node of each stage, or of each but the last. Returns NULL if they differ.
static struct column *line_up(struct builder *builder, struct node **nodes, int count)
{
    int slow = 0, matching = 0;
    for (int lane = 0; lane < count; lane++) {
        slow += node_is_slow(nodes[lane]);
        matching += nodes_match(nodes[0], nodes[lane]) && draft_part(builder->draft, nodes[lane]);
    }
    if (slow == count)
        return add_column(builder, COLUMN_COEFFICIENTS, nodes, count);
    struct column **slot = (struct column **)known_slot(builder, nodes);
    if (*slot)
        return (*slot)->nodes[count - 1] == nodes[count - 1] ? *slot : NULL;
    if (matching < count || nodes[0]->kind == NODE_READ || node_is(nodes[0], PRIMITIVE_MODULO) ||
        (count < builder->bank->lanes && draft_part(builder->draft, nodes[0])->cycle))
        return NULL;
    context_step(builder->draft->context);
    struct column *column = *slot = add_column(builder, COLUMN_COMPUTED, nodes, count);
    for (uint32_t i = 0; i < nodes[0]->count; i++) {
        struct node *operands[MOST_STAGES] = {0};
        for (int lane = 0; lane < count; lane++)
            operands[lane] = nodes[lane]->operands[i];
        column->operands[i] = line_up(builder, operands, count);
        if (!column->operands[i])
            return NULL;
    }
    return column;
}

// `sharers` is how many cascades are likely to share the loop, and so the wait.
static void adopt_if_it_pays(struct draft *draft, struct bank *bank, const struct part *last,
                             int sharers)
{
    int width = draft->plan->width;
    double work = 6 * costs.transfer, through = costs.load_latency, otherwise = 0;
    for (size_t i = 0; i < bank->columns.count; i++) {
        const struct column *column = bank->columns.items[i];
        work += column->owns_nodes
                    ? cost_of_vector(column->nodes[0], width) * ceil((double)bank->lanes / width)
                    : 0;
        through += column->owns_nodes ? cost_latency(column->nodes[0]) / 2 : 0;
    }
    part_list parts = bank_parts(draft, bank);
    for (size_t i = 0; i < parts.count; i++)
        otherwise += parts.items[i]->cost;
    double latency = fmax(cost_cycle_latency(draft->context, last->cycle), through / CASCADE_LAG);
    double filling =
        1 + (double)bank->lanes * CASCADE_LAG / fmin(draft->body->longest, USUAL_CHUNK);
    if (last->pace == PACE_FRAME)
        otherwise = fmax(otherwise, last->latency / sharers);
    if (fmax(work, latency / sharers) * filling >= otherwise)
        return;
    for (size_t i = 0; i < parts.count; i++) // The last stage's pasts can borrow its rows.
        for (size_t j = 0; parts.items[i] != last && j < parts.items[i]->nodes.count; j++)
            draft->plan->needs_own_row[parts.items[i]->nodes.items[j]->id] = true;
    struct part *part = draft_merge(draft, &parts);
    *part = (struct part){&method_skewed_lanes,
                          PACE_ALONE,
                          part->nodes,
                          .detail = bank,
                          .cost = work * filling,
                          .latency = latency * filling,
                          .draft = draft};
}

static void try_cascade(struct draft *draft, const struct cascade_stage *first, int count,
                        int sharers)
{
    struct node *anchors[MOST_STAGES] = {0}, *drives[MOST_STAGES + 1] = {0};
    const struct cascade_stage *stage = first;
    for (int i = 0; i < count; i++, stage = stage->next) {
        anchors[i] = stage->anchor;
        drives[i] = stage->drive;
    }
    struct builder builder = {draft, .bank = NEW(draft->context, struct bank)};
    struct bank *bank = builder.bank;
    bank->lanes = count;
    bank->stage_input = *known_slot(&builder, drives) =
        add_column(&builder, COLUMN_STAGE_INPUT, drives, count);
    if (!line_up(&builder, anchors, count))
        return;
    bank->stage_output = line_up(&builder, drives + 1, count - 1);
    if (bank->stage_output && drives[0]->type == drives[1]->type)
        adopt_if_it_pays(draft, bank, draft_part(draft, anchors[count - 1]), sharers);
}

// A long chain is divided evenly.
static void try_chain(struct draft *draft, const struct cascade_stage *stage, int sharers)
{
    int length = 0;
    for (const struct cascade_stage *it = stage; it; it = it->next)
        length++;
    for (int pieces = (length + MOST_STAGES - 1) / MOST_STAGES; length >= FEWEST_STAGES; pieces--) {
        int count = length / pieces;
        try_cascade(draft, stage, count, sharers);
        for (length -= count; count; count--)
            stage = stage->next;
    }
}

void cascades_form(struct draft *draft, const node_list *anchors, size_t places)
{
    if (anchors->count < FEWEST_STAGES)
        return;
    struct cascade_stage *stages = NEW_ARRAY(draft->context, struct cascade_stage, anchors->count);
    struct cascade_stage **by_place = NEW_ARRAY(draft->context, struct cascade_stage *, places);
    int chains = 0;
    for (size_t i = 0; i < anchors->count; i++) {
        const struct part *part = draft_part(draft, anchors->items[i]);
        stages[i] =
            (struct cascade_stage){anchors->items[i], only_drive(part->cycle), .part = part};
        if (!stages[i].drive)
            continue;
        join((struct link){draft, .stages = by_place}, &stages[i]);
        by_place[part->place] = &stages[i];
    }
    for (size_t i = 0; i < anchors->count; i++)
        chains += stages[i].next && !stages[i].is_follower;
    for (size_t i = 0; i < anchors->count; i++)
        if (stages[i].next && !stages[i].is_follower)
            try_chain(draft, &stages[i], chains > 1 ? 2 : 1);
}

// Cascades that do not depend on each other share a loop, so that their waits overlap.
void cascades_fuse(struct draft *draft)
{
    uintptr_t *keys = NEW_ARRAY(draft->context, uintptr_t, draft->parts.count), any = 0;
    for (size_t i = 0; i < draft->parts.count; i++)
        if (draft->parts.items[i]->method == &method_skewed_lanes)
            any |= keys[i] = 1;
    if (!any)
        return;
    group_list groups = draft_group_independent(draft, keys);
    for (size_t i = 0; i < groups.count; i++) {
        const part_list *group = &groups.items[i];
        for (size_t j = 0; j + 1 < group->count; j++)
            ((struct bank *)group->items[j]->detail)->next = group->items[j + 1]->detail;
        struct part *part = draft_merge(draft, group);
        part->method = &method_skewed_lanes;
        part->pace = PACE_ALONE;
        part->detail = group->items[0]->detail;
        for (size_t j = 0; j < group->count; j++)
            part->cost += group->items[j]->cost;
        part->cost = fmax(part->cost, group->items[0]->latency);
    }
    draft_order(draft);
}
