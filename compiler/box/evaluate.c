// The evaluator proper: from a syntax node and a scope to a box.
#include "compiler/box/evaluator.h"

#include "compiler/syntax/join.h"

#include <string.h>

const struct origin *evaluator_origin(struct evaluator *evaluator, struct span span)
{
    struct origin *origin = NEW(evaluator->context, struct origin);
    *origin = (struct origin){span, evaluator->caller};
    return origin;
}

struct box *evaluate_rule(struct evaluator *evaluator, const struct rule *rule, struct scope *scope,
                          const struct definition *definition, struct span use)
{
    const struct origin *caller = evaluator->caller;
    uint32_t first_new = evaluator->diagram.box_count;
    if (use.length)
        evaluator->context->working_on = evaluator->caller = evaluator_origin(evaluator, use);
    struct box *box = evaluate(evaluator, rule->body, scope);
    evaluator->context->working_on = evaluator->caller = caller;
    // The outermost name wins, but a user's name never hides a library's.
    bool is_hidden =
        box->definition && box->definition->is_library && definition && !definition->is_library;
    if (box->id >= first_new && box->weight > 1 && definition && !is_hidden)
        box->definition = definition;
    return box;
}

static struct box *environment(struct evaluator *evaluator, enum pending variant,
                               struct scope *scope)
{
    return box_make(evaluator, (struct box_shape){BOX_PENDING, (int)variant, .scope = scope});
}

static struct box *evaluate_name(struct evaluator *evaluator, const struct syntax *node,
                                 struct scope *scope)
{
    struct box *value = scope_lookup(evaluator, scope, node->name, node->span);
    if (!value)
        advice_undefined(evaluator, node, scope);
    return value;
}

// An ordinary function that has some of its arguments is a function of the others, with a scope
// around it for each that it has.
static struct box *curried(struct evaluator *evaluator, struct box *box)
{
    if (!box_is(box, BOX_PENDING, PENDING_PARTIAL) || !pattern_is_plain(box->is.closure->rules))
        return box;
    context_step(evaluator->context);
    const struct closure *outer = curried(evaluator, box->is.left)->is.closure;
    struct names *names = NEW(evaluator->context, struct names);
    names_add(evaluator->context, names, outer->rules->patterns[0]->name);
    struct scope *scope = scope_new(evaluator, outer->scope, names);
    scope->values[0] = box_fold_all(evaluator, box->is.right);
    struct rule *rest = NEW(evaluator->context, struct rule);
    *rest = (struct rule){outer->rules->patterns + 1, outer->rules->count - 1, outer->rules->body,
                          .span = outer->rules->span};
    return apply_closure(evaluator, (struct closure){rest, scope, outer->definition});
}

// The scope behind an environment, a component or a function.
static struct scope *scope_behind(struct evaluator *evaluator, const struct box *box,
                                  const struct syntax *node, const char *purpose)
{
    bool is_diagram = box->is.kind != BOX_PENDING || box->is.variant >= PENDING_CLOCK;
    if (is_diagram && *diagnostic_quote(evaluator->context, node->span) == '-')
        diagnostic_fail(evaluator->context, evaluator_origin(evaluator, node->span),
                        "a '-' negates only the plain name after it: write 0 - %s",
                        diagnostic_quote(evaluator->context, evaluator->at->span) + 1);
    if (is_diagram)
        diagnostic_fail(evaluator->context, evaluator_origin(evaluator, node->span),
                        "'%s' is a diagram, not an environment or library: it has no names to %s",
                        diagnostic_quote(evaluator->context, node->span), purpose);
    bool is_function = box->is.variant == PENDING_FUNCTION || box->is.variant == PENDING_PARTIAL;
    return is_function ? box->is.closure->scope : box->is.scope;
}

static struct box *with_scope(struct evaluator *evaluator, const struct box *box,
                              struct scope *scope)
{
    context_step(evaluator->context);
    if (box->is.variant == PENDING_PARTIAL) {
        struct box *argument = box->is.right;
        return apply(evaluator, with_scope(evaluator, box->is.left, scope), &argument, 1);
    }
    if (box->is.variant != PENDING_FUNCTION)
        return environment(evaluator, (enum pending)box->is.variant, scope);
    const struct closure *closure = box->is.closure;
    return apply_closure(evaluator, (struct closure){closure->rules, scope, closure->definition});
}

static struct box *evaluate_substitution(struct evaluator *evaluator, const struct syntax *node,
                                         struct scope *scope)
{
    struct box *subject = curried(evaluator, evaluate(evaluator, node->parts[0], scope));
    const struct scope *old = scope_behind(evaluator, subject, node->parts[0], "replace");
    return with_scope(evaluator, subject, scope_substitute(evaluator, old, node->block, scope));
}

static struct box *infix(struct evaluator *evaluator, enum primitive primitive, struct box *left,
                         struct box *right)
{
    struct box *pair = box_compose(evaluator, COMPOSE_PARALLEL, left, right);
    return box_compose(evaluator, COMPOSE_SEQUENCE, pair, box_primitive(evaluator, primitive));
}

