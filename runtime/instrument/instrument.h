// A patch made ready to sound: its voices, then its effect, played by controls and by MIDI.
// All but `new` and `free` is real time, for one thread at a time.
#ifndef URFAUST_RUNTIME_INSTRUMENT_INSTRUMENT_H
#define URFAUST_RUNTIME_INSTRUMENT_INSTRUMENT_H

#include "runtime/base/buffers.h"
#include "runtime/instrument/patch.h"
#include "runtime/midi/message.h"

struct instrument;

// The patch must outlive the instrument. NULL if memory ran out.
struct instrument *instrument_new(const struct patch *patch, int rate);
void instrument_free(struct instrument *instrument); // NULL is allowed.

// Controls have the patch's numbers.
void instrument_set(struct instrument *instrument, int control, double value);
double instrument_get(const struct instrument *instrument, int control);

void instrument_midi(struct instrument *instrument, struct midi_message message);

// Whether any MIDI message could change the sound.
bool instrument_hears_midi(const struct instrument *instrument);

// Goes on with the notes that are down in `old`.
void instrument_follow(struct instrument *instrument, const struct instrument *old);

int instrument_sounding_voices(const struct instrument *instrument);

// How many notes have given NaN or infinity, which the sound leaves out.
unsigned long long instrument_blown_notes(const struct instrument *instrument);

// The buffers have the patch's channel counts. Denormals are flushed while it computes.
void instrument_compute(struct instrument *instrument, struct buffers inputs,
                        struct buffers outputs, int frames);

#endif
