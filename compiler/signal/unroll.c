// A domain that takes a constant number of steps is unrolled into its phases: each of its signals
// becomes one for each step, at the rate around it. A delay then reads another phase, some frames
// back.
//
// This is the polyphase form. The zeros of upsampling are constants in it and fold away, what is
// not needed for the last step is never built, and all that is left is ordinary code for the
// scheduler.
#include "compiler/signal/program.h"

enum { LARGEST_UNROLLING = 12000, MOST_PHASES = 32, DEEPEST_NESTING = 8 };

struct phases {
    struct signal **values, **shells; // By phase.
    bool looks_back;                  // It depends on feedback of its domain.
    int size;       // Of a clock: the signals of its domain, or -1 if it cannot be unrolled.
    int operations; // Of a clock: how many have been made of them.
};

struct unroller {
    struct rewrite rewrite;
    struct phases *phases; // By position.
    ARRAY(struct open_shell {
        struct signal *signal;
        int phase;
    })
    open;
};

static int steps_of(const struct signal *clock)
{
    const struct signal *count = clock->operands[CLOCK_COUNT];
    return signal_is_constant(count) && count->is.value <= MOST_PHASES ? (int)count->is.value : 0;
}

// Whether the signal's steps can be computed in any order, or not at all.
static bool has_phases(const struct signal *signal)
{
    switch (signal->is.kind) {
    case SIGNAL_OPERATION:
        return !signal_is(signal, PRIMITIVE_CONTROL) && !signal_is(signal, PRIMITIVE_ATTACH);
    case SIGNAL_DELAY: return signal->count == 1;
    case SIGNAL_FOREIGN: return *signal->is.foreign->parameters;
    case SIGNAL_FEEDBACK:
    case SIGNAL_SOUND:
    case SIGNAL_READ:
    case SIGNAL_ENTER:
    case SIGNAL_LOCAL: return true;
    default: return false;
    }
}

static bool is_unrolled(const struct unroller *unroller, const struct signal *clock)
{
    int size = unroller->phases[clock->position].size;
    return steps_of(clock) && size >= 0 && size * steps_of(clock) <= LARGEST_UNROLLING;
}

static struct signal *phase_of(struct unroller *unroller, struct signal *signal, int phase);

// A source that lies in a cycle is read through a feedback signal, which is defined afterwards.
static struct signal *delayed(struct unroller *unroller, const struct signal *delay, int phase)
{
    struct graph *graph = unroller->rewrite.graph;
    struct signal *source = delay->operands[0];
    int steps = (int)delay->domain->operands[CLOCK_COUNT]->is.value;
    int frames = (delay->is.index - phase + steps - 1) / steps;
    phase += frames * steps - delay->is.index;
    struct phases *phases = &unroller->phases[source->position];
    if (!frames || !(phases->looks_back || source->is.kind == SIGNAL_FEEDBACK))
        return signal_delay(graph, phase_of(unroller, source, phase), frames, NULL);
    if (!phases->shells)
        phases->shells = NEW_ARRAY(graph->context, struct signal *, (size_t)steps);
    if (!phases->shells[phase]) {
        phases->shells[phase] = signal_feedback(graph, source->type, false);
        phases->shells[phase]->is.index = source->is.kind == SIGNAL_FEEDBACK ? source->is.index : 0;
        PUSH(graph->context, unroller->open, (struct open_shell){source, phase});
    }
    return signal_delay(graph, phases->shells[phase], frames, NULL);
}

static struct signal *build_phase(struct unroller *unroller, struct signal *signal, int phase)
{
    struct graph *graph = unroller->rewrite.graph;
    if (signal->is.kind == SIGNAL_DELAY)
        return delayed(unroller, signal, phase);
    if (signal->is.kind == SIGNAL_ENTER)
        return signal->is.primitive && phase < steps_of(signal->domain) - 1
                   ? signal_constant(graph, signal->type, 0)
                   : rewrite_operand(&unroller->rewrite, signal->domain,
                                     (uint32_t)signal->is.index);
    if (signal->is.kind == SIGNAL_LOCAL)
        return phase_of(unroller, signal->operands[0], phase);
    struct signal **operands = NEW_ARRAY(graph->context, struct signal *, signal->count);
    for (uint32_t i = 0; i < signal->count; i++)
        operands[i] = phase_of(unroller, signal->operands[i], phase);
    graph->origin = signal->origin;
    graph->name = signal->name;
    return signal_rebuild(graph, signal, operands);
}