static struct box *evaluate_pair(struct evaluator *evaluator, const struct syntax *node,
                                 struct scope *scope)
{
    struct box *left = evaluate(evaluator, node->parts[0], scope);
    struct box *right = evaluate(evaluator, node->parts[1], scope);
    if (node->kind != SYNTAX_INFIX)
        return node->variant == COMPOSE_SEQUENCE
                   ? box_fold_sequence(evaluator, left, right)
                   : box_compose(evaluator, (enum composition)node->variant, left, right);
    enum primitive primitive = (enum primitive)node->variant;
    struct number folded;
    if (left->is.kind == BOX_NUMBER && right->is.kind == BOX_NUMBER &&
        primitive_fold(primitive, (struct number[]){box_value(left), box_value(right)}, &folded))
        return box_number(evaluator, folded);
    return infix(evaluator, primitive, left, right);
}

static struct box *evaluate_application(struct evaluator *evaluator, const struct syntax *node,
                                        struct scope *scope)
{
    struct box **parts = NEW_ARRAY(evaluator->context, struct box *, node->count);
    parts[0] = evaluate(evaluator, node->parts[0], scope);
    if (box_is(parts[0], BOX_PENDING, PENDING_CLOCK)) { // It takes a whole expression.
        struct syntax *whole = syntax_join(evaluator->context, node->parts + 1, node->count - 1);
        parts[1] = evaluate(evaluator, whole, scope);
        return apply(evaluator, parts[0], parts + 1, 1);
    }
    for (uint32_t i = 1; i < node->count; i++)
        parts[i] = evaluate(evaluator, node->parts[i], scope);
    return apply(evaluator, parts[0], parts + 1, node->count - 1);
}

static struct box *evaluate_turn(struct evaluator *evaluator, const struct syntax *node,
                                 struct scope *scope, const struct names *index, int turn)
{
    struct scope *inner = scope_new(evaluator, scope, index);
    inner->values[0] = box_number(evaluator, (struct number){turn, true});
    return evaluate(evaluator, node->parts[1], inner);
}

static struct box *empty_sequence(struct evaluator *evaluator, const struct syntax *node,
                                  struct box *body)
{
    body = apply_diagram(evaluator, body);
    if (body->inputs != body->outputs)
        diagnostic_fail(evaluator->context, evaluator_origin(evaluator, node->span),
                        "a seq of no stages needs a body with as many inputs as outputs, but this "
                        "one has %d and %d",
                        body->inputs, body->outputs);
    struct box *wires = box_bus(evaluator, body->inputs > 0);
    for (int i = 1; i < body->inputs; i++)
        wires = box_compose(evaluator, COMPOSE_PARALLEL, wires, box_bus(evaluator, 1));
    return wires;
}

static struct box *evaluate_iteration(struct evaluator *evaluator, const struct syntax *node,
                                      struct scope *scope)
{
    struct context *context = evaluator->context;
    double wanted = literal_constant(evaluator, node->parts[0], scope, "a count").value;
    if (!(wanted <= LIMIT_ITERATIONS && wanted >= -LIMIT_ITERATIONS))
        diagnostic_fail(context, evaluator_origin(evaluator, node->parts[0]->span),
                        "a count of %.0f is beyond the limit of %d", wanted, LIMIT_ITERATIONS);
    int count = (int)wanted;
    enum iteration kind = (enum iteration)node->variant;
    bool nests_left = kind == ITERATE_SUM || kind == ITERATE_PROD;
    struct names *index = NEW(context, struct names);
    names_add(context, index, node->name);
    if (!count && kind == ITERATE_SEQ)
        return empty_sequence(evaluator, node, evaluate_turn(evaluator, node, scope, index, 0));
    if (!count)
        return box_bus(evaluator, 0);
    if (count < 0) // The reference gives one copy of the body, and programs may rely on it.
        return evaluate_turn(evaluator, node, scope, index, nests_left ? 0 : count - 1);

    struct box **turns = NEW_ARRAY(context, struct box *, (size_t)count);
    for (int i = 0; i < count; i++)
        turns[i] = evaluate_turn(evaluator, node, scope, index, i);
    struct box *all = turns[nests_left ? 0 : count - 1];
    for (int i = 1; i < count; i++)
        all =
            nests_left
                ? infix(evaluator, kind == ITERATE_SUM ? PRIMITIVE_ADD : PRIMITIVE_MULTIPLY, all,
                        turns[i])
                : box_compose(evaluator, kind == ITERATE_PAR ? COMPOSE_PARALLEL : COMPOSE_SEQUENCE,
                              turns[count - 1 - i], all);
    return all;
}

static struct box *evaluate_arity(struct evaluator *evaluator, const struct syntax *node,
                                  struct scope *scope)
{
    const struct box *box = apply_diagram(evaluator, evaluate(evaluator, node->parts[0], scope));
    int count = node->kind == SYNTAX_INPUTS ? box->inputs : box->outputs;
    return box_number(evaluator, (struct number){count, true});
}

static struct box *evaluate_group(struct evaluator *evaluator, const struct syntax *node,
                                  struct scope *scope)
{
    const struct symbol *label = literal_label(evaluator, node, scope);
    struct box *body = evaluate(evaluator, node->parts[0], scope);
    return box_make(evaluator, (struct box_shape){BOX_GROUP, node->variant, body, .label = label});
}

