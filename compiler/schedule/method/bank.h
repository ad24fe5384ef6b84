// Banks: copies of one cycle, with what surrounds them, side by side in the lanes of vectors.
#ifndef URFAUST_SCHEDULE_METHOD_BANK_H
#define URFAUST_SCHEDULE_METHOD_BANK_H

#include "compiler/schedule/method/methods.h"

enum { CASCADE_LAG = 2 }; // With two, a stage does not wait for the one before in the same turn.

// One node for each lane, which a vector holds in one frame.
struct column {
    enum column_kind {
        COLUMN_COMPUTED,     // Nodes that do the same.
        COLUMN_SHARED,       // One node, in all lanes.
        COLUMN_COEFFICIENTS, // Slow nodes.
        COLUMN_ROWS,         // A-rate nodes from outside the bank.
        COLUMN_STAGE_INPUT   // In a cascade: what the lane before has put out.
    } kind;
    struct node **nodes;
    struct column *operands[3];
    // Of the nodes. In a cascade the last lane may have none, and repeats the one before.
    int count;
    int number;      // Its place in the bank.
    bool owns_nodes; // It is computed, and does not just repeat work that is done elsewhere too.
};

// A weighted sum over the lanes of some columns.
struct total {
    ARRAY(struct weighted {
        const struct column *column;
        struct signal **weights;
    })
    columns;
    struct variable *row; // Set when a later loop asks for it.
};

struct bank {
    int lanes;
    ARRAY(struct column *) columns;
    ARRAY(struct total *) totals;
    // In a cascade each lane feeds the next, and runs CASCADE_LAG frames behind it.
    // The two ends of a stage are NULL if it is no cascade.
    const struct column *stage_input, *stage_output;
    const struct bank *next; // A cascade in the same loop.
};

static inline int bank_padded(const struct bank *bank)
{
    return whole_vectors(bank->lanes);
}

// Where a node lies in a bank.
struct seat {
    const struct bank *bank;
    const struct column *column;
    int lane;
};

// What the banks of one draft share while they are formed.
struct banker {
    struct draft *draft;
    int *depths; // By place: the most cycles on a way from the inputs to the part, itself included.
    struct map seats; // By a node's id.
};

// A bank in the making. Columns are only added, and a failed attempt is undone to a count.
struct attempt {
    struct banker *banker;
    struct bank *bank;
    int depth; // Of the cycles that it started from. All that it takes in has a lesser one.
    struct map known;
    int tries_left;
};

// column.c
const struct seat *seat_of(const struct banker *banker, const struct node *node);
bool node_fits_lanes(const struct node *node);
// Whether the two can lie in one column.
bool nodes_match(const struct node *a, const struct node *b);
struct column *column_new(struct context *context, struct bank *bank, enum column_kind kind,
                          struct node *const *nodes);
// The column for these nodes, one a lane, with all that it needs; or NULL with nothing changed.
struct column *column_add(struct attempt *attempt, struct node **nodes, bool may_take_rows);
// Adds the users of the bank's columns, as far as they line up and need no more rows.
void columns_grow(struct attempt *attempt);
void columns_undo(struct attempt *attempt, size_t count);

// total.c
// The top of the sum that this user of a node is part of, or NULL.
struct node *total_root(const struct banker *banker, struct node *user);
// Has the banks add up their lanes themselves, where a sum takes in all of a column.
void totals_form(struct banker *banker, const part_list *banks);

// bank.c: the parts that the bank would replace.
part_list bank_parts(const struct draft *draft, const struct bank *bank);

// cascade.c: `anchors` has a past of each cycle of one shape, upstream ones first. All parts'
// places are under `places`.
void cascades_form(struct draft *draft, const node_list *anchors, size_t places);
void cascades_fuse(struct draft *draft);

// lanes.c and skew.c. The detail of a part is its bank.
extern const struct method method_lanes, method_skewed_lanes;

// The state of a bank while its loop runs, and its columns in one vector of lanes.
struct lanes {
    struct turn *turn;
    const struct bank *bank;
    struct variable **arrays; // By column: its past, its coefficients or its tile.
    value *shared;            // By column.

    struct pen pen;            // In the loop over vectors.
    value lane, vector, place; // Its first lane, its number, and that lane's place in a tile.
    value *values;             // By column.
};
// Sets up the pasts and coefficients around the loop, and fetches what is shared.
struct lanes lanes_open(struct turn *turn, const struct bank *bank);
// A vector of zeros for each vector of lanes.
struct variable *lanes_array(struct pen *pen, const struct bank *bank, enum type type);
void lanes_open_vectors(struct lanes *lanes, struct pen *pen);
value lanes_value(struct lanes *lanes, const struct column *column);
// Moves the pasts on. If `is_active` is given, only in the lanes where that is not 0.
void lanes_advance(struct lanes *lanes, value is_active);

#endif
