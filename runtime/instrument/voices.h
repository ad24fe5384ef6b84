// Polyphony: copies of one program, each playing a note through its `freq`, `gain` and `gate`.
//
// Beside the voices that notes take there is the manual voice, whose `freq`, `gain` and `gate` are
// ordinary controls for the user to move. All but `new` and `free` is real time.
#ifndef URFAUST_RUNTIME_INSTRUMENT_VOICES_H
#define URFAUST_RUNTIME_INSTRUMENT_VOICES_H

#include "runtime/base/buffers.h"
#include "runtime/urfaust.h"

// What a note does with a control.
enum role { ROLE_NONE, ROLE_GATE, ROLE_FREQUENCY, ROLE_KEY, ROLE_GAIN, ROLE_VELOCITY };

enum role voices_role(const urfaust_control *control);

struct voices;

// Unless `always_on`, the manual voice sleeps like the others until its gate opens.
struct voices *voices_new(const urfaust_program *program, int rate, int count, bool always_on);
void voices_free(struct voices *voices); // NULL is allowed.

void voices_set(struct voices *voices, int control, double value);
double voices_get(const struct voices *voices, int control); // A meter shows the newest voice.

void voices_note_on(struct voices *voices, int channel, int key, int velocity);
void voices_note_off(struct voices *voices, int channel, int key);
void voices_all_off(struct voices *voices, int channel);
void voices_pedal(struct voices *voices, int channel, bool down);
void voices_bend(struct voices *voices, int channel, double semitones);

// Takes over the pedals and bends of `old`, and starts the notes that are down there.
void voices_follow(struct voices *voices, const struct voices *old);

// How many of the notes' voices are being computed.
int voices_sounding(const struct voices *voices);

// Writes the sum of the voices, which all get the same input.
void voices_compute(struct voices *voices, struct buffers inputs, struct buffers outputs,
                    int frames);

#endif
