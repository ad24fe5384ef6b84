// Raw signals inside a clock domain. Its state is tied to its clock, and its tables' contents are
// not: they are made at init, in a time of their own.
#include "compiler/signal/domain.h"

#include "compiler/signal/program.h"

struct signal *domain_enter(struct graph *graph, int operand, bool after_zeros)
{
    struct signal *outside = graph->domain->operands[operand];
    if (signal_is_constant(outside) && !after_zeros)
        return outside;
    struct signal_shape shape = {SIGNAL_ENTER, after_zeros, .is_raw = true, .index = operand};
    return signal_make(graph, shape, 1, &graph->domain);
}

static struct signal *binary(struct graph *graph, enum primitive primitive, struct signal *left,
                             struct signal *right)
{
    return signal_raw_operation(graph, primitive, (struct signal *[]){left, right});
}

struct signal *domain_factor(struct graph *graph)
{
    enum clock_kind kind = graph->domain->is.primitive;
    struct signal *outer = domain_enter(graph, CLOCK_FACTOR, false),
                  *count = domain_enter(graph, CLOCK_COUNT, false);
    if (kind == CLOCK_ON_DEMAND)
        return outer;
    count = binary(graph, PRIMITIVE_MAX, signal_raw_operation(graph, PRIMITIVE_INT, &count),
                   signal_constant(graph, TYPE_INT, 1));
    return binary(graph, kind == CLOCK_UPSAMPLING ? PRIMITIVE_MULTIPLY : PRIMITIVE_DIVIDE, outer,
                  count);
}

struct signal *domain_tie(struct graph *graph, struct signal *signal)
{
    if (!graph->domain)
        return signal;
    return signal_make(graph, (struct signal_shape){SIGNAL_LOCAL, .is_raw = true}, 2,
                       (struct signal *[]){signal, graph->domain});
}

// Copies signals out of the domains that are open around them. A domain that they hold whole stays.
struct lifter {
    struct graph *graph;
    struct map copies;
    const struct signal *innermost;
};

static bool is_open(const struct lifter *lifter, const struct signal *clock)
{
    const struct signal *open = lifter->innermost;
    while (open && open != clock)
        open = open->domain;
    return open;
}

static struct signal *lift(struct lifter *lifter, struct signal *signal);

static struct signal *copy(struct lifter *lifter, struct signal *signal, void **slot)
{
    struct graph *graph = lifter->graph;
    struct signal *last = signal->count ? signal->operands[signal->count - 1] : NULL;
    if (signal->is.kind == SIGNAL_FEEDBACK) {
        struct signal *domain =
            is_open(lifter, signal->domain) ? NULL : lift(lifter, signal->domain);
        struct signal *feedback = *slot = signal_feedback(graph, TYPE_INT, true);
        feedback->domain = domain;
        signal_define(graph, feedback, lift(lifter, signal->operands[0]));
        return feedback;
    }
    if (last && last->is.kind == SIGNAL_CLOCK && is_open(lifter, last)) {
        if (signal->is.kind == SIGNAL_ENTER || signal->is.kind == SIGNAL_LOCAL)
            return lift(lifter, signal->is.kind == SIGNAL_LOCAL ? signal->operands[0]
                                                                : last->operands[signal->is.index]);
        return signal_make(graph, signal->is, 0, NULL);
    }
    struct signal **operands = NEW_ARRAY(graph->context, struct signal *, signal->count);
    for (uint32_t i = 0; i < signal->count; i++)
        operands[i] = is_open(lifter, signal->operands[i]) ? signal_constant(graph, TYPE_INT, 0)
                                                           : lift(lifter, signal->operands[i]);
    return signal_make(graph, signal->is, signal->count, operands);
}

// A feedback signal that is not defined yet lies around the table, which is an error further on.
static struct signal *lift(struct lifter *lifter, struct signal *signal)
{
    if (!signal->domain || (signal->is.kind == SIGNAL_FEEDBACK && !signal->operands[0]))
        return signal;
    context_step(lifter->graph->context);
    void **slot = map_slot(lifter->graph->context, &lifter->copies, &signal->id, sizeof signal->id);
    if (!*slot)
        *slot = copy(lifter, signal, slot);
    return *slot;
}

struct signal *domain_operation(struct graph *graph, enum primitive primitive,
                                struct signal *const *operands)
{
    struct signal *own[5] = {0};
    int timed = primitive == PRIMITIVE_RWTABLE ? 2 : primitive == PRIMITIVE_PREFIX ? 1 : 0;
    bool has_state = timed || primitive == PRIMITIVE_MEM || primitive == PRIMITIVE_DELAY;
    for (int i = 0; i < primitives[primitive].inputs; i++)
        own[i] = has_state && i == timed && !operands[i]->domain ? domain_tie(graph, operands[i])
                                                                 : operands[i];
    if (primitive == PRIMITIVE_RDTABLE || primitive == PRIMITIVE_RWTABLE)
        own[1] = lift(&(struct lifter){graph, .innermost = graph->domain}, operands[1]);
    return signal_raw_operation(graph, primitive, own);
}
