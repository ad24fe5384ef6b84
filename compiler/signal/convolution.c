// Finds the convolutions in a sum, so that they become loops over a table of weights. Written out
// term by term, a long one takes the C compiler minutes.
#include "compiler/signal/regroup.h"

enum { WIDEST_GAP = 3 }; // Missing taps get a weight of zero.

struct tap {
    struct part *term;
    struct signal *source;
    int lag;
    struct signal *factor; // NULL if the term's scale is all.
};

static bool read_tap(struct part *term, struct tap *tap)
{
    *tap = (struct tap){term, .source = term->signal};
    if (signal_is(tap->source, PRIMITIVE_MULTIPLY) && tap->source->operands[1]->rate < RATE_AUDIO) {
        tap->factor = tap->source->operands[1];
        tap->source = tap->source->operands[0];
    }
    if (tap->source->is.kind == SIGNAL_DELAY && tap->source->count == 1) {
        tap->lag = tap->source->is.index;
        tap->source = tap->source->operands[0];
    }
    // Only a delay may read a feedback signal that is still being defined.
    return term->tier == RATE_AUDIO &&
           (tap->source->is.kind != SIGNAL_FEEDBACK || tap->source->operands[0]);
}

static int by_source_and_lag(const void *left, const void *right)
{
    const struct tap *a = left, *b = right;
    if (a->source != b->source)
        return a->source->id > b->source->id ? 1 : -1;
    return a->lag - b->lag;
}

static bool follows(const struct tap *tap, const struct tap *before)
{
    return tap->source == before->source && tap->lag - before->lag <= WIDEST_GAP;
}

// The first tap's term becomes the convolution, and the others get a scale of zero.
static void convolve(struct graph *graph, const struct tap *taps, size_t count)
{
    int nearest = taps->lag;
    uint32_t length = (uint32_t)(taps[count - 1].lag - nearest + 1);
    struct signal **operands = NEW_ARRAY(graph->context, struct signal *, 1 + length);
    operands[0] = taps->source;
    for (uint32_t i = 1; i <= length; i++)
        operands[i] = signal_constant(graph, TYPE_REAL, 0);
    for (size_t i = 0; i < count; i++) {
        struct signal **weight = &operands[1 + taps[i].lag - nearest];
        struct signal *own = signal_constant(graph, TYPE_REAL, taps[i].term->scale);
        if (taps[i].factor)
            own = signal_binary(graph, PRIMITIVE_MULTIPLY, taps[i].factor, own);
        *weight = signal_binary(graph, PRIMITIVE_ADD, own, *weight);
        taps[i].term->scale = 0;
    }
    taps->term->scale = 1;
    taps->term->signal = signal_make(
        graph, (struct signal_shape){SIGNAL_CONVOLUTION, .index = nearest}, 1 + length, operands);
}

size_t convolution_gather(struct graph *graph, struct part *terms, size_t count)
{
    ARRAY(struct tap) taps = {0};
    struct tap tap;
    for (size_t i = 0; i < count; i++)
        if (read_tap(&terms[i], &tap))
            PUSH(graph->context, taps, tap);
    SORT(graph->context, taps, by_source_and_lag);
    for (size_t start = 0, end = 0; start < taps.count; start = end) {
        for (end++; end < taps.count && follows(&taps.items[end], &taps.items[end - 1]);)
            end++;
        if (end - start >= FEWEST_TAPS)
            convolve(graph, taps.items + start, end - start);
    }
    DISCARD(graph->context, taps);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (terms[i].scale != 0)
            terms[kept++] = terms[i];
    return kept;
}
