// Divides nodes into parts, merges parts, and keeps them in an order that works.
#include "compiler/schedule/plan/draft.h"

struct part *draft_part(const struct draft *draft, const struct node *node)
{
    struct part *part = draft->plan->parts[node->id];
    return part && part->draft == draft ? part : NULL;
}

// What a node needs within a chunk, for `index` from 0 until NULL comes back. Besides its operands,
// that is any a-rate condition that it waits on; and for a store, the reads of the frame before.
// A domain is tied to its exits in the same way, which makes them one part.
static const struct node *dependency(const struct plan *plan, const struct node *node,
                                     uint32_t index)
{
    index += plan->is_cut[node->id]; // A cut tap does not need its append, which comes first.
    if (index < node->count)
        return node->operands[index];
    const struct user_list *reads = &plan->flow->users[node->id];
    index -= node->count;
    if (node->kind == NODE_STORE || node->kind == NODE_DOMAIN)
        return index < reads->count ? reads->items[index] : NULL;
    for (const struct guard *guard = node->guard; guard && guard != guard->gate;
         guard = guard->outer)
        if (guard->kind == GUARD_RUNNING && !index--)
            return flow_node(plan->flow, guard->selector);
    return NULL;
}

static void adopt(struct draft *draft, struct part *part)
{
    part->draft = draft;
    for (size_t i = 0; i < part->nodes.count; i++)
        draft->plan->parts[part->nodes.items[i]->id] = part;
}

static void find_needs(struct draft *draft, struct part *part)
{
    part->needs.count = 0;
    for (size_t i = 0; i < part->nodes.count; i++) {
        const struct node *needed = NULL;
        for (uint32_t j = 0; (needed = dependency(draft->plan, part->nodes.items[i], j)); j++) {
            struct part *other = draft_part(draft, needed);
            if (other && other != part)
                PUSH(draft->context, part->needs, other);
        }
    }
}

static struct components find_components(struct draft *draft)
{
    const node_list *nodes = draft->nodes;
    uint32_t *places = draft->plan->places;
    struct digraph digraph = {0};
    for (size_t i = 0; i < nodes->count; i++)
        places[nodes->items[i]->id] = (uint32_t)i;
    for (size_t i = 0; i < nodes->count; i++) {
        const struct node *needed = NULL;
        for (uint32_t j = 0; (needed = dependency(draft->plan, nodes->items[i], j)); j++)
            if (places[needed->id] < nodes->count && nodes->items[places[needed->id]] == needed)
                digraph_add_edge(draft->context, &digraph, places[needed->id]);
        digraph_close_vertex(draft->context, &digraph);
    }
    return components_find(draft->context, &digraph);
}

// How a part runs if no method takes it.
static void run_plainly(struct draft *draft, struct part *part)
{
    const struct node *first = part->nodes.items[0];
    int width = draft->plan->width;
    part->pace = part->cycle || !node_fits_vectors(first) ? PACE_FRAME : PACE_VECTOR;
    if (part->pace == PACE_FRAME) {
        part->cost = cost_of_frames(&part->nodes);
        part->latency = part->cycle ? cost_cycle_latency(draft->context, part->cycle) : 0;
        return;
    }
    part->cost = cost_of_vector(first, width) / width;
    if (first->kind == NODE_OPERATION)
        part->latency = cost_latency(first);
    else if (first->kind == NODE_READ || (first->kind == NODE_TAP && !node_is_in_memory(first)))
        part->latency = costs.gather_latency;
}

void draft_divide(struct draft *draft)
{
    struct context *context = draft->context;
    struct components components = find_components(draft);
    struct part *parts = NEW_ARRAY(context, struct part, components.list.count);
    struct node **members = NEW_ARRAY(context, struct node *, draft->nodes->count);
    draft->parts.count = 0;
    for (size_t i = 0; i < components.list.count; i++) {
        const struct component *component = &components.list.items[i];
        struct part *part = &parts[i];
        *part = (struct part){.nodes = {members, component->count, component->count},
                              .place = (uint32_t)i};
        for (uint32_t j = 0; j < component->count; j++)
            *members++ = draft->nodes->items[component->vertices[j]];
        if (component->is_cycle)
            part->cycle = cycle_new(draft->flow, &part->nodes);
        else
            draft->flow->cycles[part->nodes.items[0]->id] = NULL;
        run_plainly(draft, part);
        adopt(draft, part);
        find_needs(draft, part);
        PUSH(context, draft->parts, part);
    }
    DISCARD(context, components.list);
}

