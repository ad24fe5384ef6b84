// Takes out of a voice the a-rate work that is the same in all voices: the smoothing of the
// controls that they share, and what follows from that alone. It becomes a program of its own,
// whose outputs are further inputs of the voice.
//
// Noise and oscillators stay. Each voice has its own, as it would in a copy of the program.
#include "compiler/schedule/flow/cycle.h"

#include <math.h>

struct sharer {
    struct rewrite rewrite;
    struct flow *flow;
    const struct node **shared; // By position.
    struct program *common;
    int inputs;
};

// What a node that can come to rest follows.
enum { FOLLOWS_CONTROL = 1, FOLLOWS_SMOOTHER = 2, FOLLOWS_VOICE = 4 };

static void spread(const struct flow *flow, int *follows, const struct node *node, int what)
{
    if (!(what & ~follows[node->id]))
        return;
    context_step(flow->context);
    follows[node->id] |= what;
    const struct user_list *users = &flow->users[node->id];
    for (uint32_t i = 0; i < users->count; i++)
        spread(flow, follows, users->items[i], what);
}

// A smoother's pole may be a control too. What counts is what it comes to rest at.
static bool rests_by_control(struct flow *flow, const struct node *past)
{
    double low = typical_value(flow, past, SETTING_LOWEST),
           high = typical_value(flow, past, SETTING_HIGHEST);
    return fabs(high - low) > 1e-6 * fabs(high);
}

static int *find_followers(struct flow *flow, const struct settling *settling)
{
    int *follows = NEW_ARRAY(flow->context, int, flow->id_count);
    for (size_t i = 0; i < flow->nodes.count; i++) {
        const struct node *node = flow->nodes.items[i];
        if (!settling->stand_ins[i] || node_gate(node))
            spread(flow, follows, node, FOLLOWS_VOICE);
        for (uint32_t j = 0; j < node->count; j++) {
            int causes = node_is_slow(node->operands[j])
                             ? causes_of(flow->state, node->operands[j]->signal)
                             : 0;
            if (causes)
                spread(flow, follows, node, causes & CAUSE_NOTE ? FOLLOWS_VOICE : FOLLOWS_CONTROL);
        }
    }
    // Any other past tells how long ago its voice began.
    for (size_t i = 0; i < flow->nodes.count; i++) {
        const struct node *node = flow->nodes.items[i];
        if (node->kind != NODE_PAST || follows[i] & FOLLOWS_VOICE)
            continue;
        if (!(follows[i] & FOLLOWS_CONTROL) || (flow->cycles[i] && !rests_by_control(flow, node)))
            spread(flow, follows, node, FOLLOWS_VOICE);
        else if (flow->cycles[i])
            spread(flow, follows, node, FOLLOWS_SMOOTHER);
    }
    return follows;
}

static struct signal *share(struct rewrite *rewrite, struct signal *signal)
{
    struct sharer *sharer = (struct sharer *)rewrite;
    struct context *context = sharer->flow->context;
    const struct node *node = sharer->shared[signal->position];
    if (!node)
        return rewrite_copy(rewrite, signal);
    double *typical = NEW_ARRAY(context, double, SETTING_COUNT);
    for (int setting = 0; setting < SETTING_COUNT; setting++)
        typical[setting] = typical_value(sharer->flow, node, (enum setting)setting);
    PUSH(context, sharer->common->outputs, signal);
    return signal_make(
        rewrite->graph,
        (struct signal_shape){SIGNAL_INPUT, .index = sharer->inputs++, .typical = typical}, 0,
        NULL);
}

const struct program *share_smoothing(struct flow *flow, struct program *common)
{
    const struct program *voice = flow->state->program;
    const struct settling *settling = settle_find(flow);
    if (!settling)
        return voice;
    const int *follows = find_followers(flow, settling);
    signal_list roots = program_roots(voice), walk = signal_walk(voice->graph, &roots, true);
    struct sharer sharer = {{voice->graph, .transform = share},
                            flow,
                            NEW_ARRAY(flow->context, const struct node *, walk.count),
                            common,
                            voice->inputs};
    for (size_t i = 0; i < flow->nodes.count; i++) {
        const struct node *node = flow->nodes.items[i];
        if (follows[i] == (FOLLOWS_CONTROL | FOLLOWS_SMOOTHER) && node->type == TYPE_REAL &&
            node->signal->walk == voice->graph->walks)
            sharer.shared[node->signal->position] = node;
    }
    rewrite_start(&sharer.rewrite, &walk);
    rewrite_roots(&sharer.rewrite, &roots);
    struct program *rest = program_with_roots(voice, &roots);
    rest->inputs = sharer.inputs;
    return rest;
}
