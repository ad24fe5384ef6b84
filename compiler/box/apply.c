// Application: giving arguments to functions and to diagrams, and turning a function that still
// lacks arguments into a diagram whose first inputs they are.
#include "compiler/box/evaluator.h"

#include <string.h>

static bool is_function(const struct box *box)
{
    return box_is(box, BOX_PENDING, PENDING_FUNCTION) || box_is(box, BOX_PENDING, PENDING_PARTIAL);
}

struct box *apply_closure(struct evaluator *evaluator, struct closure closure)
{
    const struct closure *interned = box_intern_part(evaluator, &closure, sizeof closure);
    struct box *function =
        box_make(evaluator, (struct box_shape){BOX_PENDING, PENDING_FUNCTION, .closure = interned});
    function->inputs = (int)closure.rules->count;
    return function;
}

static _Noreturn void fail_endless(struct evaluator *evaluator, const struct closure *closure)
{
    diagnostic_fail(evaluator->context, evaluator_origin(evaluator, evaluator->at->span),
                    "'%s' needs its own result for the same arguments, so it never ends; to feed a "
                    "signal back, use ~ or letrec",
                    closure->definition
                        ? closure->definition->name->text
                        : diagnostic_quote(evaluator->context, evaluator->at->span));
}

// `call` is a partial that has all its arguments.
static struct box *run_call(struct evaluator *evaluator, struct box *call)
{
    const struct closure *closure = call->is.closure;
    if (call->result == &evaluator->unfinished)
        fail_endless(evaluator, closure);
    if (call->result)
        return call->result;
    uint32_t count = closure->rules->count;
    struct box **arguments = NEW_ARRAY(evaluator->context, struct box *, count);
    for (const struct box *link = call; count; link = link->is.left)
        arguments[--count] = link->is.right;
    call->result = &evaluator->unfinished;
    const struct call *outer = evaluator->call;
    const struct call active = {closure,
                                arguments,
                                {evaluator->at->span, evaluator->caller},
                                outer,
                                outer ? outer->depth + 1 : 0};
    evaluator->call = &active;
    if (active.depth > LIMIT_CALL_DEPTH)
        advice_runaway(evaluator);
    for (struct rule *rule = closure->rules; rule; rule = rule->next) {
        struct scope *scope = pattern_match(evaluator, closure, rule, arguments);
        if (scope) {
            call->result =
                evaluate_rule(evaluator, rule, scope, closure->definition, evaluator->at->span);
            evaluator->call = outer;
            return call->result;
        }
    }
    advice_no_match(evaluator, closure, arguments);
}

// Whether the box is a list of several things, which need not be diagrams at all.
static bool is_list(const struct box *box)
{
    return box_is(box, BOX_COMPOSE, COMPOSE_PARALLEL) &&
           (box->is.left->is_pending || box->is.left->outputs) &&
           (box->is.right->is_pending || box->is.right->outputs);
}

// An ordinary function takes a constant as a number, however it is written.
static struct box *reduce_argument(struct evaluator *evaluator, struct box *argument)
{
    struct number value;
    bool may_be_constant = argument->is.kind == BOX_COMPOSE || argument->is.kind == BOX_GROUP;
    return may_be_constant && !is_list(argument) && apply_is_constant(evaluator, argument, &value)
               ? box_number(evaluator, value)
               : argument;
}

static struct box *give_argument(struct evaluator *evaluator, struct box *function,
                                 struct box *argument)
{
    if (pattern_is_plain(function->is.closure->rules))
        argument = reduce_argument(evaluator, argument);
    struct box *partial =
        box_make(evaluator, (struct box_shape){BOX_PENDING, PENDING_PARTIAL, function, argument,
                                               .closure = function->is.closure});
    partial->inputs = function->inputs - 1;
    return partial->inputs ? partial : run_call(evaluator, partial);
}

static struct box *process_of(struct evaluator *evaluator, const struct box *component)
{
    const struct symbol *name = context_symbol(evaluator->context, "process", strlen("process"));
    struct box *process = scope_lookup(evaluator, component->is.scope, name, evaluator->at->span);
    if (!process)
        diagnostic_fail(evaluator->context, &component->origin,
                        "the file of this component has no definition of 'process'");
    return process;
}

// `B(a, b)` is `a, b, _, ... : B`.
static struct box *feed_diagram(struct evaluator *evaluator, struct box *box,
                                struct box **arguments, size_t count)
{
    const struct box *diagram = apply_diagram(evaluator, box);
    long signals = 0;
    for (size_t i = 0; i < count && signals <= LIMIT_CHANNELS; i++)
        signals += apply_diagram(evaluator, arguments[i])->outputs;
    if (signals > diagram->inputs)
        advice_too_many_arguments(evaluator, diagram, (int)signals);

