// The plan: a tree of regions that says how a flow is computed.
//
// A region owns some nodes, and has one or more bodies, each a way to compute them all on the same
// state. At run time the bodies are tried in order, and each takes as many frames as its conditions
// allow. A body is a series of loops, and a loop holds parts: single nodes, cycles, or a smaller
// region. A method is what writes a part in the loop language, where node by node would not do.
//
// A turn is one pass through a loop. A row holds a node's values for a chunk, for later loops.
#ifndef URFAUST_SCHEDULE_PLAN_PLAN_H
#define URFAUST_SCHEDULE_PLAN_PLAN_H

#include "compiler/schedule/flow/cycle.h"

enum {
    LONGEST_CHUNK = 256,
    USEFUL_CHUNK = 32, // Shorter chunks cost more than any memory that they save.
    SHORTEST_CHUNK = MOST_LANES
};

enum pace {
    PACE_VECTOR, // In a loop that takes a vector of frames a turn.
    PACE_FRAME,  // In a loop that takes one frame a turn.
    PACE_ALONE   // It has loops of its own.
};

struct draft;
struct part;
struct turn;

struct method {
    const char *name;
    enum pace pace;
    bool transposes;  // It takes its operands from rows of earlier loops, and gives to later ones.
    bool keeps_state; // It moves its pasts on and fills its rows itself.
    // For a method that takes single cycles or nodes: whether it can take this part. If so, it sets
    // the part's cost, and maybe its latency, precondition and detail.
    bool (*offer)(struct draft *draft, struct part *part);
    // Defines at least the nodes that a plain evaluation could not reach.
    void (*write)(struct turn *turn, const struct part *part);
    const char *(*describe)(struct context *context, const struct part *part);
};

typedef ARRAY(struct part *) part_list;

struct part {
    const struct method *method; // NULL if it is written node by node.
    enum pace pace;
    node_list nodes;
    const struct cycle *cycle; // If it is one.
    const void *detail;        // The method's.
    double cost;               // In processor cycles for a frame.
    double latency;            // In processor cycles for a turn of its loop.

    // What the method needs at run time, if anything: a slow signal that must not be 0, and a
    // number of frames that it takes at a time.
    struct signal *precondition;
    int granule, fewest_frames, fewest_lanes;

    // Its place in the draft that is working on it.
    const struct draft *draft;
    uint32_t place;
    part_list needs;
};

struct loop {
    enum pace pace;
    part_list parts;
    double cost, latency; // As for a part. The cost includes waiting.
    double work;          // The cost without waiting.
};

struct body {
    const char *title;
    ARRAY(struct loop) loops;
    bool ignores_gates; // It computes what lies behind closed gates too, and keeps none of it.
    double cost;        // For a frame, in a chunk of the usual length.
    double entry;       // For a chunk.

    // Its conditions. A body that is not chunked takes all frames if the precondition holds.
    struct signal *precondition;
    bool is_chunked;
    int longest, shortest; // Of a chunk.
    int granule;           // A chunk is a multiple of this, or if it is 0 of the vectors' width.
    int fewest_lanes;
    struct signal *limit; // If any: a slow int that a chunk must not exceed.
    node_list cuts;       // Taps that must not read what their own chunk writes.
};

struct region {
    const struct guard *gate; // Its clock: it runs while this is open. NULL for always.
    node_list nodes;
    ARRAY(struct body *) bodies;
};

// What planning one flow finds, by a node's id.
struct plan {
    struct context *context;
    struct flow *flow;
    int width; // The lanes that costs are estimated for.
    struct body *top;
    bool *is_cut;
    bool *needs_own_row; // A past whose values are not just those of its operand's row, moved.
    struct part **parts; // In the draft that last worked on the node.
    uint32_t *places;    // Scratch for draft.c.
    struct draft *draft; // Of the top body.
};

// plan.c
// Starts by finding the cycles that are left once long delays are cut.
struct plan *plan_new(struct flow *flow);
part_list plan_cycles(const struct plan *plan);
// Plans the top body, which works in chunks.
void plan_chunks(struct plan *plan);
// One loop, frame by frame and node by node. It takes any number of frames.
struct body *body_plain(struct context *context, const node_list *nodes);

// dump.c
void plan_dump(const struct body *body, struct text *out);
void plan_verify(const struct plan *plan);
const char *loop_title(const struct loop *loop);

// stage.c: whether the loop holds only what is in memory anyway, and so may come to nothing.
bool loop_is_idle(const struct loop *loop);

static inline bool part_transposes(const struct part *part)
{
    return part->method && part->method->transposes;
}

// The domain that the part consists of, with its exits; or NULL.
static inline struct domain *part_domain(const struct part *part)
{
    struct domain *domain = NULL;
    for (size_t i = 0; i < part->nodes.count; i++) {
        const struct node *node = part->nodes.items[i];
        if (node->kind != NODE_EXIT && (node->kind != NODE_DOMAIN || domain))
            return NULL;
        domain = node->kind == NODE_DOMAIN ? node->domain : domain;
    }
    return domain;
}

// The lag that a tap is proved to have at least.
static inline int tap_least_lag(const struct node *tap)
{
    return tap->lag + (tap->count > 1 ? (int)tap->signal->operands[1]->proved.low : 0);
}

// Whether the chunk that a cut tap allows is known only from the a-rate values of its amount.
static inline bool tap_is_moving(const struct node *tap)
{
    return tap->count > 1 && !node_is_slow(tap->operands[1]) && tap_least_lag(tap) < SHORTEST_CHUNK;
}

extern const struct method method_region; // Its detail is the region.

#endif
