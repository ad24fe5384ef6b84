// A sheet: one diagram as parts joined by nets, the way a schematic has it.
//
// On a sheet the algebra is gone. Compositions, routes and parameters have become nets, each from
// one output to all that read it. A feedback loop is a delay and a return path whose parts face
// backward. A group is a part that holds a sheet of its own.
#ifndef URFAUST_DRAW_SHEET_H
#define URFAUST_DRAW_SHEET_H

#include "compiler/box/box.h"

// In pixels. Every wire that enters or leaves a part lies on a multiple of GRID.
enum { GRID = 12, PIN_PITCH = 2 * GRID, ARROW_LENGTH = 7, LABEL_SIZE = 12, SMALL_SIZE = 9 };
enum { FRAME_HEADING = GRID, WIDGET_ICON = 16 };

struct point {
    int x, y;
};

struct rectangle {
    int x, y, width, height;
};

// Horizontal or vertical, with `from` left of or above `to`.
struct segment {
    struct point from, to;
};

enum wire_rate { WIRE_CONSTANT, WIRE_CONTROL, WIRE_AUDIO };

struct net {
    struct pin *driver;
    struct pin *readers; // Linked in the order in which they were connected, the latest first.
    const char *name;    // Of the parameter or definition that it carries, if any.
    enum wire_rate rate; // The fastest over all uses of the sheet.
    enum wire_rate rate_in_use;
    ARRAY(struct segment) segments;
    ARRAY(struct point) junctions;
};

// An input is at the side where signals enter its part and an output at the other, except around
// an operator, which also has pins above and below.
enum pin_place { PIN_AT_SIDE, PIN_ABOVE, PIN_BELOW };

struct pin {
    struct part *part;
    struct net *net;
    struct pin *next_reader;
    const char *label;
    enum pin_place place;
    int offset;              // Below the part's row.
    struct point at;         // Where the wire ends: at the tail of the arrow, if there is one.
    struct contact *contact; // The layout's.
};

enum part_kind {
    PART_INPUT,
    PART_OUTPUT,
    PART_NUMBER,
    PART_OPERATOR, // A primitive with two inputs and a one-character sign.
    PART_BLOCK,    // Any other primitive, a waveform or something foreign.
    PART_WIDGET,
    PART_SUM,   // Where a merge or a route adds more than two signals.
    PART_DELAY, // The one sample of a feedback loop.
    PART_CUT,
    PART_NAME, // A name written along a wire.
    PART_TAG,  // One end of a wire that is left out: tags of one name are joined.
    PART_FOLDED,
    PART_FRAME
};

struct part {
    enum part_kind kind;
    const struct box *box; // NULL for what no box stands behind, such as the adder of a merge.
    const struct origin *within; // The expressions that it is part of, the innermost first.
    const char *label;
    const char *arguments;    // Of the call that a folded box stands for, as written.
    struct sheet *inner;      // What a frame holds, or what a folded box opens.
    const struct net *tagged; // The signal that a tag gives.
    struct pin *inputs, *outputs;
    int input_count, output_count;
    bool backward;    // Signals pass it from right to left.
    bool is_closed;   // No input and no feedback of the sheet reaches it.
    bool is_attached; // It sits right above or below the operator that reads it.
    struct rectangle bounds;
    int indent;          // The width that pin labels or an icon take beside its label.
    int rise;            // From its top to its row, the line from which its pins are measured.
    struct strip *strip; // The layout's.
};

struct sheet {
    const struct box *box;
    bool is_framed;
    // The inputs come first: the box's own, then one for each signal that it captures.
    // A part stands after those that feed it, unless it is a delay or they are tags.
    ARRAY(struct part *) parts;
    struct part **outputs;
    int input_count, output_count;
    size_t size;      // Its parts and those in its frames.
    struct map rates; // The rates of the outputs, for each set of rates at the inputs.
    int width, height;
    struct view *view; // Where the reader finds it, if it is drawn and not framed.
};

static inline bool part_has_arrows(const struct part *part, const struct sheet *sheet)
{
    return part->kind != PART_NAME && part->kind != PART_CUT && part->kind != PART_FRAME &&
           !(part->kind == PART_OUTPUT && sheet->is_framed);
}

// The primitive that an operator stands for.
static inline enum primitive part_operation(const struct part *part)
{
    return part->box ? (enum primitive)part->box->is.variant : PRIMITIVE_ADD;
}

#endif
