// Tells the evaluator whether a box is a constant, for counts, labels and patterns.
//
// The answer must keep the int or real that the program wrote (`slider * 0` matches `0`), so it is
// worked out on raw signals, with the few identities that can make a varying signal constant.
#include "compiler/signal/program.h"

struct oracle {
    struct graph *graph;
    struct propagator *propagator;
    struct map reduced;
};

static struct signal *reduce(struct oracle *oracle, struct signal *signal);

static struct signal *absorb(struct graph *graph, enum primitive primitive,
                             struct signal **operands)
{
    struct signal *a = operands[0], *b = operands[1];
    switch (primitive) {
    case PRIMITIVE_MULTIPLY:
    case PRIMITIVE_AND:
    case PRIMITIVE_ENABLE:
        if (signal_equals(a, 0) || signal_equals(b, 0))
            return signal_equals(a, 0) ? a : b;
        return primitive == PRIMITIVE_ENABLE && signal_equals(b, 1) ? a : NULL;
    case PRIMITIVE_CONTROL: return signal_is_constant(b) ? operands[signal_equals(b, 0)] : NULL;
    case PRIMITIVE_EQUAL: return a == b ? signal_constant(graph, TYPE_INT, 1) : NULL;
    case PRIMITIVE_SUBTRACT: return a == b ? signal_constant(graph, TYPE_INT, 0) : NULL;
    case PRIMITIVE_DIVIDE:
        if (signal_equals(a, 0))
            return a;
        return a == b ? signal_constant(graph, TYPE_INT, 1) : NULL;
    case PRIMITIVE_POWER: return signal_equals(b, 0) ? signal_constant(graph, TYPE_REAL, 1) : NULL;
    case PRIMITIVE_SELECT2:
        return signal_is_constant(a) || b == operands[2]
                   ? operands[signal_is_constant(a) && primitive_truncate(a->is.value) ? 2 : 1]
                   : NULL;
    case PRIMITIVE_SELECT3:
        return signal_is_constant(a) ? operands[3 - 2 * signal_equals(a, 0) - signal_equals(a, 1)]
                                     : NULL;
    case PRIMITIVE_ASSERTBOUNDS: return operands[2];
    default: return NULL;
    }
}

static struct signal *reduce_operation(struct oracle *oracle, struct signal *signal)
{
    if (signal_is(signal, PRIMITIVE_LOWEST) || signal_is(signal, PRIMITIVE_HIGHEST)) {
        signal_simplify(oracle->graph, &(signal_list){&signal, 1, 1});
        return signal;
    }
    struct signal *operands[5] = {signal, signal, signal, signal, signal};
    for (uint32_t i = 0; i < signal->count; i++)
        operands[i] = reduce(oracle, signal->operands[i]);
    if (signal->is.kind == SIGNAL_DELAY)
        return signal_equals(operands[0], 0) || signal_equals(operands[1], 0) ? operands[0]
                                                                              : signal;
    struct signal *folded = signal_raw_operation(oracle->graph, signal->is.primitive, operands);
    if (signal_is_constant(folded) ||
        (signal_is_constant(operands[0]) && signal_is_constant(operands[1]) &&
         primitives[signal->is.primitive].typing != TYPING_OWN))
        return folded;
    struct signal *absorbed = absorb(oracle->graph, signal->is.primitive, operands);
    return absorbed ? absorbed : folded;
}

static struct signal *reduce(struct oracle *oracle, struct signal *signal)
{
    if (signal->is.kind != SIGNAL_OPERATION && signal->is.kind != SIGNAL_DELAY)
        return signal;
    context_step(oracle->graph->context);
    void **slot =
        map_slot(oracle->graph->context, &oracle->reduced, &signal->id, sizeof signal->id);
    if (!*slot)
        *slot = reduce_operation(oracle, signal);
    return *slot;
}

static bool fold_box(void *state, struct box *box, struct number *outputs)
{
    struct oracle *oracle = state;
    signal_list signals = signal_propagate(oracle->propagator, box);
    for (size_t i = 0; i < signals.count; i++) {
        const struct signal *reduced = reduce(oracle, signals.items[i]);
        if (!signal_is_constant(reduced))
            return false;
        outputs[i] = (struct number){reduced->is.value, reduced->type == TYPE_INT};
    }
    return true;
}

struct constant_oracle signal_oracle(struct graph *graph, struct propagator *propagator)
{
    struct oracle *oracle = NEW(graph->context, struct oracle);
    oracle->graph = graph;
    oracle->propagator = propagator;
    return (struct constant_oracle){fold_box, oracle};
}
