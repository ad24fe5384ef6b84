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
    struct text out;
    int indent;
    int names;
    const char **control_names,
        **variable_names;            // By index or id. The latter are made when needed.
    const char **value_names;        // By an instruction's id.
    const struct function *function; // The one being written.
};

// The part of the text between two of these is written once for each level of x86-64.
#define LEVEL_MARK "\f"

// writer.c
// One line. A brace at its start or end changes the indent; a line that starts with # has none.
PRINTF_LIKE(2) void line(struct emitter *emitter, const char *format, ...);
// Indents a line, whose text the caller then adds.
void start_line(struct emitter *emitter);
void blank_line(struct emitter *emitter);
// A new identifier that recalls the hint.
const char *fresh_name(struct emitter *emitter, const char *hint, const char *suffix);
const char *type_name(enum type type, bool is_vector);
// What the prelude adds to the name of a vector helper for this type.
const char *type_suffix(enum type type);
const char *string_literal(struct emitter *emitter, const char *string);
const char *number_literal(struct emitter *emitter, enum type type, double value);
#define FORMAT(emitter, ...) text_format((emitter)->context, __VA_ARGS__)

// storage.c: where variables live, as C, and their declarations.
const char *variable_name(struct emitter *emitter, const struct variable *variable);
// The variable as an lvalue or an array. Scratch has to be indexed from its offset.
void write_variable(struct emitter *emitter, const struct variable *variable);
// Whether it holds the host's type of sample.
bool faces_host(const struct emitter *emitter, const struct variable *variable);
const char *extent_text(struct emitter *emitter, struct extent extent);
enum owner { OWNER_INSTANCE, OWNER_MEMORY, OWNER_VOICE };
bool has_variables(const struct emitter *emitter, enum home home, enum owner owner);
void declare_instance(struct emitter *emitter);
void declare_shared_data(struct emitter *emitter);
void declare_scratch(struct emitter *emitter, const struct function *function);

// expression.c: these add to the line that has been started.
// How tightly an expression holds together.
enum binding { BINDS_ATOM, BINDS_PRODUCT, BINDS_SUM, BINDS_LOOSELY };
// The value by its name if it has one, in parentheses if it binds more loosely than that.
void write_value(struct emitter *emitter, const struct instruction *it, enum binding loosest);
// What the instruction does, to be given a name or to stand as a statement.
void write_definition(struct emitter *emitter, const struct instruction *it);
void write_condition(struct emitter *emitter, const struct instruction *it);

// statement.c
void write_statements(struct emitter *emitter, const struct function *function);

// voices.c
void declare_mixer(struct emitter *emitter);
void write_voices_init(struct emitter *emitter);
void write_voices_clear(struct emitter *emitter);
void write_voices_changed(struct emitter *emitter);
void write_mixer(struct emitter *emitter);
void write_keys(struct emitter *emitter);

// compute.c
void write_compute(struct emitter *emitter);

// foreign.c: the includes, or for a JIT the declarations that stand in for them.
void write_headers(struct emitter *emitter);
const char *foreign_name(struct emitter *emitter, const struct foreign *foreign);

// prelude.c: `head`, the helpers that `body` needs, and `body`, with the class's name filled in.
const char *prelude_assemble(struct context *context, const char *head, const char *body);

#endif
