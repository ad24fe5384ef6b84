// What the files of the C emitter share.
//
// In the text that they write, `@` stands for the name of the class, and `$` for that name and an
// underscore, which is the prefix of every helper. prelude.c replaces both at the end.
#ifndef URFAUST_EMIT_EMITTER_H
#define URFAUST_EMIT_EMITTER_H

#include "compiler/base/text.h"
#include "compiler/emit/emit.h"
#include "compiler/emit/host.h"

struct emitter {
    struct context *context;
    const struct schedule *schedule;
    const struct plan *plan; // The main one, or a table's filler.
    struct text out;
    int indent;
    int names;
    const char **control_names;
};

static inline bool is_main(const struct emitter *emitter)
{
    return emitter->plan == emitter->schedule->plan;
}

// How tightly an expression holds together.
enum binding { BINDS_ATOM, BINDS_PRODUCT, BINDS_SUM, BINDS_LOOSELY };

// A C expression.
struct code {
    const char *text;
    enum binding binding;
    bool is_vector;
    bool is_simple;        // A name or a literal, which may be repeated.
    bool is_history;       // A variable that changes at the end of the loop's turn.
    int depth;             // Of the operations written into it.
    const char *condition; // For a comparison: itself as a C condition or a vector mask.
};

// writer.c
// One line. A brace at its start or end changes the indent; a line that starts with # has none.
PRINTF_LIKE(2) void line(struct emitter *emitter, const char *format, ...);
void blank_line(struct emitter *emitter);
// A new identifier that recalls the hint.
const char *fresh_name(struct emitter *emitter, const char *hint, const char *suffix);
const char *signal_hint(const struct signal *signal);
const char *node_name(struct emitter *emitter, struct node *node);
const char *type_name(enum type type, bool is_vector);
// What the prelude adds to the name of a vector helper for this type.
const char *type_suffix(enum type type);
const char *string_literal(struct emitter *emitter, const char *string);
const char *number_literal(struct emitter *emitter, enum type type, double value);
#define FORMAT(emitter, ...) text_format((emitter)->context, __VA_ARGS__)

// storage.c: where things live, as C lvalues, and the declarations of those places.
const char *ring_place(struct emitter *emitter, struct ring *ring);
const char *table_place(struct emitter *emitter, struct table *table);
const char *slow_place(struct emitter *emitter, struct node *node);
const char *ahead_place(struct emitter *emitter, struct ahead *ahead);
const char *coefficients_place(struct emitter *emitter, struct node *column);
const char *row_place(struct emitter *emitter, const struct buffer *buffer, int row);
const char *history_name(struct emitter *emitter, struct history *history);
const char *history_place(struct emitter *emitter, struct history *history, int age, int lane);
// The name of the prelude's type for it, which is also the stem of its functions.
const char *ahead_type(const struct ahead *ahead);
bool plan_has_state(const struct plan *plan);
void declare_instance(struct emitter *emitter);
void declare_filler_state(struct emitter *emitter);
void declare_shared_data(struct emitter *emitter);
void declare_scratch(struct emitter *emitter);

// expression.c
struct code code_name(const char *text, bool is_vector);
struct code code_call(const char *text, bool is_vector);
// The node's current code as an operand of a product, or as a vector whatever it is.
const char *operand_text(struct emitter *emitter, const struct node *node);
const char *vector_text(struct emitter *emitter, const struct node *node);
// The code for a NODE_VALUE, whose operands have theirs. It may write statements first.
struct code value_code(struct emitter *emitter, const struct node *node, bool in_vector);

// step.c: writes a step inside its loop.
void write_step(struct emitter *emitter, const struct loop *loop, const struct step *step);

// loops.c
void write_loop(struct emitter *emitter, const struct loop *loop, const char *first,
                const char *end);
// Moves a loop's histories on by a turn. In a bank, `active` may name a mask of the lanes to move.
void advance_histories(struct emitter *emitter, const struct loop *loop, const char *active);
void write_slow_loop(struct emitter *emitter, const struct loop *loop);

// lanes.c: a bank's part before, in and after its loop.
void write_bank_surround(struct emitter *emitter, const struct bank *bank, bool is_start);
void write_bank_turn(struct emitter *emitter, const struct bank *bank);
void write_cascade_export(struct emitter *emitter, const struct bank *bank,
                          const struct node *column);

// compute.c
void write_fillers(struct emitter *emitter);
void write_fill(struct emitter *emitter, struct table *table);
void write_compute(struct emitter *emitter);

// foreign.c: the includes, or for a JIT the declarations that stand in for them.
void write_headers(struct emitter *emitter);
const char *foreign_name(struct emitter *emitter, const struct foreign *foreign);

// prelude.c: `head`, the helpers that `body` needs, and `body`, with the class's name filled in.
const char *prelude_assemble(struct context *context, const char *head, const char *body);

#endif
