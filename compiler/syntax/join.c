// Puts the commas between arguments where their precedence would have put them.
#include "compiler/syntax/join.h"

enum looseness { TIGHT, SEQUENCE, SPLIT_OR_MERGE };

// Brackets show in the span, which then starts before that of the left operand.
static enum looseness looseness_of(const struct syntax *node)
{
    if (node->kind != SYNTAX_COMPOSE || node->span.offset != node->parts[0]->span.offset)
        return TIGHT;
    if (node->variant == COMPOSE_SPLIT || node->variant == COMPOSE_MERGE)
        return SPLIT_OR_MERGE;
    return node->variant == COMPOSE_SEQUENCE ? SEQUENCE : TIGHT;
}

static struct syntax *compose(struct context *context, int composition, struct syntax *left,
                              struct syntax *right)
{
    struct syntax *node = context_alloc(context, sizeof *node + 2 * sizeof(struct syntax *));
    *node = (struct syntax){SYNTAX_COMPOSE, composition, left->span, .count = 2};
    node->span.length = right->span.offset + right->span.length - left->span.offset;
    node->parts[0] = left;
    node->parts[1] = right;
    return node;
}

// All three operators associate to the right.
static struct syntax *join(struct context *context, struct syntax *left, struct syntax *right)
{
    context_step(context);
    if (looseness_of(right) > looseness_of(left))
        return compose(context, right->variant, join(context, left, right->parts[0]),
                       right->parts[1]);
    if (looseness_of(left) != TIGHT)
        return compose(context, left->variant, left->parts[0],
                       join(context, left->parts[1], right));
    return compose(context, COMPOSE_PARALLEL, left, right);
}

struct syntax *syntax_join(struct context *context, struct syntax *const *arguments, uint32_t count)
{
    struct syntax *whole = arguments[--count];
    while (count)
        whole = join(context, arguments[--count], whole);
    return whole;
}
