// The evaluator's state, and the calls between its files.
//
// Work follows the shared graph: a definition is evaluated once in each scope, and since a function
// applied to its arguments is a hash-consed box like any other, that box remembers the result.
#ifndef URFAUST_BOX_EVALUATOR_H
#define URFAUST_BOX_EVALUATOR_H

#include "compiler/base/diagnostic.h"
#include "compiler/box/box.h"

// The variants of BOX_PENDING.
enum pending {
    PENDING_ENVIRONMENT, // scope
    PENDING_COMPONENT,   // scope: stands for its `process`, but can still be substituted in
    PENDING_FUNCTION,    // closure; `inputs` counts the arguments that it lacks
    PENDING_PARTIAL,     // closure; left, a function or partial, has been given right
    PENDING_CLOCK,       // value, a clock kind: it lacks the diagram to make a domain of
    PENDING_VARIABLE     // value, an index: only in patterns
};

// The names that a block or a rule's patterns bring in. A parameter has no definition.
struct names {
    ARRAY(const struct symbol *) symbols;
    ARRAY(struct definition *) definitions;
    struct map index;         // From a symbol to its position plus one, once there are many.
    struct scope *file_scope; // For a whole file, its one scope.
};

struct scope {
    struct scope *parent;
    const struct names *names;
    struct scope **homes; // After a substitution: where each definition is evaluated, if not here.
    struct box *values[];
};

struct closure {
    struct rule *rules;
    struct scope *scope;
    const struct definition *definition; // NULL for a lambda or a `case`.
};

// A call in progress.
struct call {
    const struct closure *closure;
    struct box **arguments;
    struct origin origin;
    const struct call *outer;
    int depth;
};

struct evaluator {
    struct context *context;
    struct constant_oracle oracle;
    struct intern_set boxes;
    struct map parts, patterns; // Interned parts of boxes; patterns by scope.
    struct diagram diagram;
    struct box unfinished;       // Stands for a value while it is being computed.
    const struct syntax *at;     // New boxes are said to be written here...
    const struct origin *caller; // ...and reached this way.
    const struct call *call;     // The innermost.
};

// box.c
struct box *box_make(struct evaluator *evaluator, struct box_shape shape);
struct box *box_number(struct evaluator *evaluator, struct number number);
struct box *box_primitive(struct evaluator *evaluator, enum primitive primitive);
struct box *box_compose(struct evaluator *evaluator, enum composition how, struct box *left,
                        struct box *right);
// A `:` that the program wrote. Only these fold: patterns see `max(1, 2)` as `1, 2 : max`.
struct box *box_fold_sequence(struct evaluator *evaluator, struct box *left, struct box *right);
// The box as if the program had written all of it out, which is how a parameter holds it.
struct box *box_fold_all(struct evaluator *evaluator, struct box *box);
struct box *box_slot(struct evaluator *evaluator, const struct symbol *name);
struct box *box_bus(struct evaluator *evaluator, int width);
// `parts` side by side, nested to the right.
struct box *box_side_by_side(struct evaluator *evaluator, struct box *const *parts, size_t count);
// The same box around other parts.
struct box *box_rebuild(struct evaluator *evaluator, const struct box *box, struct box *left,
                        struct box *right);
// A lasting copy of a route, waveform, widget or closure: equal bytes give the same pointer.
const void *box_intern_part(struct evaluator *evaluator, const void *bytes, size_t size);

static inline bool box_is(const struct box *box, enum box_kind kind, int variant)
{
    return box->is.kind == kind && box->is.variant == variant;
}

static inline struct number box_value(const struct box *number)
{
    return (struct number){number->is.value, number->is.variant};
}

// scope.c
struct scope *scope_new(struct evaluator *evaluator, struct scope *parent,
                        const struct names *names);
struct scope *scope_of_block(struct evaluator *evaluator, struct scope *parent,
                             struct block *block);
