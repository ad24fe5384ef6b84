// The faults that show only in typed signals. They count only where they reach an output.
#include "compiler/signal/program.h"

#include "compiler/base/diagnostic.h"

#include <math.h>

enum { LONG_DELAY = 1 << 24 }; // From here on, a closer look at the amount is worth its time.

static void check_operation(struct context *context, const struct signal *signal)
{
    const struct primitive_info *info = &primitives[signal->is.primitive];
    const struct signal *last = signal->operands[signal->count - 1];
    if (primitive_divides(signal->is.primitive) && signal_equals(last, 0))
        diagnostic_fail(context, signal->origin, "this divides by zero");
    if (info->domain.low < info->domain.high && last->is.kind == SIGNAL_CONSTANT)
        diagnostic_fail(context, signal->origin, "%s is not defined for %g", info->spelling,
                        last->is.value);
}

// Later passes may lose sight of the bound, so the delay keeps it.
static void check_delay(struct graph *graph, struct signal *delay)
{
    struct context *context = graph->context;
    struct signal *amount = delay->count > 1 ? delay->operands[1] : NULL;
    if (amount && amount->assumed.high > LONG_DELAY)
        signal_bound_by_tables(graph, amount);
    double longest = delay->is.index + (amount ? fmax(0, amount->assumed.high) : 0);
    if (amount && amount->is.kind == SIGNAL_CONSTANT && amount->is.value == INT32_MIN)
        diagnostic_fail(context, delay->origin, "this delay is longer than the limit of %d samples",
                        LIMIT_CELLS);
    if (amount && amount->is.kind == SIGNAL_CONSTANT && amount->is.value < 0)
        diagnostic_fail(context, delay->origin,
                        "this delay is negative (%.0f samples): it would read the future",
                        amount->is.value);
    if (isinf(longest))
        diagnostic_fail(context, delay->origin,
                        "this delay has no upper bound, so there is no telling how much memory it "
                        "needs; bound it, as in x @ min(amount, 48000)");
    if (longest > LIMIT_CELLS)
        diagnostic_fail(context, delay->origin,
                        "this delay can reach %.0f samples, more than the limit of %d", longest,
                        LIMIT_CELLS);
    delay->longest_amount = (int)longest - delay->is.index;
}

void signal_check(struct graph *graph, const signal_list *roots)
{
    signal_list walk = signal_walk(graph, roots, true);
    for (size_t i = 0; i < walk.count; i++) {
        struct signal *signal = walk.items[i];
        if (signal->is.kind == SIGNAL_OPERATION)
            check_operation(graph->context, signal);
        if (signal->is.kind == SIGNAL_DELAY)
            check_delay(graph, signal);
    }
    DISCARD(graph->context, walk);
}
