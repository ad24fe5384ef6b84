// Signals: what flows on each wire, as a hash-consed graph.
//
// Propagation makes raw signals, which mirror the primitives. Simplification turns them into typed
// ones, whose constructors below fold constants, insert casts and work out rates and ranges.
//
// A feedback signal is the one kind that gets its operand late. Every cycle passes through a delay
// of at least one sample on such a signal, and without those edges `rank` is a topological order.
#ifndef URFAUST_SIGNAL_SIGNAL_H
#define URFAUST_SIGNAL_SIGNAL_H

#include "compiler/base/components.h"
#include "compiler/box/box.h"
#include "compiler/signal/note_role.h"
#include "compiler/syntax/label.h"

// Wide is double in either precision, where the processor has doubles. Only the scheduler uses it.
enum type { TYPE_INT, TYPE_REAL, TYPE_WIDE };

// When a value is computed: at compile time, at init, once a block, or once a frame.
enum rate { RATE_CONSTANT, RATE_INIT, RATE_CONTROL, RATE_AUDIO };

enum signal_kind {
    SIGNAL_CONSTANT, // value
    SIGNAL_INPUT,    // index, the channel; negative for a parameter that is not bound yet
    SIGNAL_SAMPLE_RATE,
    SIGNAL_BLOCK_SIZE,
    SIGNAL_OPERATION, // primitive; its operands
    SIGNAL_FOREIGN,   // foreign; its arguments
    SIGNAL_FEEDBACK,  // the signal that it equals; index rises in the order of the diagram
    SIGNAL_DELAY,     // the source, and maybe an amount; index samples are added to that
    SIGNAL_CONTROL,   // control
    SIGNAL_METER,     // control; the value shown and passed on
    SIGNAL_SOUND,     // control; index, a channel or a sound_field; the part, and maybe a frame
    SIGNAL_WAVEFORM,  // waveform: its values, over and over. Always raw.
    SIGNAL_TABLE,     // index, the size; a waveform, or the signal that fills it, or neither
    SIGNAL_WRITE,     // a table, an index, a value, and maybe a condition: the table after that
    SIGNAL_READ,      // a table or a write, and an index
    // A value and a slow condition. While that is 0, the last value stays and its delays stand
    // still.
    SIGNAL_HOLD,
    SIGNAL_RELEASE, // a held value, which it equals: its delays run on
    SIGNAL_RUNNING, // an a-rate condition, which it equals: work that waits on it may be skipped
    SIGNAL_CONVOLUTION, // the source, then slow weights for its delays from `index` samples up
    // A clock domain: see `enum clock_operand`. primitive, its kind. After clock.c: index, the most
    // steps that it takes at a time; value, how many it usually takes.
    SIGNAL_CLOCK,
    SIGNAL_ENTER, // a clock; index, which of its operands; primitive, 1 if zeros come before that
    SIGNAL_LOCAL, // a value, and the clock in whose time it is to be delayed
    SIGNAL_EXIT,  // a value in a domain, and that clock: the value at its latest step
    SIGNAL_STATE  // typical; index, a state that has come to rest: the scheduler's
};

// The operands of a clock. All that flows into a domain passes here, so its signal is the domain.
enum clock_operand {
    CLOCK_OUTER,  // The clock around it, or 0.
    CLOCK_COUNT,  // As written; after clock.c, the number of steps.
    CLOCK_FACTOR, // The sample rate around it, over the program's.
    CLOCK_INPUTS
};

enum sound_field { SOUND_LENGTH = -2, SOUND_RATE = -1 };

// A widget in its place. Interned, except that each meter gets its own in the end.
struct control {
    const struct widget *widget;
    const struct group *group;
    const struct symbol *label; // Without the path, with the metadata.
    const struct origin *origin;
    enum note_role role; // In a voice.
    bool is_listed;
    int index; // In the program's list of controls.
};

