// Writing a plan in the loop language.
//
// Nodes are written on demand. A body's loops are written last to first, so when a loop's turn
// comes it is known which of its values later loops want; it stores those in rows, a chunk long
// each.
#ifndef URFAUST_SCHEDULE_WRITE_WRITER_H
#define URFAUST_SCHEDULE_WRITE_WRITER_H

#include "compiler/loops/pen.h"
#include "compiler/schedule/plan/plan.h"

// Slow values are computed in three steps, each only if some code that runs needs it: for the plain
// loop, for the chunks, and for the chunks of settled controls.
enum stage { STAGE_ALWAYS, STAGE_CHUNKS, STAGE_SETTLED, STAGE_COUNT };

// What all the code of one program shares.
struct unit {
    struct context *context;
    struct code *code;
    struct state *state;
    const struct settling *settling;
    struct extent chunk;
    ARRAY(struct variable *) rows;

    // slow.c's
    struct map requests, arrays;
    ARRAY(struct task *) tasks;

    // Only for a voice.
    struct variable *note;
    struct pen *shared_update; // For k-rate work that is the same in all voices.

    // Only for a table's filler, whose cells and slow values are local.
    struct pen *declarations;
    struct variable *filled;
};

struct writer {
    struct context *context;
    struct unit *unit;
    struct flow *flow;
    const struct plan *plan; // NULL in the plain loop.
    enum stage stage;
    value done;               // Where frame 0 lies in the host's buffers.
    value first, end;         // The frames that the body at hand takes.
    const struct guard *gate; // It is known to be open.
    bool ignores_gates;
    const struct ports *ports; // In a domain: domain.c's.
    struct row *rows;          // By id: where the loops that have been written expect the node.
    struct mark *marks;        // By id: turn.c's.
};

// A loop that is being written. A part with loops of its own gets only `before`.
struct turn {
    struct writer *writer;
    const struct loop *loop;
    bool is_vector;
    struct pen before, after; // Around the loop.
    struct pen top;           // At the start of a turn.
    struct pen pen;           // Where the turn has got to.
    value frame;

    // If a part transposes, the loop takes a tile of frames at a time.
    struct pen before_tile, after_tile;
    value tile_first, tile_length;

    struct stretch *stretch; // turn.c's: the guarded code that is open, if any.
    ARRAY(struct carry) carries;
    struct map positions, spans; // line.c's
};

enum { TILE = 32 };

// What the values of a signal are named after, if anything.
static inline const char *signal_hint(const struct signal *signal)
{
    return signal->name ? signal->name->text : NULL;
}

// loop.c
void loop_write(struct writer *writer, struct pen *outer, const struct loop *loop);
// Starts the loop at the pen, for a part that has its own.
void turn_open(struct turn *turn, struct pen *pen, value end, bool has_tiles);

// turn.c
// Writes the parts of the turn's loop, which has been opened.
void turn_write(struct turn *turn);
// The node's value in this turn, for use at `turn->pen`.
value turn_value(struct turn *turn, const struct node *node);
// Ends any guarded stretch, so that `turn->pen` may be written with, and returns that.
struct pen *turn_unguarded(struct turn *turn);
void turn_define(struct turn *turn, const struct node *node, value defined);
// Stores a variable at the end of the turn, when all that reads its old value has done so.
void turn_carry(struct turn *turn, struct variable *variable, value index, value next);
// A slow signal, loaded before the loop, for a node under this gate.
value turn_slow(struct turn *turn, struct signal *signal, const struct guard *gate);

// node.c
// What a node does, on its operands' values. Returns NULL if it gives none.
value node_write(struct turn *turn, struct pen *pen, const struct node *node, value *operands);
const char *node_hint(const struct node *node);
// In a voice, each has its own.
struct variable *own_variable(struct unit *unit, enum home home, enum type type, const char *hint,
                              const char *suffix, int length);
// One value that starts at zero: in the instance, or for a filler in a local variable.
struct variable *unit_variable(struct unit *unit, enum home home, enum type type, const char *hint);
value cell_load(struct writer *writer, struct pen *pen, const struct node *past);
// Does nothing while the past's gate is closed.
void cell_store(struct writer *writer, struct pen *pen, const struct node *past, value stored);
// An array whose places from `first` on are these pasts' cells, or NULL if some lie elsewhere.
struct variable *cells_gather(struct unit *unit, struct node *const *pasts, int count, int first,
                              int length);

// row.c
// Where a node's values will be, by frame.
struct row row_of(struct writer *writer, const struct node *node);
bool row_is_wanted(const struct writer *writer, const struct node *node);
// Whether the node is a past that is read from its operand's row.
bool row_is_borrowed(const struct writer *writer, const struct node *node);
// If it is and that is wanted, puts its first value there.
bool row_lead_in(struct writer *writer, struct pen *pen, const struct node *node);
value row_index(struct pen *pen, struct row row, value frame);
// With a length of 0 it is a row, whose length is settled later.
struct variable *scratch_new(struct writer *writer, enum type type, const char *hint, int length);

// line.c
void lines_allocate(struct unit *unit, enum home home, bool has_chunks);
void lines_size(struct unit *unit, int chunk);
// The bytes by which the lines would grow to make room for such a chunk, beyond a fifth of their
// size.
double lines_growth(const struct unit *unit, int chunk);
void lines_advance(struct writer *writer, struct pen *outer, value frames);
void line_append(struct turn *turn, struct pen *pen, const struct node *append, value appended);
value line_tap(struct turn *turn, struct pen *pen, const struct node *tap, value amount);
// The place in a line that lies so many samples before a frame of the chunk.
value line_place(struct pen *pen, const struct line *line, value frame, value back);
value line_now(struct turn *turn, struct pen *pen, const struct line *line, value back);

// slow.c. A value under a gate is computed only while that is open.
value slow_value(struct writer *writer, struct pen *pen, struct signal *signal,
                 const struct guard *gate);
// An array of them, in which the last is repeated up to the length. `gates` may be NULL.
struct variable *slow_array(struct writer *writer, struct signal *const *signals,
                            const struct guard *const *gates, int count, int length);
// A table that a helper works out from some coefficients in double.
struct variable *slow_table(struct writer *writer, enum op helper, struct signal *const *signals,
                            int count, int order, int length, const struct guard *gate);
// Has a slow meter shown, or a slow call made.
void slow_sink(struct unit *unit, struct signal *signal, const struct control *meter);
// Writes all that has been asked for: what is known at init, and each stage. Returns the causes
// that any of it waits for.
int slow_write(struct unit *unit, struct pen *init, struct pen *stages);

// region.c
void body_write(struct writer *writer, struct pen *pen, const struct body *body);
void region_write(struct writer *writer, struct pen *pen, const struct region *region);
// Writes the top body as a loop over chunks, which moves `done` on as far as it can.
void body_write_top(struct writer *writer, struct pen *outer, struct variable *done, value count);
struct writer writer_new(struct unit *unit, struct flow *flow, const struct plan *plan,
                         enum stage stage);

#endif
