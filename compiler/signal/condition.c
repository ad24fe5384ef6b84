// Spells out `control(x, c)`: while nothing needs x, it holds and all state that only it needs is
// frozen. need.c finds when each signal is needed; here its state is rebuilt to advance only then.
//
// Where that changes at k-rate, a hold stands before the state, and the scheduler gives it a clock
// of its own. Where it changes at a-rate, the state is spelled with selects and feedback.
#include "compiler/signal/need.h"
#include "compiler/signal/program.h"

#include "compiler/base/diagnostic.h"

#include <math.h>

enum { LONGEST_HOLD_CHAIN = 4 };

struct conditioner {
    struct rewrite rewrite;
    const struct need **needs; // By position.
    struct signal **holds;     // By position: the signal, frozen while it is not needed.
    struct map tables, truths;
};

static bool is_always_needed(const struct conditioner *conditioner, const struct signal *signal)
{
    return conditioner->needs[signal->position]->kind == NEED_ALWAYS;
}

// 1 while the need holds, otherwise 0.
static struct signal *truth_of(struct conditioner *conditioner, const struct need *need)
{
    struct graph *graph = conditioner->rewrite.graph;
    if (need->kind == NEED_ALWAYS)
        return signal_constant(graph, TYPE_INT, 1);
    context_step(graph->context);
    void **slot = map_slot(graph->context, &conditioner->truths, &need, sizeof(struct need *));
    if (*slot == conditioner)
        diagnostic_fail(graph->context, need->condition->origin,
                        "this condition is computed only under another that needs it in turn; use "
                        "one of them outside any control or enable as well");
    if (*slot)
        return *slot;
    if (need->kind == NEED_EITHER) {
        struct signal *first = truth_of(conditioner, need->either[0]);
        return *slot = signal_binary(graph, PRIMITIVE_OR, first,
                                     truth_of(conditioner, need->either[1]));
    }
    *slot = conditioner; // Under way.
    struct signal *own = signal_binary(graph, PRIMITIVE_NOT_EQUAL,
                                       rewrite_image(&conditioner->rewrite, need->condition),
                                       signal_constant(graph, TYPE_INT, 0));
    return *slot =
               need->outer->kind == NEED_ALWAYS
                   ? own
                   : signal_binary(graph, PRIMITIVE_AND, truth_of(conditioner, need->outer), own);
}

static struct signal *is_needed(struct conditioner *conditioner, const struct signal *signal)
{
    struct signal *truth = truth_of(conditioner, conditioner->needs[signal->position]);
    if (truth->rate != RATE_AUDIO)
        return truth;
    return signal_make(conditioner->rewrite.graph, (struct signal_shape){.kind = SIGNAL_RUNNING}, 1,
                       &truth);
}

static struct signal *hold(struct graph *graph, struct signal *value, struct signal *running)
{
    if (running->rate != RATE_AUDIO)
        return signal_hold(graph, value, running);
    struct signal *held = signal_feedback(graph, value->type, false);
    signal_define(graph, held,
                  signal_select(graph, running, signal_delay(graph, held, 1, NULL), value));
    return held;
}

// The signal's image, frozen while it is not needed. That of a feedback signal is so already.
static struct signal *held_image(struct conditioner *conditioner, const struct signal *signal,
                                 struct signal *image)
{
    struct signal **held = &conditioner->holds[signal->position];
    if (!*held)
        *held = signal->is.kind == SIGNAL_FEEDBACK
                    ? image
                    : hold(conditioner->rewrite.graph, image, is_needed(conditioner, signal));
    return *held;
}

// State that follows a `control` must not take on the clock of the hold before it.
static struct signal *release(struct graph *graph, struct signal *held)
{
    if (held->rate != RATE_AUDIO)
        return held;
    return signal_make(graph, (struct signal_shape){.kind = SIGNAL_RELEASE}, 1, &held);
}

// A long frozen delay is a table with a clock of its own.
static struct signal *frozen_line(struct graph *graph, struct signal *source,
                                  struct signal *running, struct signal *amount, double longest)
{
    int size = 1 << (int)ceil(log2(longest + 1));
    struct signal *mask = signal_constant(graph, TYPE_INT, size - 1);
    struct signal *clock = signal_feedback(graph, TYPE_INT, false);
    struct signal *now = signal_delay(graph, clock, 1, NULL);
    signal_define(graph, clock, signal_binary(graph, PRIMITIVE_ADD, now, running));

    struct signal *operands[] = {
        signal_make(graph, (struct signal_shape){SIGNAL_TABLE, .type = source->type, .index = size},
                    0, NULL),
        signal_binary(graph, PRIMITIVE_AND, now, mask), source, running};
    struct signal *then = signal_binary(graph, PRIMITIVE_SUBTRACT, now, amount);
    return signal_read(graph,
                       signal_make(graph, (struct signal_shape){.kind = SIGNAL_WRITE}, 4, operands),
                       signal_binary(graph, PRIMITIVE_AND, then, mask));
}

