// Work that settles. A smoothed control is an a-rate signal, and so is all that follows from it,
// but most of the time it stands still. Such work gets vector loops of its own. When a turn of one
// leaves its histories as they were, every later turn would give the same values, bit for bit, so
// the loop stops and its buffers are filled with those.
#include "compiler/schedule/planner.h"

// In cycles a frame: what the work must cost, and again for each buffer that it needs.
static const double LEAST_COST = 1, COST_OF_BUFFER = 0.2;

static bool can_settle(const struct node *node)
{
    switch (node->kind) {
    case NODE_VALUE: return node->signal->is.kind == SIGNAL_OPERATION;
    case NODE_AHEAD: return node->type != TYPE_INT; // Counters and noise never do.
    case NODE_READ:
    case NODE_COPY:
    case NODE_PAST:
    case NODE_RESULT: return true;
    default: return false;
    }
}

bool *flow_find_settling(struct flow *flow)
{
    struct context *context = flow->planner->context;
    bool *settles = NEW_ARRAY(context, bool, flow->nodes.count);
    bool *is_buffered = NEW_ARRAY(context, bool, flow->nodes.count);
    double gain = -LEAST_COST;
    for (size_t i = 0; i < flow->components.list.count; i++) {
        const struct component *component = &flow->components.list.items[i];
        for (uint32_t j = 0; j < component->count; j++) {
            struct node *node = flow_member(flow, component, j), *needed = NULL;
            settles[node->id] = !component->is_cycle && can_settle(node);
            for (uint32_t k = 0; (needed = node_dependency(node, k)); k++)
                settles[node->id] &= settles[needed->id];
            gain += settles[node->id] ? cost_vector(node) : 0;
            // A frame-by-frame loop would need the buffer anyway.
            bool needs_buffer = !settles[node->id] && !component->is_cycle;
            for (uint32_t k = 0; needs_buffer && (needed = node_dependency(node, k)); k++) {
                gain -= settles[needed->id] && !is_buffered[needed->id] ? COST_OF_BUFFER : 0;
                is_buffered[needed->id] = true;
            }
        }
    }
    return gain > 0 ? settles : NULL;
}
