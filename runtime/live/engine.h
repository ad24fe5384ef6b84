// What the audio thread does: plays a deck, crossfades to the next, and guards the output.
//
// The audio thread calls engine_process() and nothing else; it never allocates, locks or does input
// or output. Every other function is for the main thread.
#ifndef URFAUST_RUNTIME_LIVE_ENGINE_H
#define URFAUST_RUNTIME_LIVE_ENGINE_H

#include "runtime/live/deck.h"
#include "runtime/live/feed.h"
#include "runtime/live/ring.h"

enum { MOST_DEVICE_CHANNELS = 64, MIDI_QUEUES = 16 };

struct device_channels {
    int inputs, outputs;
};

// One period of the sound device, a buffer a channel.
struct period {
    int frames, input_count, output_count;
    const float *const *inputs;
    float *const *outputs;
    bool after_dropout;
};

struct engine_status {
    int64_t position; // In frames.
    bool ended;
    double peak; // Before limiting, since the last call.
    double load; // The share of real time spent computing.
    int dropouts, voices;
};

struct engine;

// Takes over the deck, also when memory runs out and it returns NULL. The inputs come from `feed`
// if it is not NULL. The sound fades out by the frame `end`.
struct engine *engine_new(struct deck *deck, struct feed *feed, int64_t end);

// Only once the audio thread has stopped. NULL is allowed.
void engine_free(struct engine *engine);

// Takes over a deck to play next. The deck before it may be freed from now on; this one stays
// until another is offered.
void engine_offer(struct engine *engine, struct deck *deck);

// Frees the deck that has faded out, if any. Until then the engine takes up no other.
void engine_collect(struct engine *engine);

// Each of the MIDI_QUEUES takes `struct midi_message` from one thread.
struct ring *engine_midi_queue(struct engine *engine, int index);

// Fades out now.
void engine_end(struct engine *engine);

int64_t engine_position(struct engine *engine);
struct engine_status engine_status(struct engine *engine);

void engine_process(struct engine *engine, const struct period *period);

#endif
