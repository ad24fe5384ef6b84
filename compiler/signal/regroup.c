// Regroups sums and products so that their slower parts are computed together, at the slower rate,
// and so that the part that a feedback loop waits for comes last.
//
// Only an operation with one user is taken apart, so no sharing is lost. The exception is a slow
// product, which is cheap to repeat and whose constant factor usually folds into another.
//
// A quotient that is truncated or compared stays a division: 41 * (1 / 41) may be under 1.
#include "compiler/signal/regroup.h"

#include "compiler/signal/program.h"

#include <math.h>

enum {
    SHORT_FEEDBACK = 16, // A loop with a longer delay does not wait on its own latency.
    SHARED_FACTORS = 16, // How far shared slow products are taken apart.
    CHAIN_LENGTH = 8,    // A longer sum is split into chains that do not wait for each other...
    MOST_CHAINS = 4      // ...up to this many.
};

struct parts {
    const struct signal *whole;
    ARRAY(struct part) list;
    struct signal *constant;
    int shared_budget;
    struct part few[4]; // Where the list starts out.
};

struct regrouper {
    struct rewrite rewrite;
    uint32_t *uses, *loop; // By position.
    int *arrival;
    bool *decides;   // Its last digit can decide a comparison or a rounding.
    bool *resonates; // By loop: it looks back more than one sample, as a two-pole filter does.
};

static bool is_sum(const struct signal *signal)
{
    return signal_is(signal, PRIMITIVE_ADD) || signal_is(signal, PRIMITIVE_SUBTRACT);
}

static void find_deciders(struct regrouper *regrouper, const signal_list *walk,
                          const struct components *loops)
{
    for (size_t i = walk->count; i-- > 0;) {
        const struct signal *signal = walk->items[i];
        // A running sum has gathered roundings of its own.
        bool is_running_sum = is_sum(signal) && loops->list.items[loops->of_vertex[i]].is_cycle;
        if (signal_is_discontinuous(signal) ||
            (regrouper->decides[i] && signal_keeps_exact(signal) && !is_running_sum))
            for (uint32_t j = 0; j < signal->count; j++)
                regrouper->decides[signal->operands[j]->position] = true;
    }
}

static bool must_divide(const struct regrouper *regrouper, const struct signal *signal)
{
    if (!signal_is(signal, PRIMITIVE_DIVIDE) || !regrouper->decides[signal->position])
        return false;
    int exponent = 0;
    const struct signal *divisor = signal->operands[1];
    return !signal_is_constant(divisor) || fabs(frexp(divisor->is.value, &exponent)) != 0.5;
}

static void time_loops(struct regrouper *regrouper, const signal_list *walk)
{
    for (size_t i = 0; i < walk->count; i++) {
        const struct signal *signal = walk->items[i];
        int latest = 0;
        for (uint32_t j = 0; j < signal->count; j++) {
            uint32_t at = signal->operands[j]->position;
            regrouper->uses[at]++;
            if (regrouper->loop[at] == regrouper->loop[i] && regrouper->arrival[at] > latest)
                latest = regrouper->arrival[at];
        }
        if (signal->is.kind == SIGNAL_DELAY && signal->is.index > 1 &&
            regrouper->loop[signal->operands[0]->position] == regrouper->loop[i])
            regrouper->resonates[regrouper->loop[i]] = true;
        if (signal->is.kind == SIGNAL_DELAY)
            regrouper->arrival[i] = 4 * (SHORT_FEEDBACK - signal->is.index);
        else
            regrouper->arrival[i] = latest + (signal->is.kind == SIGNAL_OPERATION
                                                  ? primitives[signal->is.primitive].latency
                                                  : 0);
    }
}

static void add_part(struct regrouper *regrouper, struct parts *parts,
                     const struct signal *original, struct signal *image, double scale)
{
    bool in_loop = image->rate == RATE_AUDIO &&
                   regrouper->loop[original->position] == regrouper->loop[parts->whole->position];
    struct part part = {image, scale, (int)image->rate + in_loop,
                        in_loop ? regrouper->arrival[original->position] : 0};
    if (!parts->list.capacity) {
        parts->list.items = parts->few;
        parts->list.capacity = COUNT_OF(parts->few);
    }
    PUSH(regrouper->rewrite.graph->context, parts->list, part);
}

static int by_signal(const void *left, const void *right)
{
    uint32_t a = ((const struct part *)left)->signal->id,
             b = ((const struct part *)right)->signal->id;
    return (a > b) - (a < b);
}

static int by_tier(const void *left, const void *right)
{
    const struct part *a = left, *b = right;
    return a->tier != b->tier ? a->tier - b->tier : a->arrival - b->arrival;
}