static struct signal *frozen_delay(struct conditioner *conditioner, const struct signal *delay)
{
    struct graph *graph = conditioner->rewrite.graph;
    struct signal **operands = rewrite_operands(&conditioner->rewrite, delay),
                  *source = operands[0];
    const struct signal *original = delay->operands[0];
    struct signal *running = is_needed(conditioner, original);
    if (running->rate != RATE_AUDIO) {
        operands[0] = held_image(conditioner, original, source);
        return signal_rebuild(graph, delay, operands);
    }
    int samples = delay->is.index;
    if (samples) {
        source = signal_delay(graph, held_image(conditioner, original, source), 1, NULL);
        samples--;
    }
    for (; delay->count == 1 && samples && samples < LONGEST_HOLD_CHAIN; samples--)
        source = signal_delay(graph, hold(graph, source, running), 1, NULL);
    if (delay->count == 1 && !samples)
        return source;
    struct signal *amount = signal_constant(graph, TYPE_INT, samples);

    if (delay->count > 1)
        amount = signal_binary(graph, PRIMITIVE_ADD, amount,
                               signal_clamp(graph, operands[1], 0, delay->longest_amount));
    return frozen_line(graph, source, running, amount, samples + delay->longest_amount);
}

static struct signal *freeze(struct rewrite *rewrite, struct signal *signal)
{
    struct conditioner *conditioner = (struct conditioner *)rewrite;
    struct graph *graph = rewrite->graph;
    if (signal->is.kind == SIGNAL_TABLE)
        return map_find(&conditioner->tables, &signal->id, sizeof signal->id);
    if (signal_is(signal, PRIMITIVE_CONTROL)) {
        // As in the reference, x goes on wherever it is computed anyway. The condition's controls
        // stay.
        struct signal *guarded = signal->operands[0],
                      **operands = rewrite_operands(rewrite, signal);
        if (guarded->rate == RATE_AUDIO && !is_always_needed(conditioner, guarded))
            operands[0] = release(graph, held_image(conditioner, guarded, operands[0]));
        return signal_binary(graph, PRIMITIVE_ATTACH, operands[0], operands[1]);
    }
    if (signal->is.kind == SIGNAL_DELAY && !is_always_needed(conditioner, signal->operands[0]))
        return frozen_delay(conditioner, signal);
    bool has_state = signal->is.kind == SIGNAL_FEEDBACK || signal->is.kind == SIGNAL_WRITE ||
                     signal->is.kind == SIGNAL_CLOCK ||
                     (signal->is.kind == SIGNAL_METER && signal->rate == RATE_AUDIO);
    if (!has_state || is_always_needed(conditioner, signal))
        return rewrite_copy(rewrite, signal);

    struct signal **operands = rewrite_operands(rewrite, signal);
    struct signal *running = is_needed(conditioner, signal);
    if (signal->is.kind == SIGNAL_CLOCK) {
        operands[CLOCK_COUNT] = signal_select(graph, running, signal_constant(graph, TYPE_INT, 0),
                                              operands[CLOCK_COUNT]);
        return signal_rebuild(graph, signal, operands);
    }
    if (signal->is.kind == SIGNAL_WRITE)
        return signal_make(graph, signal->is, 4,
                           (struct signal *[]){operands[0], operands[1], operands[2], running});
    if (signal->is.kind == SIGNAL_METER)
        return signal_make(graph, signal->is, 1,
                           (struct signal *[]){hold(graph, operands[0], running)});
    if (running->rate != RATE_AUDIO)
        return hold(graph, operands[0], running);
    return signal_select(graph, running,
                         signal_delay(graph, rewrite_shell(rewrite, signal), 1, NULL), operands[0]);
}

// A table's filler has state of its own, so it is a program by itself here.
static void condition_tables(struct conditioner *conditioner, const signal_list *roots)
{
    struct graph *graph = conditioner->rewrite.graph;
    signal_list walk = signal_walk(graph, roots, false);
    for (size_t i = 0; i < walk.count; i++) {
        struct signal *table = walk.items[i], *image = table;
        if (table->is.kind != SIGNAL_TABLE)
            continue;
        if (table->count) {
            struct signal *filler = table->operands[0];
            signal_condition(graph, &(signal_list){&filler, 1, 1});
            image = signal_make(graph, table->is, 1, &filler);
        }
        *map_slot(graph->context, &conditioner->tables, &table->id, sizeof table->id) = image;
    }
}

void signal_condition(struct graph *graph, signal_list *roots)
{
    if (!graph->has_conditions)
        return;
    struct conditioner conditioner = {.rewrite = {graph, .transform = freeze}};
    condition_tables(&conditioner, roots);
    signal_list walk = signal_walk(graph, roots, false);
    conditioner.needs = need_find(graph, &walk, roots);
    conditioner.holds = NEW_ARRAY(graph->context, struct signal *, walk.count);
    rewrite_start(&conditioner.rewrite, &walk);
    rewrite_roots(&conditioner.rewrite, roots);
    rewrite_finish(&conditioner.rewrite, &walk);
}
