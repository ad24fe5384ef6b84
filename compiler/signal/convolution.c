// Finds the convolutions in a sum, so that they become loops over a table of weights. Written out
// term by term, a long one takes the C compiler minutes.
#include "compiler/signal/regroup.h"

enum { WIDEST_GAP = 3 }; // Missing taps get a weight of zero.

struct tap {
    struct part *term;
    const struct signal *delay;
    struct signal *factor; // NULL if the term's scale is all.
};

static bool read_tap(struct part *term, struct tap *tap)
{
    struct signal *delay = term->signal, *factor = NULL;
    if (signal_is(delay, PRIMITIVE_MULTIPLY) && delay->operands[1]->rate < RATE_AUDIO) {
        factor = delay->operands[1];
        delay = delay->operands[0];
    }
    *tap = (struct tap){term, delay, factor};
    if (delay->is.kind != SIGNAL_DELAY || delay->count > 1 || term->tier != RATE_AUDIO)
        return false;
    // Only a delay may read a feedback signal that is still being defined.
    const struct signal *source = delay->operands[0];
    return source->is.kind != SIGNAL_FEEDBACK || source->operands[0];
}

static int by_source_and_lag(const void *left, const void *right)
{
    const struct signal *a = ((const struct tap *)left)->delay,
                        *b = ((const struct tap *)right)->delay;
    if (a->operands[0] != b->operands[0])
        return a->operands[0]->id > b->operands[0]->id ? 1 : -1;
    return a->is.index - b->is.index;
}

static bool follows(const struct tap *tap, const struct tap *before)
{
    return tap->delay->operands[0] == before->delay->operands[0] &&
           tap->delay->is.index - before->delay->is.index <= WIDEST_GAP;
}

// The first tap's term becomes the convolution, and the others get a scale of zero.
static void convolve(struct graph *graph, const struct tap *taps, size_t count)
{
    int nearest = taps->delay->is.index;
    uint32_t length = (uint32_t)(taps[count - 1].delay->is.index - nearest + 1);
    struct signal **operands = NEW_ARRAY(graph->context, struct signal *, 1 + length);
    operands[0] = taps->delay->operands[0];
    for (uint32_t i = 1; i <= length; i++)
        operands[i] = signal_constant(graph, TYPE_REAL, 0);
    for (size_t i = 0; i < count; i++) {
        struct signal **weight = &operands[1 + taps[i].delay->is.index - nearest];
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
