// Boxes: the block diagrams that evaluation yields.
//
// They are hash-consed, so equal diagrams are one pointer and a program is a graph however large
// its tree. While evaluation runs, a box may also be a function or an environment, or hold a
// composition whose sides do not fit, because patterns can take such boxes apart again. None of
// these is left in the diagram that box_evaluate returns.
#ifndef URFAUST_BOX_BOX_H
#define URFAUST_BOX_BOX_H

#include "compiler/base/intern.h"
#include "compiler/syntax/syntax.h"

enum box_kind {
    BOX_NUMBER, // value; variant is 1 for an int
    BOX_WIRE,
    BOX_CUT,
    BOX_PRIMITIVE,   // variant
    BOX_COMPOSE,     // variant, a composition; left, right
    BOX_ROUTE,       // route
    BOX_WAVEFORM,    // waveform
    BOX_FOREIGN,     // foreign
    BOX_WIDGET,      // widget
    BOX_GROUP,       // variant, a group kind; label; left
    BOX_DOMAIN,      // variant, a clock kind; left. Its first input is the clock.
    BOX_SLOT,        // slot: a parameter, as a box with one output
    BOX_ABSTRACTION, // left, a slot that the first input feeds; right, the body
    BOX_PENDING      // Only during evaluation: see evaluator.h.
};

enum clock_kind { CLOCK_ON_DEMAND, CLOCK_UPSAMPLING, CLOCK_DOWNSAMPLING, CLOCK_KINDS };

// The predefined names that make a domain of a diagram.
extern const char *const clock_names[CLOCK_KINDS];

// Wires from an input to an output, counted from 0. All lie in range.
struct route {
    int inputs, outputs, count;
    struct wire {
        int from, to;
    } wires[];
};

struct waveform {
    int count;
    int is_int;
    double values[];
};

struct widget {
    const struct symbol *label; // With `%i` filled in, but with its path and metadata.
    double init, min, max, step;
    enum widget_kind kind;
    int channels; // Of a soundfile.
};

struct slot {
    const struct symbol *name;
    uint32_t index; // Dense. One abstraction binds a slot, however often that is used.
};

// A name with all its rules.
struct definition {
    const struct symbol *name;
    struct rule *rules, *last_rule;
    struct span span; // Of the first rule.
    bool is_library;
    struct declaration *declarations; // Waiting until the definition is used.
};

// A set of slots, the highest index first.
struct slot_set {
    const struct slot *slot;
    const struct slot_set *rest;
};

// What makes a box the box it is.
struct box_shape {
    enum box_kind kind;
    int variant;
    struct box *left, *right;
    union {
        double value;
        const struct route *route;
        const struct waveform *waveform;
        const struct foreign *foreign;
        const struct widget *widget;
        const struct symbol *label;
        const struct slot *slot;
        struct scope *scope;
        const struct closure *closure;
    };
};

struct box {
    struct intern_link link;
    struct box_shape is;
    uint32_t id; // Dense, and above those of its parts.
    int inputs, outputs;
    uint32_t weight; // The size of its tree, saturating.
    bool is_pending; // It holds a function or environment, so it has no arity yet.
    bool is_faulty;  // It holds a composition whose sides do not fit.
    bool has_widgets;
    bool may_fold; // It holds numbers that go into a primitive or a wire.
    const struct slot_set *free_slots;
    struct origin origin;                // Where it was first written.
    const struct syntax *written;        // What stands there.
    const struct definition *definition; // The definition whose evaluation made it, if any.
    struct box *folded;                  // The evaluator's: what box_fold_all made of it.
    struct box *result;                  // The evaluator's: what this pending box became.
};

// One `declare`, with the key as the metadata shows it.
struct declaration {
    const char *key, *value;
    struct declaration *next;
};

struct diagram {
    struct box *process;
    const struct origin *origin;       // Of its definition.
    struct box *effect, *effect_apart; // If it follows voices: as it is, and in a group of its own.
    uint32_t box_count, slot_count;
    struct declaration *declarations; // The latest first.
};

// Decides whether all outputs of a box without inputs are constants, and if so gives them.
// That takes signals, so the caller of the evaluator supplies it.
struct constant_oracle {
    bool (*fold)(void *state, struct box *box, struct number *outputs);
    void *state;
};

// Evaluates the definition that the options name, in the program's main file.
struct diagram box_evaluate(struct context *context, struct source *source,
                            struct constant_oracle oracle);

#endif
