// The audio thread's work: see engine.h.
//
// Decks pass between the threads through two slots. The main thread puts one in `offered`; the
// audio thread takes it, fades over from the old one, and puts that in `retired` for the main
// thread to free. Whoever empties a slot owns the deck.
#include "runtime/live/engine.h"

#include <math.h>
#include <stdlib.h>

#include "runtime/base/clock.h"
#include "runtime/live/limiter.h"

#define CROSSFADE_SECONDS 0.03
#define LOAD_SECONDS 0.3 // The time over which the load is averaged.

enum { QUEUED_MESSAGES = 1024 };

struct engine {
    int rate, fade_frames;
    struct feed *feed;
    struct ring *midi[MIDI_QUEUES];

    // Shared.
    _Atomic(struct deck *) offered, retired;
    atomic_bool ending, ended;
    _Atomic int64_t published_position;
    _Atomic double peak, load;
    atomic_int dropouts, voices;

    // The audio thread's.
    struct deck *playing, *fading;
    int fade_left;
    int64_t position, end;
    struct limiter limiter;
    struct buffers heard, mix, faded; // With MOST_DEVICE_CHANNELS.
};

struct engine *engine_new(struct deck *deck, struct feed *feed, int64_t end)
{
    struct engine *engine = calloc(1, sizeof *engine);
    if (!engine) {
        deck_free(deck);
        return NULL;
    }
    engine->rate = deck->score.rate;
    engine->fade_frames = (int)(CROSSFADE_SECONDS * engine->rate) + 1;
    engine->feed = feed;
    engine->playing = deck;
    engine->end = end;
    engine->limiter = limiter_new(engine->rate);
    engine->heard = buffers_new(MOST_DEVICE_CHANNELS);
    engine->mix = buffers_new(MOST_DEVICE_CHANNELS);
    engine->faded = buffers_new(MOST_DEVICE_CHANNELS);
    bool whole = engine->heard.channel && engine->mix.channel && engine->faded.channel;
    for (int i = 0; whole && i < MIDI_QUEUES; i++) {
        engine->midi[i] = ring_new(sizeof(struct midi_message), QUEUED_MESSAGES);
        whole = engine->midi[i] != NULL;
    }
    if (whole)
        return engine;
    engine_free(engine);
    return NULL;
}

void engine_free(struct engine *engine)
{
    if (!engine)
        return;
    deck_free(atomic_load(&engine->offered));
    deck_free(atomic_load(&engine->retired));
    deck_free(engine->playing);
    deck_free(engine->fading);
    for (int i = 0; i < MIDI_QUEUES; i++)
        ring_free(engine->midi[i]);
    buffers_free(engine->heard);
    buffers_free(engine->mix);
    buffers_free(engine->faded);
    free(engine);
}

void engine_offer(struct engine *engine, struct deck *deck)
{
    deck_free(atomic_exchange(&engine->offered, deck));
}

void engine_collect(struct engine *engine)
{
    deck_free(atomic_exchange(&engine->retired, NULL));
}

struct ring *engine_midi_queue(struct engine *engine, int index)
{
    return engine->midi[index];
}

void engine_end(struct engine *engine)
{
    atomic_store(&engine->ending, true);
}

int64_t engine_position(struct engine *engine)
{
    return atomic_load(&engine->published_position);
}

struct engine_status engine_status(struct engine *engine)
{
    return (struct engine_status){.position = engine_position(engine),
                                  .ended = atomic_load(&engine->ended),
                                  .peak = atomic_exchange(&engine->peak, 0),
                                  .load = atomic_load(&engine->load),
                                  .dropouts = atomic_load(&engine->dropouts),
                                  .voices = atomic_load(&engine->voices)};
}

static bool runs(struct deck *deck)
{
    return !atomic_load(&deck->broken);
}

static void take_offer(struct engine *engine)
{
    if (engine->fading || atomic_load(&engine->retired))
        return;
    struct deck *old = engine->playing, *deck = atomic_exchange(&engine->offered, NULL);
    if (!deck)
        return;
    deck->score.messages = old->score.messages;
    deck->score.message_count = old->score.message_count;
    if (runs(old))
        instrument_follow(deck->instrument, old->instrument);
    engine->playing = deck;
    engine->fading = old;
    engine->fade_left = engine->fade_frames;
}