// With the operands, what makes a signal the signal it is. It has no padding.
struct signal_shape {
    uint8_t kind;      // enum signal_kind
    uint8_t primitive; // enum primitive
    uint8_t type;      // enum type
    bool is_raw;
    int32_t index;
    union {
        double value;
        const struct foreign *foreign;
        struct control *control;
        const struct waveform *waveform;
        const double *typical; // For each setting. An input has it if it is not the host's.
    };
};

struct signal {
    struct intern_link link;
    struct signal_shape is;
    enum type type; // For a raw signal, unknown until simplification starts.
    enum rate rate;
    uint32_t id, rank;
    uint32_t position, walk; // Its place in the latest walk that found it, and that walk's number.
    // `assumed` takes it that inputs lie in -1..1, controls keep their bounds and ints do not wrap:
    // it sizes buffers. `proved` holds whatever happens, and says nothing about reals.
    struct range assumed, proved;
    const struct origin *origin;
    const struct symbol *name; // Of the definition that it comes from, if any.
    struct signal *domain; // The clock whose steps it follows. NULL for frames, and if it is slow.
    int longest_amount;    // Of a delay, once it has been checked: what its amount is clamped to.
    uint32_t count;
    struct signal *operands[];
};

typedef ARRAY(struct signal *) signal_list;

struct graph {
    struct context *context;
    struct intern_set interned;
    uint32_t count, ranks, walks;
    const struct origin *origin; // New signals are said to come from here...
    const struct symbol *name;   // ...and from this definition.
    struct signal *domain;       // New state counts the steps of this clock.
    bool has_conditions, has_clocks;
    struct map widened; // By signal.
    ARRAY(struct unrolled {
        const struct signal *clock;
        int operations; // What it has become.
    })
    unrolled;
    signal_list
        *log; // If set, new signals are added to it, and feedback signals when they are defined.
};

// graph.c: interning, with no simplification.
struct signal *signal_make(struct graph *graph, struct signal_shape shape, uint32_t count,
                           struct signal *const *operands);
struct signal *signal_constant(struct graph *graph, enum type type, double value);
struct signal *signal_feedback(struct graph *graph, enum type type, bool is_raw);
void signal_define(struct graph *graph, struct signal *feedback, struct signal *definition);
// The type that follows from the operands' types.
enum type signal_type(struct signal_shape shape, uint32_t count, struct signal *const *operands);

// build.c: typed signals, simplified.
struct signal *signal_cast(struct graph *graph, struct signal *signal, enum type type);
// The signal with the arithmetic that leads to it done in double. Functions such as `tan` stay as
// they are: any value of theirs describes a sound filter, if only the polynomial in it is exact.
struct signal *signal_widen(struct graph *graph, struct signal *signal);
struct signal *signal_operation(struct graph *graph, enum primitive primitive,
                                struct signal *const *operands);
struct signal *signal_unary(struct graph *graph, enum primitive primitive, struct signal *operand);
struct signal *signal_binary(struct graph *graph, enum primitive primitive, struct signal *left,
                             struct signal *right);
struct signal *signal_select(struct graph *graph, struct signal *selector, struct signal *if_zero,
                             struct signal *otherwise);
// The source delayed by `samples` plus the amount, which may be NULL.
struct signal *signal_delay(struct graph *graph, struct signal *source, int samples,
                            struct signal *amount);
// The value as an a-rate signal of the graph's present domain.
struct signal *signal_local(struct graph *graph, struct signal *value);
struct signal *signal_hold(struct graph *graph, struct signal *value, struct signal *condition);
struct signal *signal_read(struct graph *graph, struct signal *table, struct signal *index);
struct signal *signal_clamp(struct graph *graph, struct signal *integer, int low, int high);
// A typed signal like this one, on other operands.
struct signal *signal_rebuild(struct graph *graph, const struct signal *signal,
                              struct signal *const *operands);