static struct box *evaluate_node(struct evaluator *evaluator, const struct syntax *node,
                                 struct scope *scope)
{
    switch (node->kind) {
    case SYNTAX_NUMBER: return box_number(evaluator, node->number);
    case SYNTAX_NAME: return evaluate_name(evaluator, node, scope);
    case SYNTAX_WIRE: return box_bus(evaluator, 1);
    case SYNTAX_CUT: return box_make(evaluator, (struct box_shape){.kind = BOX_CUT});
    case SYNTAX_PRIMITIVE: return box_primitive(evaluator, (enum primitive)node->variant);
    case SYNTAX_COMPOSE:
    case SYNTAX_INFIX: return evaluate_pair(evaluator, node, scope);
    case SYNTAX_APPLY: return evaluate_application(evaluator, node, scope);
    case SYNTAX_ACCESS:
        return evaluate_name(
            evaluator, node,
            scope_behind(evaluator, curried(evaluator, evaluate(evaluator, node->parts[0], scope)),
                         node->parts[0], "look up"));
    case SYNTAX_FUNCTION:
        return apply_closure(evaluator, (struct closure){node->rules, scope, NULL});
    case SYNTAX_WITH:
        return evaluate(evaluator, node->parts[0], scope_of_block(evaluator, scope, node->block));
    case SYNTAX_SUBSTITUTE: return evaluate_substitution(evaluator, node, scope);
    case SYNTAX_ENVIRONMENT:
        return environment(evaluator, PENDING_ENVIRONMENT,
                           scope_of_block(evaluator, scope, node->block));
    case SYNTAX_LIBRARY:
        return environment(evaluator, PENDING_ENVIRONMENT, scope_of_library(evaluator, node));
    case SYNTAX_COMPONENT:
        return environment(evaluator, PENDING_COMPONENT, scope_of_library(evaluator, node));
    case SYNTAX_ITERATE: return evaluate_iteration(evaluator, node, scope);
    case SYNTAX_INPUTS:
    case SYNTAX_OUTPUTS: return evaluate_arity(evaluator, node, scope);
    case SYNTAX_ROUTE: return literal_route(evaluator, node, scope);
    case SYNTAX_WAVEFORM: return literal_waveform(evaluator, node);
    case SYNTAX_FOREIGN:
        return box_make(evaluator, (struct box_shape){BOX_FOREIGN, .foreign = node->foreign});
    case SYNTAX_WIDGET: return literal_widget(evaluator, node, scope);
    case SYNTAX_GROUP: return evaluate_group(evaluator, node, scope);
    case SYNTAX_MODULATE: return modulate(evaluator, node, scope);
    }
    __builtin_unreachable();
}

struct box *evaluate(struct evaluator *evaluator, const struct syntax *node, struct scope *scope)
{
    context_step(evaluator->context);
    const struct syntax *outer = evaluator->at;
    evaluator->at = node;
    struct box *box = evaluate_node(evaluator, node, scope);
    evaluator->at = outer;
    return box;
}

static struct box *evaluate_top(struct evaluator *evaluator, struct scope *scope,
                                const struct symbol *name, const struct origin **origin)
{
    struct context *context = evaluator->context;
    const struct definition *definition = scope_definition(scope, name);
    struct syntax *mention = NEW(context, struct syntax);
    *mention = (struct syntax){SYNTAX_NAME, .span = definition->span};
    evaluator->at = mention;
    *origin = context->working_on = evaluator_origin(evaluator, definition->span);
    struct box *box =
        apply_diagram(evaluator, scope_lookup(evaluator, scope, name, definition->span));
    context->working_on = *origin;
    if (!box->outputs)
        diagnostic_fail(context, *origin, "'%s' has no outputs: a program needs at least one",
                        name->text);
    return box;
}

struct diagram box_evaluate(struct context *context, struct source *source,
                            struct constant_oracle oracle)
{
    struct evaluator *evaluator = NEW(context, struct evaluator);
    *evaluator = (struct evaluator){context, oracle, .at = NEW(context, struct syntax)};
    struct diagram *diagram = &evaluator->diagram;
    struct scope *scope = scope_of_file(evaluator, source);
    const urfaust_options *options = &context->options;
    const struct symbol *name =
        context_symbol(context, options->process_name, strlen(options->process_name));
    const struct symbol *effect = context_symbol(context, "effect", strlen("effect"));
    if (!scope_definition(scope, name))
        advice_no_process(evaluator, source, scope);
    if (options->voices && !options->omits_effect && effect != name &&
        scope_definition(scope, effect)) {
        diagram->effect = evaluate_top(evaluator, scope, effect, &diagram->origin);
        diagram->effect_apart =
            box_make(evaluator, (struct box_shape){BOX_GROUP, GROUP_VERTICAL, diagram->effect,
                                                   .label = effect});
    }
    diagram->process = evaluate_top(evaluator, scope, name, &diagram->origin);
    scope_declare_files(evaluator);
    return evaluator->diagram;
}