// A broken deck's notes are forgotten when it is reset, so it may as well miss some. Returns true
// if it stopped after a message that keeps time: two ticks of a clock at one frame would cancel.
static bool take_midi(struct engine *engine)
{
    bool stopped = false;
    struct midi_message message;
    for (int i = 0; i < MIDI_QUEUES; i++)
        for (int taken = 0; taken < QUEUED_MESSAGES && ring_pop(engine->midi[i], &message);
             taken++) {
            if (runs(engine->playing))
                instrument_midi(engine->playing->instrument, message);
            if (midi_is_timing(message.kind)) {
                stopped = true;
                break;
            }
        }
    return stopped;
}

static struct buffers first_channels(struct buffers buffers, int count)
{
    return (struct buffers){count, buffers.channel};
}

static struct buffers hear(struct engine *engine, const struct period *period, int start,
                           int frames)
{
    if (engine->feed)
        return feed_read(engine->feed, frames);
    for (int c = 0; c < period->input_count; c++)
        for (int i = 0; i < frames; i++)
            engine->heard.channel[c][i] = period->inputs[c][start + i];
    return first_channels(engine->heard, period->input_count);
}

// `live` says whether the deck was running when its score was last played.
static void play(struct deck *deck, bool live, struct buffers inputs, struct buffers to, int frames)
{
    if (!live) {
        buffers_clear(to, frames);
        return;
    }
    buffers_adapt(deck->inputs, inputs, frames);
    deck_compute(deck, frames);
    buffers_adapt(to, deck->outputs, frames);
}

static void crossfade(struct engine *engine, struct buffers inputs, struct buffers mix, int frames)
{
    struct buffers old = first_channels(engine->faded, mix.channels);
    play(engine->fading, runs(engine->fading), inputs, old, frames);
    for (int c = 0; c < mix.channels; c++)
        for (int i = 0; i < frames && i < engine->fade_left; i++) {
            double share = (double)(engine->fade_left - i) / engine->fade_frames;
            mix.channel[c][i] = (1 - share) * mix.channel[c][i] + share * old.channel[c][i];
        }
    engine->fade_left -= frames;
    if (engine->fade_left <= 0) {
        atomic_store(&engine->retired, engine->fading);
        engine->fading = NULL;
    }
}

static void deliver(struct engine *engine, struct buffers mix, const struct period *period,
                    int start, int frames)
{
    double peak = limiter_apply(&engine->limiter, mix, frames);
    if (peak > atomic_load(&engine->peak))
        atomic_store(&engine->peak, peak);
    for (int i = 0; i < frames; i++) {
        double left = (double)(engine->end - engine->position - i) / engine->fade_frames;
        double gain = left >= 1 ? 1 : left > 0 ? left : 0;
        for (int c = 0; c < mix.channels; c++)
            period->outputs[c][start + i] = (float)(gain * mix.channel[c][i]);
    }
}

// Returns the frames done.
static int process_block(struct engine *engine, const struct period *period, int start)
{
    struct deck *deck = engine->playing;
    int frames = period->frames - start < BLOCK_FRAMES ? period->frames - start : BLOCK_FRAMES;
    if (take_midi(engine))
        frames = 1;
    bool live = runs(deck);
    if (live) {
        deck_exchange_controls(deck);
        frames = score_play(&deck->score, deck->instrument, engine->position, frames);
        atomic_store(&engine->voices, instrument_sounding_voices(deck->instrument));
    }
    struct buffers inputs = hear(engine, period, start, frames);
    struct buffers mix = first_channels(engine->mix, period->output_count);
    play(deck, live, inputs, mix, frames);
    if (engine->fading)
        crossfade(engine, inputs, mix, frames);
    deliver(engine, mix, period, start, frames);
    engine->position += frames;
    return frames;
}

static void publish(struct engine *engine, const struct period *period, double spent)
{
    if (runs(engine->playing))
        deck_exchange_controls(engine->playing);
    double lasts = (double)period->frames / engine->rate, load = atomic_load(&engine->load);
    if (lasts > 0)
        atomic_store(&engine->load, load + (spent / lasts - load) * fmin(1, lasts / LOAD_SECONDS));
    atomic_fetch_add(&engine->dropouts, period->after_dropout);
    atomic_store(&engine->published_position, engine->position);
    atomic_store(&engine->ended, engine->position >= engine->end);
}

void engine_process(struct engine *engine, const struct period *period)
{
    double started = clock_now();
    if (atomic_load(&engine->ending) && engine->end - engine->position > engine->fade_frames)
        engine->end = engine->position + engine->fade_frames;
    take_offer(engine);
    for (int done = 0; done < period->frames;)
        done += process_block(engine, period, done);
    publish(engine, period, clock_now() - started);
}
