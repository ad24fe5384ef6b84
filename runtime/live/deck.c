// One version of a program as it plays live: see deck.h.
#include "runtime/live/deck.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/control.h"

struct shared_control {
    _Atomic double value;
    atomic_bool moved;
    // The audio thread's memory of `value`, and of what the instrument made of it.
    double exchanged, held;
};

// The next exchange then sets each control whose shared value differs from a fresh instrument's.
static void start_exchange(struct deck *deck)
{
    for (int i = 0; i < patch_control_count(&deck->patch); i++) {
        deck->controls[i].exchanged = patch_control(&deck->patch, i)->initial;
        deck->controls[i].held = instrument_get(deck->instrument, i);
    }
}

struct deck *deck_new(struct patch patch, int rate)
{
    struct deck *deck = calloc(1, sizeof *deck);
    if (!deck) {
        patch_free(&patch);
        return NULL;
    }
    deck->patch = patch;
    deck->score.rate = rate;
    deck->instrument = instrument_new(&deck->patch, rate);
    deck->inputs = buffers_new(patch_inputs(&patch));
    deck->outputs = buffers_new(patch_outputs(&patch));
    deck->controls = calloc((size_t)patch_control_count(&patch) + 1, sizeof *deck->controls);
    if (!deck->instrument || !deck->inputs.channel || !deck->outputs.channel || !deck->controls) {
        deck_free(deck);
        return NULL;
    }
    for (int i = 0; i < patch_control_count(&patch); i++)
        atomic_init(&deck->controls[i].value, patch_control(&patch, i)->initial);
    start_exchange(deck);
    return deck;
}

void deck_free(struct deck *deck)
{
    if (!deck)
        return;
    instrument_free(deck->instrument);
    buffers_free(deck->inputs);
    buffers_free(deck->outputs);
    free(deck->controls);
    free(deck->changes);
    patch_free(&deck->patch);
    free(deck);
}

void deck_set(struct deck *deck, int control, double value)
{
    atomic_store(&deck->controls[control].value, value);
    atomic_store(&deck->controls[control].moved, true);
}

double deck_get(struct deck *deck, int control)
{
    return atomic_load(&deck->controls[control].value);
}

static const char *below_root(const char *path)
{
    const char *slash = strchr(path + 1, '/');
    return slash ? slash : path;
}

// The outermost group comes and goes as an edit adds or removes its neighbours, so a path that
// differs only there is the next best thing. -1 if there is none.
static int find_again(const struct patch *patch, const char *path)
{
    int near = -1;
    for (int i = 0; i < patch_control_count(patch); i++) {
        const urfaust_control *control = patch_control(patch, i);
        const char *other = control->path;
        if (control->kind == URFAUST_METER)
            continue;
        if (strcmp(other, path) == 0)
            return i;
        if (strcmp(below_root(other), path) == 0 || strcmp(other, below_root(path)) == 0 ||
            strcmp(below_root(other), below_root(path)) == 0)
            near = i;
    }
    return near;
}

void deck_keep_controls(struct deck *deck, struct deck *old)
{
    for (int i = 0; i < patch_control_count(&old->patch); i++) {
        const urfaust_control *control = patch_control(&old->patch, i);
        if (control->kind == URFAUST_METER || !atomic_load(&old->controls[i].moved))
            continue;
        int again = find_again(&deck->patch, control->path);
        if (again >= 0 && find_again(&old->patch, patch_control(&deck->patch, again)->path) == i)
            deck_set(deck, again,
                     control_clamp(patch_control(&deck->patch, again), deck_get(old, i)));
    }
}

bool deck_reset(struct deck *deck)
{
    struct instrument *fresh = instrument_new(&deck->patch, deck->score.rate);
    if (!fresh)
        return false;
    instrument_free(deck->instrument);
    deck->instrument = fresh;
    start_exchange(deck);
    atomic_store(&deck->broken, false);
    return true;
}

static bool same(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

// When both threads have moved a control, the main thread wins.
void deck_exchange_controls(struct deck *deck)
{
    for (int i = 0, count = patch_control_count(&deck->patch); i < count; i++) {
        struct shared_control *control = &deck->controls[i];
        double shared = atomic_load(&control->value), own = instrument_get(deck->instrument, i);
        if (!same(shared, control->exchanged)) {
            instrument_set(deck->instrument, i, shared);
            control->exchanged = shared;
            control->held = instrument_get(deck->instrument, i);
        } else if (!same(own, control->held) &&
                   atomic_compare_exchange_strong(&control->value, &shared, own)) {
            atomic_store(&control->moved, true);
            control->exchanged = control->held = own;
        }
    }
}

static bool is_finite(struct buffers buffers, int frames)
{
    for (int c = 0; c < buffers.channels; c++)
        for (int i = 0; i < frames; i++)
            if (!isfinite(buffers.channel[c][i]))
                return false;
    return true;
}

void deck_compute(struct deck *deck, int frames)
{
    unsigned long long blown = instrument_blown_notes(deck->instrument);
    instrument_compute(deck->instrument, deck->inputs, deck->outputs, frames);
    if (instrument_blown_notes(deck->instrument) != blown)
        atomic_store(&deck->note_blew_up, true);
    if (is_finite(deck->outputs, frames))
        return;
    buffers_clear(deck->outputs, frames);
    deck_exchange_controls(deck);
    atomic_store(&deck->broken, true);
}
