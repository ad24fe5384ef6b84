// The ranges of signals. Each follows from those of the operands when the signal is made, at
// which time a feedback signal is unbounded inside its own loop. Once a cycle is whole, its assumed
// ranges are found anew as a fixed point.
#include "compiler/signal/signal.h"

#include <math.h>

enum belief { ASSUMED, PROVED };

static struct range range_of(const struct signal *signal, enum belief belief)
{
    return belief == PROVED ? signal->proved : signal->assumed;
}

static struct range operation_range(const struct signal *signal, enum belief belief)
{
    const struct primitive_info *info = &primitives[signal->is.primitive];
    struct range operands[3] = {range_all(), range_all(), range_all()};
    for (uint32_t i = 0; i < signal->count && i < COUNT_OF(operands); i++)
        operands[i] = range_of(signal->operands[i], belief);
    if (signal_is(signal, PRIMITIVE_MULTIPLY) && signal->operands[0] == signal->operands[1])
        operands[0] = operands[1] = range_abs(operands);
    // Rounding in single precision may carry a value just past its bound, and over an integer.
    if (signal_is(signal, PRIMITIVE_INT) || signal_is(signal, PRIMITIVE_FLOOR))
        operands[0].high *= operands[0].high > 0 ? 1 + 4e-7 : 1;
    if (signal_is(signal, PRIMITIVE_ASSERTBOUNDS) && belief == ASSUMED) {
        double low = fmax(operands[0].low, operands[2].low);
        return (struct range){low, fmax(low, fmin(operands[1].high, operands[2].high))};
    }
    if (signal_is(signal, PRIMITIVE_ASSERTBOUNDS))
        return operands[2];
    if (signal_is(signal, PRIMITIVE_CONTROL))
        return range_join(operands[0], (struct range){0, 0});
    if (info->range)
        return info->range(operands);
    if (!info->fold_unary)
        return operands[0];
    return range_monotonic(info->fold_unary, operands[0],
                           info->domain.low < info->domain.high ? info->domain : range_all());
}

static struct range waveform_range(const struct waveform *waveform)
{
    struct range range = {waveform->values[0], waveform->values[0]};
    for (int i = 1; i < waveform->count; i++)
        range = range_join(range, (struct range){waveform->values[i], waveform->values[i]});
    return range;
}

static struct range widget_range(const struct widget *widget)
{
    return range_join(
        (struct range){widget->init, widget->init},
        (struct range){fmin(widget->min, widget->max), fmax(widget->min, widget->max)});
}

static struct range find_range(const struct signal *signal, enum belief belief)
{
    struct signal *const *operands = signal->operands;
    switch ((enum signal_kind)signal->is.kind) {
    case SIGNAL_CONSTANT:
        return isnan(signal->is.value) ? range_all()
                                       : (struct range){signal->is.value, signal->is.value};
    case SIGNAL_INPUT:
        return signal->is.index < 0 || signal->is.typical ? range_all() : (struct range){-1, 1};
    case SIGNAL_OPERATION: return operation_range(signal, belief);
    case SIGNAL_FEEDBACK: return operands[0] ? range_of(operands[0], belief) : range_all();
    case SIGNAL_EXIT:
    case SIGNAL_DELAY: return range_join(range_of(operands[0], belief), (struct range){0, 0});
    case SIGNAL_CONTROL: return widget_range(signal->is.control->widget);
    case SIGNAL_SOUND: return signal->is.index < 0 ? range_all() : (struct range){-1, 1};
    case SIGNAL_TABLE:
        if (signal_is_state_table(signal))
            return (struct range){0, 0};
        return signal->is.waveform ? waveform_range(signal->is.waveform)
                                   : range_of(operands[0], belief);
    case SIGNAL_WRITE:
        return range_join(range_of(operands[0], belief), range_of(operands[2], belief));
    case SIGNAL_HOLD: // What is computed from state that stands still may be anything.
        return belief == PROVED ? range_all()
                                : range_join(operands[0]->assumed, (struct range){0, 0});
    case SIGNAL_METER:
    case SIGNAL_RELEASE:
    case SIGNAL_RUNNING:
    case SIGNAL_LOCAL:
    case SIGNAL_READ: return range_of(operands[0], belief);
    case SIGNAL_ENTER: {
        struct range outside = range_of(operands[0]->operands[signal->is.index], belief);
        return signal->is.primitive ? range_join(outside, (struct range){0, 0}) : outside;
    }
    case SIGNAL_CLOCK:
    case SIGNAL_CONVOLUTION:
    case SIGNAL_STATE:
    case SIGNAL_SAMPLE_RATE:
    case SIGNAL_BLOCK_SIZE:
    case SIGNAL_FOREIGN:
    case SIGNAL_WAVEFORM: break;
    }
    return range_all();
}

static struct range whole(struct range range)
{
    return (struct range){trunc(range.low), trunc(range.high)};
}

