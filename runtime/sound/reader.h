// Reading a sound file, in any format that libsndfile knows, a block at a time.
#ifndef URFAUST_RUNTIME_SOUND_READER_H
#define URFAUST_RUNTIME_SOUND_READER_H

#include <stdint.h>

#include "runtime/base/buffers.h"
#include "runtime/sound/sndfile.h"
#include "runtime/sound/stream.h"

struct reader {
    int channels, rate;
    int64_t frames;   // As the header has it; -1 if it does not say, or came through a pipe.
    int64_t position; // The frames read so far.
    bool cut_off;     // The file is damaged or shorter than it says. Final once it has been read.

    struct sndfile library;
    SNDFILE *file;
    int format;
    bool is_stream;
    struct stream source; // Its descriptor is -1 once libsndfile has taken it over.
    double *interleaved;
};

// "-" is standard input. A file with no frames is refused.
struct reader *reader_open(const char *path, struct problem *problem);

// The same, but `frames` is known: a file whose header does not say is read through once.
struct reader *reader_open_measured(const char *path, struct problem *problem);

// Reads up to BLOCK_FRAMES frames into buffers of the file's channel count. Returns how many;
// fewer than asked for means the end.
int reader_read(struct reader *reader, struct buffers to, int frames);

void reader_close(struct reader *reader); // NULL is allowed.

#endif