struct scope *scope_of_file(struct evaluator *evaluator, struct source *source);
// The scope of the file that a `library` or `component` names.
struct scope *scope_of_library(struct evaluator *evaluator, const struct syntax *node);
struct scope *scope_substitute(struct evaluator *evaluator, const struct scope *scope,
                               struct block *changes, struct scope *home);
// The value of a name, or NULL if no scope has it. `use` is where it is mentioned.
struct box *scope_lookup(struct evaluator *evaluator, struct scope *scope,
                         const struct symbol *name, struct span use);
// Adds what the files that were read declare about themselves to the diagram.
void scope_declare_files(struct evaluator *evaluator);
// The definition of a name in this very scope, or NULL.
const struct definition *scope_definition(const struct scope *scope, const struct symbol *name);
// Returns the name's position, adding it if it is new.
size_t names_add(struct context *context, struct names *names, const struct symbol *name);

// evaluate.c
struct box *evaluate(struct evaluator *evaluator, const struct syntax *node, struct scope *scope);
// Evaluates a rule's body on behalf of a use, and lends a new result the definition's name.
struct box *evaluate_rule(struct evaluator *evaluator, const struct rule *rule, struct scope *scope,
                          const struct definition *definition, struct span use);
// The current chain of uses, continued to this span.
const struct origin *evaluator_origin(struct evaluator *evaluator, struct span span);

// literal.c: the boxes that are written with constants. `what` names the constant in an error.
struct number literal_constant(struct evaluator *evaluator, const struct syntax *node,
                               struct scope *scope, const char *what);
const struct symbol *literal_label(struct evaluator *evaluator, const struct syntax *node,
                                   struct scope *scope);
struct box *literal_route(struct evaluator *evaluator, const struct syntax *node,
                          struct scope *scope);
struct box *literal_waveform(struct evaluator *evaluator, const struct syntax *node);
struct box *literal_widget(struct evaluator *evaluator, const struct syntax *node,
                           struct scope *scope);

// apply.c
struct box *apply_closure(struct evaluator *evaluator, struct closure closure);
struct box *apply(struct evaluator *evaluator, struct box *function, struct box **arguments,
                  size_t count);
// The box with its functions turned into diagrams. It may still be faulty.
struct box *apply_resolve(struct evaluator *evaluator, struct box *box);
// The same, but a faulty box is an error.
struct box *apply_diagram(struct evaluator *evaluator, struct box *box);
// Whether the box is a single signal that is constant.
bool apply_is_constant(struct evaluator *evaluator, struct box *box, struct number *value);

// pattern.c: the scope for the rule's body, or NULL if the arguments do not match.
struct scope *pattern_match(struct evaluator *evaluator, const struct closure *closure,
                            struct rule *rule, struct box **arguments);
// Whether the rules are an ordinary function: just one, whose parameters are distinct names.
bool pattern_is_plain(const struct rule *rules);

// modulate.c
struct box *modulate(struct evaluator *evaluator, const struct syntax *node, struct scope *scope);

// advice*.c: errors that take some looking around to explain.
_Noreturn void advice_undefined(struct evaluator *evaluator, const struct syntax *node,
                                const struct scope *scope);
_Noreturn void advice_no_process(struct evaluator *evaluator, const struct source *source,
                                 const struct scope *scope);
_Noreturn void advice_no_file(struct evaluator *evaluator, const char *name,
                              const struct origin *origin);
_Noreturn void advice_arity(struct evaluator *evaluator, const struct box *faulty);
_Noreturn void advice_too_many_arguments(struct evaluator *evaluator, const struct box *function,
                                         int signals);
_Noreturn void advice_no_match(struct evaluator *evaluator, const struct closure *closure,
                               struct box **arguments);
_Noreturn void advice_runaway(struct evaluator *evaluator);
_Noreturn void advice_not_constant(struct evaluator *evaluator, struct span span,
                                   const struct box *box, const char *what);

#endif
