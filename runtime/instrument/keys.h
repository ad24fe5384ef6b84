// The keys that are down, and what the pedal and playing in mono make of them. All is real time.
#ifndef URFAUST_RUNTIME_INSTRUMENT_KEYS_H
#define URFAUST_RUNTIME_INSTRUMENT_KEYS_H

#include "runtime/instrument/voices.h"
#include "runtime/midi/message.h"

struct key_press {
    int channel, key, velocity;
    bool is_pedalled; // The key is up, and only the pedal holds the note.
};

// Start from zeros, `voices` and `mono`.
struct keys {
    struct voices *voices;
    bool mono; // Only the last press sounds, and it alone can be pedalled.
    bool pedal[MIDI_CHANNELS];
    struct key_press presses[MOST_VOICES]; // The oldest first.
    int count;
};

void keys_press(struct keys *keys, int channel, int key, int velocity);
void keys_lift(struct keys *keys, int channel, int key);
void keys_lift_all(struct keys *keys, int channel);
void keys_pedal(struct keys *keys, int channel, bool down);

// Takes over the pedals of `old`, and starts the notes that are down there.
void keys_follow(struct keys *keys, const struct keys *old);

#endif