node_list nodes_of(struct context *context, const part_list *parts)
{
    node_list nodes = {0};
    for (size_t i = 0; i < parts->count; i++)
        for (size_t j = 0; j < parts->items[i]->nodes.count; j++)
            PUSH(context, nodes, parts->items[i]->nodes.items[j]);
    return nodes;
}

struct part *draft_merge(struct draft *draft, const part_list *parts)
{
    struct part *merged = NEW(draft->context, struct part);
    merged->nodes = nodes_of(draft->context, parts);
    for (size_t i = 0; i < parts->count; i++)
        parts->items[i]->draft = NULL;
    adopt(draft, merged);
    PUSH(draft->context, draft->parts, merged);
    return merged;
}

void draft_give_back(struct draft *draft, const part_list *parts)
{
    for (size_t i = 0; i < parts->count; i++) {
        struct part *part = parts->items[i];
        adopt(draft, part);
        for (size_t j = 0; j < part->nodes.count; j++)
            draft->flow->cycles[part->nodes.items[j]->id] = part->cycle;
    }
}

static void place_after_needs(struct draft *draft, struct part *part)
{
    if (part->place != UNNUMBERED)
        return;
    context_step(draft->context);
    part->place = 0;
    find_needs(draft, part);
    for (size_t i = 0; i < part->needs.count; i++)
        place_after_needs(draft, part->needs.items[i]);
    part->place = (uint32_t)draft->parts.count;
    PUSH(draft->context, draft->parts, part);
}

void draft_order(struct draft *draft)
{
    part_list old = draft->parts;
    draft->parts = (part_list){0};
    for (size_t i = 0; i < old.count; i++)
        old.items[i]->place = UNNUMBERED;
    for (size_t i = 0; i < old.count; i++)
        if (old.items[i]->draft == draft)
            place_after_needs(draft, old.items[i]);
}

// A part's level counts the changes of key on the longest way from it to the end.
static void find_levels(const struct draft *draft, const uintptr_t *keys, int *levels)
{
    for (size_t i = draft->parts.count; i-- > 0;) {
        const part_list *needs = &draft->parts.items[i]->needs;
        for (size_t j = 0; j < needs->count; j++) {
            uint32_t place = needs->items[j]->place;
            int level = levels[i] + (keys[place] != keys[i]);
            levels[place] = level > levels[place] ? level : levels[place];
        }
    }
}

// A part that only writes a delay line leads nowhere within the chunk. It joins the last group of
// its key that does.
static void raise_dead_ends(struct draft *draft, const uintptr_t *keys, int *levels)
{
    struct map lowest = {0};
    for (size_t i = 0; i < draft->parts.count; i++) {
        int **slot = keys[i] && levels[i]
                         ? (int **)map_slot(draft->context, &lowest, &keys[i], sizeof keys[i])
                         : NULL;
        if (slot && (!*slot || levels[i] < **slot))
            *slot = &levels[i];
    }
    for (size_t i = 0; i < draft->parts.count; i++) {
        const int *level = levels[i] ? NULL : map_find(&lowest, &keys[i], sizeof keys[i]);
        levels[i] = level ? *level : levels[i];
    }
}

static group_list group_by_level(struct draft *draft, const uintptr_t *keys, const int *levels)
{
    struct context *context = draft->context;
    size_t most = draft->parts.count;
    group_list groups = {NEW_ARRAY(context, part_list, most), 0, most};
    struct map by_key = {0};
    for (size_t i = 0; i < draft->parts.count; i++) {
        if (!keys[i])
            continue;
        const uintptr_t key[] = {keys[i], (uintptr_t)levels[i]};
        void **slot = map_slot(context, &by_key, key, sizeof key);
        if (!*slot)
            *slot = &groups.items[groups.count++];
        part_list *group = *slot;
        PUSH(context, *group, draft->parts.items[i]);
    }
    return groups;
}

group_list draft_group(struct draft *draft, const uintptr_t *keys)
{
    int *levels = NEW_ARRAY(draft->context, int, draft->parts.count);
    find_levels(draft, keys, levels);
    raise_dead_ends(draft, keys, levels);
    find_levels(draft, keys, levels);
    return group_by_level(draft, keys, levels);
}

group_list draft_group_independent(struct draft *draft, const uintptr_t *keys)
{
    int *levels = NEW_ARRAY(draft->context, int, draft->parts.count);
    for (size_t i = 0; i < draft->parts.count; i++) {
        const part_list *needs = &draft->parts.items[i]->needs;
        for (size_t j = 0; j < needs->count; j++)
            if (levels[needs->items[j]->place] > levels[i])
                levels[i] = levels[needs->items[j]->place];
        levels[i] += keys[i] != 0;
    }
    return group_by_level(draft, keys, levels);
}
