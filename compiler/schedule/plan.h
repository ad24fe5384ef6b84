// The plan: every decision about how a program runs, for the emitter to print.
//
// A plan always has one plain loop that computes a frame at a time. Where it pays, it also has a
// series of loops that work through a chunk of frames with vectors. Both run on the same state, so
// the plain loop serves short blocks, the frames left over, delays that a control has made too
// short, and compilers without vectors.
#ifndef URFAUST_SCHEDULE_PLAN_H
#define URFAUST_SCHEDULE_PLAN_H

#include "compiler/signal/program.h"

enum {
    WIDEST_VECTOR = 8, // The C picks its width for the target: this many lanes or a divisor.
    CASCADE_LAG = 2,   // With two, a stage does not wait for the one before in the same turn.
    CONTROL_BITS = 31  // In a set of changed controls. The next bit is set at every block.
};

enum node_kind {
    NODE_VALUE,  // Computes its signal from its operands.
    NODE_COPY,   // Equals its operand.
    NODE_INPUT,  // index, the channel
    NODE_PAST,   // Its operand `index` frames ago, 1 or 2: the loop keeps a history of it.
    NODE_WRITE,  // Appends its operand to `ring`.
    NODE_TAP,    // Reads `ring`, `index` frames back plus its operand, if it has one.
    NODE_STORE,  // Writes to `table`: an index, a value, and maybe a condition.
    NODE_READ,   // Reads `table` at its operand.
    NODE_OUTPUT, // index, the channel
    NODE_METER,  // Shows its operand on `control`.
    NODE_EFFECT, // Computes its operand and drops it.

    NODE_AHEAD,   // Runs `ahead` on its operands, the drives.
    NODE_RESULT,  // Variable `index` of its operand, a NODE_AHEAD.
    NODE_PREPARE, // Sets up `ahead` from its operands, the coefficients.

    NODE_BANK,   // Runs `bank`. Its operands are all that the bank takes in.
    NODE_FEED,   // Puts its operand in row `index` of `column`.
    NODE_ASSIGN, // Puts its operand in place `index` of `column`.
    NODE_LANE,   // Lane `index` of `column`.
    NODE_TOTAL,  // The sum of all lanes of `column`.

    // Only among the columns of a bank.
    NODE_SHARED,       // The same node, `after`, in all lanes.
    NODE_COEFFICIENTS, // A slow value in each lane. Its rate ends up constant if they all are.
    NODE_ROWS,         // An audio signal in each lane, from outside the bank.
    NODE_HANDOVER // In a cascade: what the lane before has put out, or for the first its one row.
};

// Rows of scratch memory, a chunk long each, that carry values from one loop to later ones.
struct buffer {
    enum type type;
    int rows, first_row;
    int first_loop, last_loop;
    bool is_placed;
};

struct node {
    enum node_kind kind;
    enum type type;
    enum rate rate;
    int index;
    const struct signal *signal; // The signal whose value it has, if any.
    struct node *after;          // The write, store or bank that it depends on.
    union {
        struct ring *ring;
        struct table *table;
        const struct control *control;
        struct ahead *ahead;
        struct bank *bank;
        struct node *column;
    };
    struct node **lanes;   // Of a column: the node that each lane stands for.
    struct buffer *buffer; // Where later loops find it.
    struct buffer *totals; // Of a column that is summed: a vector of partial sums for each frame.
    bool is_cut;           // A tap that never needs what the same chunk writes.
    bool is_kept;          // A slow value that the instance stores.
    uint32_t controls;     // The set of controls that a slow value depends on.

    uint32_t id, mark;       // Scratch: its place in the latest list, and that list's number.
    const struct loop *loop; // Where it is computed.
    const struct code *code; // The emitter's: how to say it just now.
    const char *name;        // The emitter's.
    uint32_t count;
    struct node **operands;
};

typedef ARRAY(struct node *) node_list;

// A delay line: a power of two long, and written at the instance's clock. Where a vector loop would
// run off its end, the start is first copied to `guard` more cells.
struct ring {
    const struct signal *source, *delay; // The delay is the longest, for messages.
    int longest;                         // The longest delay.
    bool has_amounts;
    int size, guard;
    const char *name; // The emitter's.
};

struct table {
    const struct signal *signal; // The SIGNAL_TABLE.
    struct plan *filler;         // NULL if it holds a waveform, or is state that starts at zero.
    bool is_written;
    bool is_shared;    // Among all instances.
    node_list readers; // Of a written table, in the latest flow.
    const char *name;  // The emitter's.
};

