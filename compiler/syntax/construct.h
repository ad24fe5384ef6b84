// What the lexer and the grammar's actions share: the parser's state and the tree's constructors.
#ifndef URFAUST_SYNTAX_CONSTRUCT_H
#define URFAUST_SYNTAX_CONSTRUCT_H

#include "compiler/syntax/syntax.h"

struct parser {
    struct context *context;
    struct source *source;
    const unsigned char *cursor;
    struct span token, previous_token;
    int errors;
    struct block *result;
};

// A foreign declaration while it is being parsed.
struct signature {
    char result;
    struct symbol *names[4];
    int name_count;
    ARRAY(char) parameters;
};

// The precisions that a definition is kept for.
enum { PRECISION_SINGLE = 1, PRECISION_DOUBLE = 2, PRECISION_OTHER = 4 };

// `parts` is `count` nodes.
struct syntax *construct(struct parser *parser, enum syntax_kind kind, int variant,
                         struct span span, size_t count, struct syntax *const *parts);

struct syntax *construct_pair(struct parser *parser, enum syntax_kind kind, int variant,
                              struct syntax *left, struct syntax *right);
struct syntax *construct_named(struct syntax *node, struct symbol *name);
struct syntax *construct_scoped(struct syntax *node, struct block *block);
struct syntax *construct_number(struct parser *parser, struct span span, struct number number,
                                int sign);
struct syntax *construct_negation(struct parser *parser, struct span span, struct syntax *name);
struct syntax *construct_memory(struct parser *parser, struct span span, struct syntax *delayed);
struct syntax *construct_apply(struct parser *parser, struct span span, struct syntax *function,
                               const syntax_list *arguments);
struct syntax *construct_function(struct parser *parser, struct span span, struct rule *rules);
struct syntax *construct_case(struct parser *parser, struct span span, struct rule *reversed_rules);
struct syntax *construct_letrec(struct parser *parser, struct span span, struct syntax *body,
                                struct block *equations, struct block *helpers);
struct syntax *construct_modulation(struct span span, const syntax_list *targets,
                                    struct syntax *body);
struct syntax *construct_foreign(struct parser *parser, struct span span, enum foreign_kind kind,
                                 struct signature *signature, struct symbol *header);

// Appends to a list, or starts one if it is NULL.
syntax_list *construct_list(struct parser *parser, syntax_list *list, struct syntax *item);
struct signature *construct_signature(struct parser *parser, struct signature *signature,
                                      struct symbol *name);

// `patterns` may be NULL.
struct rule *construct_rule(struct parser *parser, struct span span, const syntax_list *patterns,
                            struct syntax *body, struct rule *next);
struct statement *construct_statement(struct parser *parser, struct statement statement);

// Appends a statement, unless it is NULL or only for other precisions than the one in use.
struct block *construct_block(struct parser *parser, struct block *block, int precisions,
                              struct statement *statement);

// Reports a token that the grammar cannot take. `expected` names what it could.
void syntax_error_unexpected(struct parser *parser, const char *const *expected, int count);

// Reports text that is no token.
void syntax_error_at_token(struct parser *parser, const char *message);
void syntax_error_stray_character(struct parser *parser);

#endif