bool signal_may_wrap(const struct signal *signal)
{
    struct range exact = find_range(signal, PROVED);
    return exact.low < INT32_MIN || exact.high > INT32_MAX;
}

static struct range assume(const struct signal *signal)
{
    struct range range = find_range(signal, ASSUMED);
    return signal->type == TYPE_INT ? whole(range) : range;
}

void signal_bound(struct signal *signal)
{
    signal->assumed = assume(signal);
    signal->proved = signal->type == TYPE_INT ? whole(find_range(signal, PROVED)) : range_all();
    if (signal->type == TYPE_INT &&
        (signal->proved.low < INT32_MIN || signal->proved.high > INT32_MAX))
        signal->proved = (struct range){INT32_MIN, INT32_MAX};
}

// A bound that moves is given up. Returns whether any did.
static bool widen(const signal_list *cycle)
{
    bool has_moved = false;
    for (size_t i = 0; i < cycle->count; i++) {
        struct signal *signal = cycle->items[i];
        struct range old = signal->assumed, new = assume(signal);
        if (signal->is.kind == SIGNAL_FEEDBACK) {
            has_moved |= new.low < old.low || new.high > old.high;
            new = (struct range){new.low < old.low ? -INFINITY : old.low,
                                 new.high > old.high ? INFINITY : old.high};
        }
        signal->assumed = new;
    }
    return has_moved;
}

// An int that its loop multiplies, as a noise generator does, is meant to wrap.
static bool grows_by_product(const struct signal *signal)
{
    return signal->type == TYPE_INT && signal_is(signal, PRIMITIVE_MULTIPLY) &&
           signal->operands[1]->is.kind == SIGNAL_CONSTANT &&
           fabs(signal->operands[1]->is.value) > 1;
}

void signal_bound_cycle(const signal_list *cycle)
{
    enum { MOST_ROUNDS = 8 };
    bool wraps = false, has_moved = true;
    for (size_t i = 0; i < cycle->count; i++) {
        wraps |= grows_by_product(cycle->items[i]);
        cycle->items[i]->assumed = (struct range){0, 0};
    }
    for (int round = 0; round < MOST_ROUNDS && has_moved; round++)
        has_moved = widen(cycle);
    for (size_t i = 0; has_moved && i < cycle->count; i++)
        cycle->items[i]->assumed = range_all();
    // Two more rounds bring back the bounds that the equations themselves enforce.
    for (size_t i = 0; i < 2 * cycle->count; i++) {
        struct signal *signal = cycle->items[i % cycle->count];
        signal->assumed = assume(signal);
        bool is_unbounded = signal->assumed.low < INT32_MIN || signal->assumed.high > INT32_MAX;
        if (wraps && is_unbounded && signal->type == TYPE_INT && signal->is.kind == SIGNAL_FEEDBACK)
            signal->assumed = signal->proved;
    }
}

// A table holds only the first values of its filler. Each round lets the ranges of the filler's
// signals cover one more sample. The audio loop may share those signals, so they get their own
// ranges back afterwards.
static void bound_table(struct graph *graph, struct signal *table)
{
    enum { MOST_WORK = 8 << 20 };
    signal_list filler = signal_walk(graph, &(signal_list){table->operands, 1, 1}, false);
    if (filler.count * (size_t)table->is.index > MOST_WORK)
        return;
    struct range *own = NEW_ARRAY(graph->context, struct range, filler.count);
    for (size_t i = 0; i < filler.count; i++) {
        own[i] = filler.items[i]->assumed;
        if (filler.items[i]->is.kind == SIGNAL_FEEDBACK)
            filler.items[i]->assumed = (struct range){0, 0};
    }
    for (int round = 0; round < table->is.index; round++) {
        for (size_t i = 0; i < filler.count; i++) {
            struct signal *signal = filler.items[i];
            context_step(graph->context);
            if (signal->is.kind != SIGNAL_TABLE)
                signal->assumed =
                    round ? range_join(signal->assumed, assume(signal)) : assume(signal);
        }
    }
    table->assumed = table->operands[0]->assumed;
    for (size_t i = 0; i < filler.count; i++)
        filler.items[i]->assumed = own[i];
}

void signal_bound_by_tables(struct graph *graph, struct signal *signal)
{
    signal_list walk = signal_walk(graph, &(signal_list){&signal, 1, 1}, true);
    for (size_t i = 0; i < walk.count; i++)
        if (walk.items[i]->is.kind == SIGNAL_TABLE && walk.items[i]->count)
            bound_table(graph, walk.items[i]);
    // A feedback signal gets its range from the first round, and passes it on in the second.
    for (size_t i = 0; i < 2 * walk.count; i++) {
        struct signal *step = walk.items[i % walk.count];
        struct range new = step->is.kind == SIGNAL_TABLE ? step->assumed : assume(step);
        if (new.low >= step->assumed.low &&new.high <= step->assumed.high)
            step->assumed = new;
    }
}