enum recurrence {
    RECURRENCE_FIRST_ORDER,  // y = a y' + drive
    RECURRENCE_SECOND_ORDER, // y = a y' + b y'' + drive
    RECURRENCE_COUPLED       // (x, y) = [a b; c d] (x', y') + drives
};

// A linear cycle whose outputs are computed a vector at a time.
struct ahead {
    enum recurrence recurrence;
    struct node *variables[2]; // The second only if coupled.
    struct node *prepare;
    const char *name; // The emitter's.
};

// The last one or two values of a node. A loop holds them in variables and stores them when it
// ends.
struct history {
    struct node *source;
    int depth;
    const struct loop *loop;
    // For the plain loop: where the chunk loops keep the same values, by age.
    ARRAY(struct history_copy {
        struct history *history;
        int lane;
    })
    copies[2];
    const char *name; // The emitter's.
};

// A stretch of a ring that a vector loop reads: it starts `farthest` plus the amount frames back.
struct span_read {
    struct ring *ring;
    struct node *amount;
    int farthest, nearest;
    const char *name; // The emitter's.
};

struct step {
    struct node *node;
    bool is_loaded; // Computed elsewhere: from its buffer, or for a slow value from the instance.
    int uses;
    union {
        struct history *histories[2]; // Of a past, or of the variables of an ahead.
        struct span_read *span;       // Of a tap that a vector loop reads as a stretch.
    };
};

enum loop_kind {
    LOOP_FRAMES, // One frame a turn.
    LOOP_VECTOR, // A vector of frames a turn.
    LOOP_LANES,  // One frame of a vector of a bank's lanes a turn.
    LOOP_SKEWED, // Cascades: one frame a turn, each stage behind the one before.
    LOOP_ONCE    // Slow values.
};

struct loop {
    enum loop_kind kind;
    int number;              // Its place in the chunk.
    bool is_short;           // Its turns take so little that it is worth unrolling.
    bool settles;            // It may stop early: see settle.c.
    int lag;                 // The turns that it takes beyond the chunk, for its cascades to drain.
    const struct bank *bank; // Whose body it is, if any.
    ARRAY(struct step) steps; // Operands first.
    ARRAY(struct history *) histories;
    ARRAY(struct span_read *) spans;
    uint32_t controls;    // For slow values: redone when one of these changes; 0 at init.
    int cycles;           // How many feedback cycles it runs frame by frame.
    double cost, latency; // Estimates, in processor cycles a frame.
};

// Cycles of one shape, with what surrounds them, side by side in the lanes of vectors.
struct bank {
    int lanes;
    int padded; // A multiple of the widest vector. The lanes added repeat the last.
    node_list columns;
    struct loop body;
    double latency;
    // In a cascade each lane feeds the next, and runs CASCADE_LAG frames behind it. Only the first
    // lane takes anything in, and only the last gives anything out.
    struct node *handover,
        *passed_on; // The columns at the two ends of a stage; NULL if no cascade.
};

// How many frames a cascade's last lane is behind its first.
static inline int bank_lag(const struct bank *bank)
{
    return bank->handover ? (bank->lanes - 1) * CASCADE_LAG : 0;
}

static inline bool node_is_cascade(const struct node *node)
{
    return node->kind == NODE_BANK && node->bank->handover;
}

struct plan {
    struct loop frames;
    ARRAY(struct loop *) chunk_loops;
    ARRAY(struct bank *) banks;
    int chunk;          // The most frames in a chunk.
    int shortest_chunk; // Below this the plain loop is quicker.
    struct node *limit; // If any: a slow int that the chunk must not exceed just now.
    int real_rows, int_rows;
    bool scratch_on_stack;
    const char *why_plain; // If it has no chunk loops.

    ARRAY(struct loop *) slow_loops; // Init first, then k-rate in an order that works.
    ARRAY(struct ring *) rings;
    ARRAY(struct table *) written_tables;

    bool needs_instance; // A filler that depends on the sample rate.
    const char *name;    // The emitter's.
};

struct schedule {
    const struct program *program;
    struct plan *plan;
    ARRAY(struct table *) tables; // The read-only ones, each after those that its filler reads.
    ARRAY(struct plan *) fillers; // Likewise.
};

struct schedule *schedule_build(const struct program *program);

// The bit for a control in a set of controls. Neighbours share one if there are many.
int schedule_control_bit(const struct program *program, const struct control *control);

// Whether a vector loop has to compute this value lane by lane.
bool node_lacks_vector_form(const struct node *node);

// Whether a slow value needs no computing: a constant, a control, the sample rate or the block
// size.
bool node_is_at_hand(const struct node *node);

// Bytes for one value.
int schedule_size_of(const struct context *context, enum type type);

#endif
