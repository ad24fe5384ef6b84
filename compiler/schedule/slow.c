// Plans the work that is slower than audio. K-rate values are grouped by the set of controls that
// they depend on, and a group is redone only when one of those has changed.
#include "compiler/schedule/planner.h"

#include <string.h>

static const uint32_t EVERY_BLOCK = (uint32_t)1 << CONTROL_BITS;

struct collector {
    struct planner *planner;
    node_list nodes; // Operands first.
    uint32_t mark;
};

int schedule_control_bit(const struct program *program, const struct control *control)
{
    size_t count = program->controls.count;
    return count <= CONTROL_BITS ? control->index
                                 : (int)((size_t)control->index * CONTROL_BITS / count);
}

// What a value depends on, apart from its operands.
static uint32_t own_controls(const struct collector *collector, const struct node *node)
{
    if (node->kind != NODE_VALUE || node->rate != RATE_CONTROL)
        return 0;
    const struct signal *signal = node->signal;
    if (signal->is.kind == SIGNAL_CONTROL)
        return (uint32_t)1 << schedule_control_bit(collector->planner->program, signal->is.control);
    bool is_pure = signal->is.kind == SIGNAL_OPERATION ||
                   (signal->is.kind == SIGNAL_FOREIGN && signal->count &&
                    !strcmp(signal->is.foreign->header, "<math.h>"));
    return is_pure ? 0 : EVERY_BLOCK;
}

static void collect(struct collector *collector, struct node *node)
{
    if (node->mark == collector->mark)
        return;
    context_step(collector->planner->context);
    node->mark = collector->mark;
    node->controls = own_controls(collector, node);
    for (uint32_t i = 0; i < node->count; i++) {
        collect(collector, node->operands[i]);
        node->controls |= node->operands[i]->controls;
    }
    for (uint32_t i = 0; i < node->count; i++)
        node->operands[i]->is_kept |= node->operands[i]->controls != node->controls;
    PUSH(collector->planner->context, collector->nodes, node);
}

static bool is_constant(const struct node *column, int lanes)
{
    for (int lane = 0; lane < lanes; lane++)
        if (column->lanes[lane]->rate != RATE_CONSTANT)
            return false;
    return true;
}

static void collect_coefficients(struct collector *collector, struct node *column, int lanes)
{
    if (is_constant(column, lanes)) {
        column->rate = RATE_CONSTANT;
        return;
    }
    for (int lane = 0; lane < lanes; lane++) {
        struct node *assign = node_new(collector->planner->context, NODE_ASSIGN, column->type, 1);
        assign->rate = RATE_INIT;
        assign->operands[0] = column->lanes[lane];
        assign->column = column;
        assign->index = lane;
        collect(collector, assign);
    }
}

static void collect_loop(struct collector *collector, const struct loop *loop, int lanes)
{
    for (size_t i = 0; i < loop->steps.count; i++) {
        struct node *node = loop->steps.items[i].node;
        if (node->rate != RATE_AUDIO) {
            node->is_kept = true;
            collect(collector, node);
        } else if (node->kind == NODE_AHEAD) {
            collect(collector, node->ahead->prepare);
        } else if (node->kind == NODE_BANK) {
            collect_loop(collector, &node->bank->body, node->bank->padded);
        } else if (node->kind == NODE_COEFFICIENTS) {
            collect_coefficients(collector, node, lanes);
        }
    }
}

bool node_is_at_hand(const struct node *node)
{
    if (node->kind != NODE_VALUE)
        return false;
    enum signal_kind kind = node->signal->is.kind;
    return kind == SIGNAL_CONSTANT || kind == SIGNAL_CONTROL || kind == SIGNAL_SAMPLE_RATE ||
           kind == SIGNAL_BLOCK_SIZE;
}

// A value's set of controls includes those of its operands, so numerical order is a working order.
static int by_controls(const void *left, const void *right)
{
    uint32_t a = (*(struct node *const *)left)->controls,
             b = (*(struct node *const *)right)->controls;
    return (a > b) - (a < b);
}

// The node's step in the loop, which is added if the node does not bear the loop's mark.
static struct step *step_of(struct context *context, struct loop *loop, struct node *node,
                            uint32_t mark, bool is_loaded)
{
    if (node->mark != mark || !loop->steps.count) {
        node->mark = mark;
        node->id = (uint32_t)loop->steps.count;
        PUSH(context, loop->steps, (struct step){node, .is_loaded = is_loaded});
    }
    return &loop->steps.items[node->id];
}

void slow_plan(struct planner *planner)
{
    struct context *context = planner->context;
    struct plan *plan = planner->plan;
    struct collector collector = {planner, .mark = ++planner->scheduler->marks};
    collect_loop(&collector, &plan->frames, 1);
    for (size_t i = 0; i < plan->chunk_loops.count; i++)
        collect_loop(&collector, plan->chunk_loops.items[i], 1);
    for (size_t i = 0; i < planner->slow_sinks.count; i++)
        collect(&collector, planner->slow_sinks.items[i]);
    if (plan->limit) {
        plan->limit->is_kept = true;
        collect(&collector, plan->limit);
    }
    SORT(context, collector.nodes, by_controls);

    struct loop *loop = NULL;
    uint32_t mark = 0;
    for (size_t i = 0; i < collector.nodes.count; i++) {
        struct node *node = collector.nodes.items[i];
        if (node_is_at_hand(node)) {
            node->is_kept = false;
            continue;
        }
        if (!loop || loop->controls != node->controls) {
            loop = NEW(context, struct loop);
            *loop = (struct loop){LOOP_ONCE, .controls = node->controls};
            PUSH(context, plan->slow_loops, loop);
            mark = ++planner->scheduler->marks;
        }
        for (uint32_t j = 0; j < node->count; j++)
            step_of(context, loop, node->operands[j], mark, true)->uses++;
        step_of(context, loop, node, mark, false);
    }
}