static struct signal *phase_of(struct unroller *unroller, struct signal *signal, int phase)
{
    struct context *context = unroller->rewrite.graph->context;
    if (!signal->domain)
        return rewrite_image(&unroller->rewrite, signal);
    context_step(context);
    struct phases *phases = &unroller->phases[signal->position];
    if (!phases->values)
        phases->values = NEW_ARRAY(context, struct signal *, (size_t)steps_of(signal->domain));
    if (!phases->values[phase]) {
        uint32_t first_new = unroller->rewrite.graph->count;
        struct signal *built = phases->values[phase] = build_phase(unroller, signal, phase);
        unroller->phases[signal->domain->position].operations +=
            signal->is.kind == SIGNAL_OPERATION && built->id >= first_new &&
            built->is.kind == SIGNAL_OPERATION && built->is.primitive == signal->is.primitive &&
            built->id + 1 == unroller->rewrite.graph->count;
    }
    return phases->values[phase];
}

static struct signal *unroll(struct rewrite *rewrite, struct signal *signal)
{
    struct unroller *unroller = (struct unroller *)rewrite;
    if (signal->is.kind != SIGNAL_EXIT || !is_unrolled(unroller, signal->operands[1]))
        return rewrite_copy(rewrite, signal);
    size_t opened = unroller->open.count;
    struct signal *last =
        phase_of(unroller, signal->operands[0], steps_of(signal->operands[1]) - 1);
    while (unroller->open.count > opened) {
        struct open_shell open = unroller->open.items[--unroller->open.count];
        struct signal *definition = phase_of(unroller, open.signal, open.phase);
        signal_define(rewrite->graph, unroller->phases[open.signal->position].shells[open.phase],
                      definition);
    }
    return last;
}

// Unrolls the innermost domains that can be, and returns whether there were any.
static bool unroll_once(struct graph *graph, signal_list *roots)
{
    signal_list walk = signal_walk(graph, roots, true);
    struct unroller unroller = {{graph, .transform = unroll},
                                .phases = NEW_ARRAY(graph->context, struct phases, walk.count)};
    bool has_any = false;
    for (size_t i = 0; i < walk.count; i++) {
        const struct signal *signal = walk.items[i];
        if (!signal->domain)
            continue;
        int *size = &unroller.phases[signal->domain->position].size;
        if (*size >= 0)
            *size = has_phases(signal) ? *size + 1 : -1;
        for (uint32_t j = 0; signal->is.kind != SIGNAL_ENTER && j < signal->count; j++)
            unroller.phases[i].looks_back |=
                signal_looks_back(signal, j) ||
                (signal->operands[j]->domain == signal->domain &&
                 unroller.phases[signal->operands[j]->position].looks_back);
    }
    for (size_t i = 0; i < walk.count; i++)
        has_any |= walk.items[i]->is.kind == SIGNAL_CLOCK && is_unrolled(&unroller, walk.items[i]);
    if (!has_any)
        return false;
    rewrite_start(&unroller.rewrite, &walk);
    rewrite_roots(&unroller.rewrite, roots);
    for (size_t i = 0; i < walk.count; i++)
        if (walk.items[i]->is.kind == SIGNAL_CLOCK && is_unrolled(&unroller, walk.items[i]))
            PUSH(graph->context, graph->unrolled,
                 (struct unrolled){walk.items[i], unroller.phases[i].operations});
    rewrite_finish(&unroller.rewrite, &walk);
    return true;
}

void signal_unroll(struct graph *graph, signal_list *roots)
{
    for (int depth = 0; graph->has_clocks && depth < DEEPEST_NESTING && unroll_once(graph, roots);)
        depth++;
}
