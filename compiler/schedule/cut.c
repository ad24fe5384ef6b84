// Feedback through a delay of at least a chunk is no dependency inside the chunk. Cutting such taps
// opens cycles up for vectors, at the price of a chunk no longer than the shortest of them. Where
// a control sets the delay, the chunk follows it at run time.
#include "compiler/schedule/planner.h"

#include <math.h>

enum { SHORTEST_CUT = 2 * WIDEST_VECTOR, LONGEST_CHUNK = 256 };

void flow_limit(struct flow *flow, struct signal *frames)
{
    flow->limit = flow->limit
                      ? signal_binary(flow->planner->graph, PRIMITIVE_MIN, flow->limit, frames)
                      : frames;
}

static void consider(struct flow *flow, struct node *tap, bool cut_doubtful)
{
    struct graph *graph = flow->planner->graph;
    struct signal *amount = tap->count ? tap->signal->operands[1] : NULL;
    double shortest = tap->index + (amount ? amount->proved.low : 0);
    if (shortest >= LONGEST_CHUNK) {
        tap->is_cut = true;
    } else if (flow_component(flow, tap) != flow_component(flow, tap->after)) {
        return;
    } else if (amount && amount->rate < RATE_AUDIO) {
        struct signal *frames = signal_binary(graph, PRIMITIVE_ADD, amount,
                                              signal_constant(graph, TYPE_INT, tap->index));

        double usual = signal_estimate(graph, &flow->planner->scheduler->estimates, frames);
        bool is_doubtful = !(usual >= SHORTEST_CUT) && frames->proved.high >= 4 * SHORTEST_CUT;
        flow->has_doubtful_taps |= is_doubtful;
        // A delay that cannot be foreseen is taken to be long if it can be.
        tap->is_cut = usual >= SHORTEST_CUT || (is_doubtful && (cut_doubtful || isnan(usual)));
        if (tap->is_cut)
            flow_limit(flow, frames);
    } else if (shortest >= SHORTEST_CUT) {
        tap->is_cut = true;
        flow->longest_chunk = (int)fmin(flow->longest_chunk, shortest);
    }
}

void flow_cut(struct flow *flow, bool cut_doubtful)
{
    flow->longest_chunk = LONGEST_CHUNK;
    for (size_t i = 0; i < flow->nodes.count; i++)
        if (flow->nodes.items[i]->kind == NODE_TAP)
            consider(flow, flow->nodes.items[i], cut_doubtful);
    flow->longest_chunk -= flow->longest_chunk % WIDEST_VECTOR;
}