// Adds up the scales of equal parts, drops those that cancel, and orders the rest.
static void combine(struct context *context, struct parts *parts)
{
    SORT(context, parts->list, by_signal);
    size_t count = 0, kept = 0;
    struct part *list = parts->list.items;
    for (size_t i = 0; i < parts->list.count; i++) {
        if (count && list[count - 1].signal == list[i].signal)
            list[count - 1].scale += list[i].scale;
        else
            list[count++] = list[i];
    }
    for (size_t i = 0; i < count; i++)
        if (list[i].scale != 0)
            list[kept++] = list[i];
    parts->list.count = kept;
    SORT(context, parts->list, by_tier);
}

static void gather_terms(struct regrouper *regrouper, struct parts *parts, struct signal *signal,
                         int sign)
{
    struct graph *graph = regrouper->rewrite.graph;
    context_step(graph->context);
    bool is_own = signal == parts->whole || regrouper->uses[signal->position] == 1;
    if (is_sum(signal) && is_own) {
        gather_terms(regrouper, parts, signal->operands[0], sign);
        gather_terms(regrouper, parts, signal->operands[1],
                     signal_is(signal, PRIMITIVE_ADD) ? sign : -sign);
        return;
    }
    struct signal *image = rewrite_image(&regrouper->rewrite, signal);
    if (image->is.kind == SIGNAL_CONSTANT)
        parts->constant = signal_binary(graph, sign > 0 ? PRIMITIVE_ADD : PRIMITIVE_SUBTRACT,
                                        parts->constant, image);
    else if (is_own && image->type != TYPE_INT && signal_is(image, PRIMITIVE_MULTIPLY) &&
             image->operands[1]->is.kind == SIGNAL_CONSTANT)
        add_part(regrouper, parts, signal, image->operands[0], sign * image->operands[1]->is.value);
    else
        add_part(regrouper, parts, signal, image, sign);
}

// A partial sum, which may stand for its own negative until a positive term comes along.
static struct part add_term(struct graph *graph, struct part total, struct part term)
{
    if (fabs(term.scale) != 1) {
        struct signal *scale = signal_constant(graph, term.signal->type, term.scale);
        term = (struct part){.signal = signal_binary(graph, PRIMITIVE_MULTIPLY, term.signal, scale),
                             .scale = 1};
    }
    if (!total.signal)
        return term;
    if (total.scale == term.scale)
        total.signal = signal_binary(graph, PRIMITIVE_ADD, total.signal, term.signal);
    else if (total.scale > 0)
        total.signal = signal_binary(graph, PRIMITIVE_SUBTRACT, total.signal, term.signal);
    else
        total = (struct part){
            .signal = signal_binary(graph, PRIMITIVE_SUBTRACT, term.signal, total.signal),
            .scale = 1};
    return total;
}

static struct part add_tier(struct graph *graph, struct part total, const struct part *terms,
                            size_t count)
{
    size_t chains = terms->tier < (int)RATE_AUDIO ? 1 : 1 + count / CHAIN_LENGTH;
    chains = chains < MOST_CHAINS ? chains : MOST_CHAINS;
    size_t length = (count + chains - 1) / chains;
    for (size_t start = 0; start < count; start += length) {
        struct part chain = start ? (struct part){0} : total;
        chain = add_term(graph, chain, terms[start]);
        for (size_t i = start + 1; i < count && i < start + length; i++)
            chain = add_term(graph, chain, terms[i]);
        total = start ? add_term(graph, total, chain) : chain;
    }
    return total;
}

static size_t tier_length(const struct parts *parts, size_t start)
{
    size_t end = start;
    while (end < parts->list.count && parts->list.items[end].tier == parts->list.items[start].tier)
        end++;
    return end - start;
}

static struct signal *regroup_sum(struct regrouper *regrouper, struct signal *whole)
{
    struct graph *graph = regrouper->rewrite.graph;
    struct parts parts = {whole, .constant = signal_constant(graph, whole->type, 0)};
    gather_terms(regrouper, &parts, whole, 1);
    combine(graph->context, &parts);
    if (parts.list.count >= FEWEST_TAPS && whole->type == TYPE_REAL)
        parts.list.count = convolution_gather(graph, parts.list.items, parts.list.count);
    struct part total = {.signal = signal_equals(parts.constant, 0) ? NULL : parts.constant,
                         .scale = 1};
    for (size_t start = 0, length = 0; start < parts.list.count; start += length) {
        length = tier_length(&parts, start);
        total = add_tier(graph, total, parts.list.items + start, length);
    }
    if (!total.signal)
        return parts.constant;
    return signal_binary(graph, PRIMITIVE_MULTIPLY, total.signal,
                         signal_constant(graph, whole->type, total.scale));
}

static bool is_product(const struct signal *signal)
{
    return signal_is(signal, PRIMITIVE_MULTIPLY) || signal_is(signal, PRIMITIVE_DIVIDE);
}

// Whether a constant keeps its meaning as a factor in the precision in use.
static bool is_moderate(const struct graph *graph, const struct signal *constant)
{
    double size = fabs(constant->is.value),
           most = graph->context->options.double_precision ? 1e290 : 1e30;
    return constant->type == TYPE_INT || (size <= most && size >= 1 / most);
}

