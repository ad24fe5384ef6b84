// The cost model: rough processor cycles on a current x86 or ARM core. It only has to rank
// alternatives that differ by a good margin.
#ifndef URFAUST_SCHEDULE_PLAN_COST_H
#define URFAUST_SCHEDULE_PLAN_COST_H

#include "compiler/schedule/plan/plan.h"

struct costs {
    double operation;      // Of a primitive whose cost is 1, scalar or vector.
    double scan_operation; // Half of those move lanes, and each waits for the one before.
    double transfer;       // A load or a store.
    double line_access;    // With the arithmetic on its index.
    double call;           // Of a foreign function.
    double gather;         // For each value.
    double transposition;  // Of a vector of lanes for one frame, into lanes or out of them.
    double loop_entry;     // Mostly the mispredicted exit.
    double state_entry;    // Loading and storing a cell.
    double span_entry;     // Opening a span of a line.

    double load_latency; // Also from a store to a load of the same place.
    double gather_latency;
    double scan_latency;    // From a scan's drive to its result.
    double longest_latency; // In a larger cycle, the stages overlap.
    // A processor overlaps the turns of a vector loop only while each is a short chain. So a slow
    // operation on a value that has taken this long starts a new loop.
    double long_chain;
    double not_overlapped; // The share of other work that does not hide behind a wait.
    double short_turn;     // A vector loop whose turn takes less is unrolled.
    double brief_body;     // A body that takes less for a frame is not worth a call.
};

extern const struct costs costs;

bool node_has_vector_form(const struct node *node);
// Whether a vector loop can hold it at all, if need be lane by lane.
bool node_fits_vectors(const struct node *node);
double cost_of_frame(const struct node *node);
double cost_of_vector(const struct node *node, int width);
double cost_of_frames(const node_list *nodes);
double cost_latency(const struct node *node);
// How long a frame of the cycle waits for the one before.
double cost_cycle_latency(struct context *context, const struct cycle *cycle);
// Sets the loop's cost, and returns what it costs to enter it.
double cost_loop(const struct plan *plan, struct loop *loop);

#endif
