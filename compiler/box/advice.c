// Errors about diagrams that do not fit and rules that do not match, with the usual slip behind
// each symptom.
#include "compiler/box/evaluator.h"

#include <ctype.h>

enum { MOST_LISTED = 12, DEEPEST_SEARCH = 10 };

static const char *counted(struct context *context, int count, const char *noun)
{
    if (!count)
        return text_format(context, "no %ss", noun);
    return text_format(context, "%d %s%s", count, noun, count == 1 ? "" : "s");
}

// The operator between the two sides of a node, where they were written around one.
static struct span operator_span(struct context *context, const struct syntax *node)
{
    const struct source *source = source_of(context, node->span);
    uint32_t start = node->parts[0]->span.offset + node->parts[0]->span.length;
    while (start < node->parts[1]->span.offset &&
           isspace((unsigned char)source->text[start - source->base]))
        start++;
    return (struct span){start, 1};
}

static bool is_bare_minus(const struct syntax *node)
{
    return node && node->kind == SYNTAX_APPLY && node->parts[0]->kind == SYNTAX_PRIMITIVE &&
           node->parts[0]->variant == PRIMITIVE_SUBTRACT && node->count == 2;
}

// A `-(x)` that brings one of the box's inputs, also through the names that the box uses.
static const struct syntax *find_bare_minus(struct context *context, const struct box *box,
                                            int depth)
{
    if (!box || !depth || !box->inputs)
        return NULL;
    if (is_bare_minus(box->written) && !source_of(context, box->written->span)->is_library)
        return box->written;
    const struct syntax *found = find_bare_minus(context, box->is.left, depth - 1);
    if (found || box_is(box, BOX_COMPOSE, COMPOSE_SEQUENCE))
        return found;
    return find_bare_minus(context, box->is.right, depth - 1);
}

static void note_minus_slips(struct context *context, const struct box *box)
{
    const struct box *right = box->is.right;
    const struct syntax *minus = find_bare_minus(context, right, DEEPEST_SEARCH);
    if (minus && right->inputs > box->is.left->outputs)
        diagnostic_note(context, minus->span,
                        "-(x) is not a negation: it subtracts x from an input; write 0 - x");
    if (box->written->kind != SYNTAX_COMPOSE || right->inputs)
        return;
    struct span span = box->written->parts[1]->span;
    const char *written = diagnostic_quote(context, span);
    if (*written == '-' || *written == '+')
        diagnostic_note(context, span, "this sign belongs to the value; to %s, write %c(%s)",
                        *written == '-' ? "subtract" : "add", *written, written + 1);
}

static void note_missing_argument(struct context *context, const struct box *box)
{
    const struct box *right = box->is.right;
    if (box->written->kind != SYNTAX_COMPOSE || box->written->parts[1]->kind != SYNTAX_APPLY ||
        right->is.kind != BOX_ABSTRACTION || right->inputs <= box->is.left->outputs)
        return;
    diagnostic_note(context, box->written->parts[1]->span,
                    "this call gives no value for the parameter '%s', so that counts as an input",
                    right->is.left->is.slot->name->text);
}

static void note_clock(struct context *context, const struct box *box)
{
    const struct box *domain = box->is.variant == COMPOSE_RECURSION ? box->is.left : box->is.right;
    if (domain->is.kind != BOX_DOMAIN)
        return;
    const char *name = clock_names[domain->is.variant];
    if (domain->inputs == 1)
        diagnostic_note(context, domain->origin.span,
                        "%s takes only its clock, as its diagram has no inputs: clock : %s(...)",
                        name, name);
    else
        diagnostic_note(
            context, domain->origin.span,
            "%s takes its clock first, and then the %s of its diagram: clock, inputs : %s(...)",
            name, counted(context, domain->inputs - 1, "input"), name);
}

static const char *composition_problem(struct context *context, const struct box *box,
                                       const char *left_name, const char *right_name)
{
    const struct box *left = box->is.left, *right = box->is.right;
    if (box->is.variant == COMPOSE_RECURSION && right->inputs <= left->outputs)
        return text_format(context, "%s feeds back %s, but %s has only %s", right_name,
                           counted(context, right->outputs, "output"), left_name,
                           counted(context, left->inputs, "input"));
    static const char *const rules[] = {
        [COMPOSE_SEQUENCE] = "':' needs as many of each",
        [COMPOSE_SPLIT] = "'<:' needs the inputs to be a multiple of the outputs",
        [COMPOSE_MERGE] = "':>' needs the outputs to be a multiple of the inputs",
        [COMPOSE_RECURSION] = "'~' cannot feed back more signals than there are"};
    const char *hint = "";
    if (box->is.variant == COMPOSE_SEQUENCE && left->outputs && right->inputs)
        hint = left->outputs % right->inputs == 0   ? " (':>' would mix them)"
               : right->inputs % left->outputs == 0 ? " ('<:' would copy them)"
                                                    : "";
    return text_format(context, "%s has %s, but %s has %s: %s%s", left_name,
                       counted(context, left->outputs, "output"), right_name,
                       counted(context, right->inputs, "input"), rules[box->is.variant], hint);
}

