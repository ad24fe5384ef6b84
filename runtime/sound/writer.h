// Writing a sound file, a block at a time. The same samples always give the same bytes.
#ifndef URFAUST_RUNTIME_SOUND_WRITER_H
#define URFAUST_RUNTIME_SOUND_WRITER_H

#include <stdint.h>

#include "runtime/base/buffers.h"
#include "runtime/base/problem.h"

struct writer_plan {
    const char *name; // Its ending chooses the format.
    int bits;         // 16 or 24 for integers, 32 or 64 for floats, 0 for the format's usual.
    int channels, rate;
    int64_t frames; // Expected, or -1: a WAV file that may pass 4 GB needs another header.
};

struct writer;

// Whether the ending of `name` is a known format, and `bits` suits it.
bool writer_accepts(const char *name, int bits, struct problem *problem);

// `descriptor` is an empty file, which stays the caller's. The name must outlive the writer.
struct writer *writer_open(int descriptor, const struct writer_plan *plan, struct problem *problem);

// Whether the format holds samples beyond -1..1 and those that are not finite.
bool writer_keeps_all(const struct writer *writer);

bool writer_write(struct writer *writer, struct buffers from, int frames, struct problem *problem);

// Finishes the file and frees the writer.
bool writer_close(struct writer *writer, struct problem *problem);

#endif
