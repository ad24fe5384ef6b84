// The syntax tree, and the parser that builds it.
#ifndef URFAUST_SYNTAX_SYNTAX_H
#define URFAUST_SYNTAX_SYNTAX_H

#include "compiler/base/source.h"
#include "compiler/syntax/primitive.h"

enum composition {
    COMPOSE_SEQUENCE,
    COMPOSE_PARALLEL,
    COMPOSE_SPLIT,
    COMPOSE_MERGE,
    COMPOSE_RECURSION
};

enum iteration { ITERATE_PAR, ITERATE_SEQ, ITERATE_SUM, ITERATE_PROD };

enum widget_kind {
    WIDGET_BUTTON,
    WIDGET_CHECKBOX,
    WIDGET_HSLIDER,
    WIDGET_VSLIDER,
    WIDGET_NENTRY,
    WIDGET_HBARGRAPH,
    WIDGET_VBARGRAPH,
    WIDGET_SOUNDFILE
};

static inline bool widget_is_slider(enum widget_kind kind)
{
    return kind == WIDGET_HSLIDER || kind == WIDGET_VSLIDER || kind == WIDGET_NENTRY;
}

static inline bool widget_is_switch(enum widget_kind kind)
{
    return kind == WIDGET_BUTTON || kind == WIDGET_CHECKBOX;
}

enum group_kind { GROUP_VERTICAL, GROUP_HORIZONTAL, GROUP_TABS };

// The keywords, such as "hslider" and "vgroup".
extern const char *const widget_spellings[WIDGET_SOUNDFILE + 1];
extern const char *const group_spellings[GROUP_TABS + 1];

enum foreign_kind { FOREIGN_FUNCTION, FOREIGN_CONSTANT, FOREIGN_VARIABLE };

// Interned: equal declarations are one pointer. A type is 'i', 'f' or, for any, 'a'.
struct foreign {
    enum foreign_kind kind;
    const char *name;       // For the precision in use.
    const char *parameters; // One type each.
    char result;
    const char *header; // With its <> or quotes.
};

enum syntax_kind {
    SYNTAX_NUMBER, // number
    SYNTAX_NAME,   // name
    SYNTAX_WIRE,
    SYNTAX_CUT,
    SYNTAX_PRIMITIVE,   // variant
    SYNTAX_COMPOSE,     // variant; parts: left, right
    SYNTAX_INFIX,       // variant, a primitive; parts: left, right
    SYNTAX_APPLY,       // parts: function, arguments...
    SYNTAX_ACCESS,      // name; parts: environment
    SYNTAX_FUNCTION,    // rules
    SYNTAX_WITH,        // block; parts: body
    SYNTAX_SUBSTITUTE,  // block; parts: subject
    SYNTAX_ENVIRONMENT, // block
    SYNTAX_LIBRARY,     // name, the file's
    SYNTAX_COMPONENT,   // name, the file's
    SYNTAX_ITERATE,     // variant; name, the index; parts: count, body
    SYNTAX_INPUTS,      // parts: diagram
    SYNTAX_OUTPUTS,     // parts: diagram
    SYNTAX_ROUTE,       // parts: inputs, outputs, and the pairs if there are any
    SYNTAX_WAVEFORM,    // parts: numbers...
    SYNTAX_FOREIGN,     // foreign
    SYNTAX_WIDGET,      // variant; name, the label; parts: parameters...
    SYNTAX_GROUP,       // variant; name, the label; parts: body
    SYNTAX_MODULATE     // name, the target; parts: body, and the modulator if one is given
};

struct syntax {
    enum syntax_kind kind;
    int variant;
    struct span span;
    union {
        struct number number;
        struct symbol *name;
        struct rule *rules;
        struct block *block;
        const struct foreign *foreign;
    };
    uint32_t count;
    struct syntax *parts[];
};

// A list while it is being parsed.
typedef ARRAY(struct syntax *) syntax_list;

// One case of a function. A plain definition is a rule without patterns.
struct rule {
    struct syntax **patterns;
    uint32_t count;
    struct syntax *body;
    struct span span;
    struct rule *next;
    struct matcher *matcher; // The evaluator's, once the rule has been tried.
    bool is_case;            // Written in a `case`.
};

enum statement_kind { STATEMENT_DEFINE, STATEMENT_IMPORT, STATEMENT_DECLARE };

struct statement {
    enum statement_kind kind;
    struct span span;
    struct symbol *name; // What is defined, the file imported, or the function declared about.
    struct rule *rule;   // Of a definition.
    struct symbol *key, *value; // Of a declaration.
    struct statement *next;
};

// The statements of a file or between braces.
struct block {
    struct statement *first, *last;
    struct names *names, *own_names; // The evaluator's: with and without those of the imports.
};

// Parses a file, once. After reporting its syntax errors it fails the compilation.
struct block *syntax_parse(struct context *context, struct source *source);

#endif
