// The live engine under everything at once: edits, a change of tier, controls, MIDI from a third
// thread, a fed input, and programs that blow up. test_threads.py builds this in several ways.
#include <math.h>
#include <pthread.h>
#include <string.h>

#include "runtime/base/clock.h"
#include "runtime/live/engine.h"
#include "tests/check.h"
#include "tests/runtime/traps.h"

enum { RATE = 8000, PERIOD = 300, EDITS = 14 };

static const char *const sources[] = {
    "gate = button(\"gate\"); x = hslider(\"x[midi:ctrl 1]\", 0, 0, 1, 0.1);"
    "process = *(gate) : + ~ (@(50) * x) : sin : hbargraph(\"m\", 0, 1); effect = _ <: _, *(100);",
    "process = hslider(\"x\", 0, 0, 1, 0.1) + 5;",
    "process = hslider(\"x\", 0, 0, 1, 0.1) + 1 : + ~ *(100);",
};

enum { POLYPHONIC, TOO_LOUD, RUNAWAY, SOURCE_COUNT };

static struct engine *engine;
static atomic_bool stopping;

static void *run_audio(void *unused)
{
    float left[PERIOD], right[PERIOD];
    const struct period period = {
        .frames = PERIOD, .output_count = 2, .outputs = (float *[]){left, right}};
    while (!atomic_load(&stopping)) {
        traps_arm(true);
        engine_process(engine, &period);
        traps_arm(false);
        for (int i = 0; i < PERIOD; i++)
            CHECK(fabsf(left[i]) <= 1 && fabsf(right[i]) <= 1);
        clock_pause(1e-4);
    }
    return unused;
}

static void *run_midi(void *unused)
{
    for (int i = 0; !atomic_load(&stopping); i++) {
        static const int kinds[] = {MIDI_NOTE_ON, MIDI_NOTE_ON, MIDI_NOTE_OFF, MIDI_WHEEL,
                                    MIDI_CONTROLLER};
        struct midi_message message = midi_message(kinds[i % 5], i % 7, i);
        ring_push(engine_midi_queue(engine, 1), &message);
        clock_pause(1e-4);
    }
    return unused;
}

static struct deck *load(int which)
{
    struct patch patch;
    const struct patch_source source = {.path = "test.dsp",
                                        .text = sources[which],
                                        .length = strlen(sources[which]),
                                        .voices = which == POLYPHONIC ? 3 : 0};
    CHECK(patch_load(&patch, &source));
    struct deck *deck = deck_new(patch, RATE);
    CHECK(deck != NULL);
    return deck;
}

struct tally {
    int resets, voices;
    double peak;
};

static void tend(struct deck *deck, int periods, struct tally *tally)
{
    int64_t until = engine_position(engine) + (int64_t)periods * PERIOD;
    for (int i = 0; engine_position(engine) < until; i++) {
        engine_collect(engine);
        patch_poll_native(&deck->patch);
        deck_set(deck, urfaust_control_find(deck->patch.program, "x"), i % 10 / 10.0);
        for (int control = 0; control < patch_control_count(&deck->patch); control++)
            deck_get(deck, control);
        if (atomic_load(&deck->broken))
            tally->resets += deck_reset(deck);
        struct engine_status status = engine_status(engine);
        tally->peak = fmax(tally->peak, status.peak);
        tally->voices = status.voices > tally->voices ? status.voices : tally->voices;
        clock_pause(1e-4);
    }
}

int main(void)
{
    struct feed *feed = feed_new("noise", RATE, 1);
    struct deck *deck = load(POLYPHONIC);
    engine = engine_new(deck, feed, INT64_MAX);
    pthread_t audio, midi;
    CHECK(pthread_create(&audio, NULL, run_audio, NULL) == 0);
    CHECK(pthread_create(&midi, NULL, run_midi, NULL) == 0);

    struct tally tally = {0};
    patch_start_native(&deck->patch);
    while (patch_poll_native(&deck->patch) == URFAUST_NATIVE_BUILDING)
        tend(deck, 4, &tally);
    CHECK(patch_poll_native(&deck->patch) == URFAUST_NATIVE_RUNNING);
    tend(deck, 4, &tally);
    for (int edit = 1; edit <= EDITS; edit++) {
        struct deck *next = load(edit % SOURCE_COUNT);
        deck_keep_controls(next, deck);
        engine_offer(engine, next);
        deck = next;
        tend(deck, edit % 7, &tally); // Some are replaced before they have played.
    }

    atomic_store(&stopping, true);
    CHECK(pthread_join(audio, NULL) == 0 && pthread_join(midi, NULL) == 0);
    CHECK(tally.resets > 0 && tally.voices == 3 && tally.peak > 1);
    engine_free(engine);
    input_close(feed_end(feed));
    return 0;
}
