// The flow: the a-rate part of a program as a graph, with its state spelled out.
//
// A past is a unit delay, with one cell of state, and a delay of a few samples is a chain of them.
// A longer or a moving one is a tap on a delay line. A flow does not change once it is built, so
// any part of it can be planned in several ways, and all those ways run on the same cells and
// lines.
#ifndef URFAUST_SCHEDULE_FLOW_FLOW_H
#define URFAUST_SCHEDULE_FLOW_FLOW_H

#include "compiler/loops/loops.h"
#include "compiler/signal/program.h"

// When a node has to be computed. Each guard implies its outer one, and NULL is always.
struct guard {
    enum guard_kind {
        GUARD_GATE,      // A slow condition of `control`: the state under it stands still too.
        GUARD_ARM,       // One arm of a select with a slow selector.
        GUARD_RUNNING,   // An a-rate condition of `control`.
        GUARD_LAST_FRAME // What a meter shows.
    } kind;
    const struct guard *outer;
    const struct guard *gate; // The nearest one, which may be this.
    int id, depth;
    struct signal *selector;
    bool wants_zero;
};

// The last value of a node.
struct cell {
    struct variable *variable; // NULL until the cell has been given its place.
    int index;                 // If the variable is an array.
};

// A delay line, written in a circle. Most are a power of two long, and share their clock with the
// others under their gate. One that would have to double to make room for a chunk is `exact`.
struct line {
    const struct signal *source, *longest_delay;
    const struct guard *gate;
    int longest;
    bool is_exact;
    int overhang; // How much longer than a chunk a span of it can be.
    struct extent size, mask;
    struct variable *cells, *clock;
};

struct table {
    const struct signal *signal; // The SIGNAL_TABLE.
    struct variable *cells;
    bool is_written;
};

// A clock domain is a flow of its own. Its inputs are the clock's operands, by their numbers.
struct domain {
    const struct signal *clock;
    signal_list exits;
    struct variable **held; // For each exit: its value at the latest step.
    struct flow *flow;
    const struct plan *plan; // Once it has been asked for.
};

enum node_kind {
    NODE_SLOW,        // A signal that is not a-rate.
    NODE_INPUT,       // channel
    NODE_OPERATION,   // What its signal does, on its operands.
    NODE_PAST,        // cell; the node whose last value it is
    NODE_APPEND,      // line; the value
    NODE_TAP,         // line, lag; the append, and maybe an amount that is added to the lag
    NODE_CONVOLUTION, // line, lag; the append. Its signal has the weights.
    NODE_STORE,       // table; an index, a value, and maybe an a-rate condition
    NODE_READ,        // table; an index, and maybe the store
    NODE_HOLD,        // gate; a value while the gate is open, and otherwise its past
    NODE_DOMAIN,      // domain; the clock's operands from the count on
    NODE_EXIT,        // channel; the domain
    NODE_OUTPUT,      // channel; the value
    NODE_METER,       // control; the value
    NODE_EFFECT       // a value, which is computed and dropped
};

typedef ARRAY(struct node *) node_list;

static const uint32_t UNNUMBERED = UINT32_MAX; // An id or a place that has not been given yet.

struct node {
    enum node_kind kind;
    enum type type;
    uint32_t id, count;
    struct signal *signal;
    const struct guard *guard;
    union {
        int channel;
        struct cell *cell;
        struct {
            struct line *line;
            int lag;
        };
        struct table *table;
        struct domain *domain;
        const struct guard *gate;
        const struct control *control;
    };
    struct node *operands[];
};

// What the flows of one program share. A table's filler is a program of its own.
struct state {
    struct graph *graph;
    const struct program *program;
    struct estimates *estimates;
    struct map cells, lines, guards, domains;
    ARRAY(struct domain *) domain_list;
    ARRAY(struct line *) line_list;
    int cell_count, guard_count;
    ARRAY(int) causes; // By signal: causes.c's.
    // The table that a read or a write uses.
    struct table *(*find_table)(struct state *state, const struct signal *table_or_write);
};

struct flow {
    struct context *context;
    struct state *state;
    const struct domain *domain; // NULL for the program's own.
    struct map known;            // Nodes by signal.
    node_list sinks;             // Outputs, and the meters and effects that are a-rate.
    node_list nodes; // The a-rate ones. Their ids are their places here; slow ones come after.
    uint32_t id_count;
    struct user_list {
        struct node **items;
        uint32_t count;
    } * users;                   // By id, once flow_find_users has run.
    const struct cycle **cycles; // By id: the latest cycle that was found around the node.
    double **typical;            // By id: typical.c's.
};

// Work that follows from smoothed controls alone, and stands still once they have arrived.
struct settling {
    const struct flow *moving;
    struct signal **stand_ins;   // By the id of such a node: a slow signal with its value at rest.
    node_list pasts;             // A SIGNAL_STATE's index is a place here.
    struct signal *has_settled;  // One more frame would change none of the pasts.
    struct signal *is_near_rest; // It would change them by rounding at most.
};

