// A flow as text, and a check of its rules.
#include "compiler/schedule/flow/flow.h"

#include "compiler/base/diagnostic.h"

static const char *kind_name(struct context *context, const struct node *node)
{
    switch (node->kind) {
    case NODE_SLOW:
    case NODE_INPUT:
    case NODE_OPERATION: break;
    case NODE_PAST: return "past";
    case NODE_APPEND: return text_format(context, "append to a line of %d", node->line->longest);
    case NODE_TAP: return text_format(context, "tap %d", node->lag);
    case NODE_CONVOLUTION:
        return text_format(context, "convolution of %d from %d", (int)node->signal->count - 1,
                           node->lag);
    case NODE_STORE: return "store";
    case NODE_READ: return "read";
    case NODE_HOLD: return text_format(context, "hold under g%d", node->gate->id);
    case NODE_DOMAIN: break;
    case NODE_EXIT: return text_format(context, "exit %d", node->channel);
    case NODE_OUTPUT: return text_format(context, "output %d", node->channel);
    case NODE_METER: return "meter";
    case NODE_EFFECT: return "effect";
    }
    return signal_kind_name(context, node->signal);
}

void flow_dump(const struct flow *flow, struct text *out)
{
    static const char *const guards[] = {"gate", "arm", "condition", "last frame"};
    for (size_t i = 0; i < flow->nodes.count; i++) {
        const struct node *node = flow->nodes.items[i];
        text_print(out, "a%d = %s", (int)i, kind_name(flow->context, node));
        for (uint32_t j = 0; j < node->count; j++) {
            const struct node *operand = node->operands[j];
            text_add(out, j ? ", " : " (");
            if (operand->signal->rate == RATE_CONSTANT && node_is_slow(operand))
                text_add(out, kind_name(flow->context, operand));
            else if (node_is_slow(operand))
                text_print(out, "k%d", (int)(operand->id - flow->nodes.count));
            else
                text_print(out, "a%d", (int)operand->id);
        }
        text_add(out, node->count ? ")" : "");
        text_add(out, node->type == TYPE_WIDE ? " in double" : "");
        if (node->guard)
            text_print(out, "   only under g%d, a%s %s", node->guard->id,
                       node->guard->kind == GUARD_ARM ? "n" : "", guards[node->guard->kind]);
        text_add_char(out, '\n');
        if (node->kind == NODE_DOMAIN) {
            text_add(out, "{\n");
            flow_dump(node->domain->flow, out);
            text_add(out, "}\n");
        }
    }
}

static const char *fault_of(const struct flow *flow, const struct node *node)
{
    bool is_select = node_is(node, PRIMITIVE_SELECT2);
    for (uint32_t i = 0; i < node->count; i++) {
        const struct node *operand = node->operands[i];
        if (!node_is_slow(operand) && flow->nodes.items[operand->id] != operand)
            return "has an operand that is not in the flow";
        bool may_skip = (is_select && i) || node->kind == NODE_HOLD ||
                        (node->kind == NODE_STORE && node->count > 2);
        if (!node_has_state(operand) && !may_skip && !guard_implies(node->guard, operand->guard))
            return "may run when its operand does not";
    }
    if ((node->kind == NODE_PAST || node->kind == NODE_APPEND) &&
        node->type != node->operands[0]->type)
        return "keeps a value of another type";
    if (node->kind == NODE_TAP && node->lag > node->line->longest)
        return "reads beyond its line";
    return NULL;
}

void flow_verify(const struct flow *flow)
{
    for (size_t i = 0; i < flow->nodes.count; i++) {
        const struct node *node = flow->nodes.items[i];
        const char *fault = node->id == i ? fault_of(flow, node) : "has the wrong number";
        if (node->kind == NODE_DOMAIN)
            flow_verify(node->domain->flow);
        if (fault)
            diagnostic_fail(flow->context, node->signal->origin, "internal error: a%zu, %s, %s", i,
                            kind_name(flow->context, node), fault);
    }
}