    struct box *feed = box_side_by_side(evaluator, arguments, count);
    if (signals == 1 && box->is.kind == BOX_PRIMITIVE && primitives[box->is.variant].binds_second) {
        feed = box_compose(evaluator, COMPOSE_PARALLEL, box_bus(evaluator, 1), feed);
    } else if (signals < diagram->inputs) {
        feed = box_bus(evaluator, diagram->inputs - (int)signals);
        while (count--)
            feed = box_compose(evaluator, COMPOSE_PARALLEL, arguments[count], feed);
    }
    return box_compose(evaluator, COMPOSE_SEQUENCE, feed, box);
}

struct box *apply(struct evaluator *evaluator, struct box *function, struct box **arguments,
                  size_t count)
{
    while (count) {
        context_step(evaluator->context);
        if (box_is(function, BOX_PENDING, PENDING_COMPONENT)) {
            function = process_of(evaluator, function);
        } else if (box_is(function, BOX_PENDING, PENDING_CLOCK)) {
            function = box_make(evaluator, (struct box_shape){BOX_DOMAIN, (int)function->is.value,
                                                              .left = *arguments++});
            count--;
        } else if (is_function(function)) {
            function = give_argument(evaluator, function, *arguments++);
            count--;
        } else {
            return feed_diagram(evaluator, function, arguments, count);
        }
    }
    return function;
}

// The name of the parameter that the function lacks first, from the last rule, which is the most
// general one.
static const struct symbol *parameter_name(struct evaluator *evaluator, const struct box *function)
{
    const struct rule *rule = function->is.closure->rules;
    while (rule->next)
        rule = rule->next;
    const struct syntax *pattern = rule->patterns[rule->count - (uint32_t)function->inputs];
    return pattern->kind == SYNTAX_NAME ? pattern->name
                                        : context_symbol(evaluator->context, "x", 1);
}

static struct box *abstract(struct evaluator *evaluator, struct box *function)
{
    struct box *slot = box_slot(evaluator, parameter_name(evaluator, function));
    struct box *body = apply_resolve(evaluator, give_argument(evaluator, function, slot));
    struct box *abstraction =
        box_make(evaluator, (struct box_shape){BOX_ABSTRACTION, 0, slot, .right = body});
    // The name moves to the outermost box of the function.
    const struct definition *definition = function->is.closure->definition;
    if (body->definition == definition && body->id > slot->id)
        body->definition = NULL;
    abstraction->definition = definition;
    return abstraction;
}

static struct box *resolve_parts(struct evaluator *evaluator, struct box *box)
{
    if (is_function(box))
        return abstract(evaluator, box);
    if (box_is(box, BOX_PENDING, PENDING_COMPONENT))
        return apply_resolve(evaluator, process_of(evaluator, box));
    if (box_is(box, BOX_PENDING, PENDING_CLOCK))
        diagnostic_fail(
            evaluator->context, &box->origin,
            "%s needs the diagram to run on its clock, as in: clock, input : %s(effect)",
            clock_names[(int)box->is.value], clock_names[(int)box->is.value]);
    if (box_is(box, BOX_PENDING, PENDING_ENVIRONMENT))
        return box_bus(evaluator, 0);
    struct box *left = apply_resolve(evaluator, box->is.left);
    struct box *right = box->is.right ? apply_resolve(evaluator, box->is.right) : NULL;
    return box_rebuild(evaluator, box, left, right);
}

struct box *apply_resolve(struct evaluator *evaluator, struct box *box)
{
    if (!box->is_pending)
        return box;
    if (box->result == &evaluator->unfinished)
        diagnostic_fail(evaluator->context, &box->origin,
                        "this diagram contains itself; to feed a signal back, use ~ or letrec");
    if (box->result)
        return box->result;
    context_step(evaluator->context);
    const struct syntax *at = evaluator->at;
    const struct origin *caller = evaluator->caller;
    evaluator->at = box->written;
    evaluator->caller = box->origin.caller;
    box->result = &evaluator->unfinished;
    box->result = resolve_parts(evaluator, box);
    evaluator->at = at;
    evaluator->caller = caller;
    return box->result;
}

struct box *apply_diagram(struct evaluator *evaluator, struct box *box)
{
    box = apply_resolve(evaluator, box);
    if (box->is_faulty)
        advice_arity(evaluator, box);
    return box;
}

// Whether the box has an input for sure, which can be told without resolving it.
static bool starts_with_function(const struct box *box)
{
    while (box->is.kind == BOX_COMPOSE && box->is.variant != COMPOSE_RECURSION && box->is_pending)
        box = box->is.left;
    return is_function(box) || box_is(box, BOX_PENDING, PENDING_CLOCK);
}

bool apply_is_constant(struct evaluator *evaluator, struct box *box, struct number *value)
{
    if (starts_with_function(box))
        return false;
    box = apply_resolve(evaluator, box);
    if (box->is.kind == BOX_NUMBER) {
        *value = box_value(box);
        return true;
    }
    return !box->is_faulty && box->inputs == 0 && box->outputs == 1 &&
           evaluator->oracle.fold(evaluator->oracle.state, box, value);
}
