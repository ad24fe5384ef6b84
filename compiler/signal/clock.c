// Gives each clock domain, of whatever kind, the number of steps that it takes: an int that is held
// to its range. What a domain does not use of its operands is dropped.
#include "compiler/signal/program.h"

#include "compiler/base/diagnostic.h"

#include <math.h>

struct counter {
    struct rewrite rewrite;
    struct map used; // By a clock's id and an operand.
    struct estimates estimates;
};

static struct signal *integer(struct graph *graph, double value)
{
    return signal_constant(graph, TYPE_INT, value);
}

static struct signal *is_positive(struct graph *graph, struct signal *signal)
{
    return signal_binary(graph, PRIMITIVE_GREATER, signal, integer(graph, 0));
}

// With a constant period the counter wraps at it, and so never overflows. It is then the phase.
static struct signal *every_so_many(struct graph *graph, struct signal *period,
                                    struct signal **phase)
{
    if (signal_is_constant(period) && period->is.value < 2)
        return is_positive(graph, period);
    struct signal *steps = signal_feedback(graph, TYPE_INT, false),
                  *before = signal_delay(graph, steps, 1, NULL);
    struct signal *next = signal_binary(graph, PRIMITIVE_ADD, before, integer(graph, 1));
    if (signal_is_constant(period)) {
        signal_define(graph, steps, signal_binary(graph, PRIMITIVE_MODULO, next, period));
        *phase = before;
        return signal_binary(graph, PRIMITIVE_EQUAL, before, integer(graph, 0));
    }
    signal_define(graph, steps,
                  signal_binary(graph, PRIMITIVE_AND, next, integer(graph, INT32_MAX)));
    struct signal *is_due =
        signal_binary(graph, PRIMITIVE_EQUAL,
                      signal_binary(graph, PRIMITIVE_MODULO, before, period), integer(graph, 0));
    return signal_binary(graph, PRIMITIVE_AND, is_due, is_positive(graph, period));
}

static int most_steps(struct graph *graph, const struct signal *clock)
{
    const char *name = clock_names[clock->is.primitive];
    double most = floor(fmax(0, clock->operands[CLOCK_COUNT]->assumed.high)), in_a_frame = most;
    if (isinf(most))
        diagnostic_fail(
            graph->context, clock->origin,
            "the clock of this %s has no upper bound, so there is no telling how long a frame "
            "takes; bound it, as in min(count, 16)%s",
            name, clock->is.primitive == CLOCK_ON_DEMAND ? ", or compare it, as in count > 0" : "");
    for (const struct signal *outer = graph->domain; outer; outer = outer->domain)
        in_a_frame *= fmax(1, outer->is.index);
    if (in_a_frame > LIMIT_CLOCK_STEPS)
        diagnostic_fail(graph->context, clock->origin,
                        "this %s can take %.10g steps in one frame%s, more than the limit of %d; "
                        "use a smaller factor",
                        name, in_a_frame, in_a_frame > most ? " with the domains around it" : "",
                        LIMIT_CLOCK_STEPS);
    return (int)most;
}

static double usual_steps(struct counter *counter, const struct signal *written,
                          struct signal_shape clock)
{
    double usual =
        signal_estimate(counter->rewrite.graph, &counter->estimates, written, SETTING_INITIAL);
    if (isnan(usual))
        return clock.index / 2.0;
    if (clock.primitive == CLOCK_DOWNSAMPLING)
        return usual >= 1 ? 1 / floor(usual) : 0;
    return fmin(clock.index, clock.index == 1 ? usual > 0 : fmax(0, floor(usual)));
}

// Two operands are added: the count as written, since the sample rate follows from it, and last the
// phase of a clock with a constant period, or else the diagram's number, which keeps domains apart.
static struct signal *count_steps(struct counter *counter, const struct signal *clock)
{
    struct graph *graph = counter->rewrite.graph;
    struct signal **operands = NEW_ARRAY(graph->context, struct signal *, clock->count + 2);
    for (uint32_t i = 0; i < clock->count; i++) {
        const uint32_t key[] = {clock->id, i};
        bool is_used = i <= CLOCK_COUNT || map_find(&counter->used, key, sizeof key);
        operands[i] = is_used ? rewrite_operand(&counter->rewrite, clock, i) : integer(graph, 0);
    }
    const uint32_t key[] = {clock->id, CLOCK_COUNT};
    struct signal *written = operands[CLOCK_COUNT], **count = &operands[CLOCK_COUNT];
    struct range range = clock->operands[CLOCK_COUNT]->assumed;
    struct signal_shape shape = clock->is;
    operands[clock->count] =
        map_find(&counter->used, key, sizeof key) ? written : integer(graph, 0);
    operands[clock->count + 1] = integer(graph, clock->is.index);
    shape.index = 1;
    if (shape.primitive == CLOCK_DOWNSAMPLING) {
        *count = every_so_many(graph, signal_cast(graph, written, TYPE_INT),
                               &operands[clock->count + 1]);
    } else if (shape.primitive == CLOCK_ON_DEMAND && range.low >= 0 && range.high <= 1) {
        *count = is_positive(graph, written);
    } else {
        shape.index = most_steps(graph, clock);
        if (written->type != TYPE_INT) // A real that is too large for an int would give no step.
            written = signal_binary(graph, PRIMITIVE_MIN, written, integer(graph, shape.index));
        *count = signal_clamp(graph, signal_cast(graph, written, TYPE_INT), 0, shape.index);
    }
    shape.value = usual_steps(counter, clock->operands[CLOCK_COUNT], shape);
    return signal_make(graph, shape, clock->count + 2, operands);
}

static struct signal *transform(struct rewrite *rewrite, struct signal *signal)
{
    if (signal->is.kind == SIGNAL_CLOCK)
        return count_steps((struct counter *)rewrite, signal);
    if (signal->is.kind != SIGNAL_ENTER || signal->is.index != CLOCK_COUNT)
        return rewrite_copy(rewrite, signal);
    struct signal_shape shape = signal->is;
    shape.index = (int)signal->operands[0]->count;
    return signal_make(rewrite->graph, shape, 1, rewrite_operands(rewrite, signal));
}

// Marks what the roots reach, going through a clock only to the operands that enter its domain.
static void find_used(struct counter *counter, bool *is_reached, const struct signal *signal)
{
    struct context *context = counter->rewrite.graph->context;
    if (is_reached[signal->position])
        return;
    context_step(context);
    is_reached[signal->position] = true;
    for (uint32_t i = 0; i < (signal->is.kind == SIGNAL_CLOCK ? CLOCK_COUNT + 1 : signal->count);
         i++)
        find_used(counter, is_reached, signal->operands[i]);
    if (signal->is.kind != SIGNAL_ENTER)
        return;
    const uint32_t key[] = {signal->operands[0]->id, (uint32_t)signal->is.index};
    *map_slot(context, &counter->used, key, sizeof key) = counter;
    find_used(counter, is_reached, signal->operands[0]->operands[signal->is.index]);
}

void signal_clock(struct graph *graph, signal_list *roots)
{
    if (!graph->has_clocks)
        return;
    struct counter counter = {.rewrite = {graph, .transform = transform}};
    signal_list walk = signal_walk(graph, roots, true);
    bool *is_reached = NEW_ARRAY(graph->context, bool, walk.count);
    for (size_t i = 0; i < roots->count; i++)
        find_used(&counter, is_reached, roots->items[i]);
    rewrite_start(&counter.rewrite, &walk);
    rewrite_roots(&counter.rewrite, roots);
    rewrite_finish(&counter.rewrite, &walk);
}
