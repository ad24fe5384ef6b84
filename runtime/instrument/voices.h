// Polyphony: one instance of the patch's class with voices, whose keys follow the rules of
// compiler/emit/prelude/plain_voices.h. Nothing here knows MIDI; a channel is a group of notes that
// bend together.
//
// Beside the voices that notes take there is the manual voice, whose `freq`, `gain` and `gate` are
// ordinary controls for the user to move. All but `new` and `free` is real time.
#ifndef URFAUST_RUNTIME_INSTRUMENT_VOICES_H
#define URFAUST_RUNTIME_INSTRUMENT_VOICES_H

#include "runtime/base/buffers.h"
#include "runtime/instrument/patch.h"

struct voices;

// Unless the patch is `always_on`, the manual voice sleeps like the others until its gate opens.
struct voices *voices_new(const struct patch *patch, int rate);
void voices_free(struct voices *voices); // NULL is allowed.

void voices_set(struct voices *voices, int control, double value);
double voices_get(const struct voices *voices, int control); // A meter shows the newest voice.

// As the functions of plain_voices.h with these names.
void voices_key_on(struct voices *voices, int channel, int key, int velocity);
void voices_key_off(struct voices *voices, int channel, int key);
void voices_key_linger(struct voices *voices, int channel, int key);
void voices_key_move(struct voices *voices, int channel, int key, int new_channel, int new_key);
void voices_silence(struct voices *voices, int channel);

void voices_bend(struct voices *voices, int channel, double semitones);

// How many of the notes' voices are being computed; and whether none is, nor the manual one.
int voices_sounding(const struct voices *voices);
bool voices_are_asleep(const struct voices *voices);

// How many notes have given NaN or infinity, which the sum leaves out.
unsigned long long voices_blown(const struct voices *voices);

// Writes the sum of the voices, which all get the same input.
void voices_compute(struct voices *voices, struct buffers inputs, struct buffers outputs,
                    int frames);

#endif
