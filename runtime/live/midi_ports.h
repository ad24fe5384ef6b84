// Live MIDI input, through RtMidi. For the main thread.
#ifndef URFAUST_RUNTIME_LIVE_MIDI_PORTS_H
#define URFAUST_RUNTIME_LIVE_MIDI_PORTS_H

#include "runtime/live/engine.h"

struct midi_ports;

// Uses ALSA's sequencer where there is one, and JACK's MIDI if `with_jack`.
struct midi_ports *midi_ports_open(bool with_jack, struct problem *problem);

// Once this returns, nothing more is written to the engine. NULL is allowed.
void midi_ports_close(struct midi_ports *ports);

// Calls `visit` for each port that sends MIDI.
void midi_ports_list(struct midi_ports *ports,
                     void (*visit)(void *context, const char *system, const char *name),
                     void *context);

// Offers a port that others can connect to, and connects to each port whose name contains `wanted`;
// with NULL, to the hardware's. Messages go to the engine's queues from `first_queue` on. Returns
// the number of connections made.
int midi_ports_listen(struct midi_ports *ports, const char *wanted, struct engine *engine,
                      int first_queue);

#endif
