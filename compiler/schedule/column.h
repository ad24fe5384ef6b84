// Lining nodes up in columns: one node from each lane, all of one shape, computed as one vector.
#ifndef URFAUST_SCHEDULE_COLUMN_H
#define URFAUST_SCHEDULE_COLUMN_H

#include "compiler/schedule/planner.h"

// What is known about each node of the flow's survey.
struct standing {
    int depth; // The most cycles on a path that ends with it.
    node_list users;
    struct node *column; // That has taken it over, if any...
    int lane;            // ...and in which lane.
    bool is_gone;        // An earlier bank has replaced it.
};

// Cycles of one shape, each by the node at which its shape was read, upstream ones first.
struct family {
    int depth;
    node_list anchors;
};

typedef ARRAY(struct family *) family_list;

// family.c. There is one standing more than there are nodes: see lineup_standing.
struct standing *family_standings(struct flow *flow);
struct node *family_anchor(const struct flow *flow, const struct component *cycle);
// With `one_depth_each`, no cycle of a family depends on another, and shallow families come first.
family_list family_sort(struct flow *flow, const struct standing *standings, bool one_depth_each);

// A bank in the making. Columns are only added, and a failed attempt is undone to a count.
struct lineup {
    struct flow *flow;
    struct standing *standings;
    struct bank *bank;
    int depth; // Of the cycles that it started from. All that it takes in lies above them.
    struct map known;
    int attempts_left;
};

// For nodes made since the survey, a standing that no column can take.
struct standing *lineup_standing(const struct lineup *lineup, const struct node *node);

bool nodes_match(const struct node *a, const struct node *b);

struct bank *bank_new(struct context *context, int lanes);
// Adds a column for `count` nodes, the last of which also stands in the lanes that remain.
struct node *bank_add_column(struct context *context, struct bank *bank, enum node_kind kind,
                             struct node *const *nodes, int count);

// The column for these nodes, one a lane, with all that it needs; or NULL with nothing changed.
struct node *lineup_add(struct lineup *lineup, struct node **nodes, bool may_take_rows);
void lineup_undo(struct lineup *lineup, size_t column_count);

// Whether the column has taken its nodes over, and does not just repeat their work.
bool column_owns_nodes(const struct lineup *lineup, const struct node *column);

// Adds the users of the bank's columns, as far as they line up and need no more rows.
void lineup_grow(struct lineup *lineup);

// total.c: sums that take in every lane of a column.
// The top of the sum that this use of a node is a term of, or NULL.
struct node *total_root(const struct lineup *lineup, struct node *user);
// Whether the sum has a term for every lane of the column.
bool total_covers(const struct lineup *lineup, struct node *root, const struct node *column);
// Moves all such terms into the bank, and leaves their total in the sum.
void total_take(struct lineup *lineup, struct node *root, struct node *bank_node);

#endif
