// Keeps ill-conditioned filters in double. The poles of a direct form of order three or more can
// move so far with the last digit of a coefficient that it blows up in single precision.
//
// Such a cycle is rebuilt on wide signals, with the arithmetic that leads to its coefficients and
// the sum of its states that follows it.
#include "compiler/schedule/flow/cycle.h"

#include <complex.h>
#include <math.h>

enum { LOWEST_ORDER = 3, FREQUENCIES = 48 };
// From here on, rounding the coefficients to floats can change the response by a few percent.
static const double ILL_CONDITIONED = 5e5;
static const double FREQUENCY_RATIO = 0.8; // Between those at which the denominator is tried.

struct widener {
    struct rewrite rewrite;
    enum { NARROW, IN_CYCLE, AFTER_CYCLE } * places; // By position.
};

// The sum of the sizes of the denominator's coefficients, over its least size on the unit circle.
static double condition_of(const struct matrix *matrix, int order)
{
    double size = 1, least = INFINITY;
    for (int i = 0; i < order; i++)
        size += fabs(matrix->at[0][i]);
    // Poles that crowd together lie at about their mean angle, or anywhere from there to 0 or pi.
    double angle = acos(fmax(-1, fmin(1, matrix->at[0][0] / order)));
    for (int step = 0; step <= FREQUENCIES; step++) {
        double share = step ? pow(FREQUENCY_RATIO, step - 1) : 0;
        double frequency = angle < M_PI_2 ? angle * share : M_PI - (M_PI - angle) * share;
        double complex z = cexp(I * frequency), sum = 1;
        for (int i = 0; i < order; i++)
            sum = sum * z - matrix->at[0][i];
        least = fmin(least, cabs(sum));
    }
    return size / least;
}

static bool is_ill_conditioned(const struct cycle *cycle)
{
    if (cycle->non_linear || !cycle->is_direct_form || cycle->order < LOWEST_ORDER ||
        cycle->order > MOST_STATES || cycle->steps->node->type != TYPE_REAL)
        return false;
    for (int setting = 0; setting < SETTING_COUNT; setting++) {
        struct matrix matrix = linear_matrix(cycle->flow, cycle, (enum setting)setting);
        bool is_unknown = isnan(matrix.at[0][0]);
        if (is_unknown ? setting == SETTING_INITIAL
                       : condition_of(&matrix, cycle->order) > ILL_CONDITIONED)
            return true;
    }
    return false;
}

// Whether a signal has the values of its first operand, now or later.
static bool passes_on(const struct signal *signal)
{
    return signal->is.kind == SIGNAL_FEEDBACK || signal->is.kind == SIGNAL_HOLD ||
           signal->is.kind == SIGNAL_RELEASE || signal->is.kind == SIGNAL_DELAY;
}

static int place_of(const struct widener *widener, const struct signal *signal)
{
    for (int steps = 0; passes_on(signal) && steps <= MOST_STATES; steps++)
        signal = signal->operands[0];
    return (int)widener->places[signal->position];
}

// Marks the weighted sums of a wide cycle's states.
static void mark_numerators(struct widener *widener, const signal_list *walk)
{
    for (size_t i = 0; i < walk->count; i++) {
        const struct signal *signal = walk->items[i];
        if (!signal_is_arithmetic(signal) || widener->places[i])
            continue;
        int left = place_of(widener, signal->operands[0]),
            right = place_of(widener, signal->operands[1]);
        if (signal_is(signal, PRIMITIVE_MULTIPLY)
                ? left == IN_CYCLE || right == IN_CYCLE ||
                      (left && signal->operands[1]->rate < RATE_AUDIO)
                : left && right)
            widener->places[i] = AFTER_CYCLE;
    }
}

static struct signal *widen(struct rewrite *rewrite, struct signal *signal)
{
    struct widener *widener = (struct widener *)rewrite;
    if (signal->is.kind == SIGNAL_TABLE)
        return signal;
    if (passes_on(signal) || !signal->count)
        return rewrite_copy(rewrite, signal);
    struct signal **operands = rewrite_operands(rewrite, signal);
    bool is_wide = widener->places[signal->position];
    for (uint32_t i = 0; i < signal->count; i++) {
        if (is_wide &&
            (signal_is(signal, PRIMITIVE_MULTIPLY) || signal_is(signal, PRIMITIVE_DIVIDE)))
            operands[i] = signal_widen(rewrite->graph, operands[i]);
        else if (!is_wide && operands[i]->type == TYPE_WIDE)
            operands[i] = signal_cast(rewrite->graph, operands[i], TYPE_REAL);
    }
    return signal_rebuild(rewrite->graph, signal, operands);
}

static struct program *rebuild(struct widener *widener, const struct program *old,
                               signal_list *roots, const signal_list *walk)
{
    struct graph *graph = old->graph;
    rewrite_start(&widener->rewrite, walk);
    for (size_t i = 0; i < walk->count; i++)
        if (walk->items[i]->is.kind == SIGNAL_FEEDBACK && place_of(widener, walk->items[i]))
            rewrite_shell(&widener->rewrite, walk->items[i])->type = TYPE_WIDE;
    rewrite_roots(&widener->rewrite, roots);
    for (size_t i = 0; i < roots->count; i++)
        if (roots->items[i]->type == TYPE_WIDE)
            roots->items[i] = signal_cast(graph, roots->items[i], TYPE_REAL);
    return program_with_roots(old, roots);
}

struct program *widen_cycles(const struct program *program, const cycle_list *cycles)
{
    struct widener widener = {.rewrite = {program->graph, .transform = widen}};
    signal_list roots = {0}, walk = {0};
    for (size_t i = 0; i < cycles->count; i++) {
        const struct cycle *cycle = cycles->items[i];
        if (!is_ill_conditioned(cycle))
            continue;
        if (!widener.places) {
            roots = program_roots(program);
            walk = signal_walk(program->graph, &roots, false);
            widener.places =
                context_alloc(program->graph->context, walk.count * sizeof *widener.places);
        }
        for (int j = cycle->order; j < cycle->count; j++)
            widener.places[cycle->steps[j].node->signal->position] = IN_CYCLE;
    }
    if (!widener.places)
        return NULL;
    mark_numerators(&widener, &walk);
    return rebuild(&widener, program, &roots, &walk);
}
