// A program run offline, block by block, with its input, its settings and its MIDI file.
#ifndef URFAUST_CLI_PERFORM_PERFORMANCE_H
#define URFAUST_CLI_PERFORM_PERFORMANCE_H

#include "cli/perform/request.h"

// Must stay at one address while it is open.
struct performance {
    const struct request *request;
    struct patch patch;
    struct instrument *instrument;
    struct input *input; // NULL for silence. May be set after opening, and is closed with the rest.
    struct midi_file midi;
    struct change *changes;
    struct score score;
    int rate;
    int64_t position;     // The frames computed so far.
    bool ends_with_input; // If set, nothing is computed past the end of an input file.
    struct buffers inputs, outputs;
};

// Without a rate in the request it takes that of the input file, or DEFAULT_RATE. Returns false
// after printing the reason. Close the performance either way.
bool performance_open(struct performance *performance, const struct request *request);

// Computes up to `most` frames, and no more than BLOCK_FRAMES, into `outputs`. Returns how many,
// which is 0 only when it ends with the input.
int performance_next(struct performance *performance, int64_t most);

void performance_close(struct performance *performance);

#endif