static void gather_factors(struct regrouper *regrouper, struct parts *parts, struct signal *signal,
                           int power, bool is_shared)
{
    struct graph *graph = regrouper->rewrite.graph;
    context_step(graph->context);
    bool is_own = signal == parts->whole || (regrouper->uses[signal->position] == 1 && !is_shared);
    bool stays = regrouper->decides[parts->whole->position] && must_divide(regrouper, signal);
    if (is_product(signal) && !stays &&
        (is_own || (signal->rate < RATE_AUDIO && parts->shared_budget > 0))) {
        parts->shared_budget -= !is_own;
        gather_factors(regrouper, parts, signal->operands[0], power, !is_own);
        gather_factors(regrouper, parts, signal->operands[1],
                       signal_is(signal, PRIMITIVE_MULTIPLY) ? power : -power, !is_own);
        return;
    }
    struct signal *image = rewrite_image(&regrouper->rewrite, signal);
    if (image->is.kind == SIGNAL_CONSTANT) {
        struct signal *folded = signal_binary(
            graph, power > 0 ? PRIMITIVE_MULTIPLY : PRIMITIVE_DIVIDE, parts->constant, image);
        if (folded->is.kind == SIGNAL_CONSTANT &&
            (is_moderate(graph, folded) || signal_equals(image, 0))) {
            parts->constant = folded;
            return;
        }
    }
    add_part(regrouper, parts, signal, image, power);
}

static struct signal *times(struct graph *graph, struct signal *product, struct signal *factor)
{
    return product ? signal_binary(graph, PRIMITIVE_MULTIPLY, product, factor) : factor;
}

static struct signal *multiply_tier(struct graph *graph, struct signal *product,
                                    const struct part *factors, size_t count)
{
    struct signal *above = NULL, *below = NULL;
    for (size_t i = 0; i < count; i++) {
        struct signal **side = factors[i].scale > 0 ? &above : &below;
        for (int left = (int)fabs(factors[i].scale); left > 0; left--)
            *side = times(graph, *side, factors[i].signal);
    }
    if (!above)
        return signal_binary(graph, PRIMITIVE_DIVIDE, product, below);
    return times(graph, product,
                 below ? signal_binary(graph, PRIMITIVE_DIVIDE, above, below) : above);
}

static struct signal *regroup_product(struct regrouper *regrouper, struct signal *whole)
{
    struct graph *graph = regrouper->rewrite.graph;
    struct parts parts = {whole, .constant = signal_constant(graph, whole->type, 1),
                          .shared_budget = SHARED_FACTORS};
    gather_factors(regrouper, &parts, whole, 1, false);
    for (size_t i = 0; i < parts.list.count; i++)
        if (parts.list.items[i].tier == RATE_CONSTANT) // Too large or too small to be moved.
            return rewrite_copy(&regrouper->rewrite, whole);
    combine(graph->context, &parts);
    struct signal *product = parts.constant;
    // Poles move with the last digit of a coefficient, so it is rounded only once.
    bool is_coefficient = regrouper->resonates[regrouper->loop[whole->position]] &&
                          !regrouper->decides[whole->position];
    for (size_t start = 0, length = 0; start < parts.list.count; start += length) {
        length = tier_length(&parts, start);
        if (is_coefficient && product->rate < RATE_AUDIO && signal_is_arithmetic(product) &&
            parts.list.items[start].tier >= (int)RATE_AUDIO)
            product = signal_cast(graph, signal_widen(graph, product), TYPE_REAL);
        product = multiply_tier(graph, product, parts.list.items + start, length);
    }
    return product;
}

static struct signal *regroup(struct rewrite *rewrite, struct signal *signal)
{
    if (is_sum(signal))
        return regroup_sum((struct regrouper *)rewrite, signal);
    if (is_product(signal) && !must_divide((struct regrouper *)rewrite, signal))
        return regroup_product((struct regrouper *)rewrite, signal);
    return rewrite_copy(rewrite, signal);
}

void signal_regroup(struct graph *graph, signal_list *roots)
{
    signal_list walk = signal_walk(graph, roots, true);
    struct components loops = signal_components(graph, &walk, SHORT_FEEDBACK);
    struct regrouper regrouper = {{graph, .transform = regroup},
                                  NEW_ARRAY(graph->context, uint32_t, walk.count),
                                  loops.of_vertex,
                                  NEW_ARRAY(graph->context, int, walk.count),
                                  NEW_ARRAY(graph->context, bool, walk.count),
                                  NEW_ARRAY(graph->context, bool, walk.count)};
    find_deciders(&regrouper, &walk, &loops);
    DISCARD(graph->context, loops.list);
    time_loops(&regrouper, &walk);
    for (size_t i = 0; i < roots->count; i++)
        regrouper.uses[roots->items[i]->position]++;
    rewrite_start(&regrouper.rewrite, &walk);
    rewrite_roots(&regrouper.rewrite, roots);
    rewrite_finish(&regrouper.rewrite, &walk);
}
