// The tree's constructors. Forms that are only shorthand (`x'`, `-x`, `letrec`) are spelled out
// here, so that the evaluator never meets them.
#include "compiler/syntax/construct.h"

#include "compiler/base/diagnostic.h"

#include <string.h>

const char *const widget_spellings[] = {"button", "checkbox",  "hslider",   "vslider",
                                        "nentry", "hbargraph", "vbargraph", "soundfile"};
const char *const group_spellings[] = {"vgroup", "hgroup", "tgroup"};

struct syntax *construct(struct parser *parser, enum syntax_kind kind, int variant,
                         struct span span, size_t count, struct syntax *const *parts)
{
    struct syntax *node =
        context_alloc(parser->context, sizeof *node + count * sizeof(struct syntax *));
    node->kind = kind;
    node->variant = variant;
    node->span = span;
    node->count = (uint32_t)count;
    for (size_t i = 0; parts && i < count; i++)
        node->parts[i] = parts[i];
    return node;
}

struct syntax *construct_pair(struct parser *parser, enum syntax_kind kind, int variant,
                              struct syntax *left, struct syntax *right)
{
    uint32_t start = left->span.offset, end = right->span.offset + right->span.length;
    struct span span = end > start ? (struct span){start, end - start} : left->span;
    return construct(parser, kind, variant, span, 2, (struct syntax *[]){left, right});
}

struct syntax *construct_named(struct syntax *node, struct symbol *name)
{
    node->name = name;
    return node;
}

struct syntax *construct_scoped(struct syntax *node, struct block *block)
{
    node->block = block;
    return node;
}

struct syntax *construct_number(struct parser *parser, struct span span, struct number number,
                                int sign)
{
    struct syntax *node = construct(parser, SYNTAX_NUMBER, 0, span, 0, NULL);
    number.value *= sign;
    if (number.is_int)
        number.value = primitive_truncate(number.value);
    node->number = number;
    return node;
}

static struct syntax *integer(struct parser *parser, struct span span, size_t value)
{
    return construct_number(parser, span, (struct number){(double)value, true}, 1);
}

static struct syntax *reference(struct parser *parser, struct span span, struct symbol *name)
{
    return construct_named(construct(parser, SYNTAX_NAME, 0, span, 0, NULL), name);
}

struct syntax *construct_negation(struct parser *parser, struct span span, struct syntax *name)
{
    return construct_pair(parser, SYNTAX_INFIX, PRIMITIVE_SUBTRACT, integer(parser, span, 0), name);
}

struct syntax *construct_memory(struct parser *parser, struct span span, struct syntax *delayed)
{
    return construct_pair(parser, SYNTAX_COMPOSE, COMPOSE_SEQUENCE, delayed,
                          construct(parser, SYNTAX_PRIMITIVE, PRIMITIVE_MEM, span, 0, NULL));
}

struct syntax *construct_apply(struct parser *parser, struct span span, struct syntax *function,
                               const syntax_list *arguments)
{
    struct syntax *node = construct(parser, SYNTAX_APPLY, 0, span, arguments->count + 1, NULL);
    node->parts[0] = function;
    memcpy(node->parts + 1, arguments->items, arguments->count * sizeof(struct syntax *));
    return node;
}

struct syntax *construct_function(struct parser *parser, struct span span, struct rule *rules)
{
    struct syntax *node = construct(parser, SYNTAX_FUNCTION, 0, span, 0, NULL);
    node->rules = rules;
    return node;
}

struct syntax *construct_case(struct parser *parser, struct span span, struct rule *reversed_rules)
{
    struct rule *rules = NULL;
    while (reversed_rules) {
        struct rule *rule = reversed_rules;
        reversed_rules = rule->next;
        if (rules && rules->count != rule->count)
            diagnostic_fail(parser->context, &(struct origin){rules->span, NULL},
                            "this rule has %u patterns, but the one before it has %u", rules->count,
                            rule->count);
        rule->is_case = true;
        rule->next = rules;
        rules = rule;
    }
    return construct_function(parser, span, rules);
}

static struct syntax *side_by_side(struct parser *parser, const syntax_list *list)
{
    struct syntax *all = list->items[list->count - 1];
    for (size_t i = list->count - 1; i-- > 0;)
        all = construct_pair(parser, SYNTAX_COMPOSE, COMPOSE_PARALLEL, list->items[i], all);
    return all;
}

static void define(struct parser *parser, struct block *block, struct span span,
                   struct symbol *name, struct syntax *body)
{
    struct statement statement = {STATEMENT_DEFINE, span, name,
                                  .rule = construct_rule(parser, span, NULL, body, NULL)};
    construct_block(parser, block, 0, construct_statement(parser, statement));
}