void advice_arity(struct evaluator *evaluator, const struct box *faulty)
{
    struct context *context = evaluator->context;
    const struct box *box = faulty;
    while (box->is.kind != BOX_COMPOSE || box->is.left->is_faulty || box->is.right->is_faulty)
        box = box->is.left->is_faulty ? box->is.left : box->is.right;
    const struct syntax *node = box->written;
    struct origin origin = box->origin;
    const char *problem = NULL;
    if (node->kind == SYNTAX_COMPOSE || node->kind == SYNTAX_INFIX)
        origin.span = operator_span(context, node);
    if (node->kind == SYNTAX_COMPOSE)
        problem = composition_problem(
            context, box,
            text_format(context, "'%s'", diagnostic_quote(context, node->parts[0]->span)),
            text_format(context, "'%s'", diagnostic_quote(context, node->parts[1]->span)));
    else if (box->is.right->is.kind == BOX_PRIMITIVE)
        problem = text_format(context, "'%s' has %s, but its operands have %s in all",
                              primitives[box->is.right->is.variant].spelling,
                              counted(context, box->is.right->inputs, "input"),
                              counted(context, box->is.left->outputs, "output"));
    else
        problem = composition_problem(context, box, "one stage", "the next");
    diagnostic_error(context, &origin, "%s", problem);
    diagnostic_trail(context, &origin);
    note_minus_slips(context, box);
    note_missing_argument(context, box);
    note_clock(context, box);
    context_abandon(context);
}

void advice_too_many_arguments(struct evaluator *evaluator, const struct box *function, int signals)
{
    struct context *context = evaluator->context;
    const struct syntax *call = evaluator->at;
    struct span callee = call->kind == SYNTAX_APPLY ? call->parts[0]->span : call->span;
    diagnostic_fail(context, evaluator_origin(evaluator, call->span),
                    "too many arguments for '%s': it has %s for the %s left over",
                    diagnostic_quote(context, callee), counted(context, function->inputs, "input"),
                    counted(context, signals, "signal"));
}

static void describe_argument(struct evaluator *evaluator, struct text *text, struct box *box)
{
    struct number number;
    if (!apply_is_constant(evaluator, box, &number))
        text_add(text, box->has_widgets ? "a control" : "a diagram");
    else if (!number.is_int && number.value == primitive_truncate(number.value))
        text_print(text, "%.1f", number.value);
    else
        text_print(text, "%.10g", number.value);
}

// A whole real where a rule has a plain integer is the usual reason for a missing match.
static const struct syntax *integer_pattern_for(struct evaluator *evaluator,
                                                const struct closure *closure,
                                                struct box **arguments)
{
    struct number number;
    for (const struct rule *rule = closure->rules; rule; rule = rule->next)
        for (uint32_t i = 0; i < rule->count; i++)
            if (rule->patterns[i]->kind == SYNTAX_NUMBER && rule->patterns[i]->number.is_int &&
                apply_is_constant(evaluator, arguments[i], &number) && !number.is_int &&
                number.value == rule->patterns[i]->number.value)
                return rule->patterns[i];
    return NULL;
}

void advice_no_match(struct evaluator *evaluator, const struct closure *closure,
                     struct box **arguments)
{
    struct context *context = evaluator->context;
    struct text list = {.context = context};
    for (uint32_t i = 0; i < closure->rules->count && i < MOST_LISTED; i++) {
        text_add(&list, i ? ", " : "");
        describe_argument(evaluator, &list, arguments[i]);
    }
    const struct syntax *near_miss = integer_pattern_for(evaluator, closure, arguments);
    const struct origin *origin = evaluator_origin(evaluator, evaluator->at->span);
    diagnostic_error(context, origin, "no rule of '%s' matches the arguments (%s)",
                     closure->definition ? closure->definition->name->text : "case",
                     text_string(&list));
    if (near_miss)
        diagnostic_note(context, near_miss->span,
                        "this pattern is an integer, and a real never matches it: pass int(...)");
    diagnostic_trail(context, origin);
    context_abandon(context);
}

static const struct box *first_widget(const struct box *box)
{
    while (box && box->is.kind != BOX_WIDGET)
        box = box->is.left && box->is.left->has_widgets ? box->is.left : box->is.right;
    return box;
}

void advice_not_constant(struct evaluator *evaluator, struct span span, const struct box *box,
                         const char *what)
{
    struct context *context = evaluator->context;
    const char *reason = "is only known when the program runs";
    if (box->inputs || box->outputs != 1)
        reason = text_format(context, "has %s and %s", counted(context, box->inputs, "input"),
                             counted(context, box->outputs, "output"));
    else if (box->has_widgets)
        reason = "depends on a control, which can change while the program runs";
    else if (box->free_slots)
        reason = text_format(context, "depends on the input signal '%s'",
                             box->free_slots->slot->name->text);
    const struct origin *origin = evaluator_origin(evaluator, span);
    diagnostic_error(context, origin, "%s must be a number known at compile time, but '%s' %s",
                     what, diagnostic_quote(context, span), reason);
    diagnostic_trail(context, origin);
    const struct box *widget = box->has_widgets ? first_widget(box) : NULL;
    if (widget && widget->origin.span.offset != span.offset)
        diagnostic_note(context, source_blame(context, &widget->origin)->span,
                        "the control is here");
    context_abandon(context);
}
