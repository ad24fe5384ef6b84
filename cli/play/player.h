// The main thread's side of playing live: the devices, the engine, and the upkeep that the audio
// thread may not do, such as compiling edits.
#ifndef URFAUST_CLI_PLAY_PLAYER_H
#define URFAUST_CLI_PLAY_PLAYER_H

#include "cli/perform/interrupt.h"
#include "cli/perform/request.h"
#include "cli/play/notices.h"
#include "cli/play/watch.h"
#include "runtime/live/audio.h"
#include "runtime/live/midi_ports.h"

// The engine's MIDI queue that the panel's keys write to.
enum { KEYBOARD_QUEUE = 0 };

struct play_request {
    struct request common;
    const char *device, *midi_port;
    long long block;
    double seconds; // Negative for no end.
    bool watch;
};

struct player {
    const struct play_request *request;
    struct notices notices;
    struct problem problem;
    struct interrupt_handlers handlers; // From before the sound started.

    struct audio *audio;
    struct audio_device device;
    struct device_channels wanted; // The most that any version of the program has needed.
    int rate;
    struct midi_ports *midi_ports;
    struct feed *feed;
    enum feed_state feed_state; // As last seen.
    struct midi_file midi;

    struct engine *engine;
    struct deck *deck;    // The newest that the engine was given.
    struct deck *waiting; // An edit that may not play before its native code is built.
    unsigned version;     // Counts the changes of `deck`.
    enum urfaust_native_state tier;
    struct watch watch;
    double next_look, reset_time, next_reset_notice;
};

// Starts the sound; from then on signals are put off (see interrupt.h). Returns false after
// printing the reason. Close the player either way.
bool player_open(struct player *player, const struct play_request *request);

// Call it every few hundredths of a second. Returns false, and sets `problem`, if the device or
// the input has failed.
bool player_tend(struct player *player);

void player_close(struct player *player);

#endif