// `E letrec { 'x = F; 'y = G; where D }` is
// `E with { letrec = \(x, y).(F, G with { D }) ~ (_, _); x = letrec : _, !; y = letrec : !, _; }`.
struct syntax *construct_letrec(struct parser *parser, struct span span, struct syntax *body,
                                struct block *equations, struct block *helpers)
{
    syntax_list *names = NULL, *bodies = NULL, *wires = NULL;
    for (const struct statement *it = equations->first; it; it = it->next) {
        names = construct_list(parser, names, reference(parser, it->span, it->name));
        struct syntax *wire = construct(parser, SYNTAX_WIRE, 0, it->span, 0, NULL);
        wires = construct_list(parser, wires, wire);
        bodies = construct_list(parser, bodies, it->rule->body);
    }
    if (!names)
        return body;
    struct syntax *step = side_by_side(parser, bodies);
    if (helpers)
        step = construct_scoped(construct(parser, SYNTAX_WITH, 0, span, 1, &step), helpers);
    step = construct_function(parser, span, construct_rule(parser, span, names, step, NULL));
    struct syntax *loop[] = {step, side_by_side(parser, wires)};
    struct symbol *loop_name = context_symbol(parser->context, "letrec", strlen("letrec"));
    struct block *block = NEW(parser->context, struct block);
    define(parser, block, span, loop_name,
           construct(parser, SYNTAX_COMPOSE, COMPOSE_RECURSION, span, 2, loop));
    for (size_t i = 0; i < names->count; i++) {
        struct span at = names->items[i]->span;
        struct syntax *pair = construct_pair(parser, SYNTAX_COMPOSE, COMPOSE_PARALLEL,
                                             integer(parser, at, i + 1), integer(parser, at, 1));
        struct syntax *pick[] = {integer(parser, at, names->count), integer(parser, at, 1), pair};
        define(parser, block, at, names->items[i]->name,
               construct_pair(parser, SYNTAX_COMPOSE, COMPOSE_SEQUENCE,
                              reference(parser, at, loop_name),
                              construct(parser, SYNTAX_ROUTE, 0, at, 3, pick)));
    }
    return construct_scoped(construct(parser, SYNTAX_WITH, 0, span, 1, &body), block);
}

struct syntax *construct_modulation(struct span span, const syntax_list *targets,
                                    struct syntax *body)
{
    for (size_t i = targets->count; i-- > 0;) {
        targets->items[i]->parts[0] = body;
        body = targets->items[i];
    }
    body->span = span;
    return body;
}

struct syntax *construct_foreign(struct parser *parser, struct span span, enum foreign_kind kind,
                                 struct signature *signature, struct symbol *header)
{
    struct context *context = parser->context;
    bool second = context->options.double_precision && signature->name_count > 1;
    const char *name = signature->names[second]->text;
    const char *parameters =
        context_copy(context, signature->parameters.items, signature->parameters.count);
    const char *key = text_format(context, "%d %c %s %s %s", kind, signature->result, name,
                                  parameters, header->text);
    void **slot = map_slot(context, &context->foreigns, key, strlen(key));
    if (!*slot) {
        struct foreign foreign = {kind, name, parameters, signature->result, header->text};
        *slot = context_copy(context, &foreign, sizeof foreign);
    }
    struct syntax *node = construct(parser, SYNTAX_FOREIGN, 0, span, 0, NULL);
    node->foreign = *slot;
    return node;
}

syntax_list *construct_list(struct parser *parser, syntax_list *list, struct syntax *item)
{
    list = list ? list : NEW(parser->context, syntax_list);
    PUSH(parser->context, *list, item);
    return list;
}

struct signature *construct_signature(struct parser *parser, struct signature *signature,
                                      struct symbol *name)
{
    signature = signature ? signature : NEW(parser->context, struct signature);
    if (signature->name_count < (int)COUNT_OF(signature->names))
        signature->names[signature->name_count++] = name;
    return signature;
}

struct rule *construct_rule(struct parser *parser, struct span span, const syntax_list *patterns,
                            struct syntax *body, struct rule *next)
{
    struct rule *rule = NEW(parser->context, struct rule);
    *rule = (struct rule){patterns ? patterns->items : NULL,
                          patterns ? (uint32_t)patterns->count : 0,
                          body,
                          span,
                          next,
                          NULL,
                          false};
    return rule;
}

struct statement *construct_statement(struct parser *parser, struct statement statement)
{
    struct statement *copy = NEW(parser->context, struct statement);
    *copy = statement;
    return copy;
}

struct block *construct_block(struct parser *parser, struct block *block, int precisions,
                              struct statement *statement)
{
    int in_use = parser->context->options.double_precision ? PRECISION_DOUBLE : PRECISION_SINGLE;
    if (!statement || (precisions && !(precisions & in_use)))
        return block;
    bool is_about_file = statement->kind == STATEMENT_DECLARE && !statement->name;
    struct block *list = is_about_file ? parser->source->declarations : block;
    *(list->last ? &list->last->next : &list->first) = statement;
    list->last = statement;
    return block;
}
