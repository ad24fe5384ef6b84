// Reading a standard MIDI file into timed messages.
#ifndef URFAUST_RUNTIME_MIDI_FILE_H
#define URFAUST_RUNTIME_MIDI_FILE_H

#include <stddef.h>

#include "runtime/base/problem.h"
#include "runtime/midi/message.h"

struct timed_message {
    double seconds;
    struct midi_message message;
};

struct midi_file {
    struct timed_message *messages; // In order of time, all tracks merged.
    size_t count;
    double seconds; // To the end of the longest track.
};

// `name` is for messages. `with_clock` adds what a sequencer would send as it plays the file: a
// start, the clock and a stop, unless the file holds any of these. After a failure there is nothing
// to free.
bool midi_file_parse(struct midi_file *file, const uint8_t *bytes, size_t length, const char *name,
                     bool with_clock, struct problem *problem);
bool midi_file_read(struct midi_file *file, const char *path, bool with_clock,
                    struct problem *problem);

void midi_file_free(struct midi_file *file);

#endif
