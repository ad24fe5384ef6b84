// The error for a recursion that does not end. It points at the call that began it, and looks along
// the calls in progress for the reason that no base rule matched.
#include "compiler/box/evaluator.h"

// Why the call's arguments miss a rule with a number in its place, or NULL.
static const char *near_miss(const struct call *call, const struct syntax **pattern)
{
    for (const struct rule *rule = call->closure->rules; rule; rule = rule->next) {
        for (uint32_t i = 0; i < rule->count; i++) {
            const struct box *argument = call->arguments[i];
            *pattern = rule->patterns[i];
            if ((*pattern)->kind != SYNTAX_NUMBER)
                continue;
            if (argument->has_widgets)
                return "a control is not known at compile time, so it never matches";
            if (argument->is.kind != BOX_NUMBER)
                return "a signal is not known at compile time, so it never matches";
            struct number given = box_value(argument), wanted = (*pattern)->number;
            if (given.value == wanted.value && given.is_int != wanted.is_int)
                return wanted.is_int ? "a real never matches an integer; pass int(...) to match"
                                     : "an integer never matches a real; pass float(...) to match";
        }
    }
    return NULL;
}

static const struct syntax *first_number_pattern(const struct rule *rule)
{
    for (; rule; rule = rule->next)
        for (uint32_t i = 0; i < rule->count; i++)
            if (rule->patterns[i]->kind == SYNTAX_NUMBER)
                return rule->patterns[i];
    return NULL;
}

// The call that began the recursion. The innermost call may be a helper's, but the one halfway out
// belongs to it for sure.
static const struct call *first_call(const struct call *innermost)
{
    const struct call *middle = innermost;
    while (middle->depth > innermost->depth / 2)
        middle = middle->outer;
    const struct call *first = middle;
    for (const struct call *call = middle; call; call = call->outer)
        if (call->closure->rules == middle->closure->rules)
            first = call;
    return first;
}

void advice_runaway(struct evaluator *evaluator)
{
    struct context *context = evaluator->context;
    const struct call *first = first_call(evaluator->call);
    const struct closure *closure = first->closure;
    const struct syntax *pattern = NULL;
    const char *reason = NULL;
    for (const struct call *call = evaluator->call; call && !reason; call = call->outer)
        if (call->closure->rules == closure->rules)
            reason = near_miss(call, &pattern);
    if (!reason && (pattern = first_number_pattern(closure->rules)))
        reason = "the arguments step past, or never reach,";

    struct text message = {.context = context};
    text_print(&message,
               "the recursion of '%s' never ends, or is deeper than the limit of %d calls",
               closure->definition ? closure->definition->name->text : "case", LIMIT_CALL_DEPTH);
    if (!reason)
        text_add(&message,
                 ": only a rule such as f(0) = ... ends one; select2 evaluates both its branches");
    diagnostic_error(context, &first->origin, "%s", text_string(&message));
    if (reason)
        diagnostic_note(context, pattern->span, "%s this pattern", reason);
    context_abandon(context);
}
