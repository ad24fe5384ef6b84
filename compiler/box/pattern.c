// Pattern matching. A pattern is evaluated like any expression, in a scope where its identifiers
// stand for variables, and the resulting box is compared with the argument part by part.
#include "compiler/box/evaluator.h"

struct matcher {
    struct names variables;
    bool calls;            // A pattern calls a function, so its box depends on the scope.
    struct box **patterns; // Otherwise, the boxes for every scope.
};

static void find_variables(struct context *context, struct matcher *matcher,
                           const struct syntax *node)
{
    context_step(context);
    if (node->kind == SYNTAX_NAME)
        names_add(context, &matcher->variables, node->name);
    bool is_structure = node->kind == SYNTAX_COMPOSE || node->kind == SYNTAX_INFIX ||
                        node->kind == SYNTAX_GROUP || node->kind == SYNTAX_APPLY;
    bool is_leaf = node->kind == SYNTAX_NAME || node->kind == SYNTAX_NUMBER ||
                   node->kind == SYNTAX_WIRE || node->kind == SYNTAX_CUT ||
                   node->kind == SYNTAX_PRIMITIVE;
    matcher->calls |= !is_leaf && node->kind != SYNTAX_COMPOSE && node->kind != SYNTAX_INFIX;
    for (uint32_t i = node->kind == SYNTAX_APPLY; is_structure && i < node->count; i++)
        find_variables(context, matcher, node->parts[i]);
}

// The pattern with a number for each part that is a constant.
static struct box *reduce(struct evaluator *evaluator, struct box *pattern, bool *has_variable)
{
    context_step(evaluator->context);
    bool is_open = box_is(pattern, BOX_PENDING, PENDING_VARIABLE);
    if (pattern->is.kind == BOX_COMPOSE || pattern->is.kind == BOX_GROUP) {
        struct box *left = reduce(evaluator, pattern->is.left, &is_open);
        struct box *right =
            pattern->is.right ? reduce(evaluator, pattern->is.right, &is_open) : NULL;
        pattern = box_rebuild(evaluator, pattern, left, right);
        struct number value;
        if (!is_open && apply_is_constant(evaluator, pattern, &value))
            return box_number(evaluator, value);
    }
    *has_variable |= is_open;
    return pattern;
}

static struct box **evaluate_patterns(struct evaluator *evaluator, const struct rule *rule,
                                      struct scope *scope)
{
    const struct names *variables = &rule->matcher->variables;
    struct scope *inner = scope_new(evaluator, scope, variables);
    for (size_t i = 0; i < variables->symbols.count; i++)
        inner->values[i] = box_make(
            evaluator, (struct box_shape){BOX_PENDING, PENDING_VARIABLE, .value = (double)i});
    struct box **patterns = NEW_ARRAY(evaluator->context, struct box *, rule->count);
    for (uint32_t i = 0; i < rule->count; i++)
        patterns[i] =
            reduce(evaluator, evaluate(evaluator, rule->patterns[i], inner), &(bool){false});
    return patterns;
}

static struct box **patterns_of(struct evaluator *evaluator, struct rule *rule, struct scope *scope)
{
    if (!rule->matcher) {
        rule->matcher = NEW(evaluator->context, struct matcher);
        for (uint32_t i = 0; i < rule->count; i++)
            find_variables(evaluator->context, rule->matcher, rule->patterns[i]);
        if (!rule->matcher->calls)
            rule->matcher->patterns = evaluate_patterns(evaluator, rule, scope);
    }
    if (rule->matcher->patterns)
        return rule->matcher->patterns;
    const void *key[] = {rule, scope};
    void **slot = map_slot(evaluator->context, &evaluator->patterns, key, sizeof key);
    if (!*slot)
        *slot = evaluate_patterns(evaluator, rule, scope);
    return *slot;
}

static bool match(struct evaluator *evaluator, const struct box *pattern, struct box *box,
                  struct box **values)
{
    context_step(evaluator->context);
    if (box_is(pattern, BOX_PENDING, PENDING_VARIABLE)) {
        struct box **value = &values[(size_t)pattern->is.value];
        if (!*value)
            *value = box;
        return *value == box;
    }
    if (pattern->is.kind == BOX_NUMBER) {
        struct number number;
        return box == pattern ||
               (box->is.kind != BOX_NUMBER && apply_is_constant(evaluator, box, &number) &&
                box_number(evaluator, number) == pattern);
    }
    if (pattern->is.kind != BOX_COMPOSE && pattern->is.kind != BOX_GROUP)
        return pattern == box;
    return box_is(box, pattern->is.kind, pattern->is.variant) &&
           box->is.label == pattern->is.label &&
           match(evaluator, pattern->is.left, box->is.left, values) &&
           (!pattern->is.right || match(evaluator, pattern->is.right, box->is.right, values));
}

// Whether a rule that fits the earlier arguments wants a number for this one.
static bool wants_number(struct evaluator *evaluator, const struct closure *closure,
                         struct box **arguments, uint32_t position)
{
    for (struct rule *rule = closure->rules; rule; rule = rule->next) {
        struct box **patterns = patterns_of(evaluator, rule, closure->scope);
        if (patterns[position]->is.kind != BOX_NUMBER)
            continue;
        struct box **values =
            NEW_ARRAY(evaluator->context, struct box *, rule->matcher->variables.symbols.count);
        uint32_t i = 0;
        while (i < position && match(evaluator, patterns[i], arguments[i], values))
            i++;
        if (i == position)
            return true;
    }
    return false;
}

struct scope *pattern_match(struct evaluator *evaluator, const struct closure *closure,
                            struct rule *rule, struct box **arguments)
{
    struct scope *scope = closure->scope;
    struct box **patterns = patterns_of(evaluator, rule, scope);
    // Most rules that fail do so on a number: find that out before making their scope.
    for (uint32_t i = 0; i < rule->count; i++)
        if (patterns[i]->is.kind == BOX_NUMBER && arguments[i]->is.kind == BOX_NUMBER &&
            !match(evaluator, patterns[i], arguments[i], NULL))
            return NULL;
    struct scope *inner = scope_new(evaluator, scope, &rule->matcher->variables);
    for (uint32_t i = 0; i < rule->count; i++)
        if (!match(evaluator, patterns[i], arguments[i], inner->values))
            return NULL;
    // Where one rule takes a constant as a number, no other sees its shape.
    for (uint32_t i = 0; i < rule->count; i++)
        if ((patterns[i]->is.kind == BOX_COMPOSE || patterns[i]->is.kind == BOX_GROUP) &&
            wants_number(evaluator, closure, arguments, i) &&
            apply_is_constant(evaluator, arguments[i], &(struct number){0}))
            return NULL;
    // A function that a pattern calls may have dropped a variable.
    for (size_t i = 0; i < inner->names->symbols.count; i++)
        inner->values[i] =
            inner->values[i] ? box_fold_all(evaluator, inner->values[i]) : box_bus(evaluator, 0);
    return inner;
}

bool pattern_is_plain(const struct rule *rules)
{
    for (uint32_t i = 0; i < rules->count; i++) {
        if (rules->patterns[i]->kind != SYNTAX_NAME)
            return false;
        for (uint32_t j = 0; j < i; j++)
            if (rules->patterns[j]->name == rules->patterns[i]->name)
                return false;
    }
    return !rules->next && !rules->is_case;
}
