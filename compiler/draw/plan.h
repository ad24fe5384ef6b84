// What the steps of the layout share; layout.c runs them in the order of this file.
//
// Parts stand in columns, and wires change rows only in the channels between them. Channel k is
// right of column k. A net that has to cross columns does so in a straight trunk.
#ifndef URFAUST_DRAW_PLAN_H
#define URFAUST_DRAW_PLAN_H

#include "compiler/draw/sheet.h"

// How far an operator's pin above or below is at least from its row, and the room that a bare wire
// claims on either side.
enum { BEND_HEIGHT = 2 * GRID, WIRE_MARGIN = GRID / 2, OPERATOR_RADIUS = 10 };

// What takes up height in a run of columns: a part, or a trunk.
struct strip {
    struct part *part; // NULL for a trunk.
    struct net *net;   // Of a trunk.
    int first, last;   // Its columns.
    int rank;          // Of two strips that share a column, the lower rank is above.
    int variable;      // Of its row.
    int y;
    ARRAY(struct chord *) chords; // Those that end on it.
};

// Where a pin, or a trunk, meets a wall of a channel.
struct contact {
    struct strip *strip;
    struct pin *pin; // NULL on a trunk.
    struct net *net;
    int channel;
    bool on_left;          // The wall.
    int order;             // Among the contacts of its strip, from the top.
    struct strip *passing; // A trunk of the same net that crosses the pin's column, if any.
    bool is_tapped;        // The wire goes straight from that trunk to the pin, not by the channel.
    struct chord *chord;   // The first that ends here.
    int variable, offset;
    int y;
};

// A net's way through a channel, from where its signal arrives to one place where it leaves.
struct chord {
    struct contact *from, *to;
};

struct plan {
    struct context *context;
    struct sheet *sheet;
    long *effort;
    int column_count;
    ARRAY(struct strip *) strips;     // By rank, once they are ordered.
    ARRAY(struct contact *) contacts; // Those of one net stand together.
    ARRAY(struct chord *) chords;
};

// Chooses where each part has its pins, and its size.
void shape_parts(struct plan *plan);

// Makes a strip for each part that is not attached, and chooses its column.
void columns_assign(struct plan *plan);

// Makes the trunks, contacts and chords.
void chords_connect(struct plan *plan);

// Ranks the strips, and settles the pins that are free to change places.
void order_strips(struct plan *plan);

// Chooses the taps, and the y of every strip, contact and part. Sets the sheet's height.
void rows_assign(struct plan *plan);

// Chooses every x, and draws the nets. Sets the sheet's width, to at least `least_width`.
void wiring_route(struct plan *plan, int least_width);

static inline int larger(int a, int b)
{
    return a > b ? a : b;
}

static inline bool pin_is_input(const struct pin *pin)
{
    return pin->net->driver != pin;
}

// The part that sits at this pin of an operator, if any.
static inline struct part *pin_attachment(const struct pin *pin)
{
    struct part *source = pin->net->driver->part;
    return source->is_attached ? source : NULL;
}

// The wall of its column that a pin at the side of a part faces.
static inline bool pin_faces_right(const struct pin *pin)
{
    return pin_is_input(pin) == pin->part->backward;
}

// Whether the pins of an operator or a sum may change places.
static inline bool part_has_loose_pins(const struct part *part)
{
    if (!part || part->kind != PART_OPERATOR)
        return part && part->kind == PART_SUM;
    enum primitive operation = part_operation(part);
    return operation == PRIMITIVE_ADD || operation == PRIMITIVE_SUBTRACT ||
           operation == PRIMITIVE_MULTIPLY;
}

// The input of an operator that comes from above or below.
static inline struct pin *part_upright_pin(const struct part *part)
{
    return &part->inputs[part->inputs[0].place == PIN_AT_SIDE];
}

#endif
