// Sorts a flow's cycles into families by shape, for banks and cascades to start from.
#include "compiler/schedule/column.h"

#include "compiler/base/text.h"

#include <limits.h>

struct standing *family_standings(struct flow *flow)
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

struct node *family_anchor(const struct flow *flow, const struct component *cycle)
{
    struct node *anchor = NULL;
    for (uint32_t i = 0; i < cycle->count; i++) {
        struct node *node = flow_member(flow, cycle, i);
        if (node->kind == NODE_COPY && (!anchor || node->signal->id < anchor->signal->id))
            anchor = node;
    }
    return anchor;
}

static int by_depth(const void *left, const void *right)
{
    return (*(struct family *const *)left)->depth - (*(struct family *const *)right)->depth;
}

family_list family_sort(struct flow *flow, const struct standing *standings, bool one_depth_each)
{
    struct context *context = flow->planner->context;
    int *order = NEW_ARRAY(context, int, flow->nodes.count);
    struct map by_shape = {0};
    family_list families = {0};
    for (size_t i = 0; i < flow->components.list.count; i++) {
        const struct component *cycle = &flow->components.list.items[i];
        struct node *anchor = cycle->is_cycle ? family_anchor(flow, cycle) : NULL;
        struct shape_reader reader = {flow, cycle, order, .shape = {.context = context}};
        if (!anchor || !read_shape(&reader, anchor))
            continue;
        int depth = one_depth_each ? standings[anchor->id].depth : 0;
        text_append(&reader.shape, (const char *)&depth, sizeof depth);
        void **slot = map_slot(context, &by_shape, reader.shape.bytes, reader.shape.length);
        if (!*slot) {
            *slot = context_copy(context, &(struct family){.depth = depth}, sizeof(struct family));
            PUSH(context, families, *slot);
        }
        struct family *family = *slot;
        PUSH(context, family->anchors, anchor);
    }
    SORT(context, families, by_depth);
    return families;
}
