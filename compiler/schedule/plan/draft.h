// A body in the making: its nodes, divided into parts. The passes that plan.c lists merge parts and
// give them methods, and the last divides them into loops.
#ifndef URFAUST_SCHEDULE_PLAN_DRAFT_H
#define URFAUST_SCHEDULE_PLAN_DRAFT_H

#include "compiler/schedule/plan/cost.h"

struct draft {
    struct context *context;
    struct plan *plan;
    struct flow *flow;
    struct body *body;
    const node_list *nodes;
    const struct guard *gate; // It is known to be open.
    part_list parts;          // As of the latest draft_order: each after those that it needs.
};

// draft.c
// Makes each cycle a part, and each node that lies in none.
void draft_divide(struct draft *draft);
// Replaces these parts by one, to which the caller gives a method.
struct part *draft_merge(struct draft *draft, const part_list *parts);
void draft_order(struct draft *draft);
// The node's part, or NULL if the node is slow or lies outside the draft.
struct part *draft_part(const struct draft *draft, const struct node *node);
// Gathers parts with equal keys into as few groups as can each run at one go. `keys` is by place,
// and 0 leaves a part out.
typedef ARRAY(part_list) group_list;
group_list draft_group(struct draft *draft, const uintptr_t *keys);
// The same, but no part of a group needs another of it.
group_list draft_group_independent(struct draft *draft, const uintptr_t *keys);
node_list nodes_of(struct context *context, const part_list *parts);

// plan.c
struct body *body_new(struct context *context, const char *title);
// Plans a body for some of the draft's nodes. They then belong to no part of it, until they are
// merged or given back.
void draft_plan_inner(struct draft *draft, struct body *body, const node_list *nodes,
                      const struct guard *gate);
void draft_give_back(struct draft *draft, const part_list *parts);
// Makes the parts one region. Its cost is that of its first body.
struct part *draft_enclose(struct draft *draft, const part_list *parts, struct region *region);
void body_require(struct graph *graph, struct body *body, struct signal *condition);

// cut.c: lets delays break cycles. The first cuts those that are surely long, for the whole flow.
void cut_long_delays(struct draft *draft);
// Returns false if it has cut the draft's own body instead, and divided it anew.
bool cut_into_regions(struct draft *draft);

// gate.c: gives what lies behind each gate a region.
void gate_into_regions(struct draft *draft);

// stage.c: divides the parts into the body's loops.
void stage_into_loops(struct draft *draft);

#endif