// build.c. With a settling, the flow is the one that is left when its work stands still.
void state_survey(struct state *state);
struct flow *flow_build(struct state *state, const struct settling *settling);
// The node of a signal that the flow holds.
struct node *flow_node(const struct flow *flow, const struct signal *signal);
void flow_find_users(struct flow *flow);
// The signal behind any feedback signals.
struct signal *signal_behind(struct signal *signal);
// The outputs, the meters' values and the effects, in that order.
signal_list program_roots(const struct program *program);
struct program *program_with_roots(const struct program *old, const signal_list *roots);

// share.c: gives the shared work to `common`, and returns what is left of the voice.
const struct program *share_smoothing(struct flow *flow, struct program *common);

// guard.c
const struct guard *guard_of_gate(struct state *state, struct signal *condition);
// Gives the nodes their guards. They are listed operands first, but for those of pasts and appends.
void guard_assign(struct flow *flow, const node_list *nodes);
bool guard_implies(const struct guard *narrow, const struct guard *wide);
const struct guard *guard_common(const struct guard *a, const struct guard *b);
// Whether it can change from one frame to the next.
bool guard_varies(const struct guard *guard);
// The slow signal that is not 0 when all that is slow in the guard holds, or NULL if nothing is.
struct signal *guard_condition(struct state *state, const struct guard *guard);

// causes.c: why a slow value has to be computed anew. A set of causes has a bit for each control,
// which neighbours share if there are many, and these three.
// With voices, the last of the controls' bits stands for a voice's note.
enum {
    CONTROL_BITS = 28,
    CAUSE_NOTE = 1 << 27,
    CAUSE_INIT = 1 << 28,
    CAUSE_STATE = 1 << 29,
    CAUSE_BLOCK = 1 << 30
};
int cause_of_control(const struct program *program, const struct control *control);
int causes_of(struct state *state, const struct signal *slow);

// typical.c: what a node's value is like while the controls stand in a setting.
double typical_value(struct flow *flow, const struct node *node, enum setting setting);
// Whether the last digit of the node's value can decide a comparison or a rounding further on.
bool node_decides(const struct flow *flow, const struct node *node);

// dump.c
void flow_dump(const struct flow *flow, struct text *out);
void flow_verify(const struct flow *flow);

// For sorting: a guard comes after those that it implies.
static inline int guard_rank(const struct guard *guard)
{
    return guard ? guard->id + 1 : 0;
}

static inline const struct guard *node_gate(const struct node *node)
{
    return node->guard ? node->guard->gate : NULL;
}

static inline bool node_is(const struct node *node, enum primitive primitive)
{
    return node->kind == NODE_OPERATION && signal_is(node->signal, primitive);
}

// The row of the primitive that the node applies, or NULL if it does something else.
static inline const struct primitive_info *node_primitive(const struct node *node)
{
    return node->kind == NODE_OPERATION && node->signal->is.kind == SIGNAL_OPERATION
               ? &primitives[node->signal->is.primitive]
               : NULL;
}

static inline bool node_is_sum(const struct node *node)
{
    return node_is(node, PRIMITIVE_ADD) || node_is(node, PRIMITIVE_SUBTRACT);
}

static inline bool node_reads_line(const struct node *node)
{
    return node->kind == NODE_TAP || node->kind == NODE_CONVOLUTION;
}

// Whether it changes state, so that it has to run even if nothing reads it just then.
static inline bool node_has_state(const struct node *node)
{
    return node->kind == NODE_PAST || node->kind == NODE_APPEND || node->kind == NODE_STORE ||
           node->kind == NODE_DOMAIN || node->kind == NODE_EXIT;
}

static inline bool node_is_sink(const struct node *node)
{
    return node->kind == NODE_OUTPUT || node->kind == NODE_METER || node->kind == NODE_EFFECT;
}

static inline bool node_is_slow(const struct node *node)
{
    return node->kind == NODE_SLOW;
}

// Whether it is in memory anyway, so that any loop can read it for itself.
static inline bool node_is_in_memory(const struct node *node)
{
    return node->kind == NODE_INPUT ||
           (node->kind == NODE_TAP && (node->count == 1 || node_is_slow(node->operands[1])));
}

// Of a past: a number that rises with the place of its feedback in the diagram.
static inline int past_rank(const struct node *past)
{
    const struct signal *source = past->signal->operands[0];
    return source->is.kind == SIGNAL_FEEDBACK ? source->is.index : INT32_MAX;
}

// Whether the node needs this operand's value of the same frame.
static inline bool node_waits_for(const struct node *node, uint32_t operand)
{
    return node->kind != NODE_PAST && !(node_reads_line(node) && operand == 0 && node->lag);
}

#endif
