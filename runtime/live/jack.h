// Playing as a JACK client. PortAudio could do this, but it cannot add a port without dropping the
// others, and connects inputs to whatever a client offers, monitors included. For the main thread.
#ifndef URFAUST_RUNTIME_LIVE_JACK_H
#define URFAUST_RUNTIME_LIVE_JACK_H

#include "runtime/live/engine.h"

// The client that holds the sound card.
#define JACK_HARDWARE "system"

struct jack;

// The server's thread will call engine_process(), once a period. The sound goes to the client
// `device`, whose name must outlive ours.
struct jack *jack_new(const char *device, struct engine *engine, struct problem *problem);
void jack_end(struct jack *jack); // NULL is allowed.

// Adds and connects ports until there are as many as wanted, or as the device has. Those that exist
// keep their names and connections. `channels` comes back with how many were connected.
bool jack_provide(struct jack *jack, struct device_channels *channels, struct problem *problem);

bool jack_is_running(struct jack *jack);

#endif