// bounds.c: sets the two ranges of a new typed signal.
void signal_bound(struct signal *signal);
// Narrows the assumed ranges of the signals of a finished cycle, given by rank.
void signal_bound_cycle(const signal_list *cycle);
// Narrows a signal's assumed range by what the tables that it reads really hold. This is costly.
void signal_bound_by_tables(struct graph *graph, struct signal *signal);
// Whether an operation on ints can leave their range.
bool signal_may_wrap(const struct signal *signal);

static inline bool signal_is(const struct signal *signal, enum primitive primitive)
{
    return signal->is.kind == SIGNAL_OPERATION && signal->is.primitive == primitive;
}

static inline bool signal_is_arithmetic(const struct signal *signal)
{
    return signal->is.kind == SIGNAL_OPERATION && signal->is.primitive <= PRIMITIVE_DIVIDE &&
           signal->type == TYPE_REAL;
}

static inline bool signal_is_constant(const struct signal *signal)
{
    return signal->is.kind == SIGNAL_CONSTANT;
}

static inline bool signal_equals(const struct signal *signal, double value)
{
    return signal->is.kind == SIGNAL_CONSTANT && signal->is.value == value;
}

// Whether the last digit of an operand can change the result by a whole step.
bool signal_is_discontinuous(const struct signal *signal);
// Whether whole operands give an exact result.
bool signal_keeps_exact(const struct signal *signal);

// How many of the operands are values. A call without arguments may have a clock instead.
static inline uint32_t signal_arguments(const struct signal *signal)
{
    return signal->is.kind == SIGNAL_FOREIGN && !*signal->is.foreign->parameters ? 0
                                                                                 : signal->count;
}

// A table that nothing fills serves as a delay line, and is cleared with the other state.
static inline bool signal_is_state_table(const struct signal *table)
{
    return !table->count && !table->is.waveform;
}

// Whether this is the kind of edge that closes a cycle.
static inline bool signal_looks_back(const struct signal *signal, uint32_t operand)
{
    return signal->is.kind == SIGNAL_DELAY && operand == 0 && signal->is.index > 0 &&
           signal->operands[0]->is.kind == SIGNAL_FEEDBACK;
}

// dump.c: what a signal does, in a word or two.
const char *signal_kind_name(struct context *context, const struct signal *signal);

// walk.c: all that the roots reach, by rank. Each signal's `position` is its place in the list,
// until the next walk.
signal_list signal_walk(struct graph *graph, const signal_list *roots, bool into_tables);
// The components of the latest walk, by position, leaving out delays of `cut` samples or more.
struct components signal_components(struct graph *graph, const signal_list *walk, int cut);

// Rebuilds the signals of the latest walk, on demand and each once. A pass embeds one of these.
struct rewrite {
    struct graph *graph;
    // Gives the image of any signal, and for a feedback signal the image of its operand.
    struct signal *(*transform)(struct rewrite *rewrite, struct signal *signal);
    struct signal **images,
        **shells; // By position. A shell is a feedback image, yet to be defined.
    signal_list waiting;
};

void rewrite_start(struct rewrite *rewrite, const signal_list *walk);
struct signal *rewrite_image(struct rewrite *rewrite, struct signal *signal);
// Gives back the memory of a rewrite, and of its walk.
void rewrite_finish(struct rewrite *rewrite, const signal_list *walk);
// The image that a delay of this feedback signal may read before the signal is defined.
struct signal *rewrite_shell(struct rewrite *rewrite, struct signal *feedback);
struct signal *rewrite_operand(struct rewrite *rewrite, const struct signal *signal,
                               uint32_t index);
struct signal **rewrite_operands(struct rewrite *rewrite, const struct signal *signal);
// The transform that changes nothing but the operands.
struct signal *rewrite_copy(struct rewrite *rewrite, struct signal *signal);
// Replaces each root by its image, and closes every cycle.
void rewrite_roots(struct rewrite *rewrite, signal_list *roots);

#endif
