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

// `descriptor` stays the caller's. If it is a pipe or appends, it gets the whole file on closing.
// The name must outlive the writer.
struct writer *writer_open(int descriptor, const struct writer_plan *plan, struct problem *problem);

// Whether the format holds samples beyond -1..1 and those that are not finite.
bool writer_keeps_all(const struct writer *writer);

bool writer_write(struct writer *writer, struct buffers from, int frames, struct problem *problem);

// Both free the writer; the first finishes the file.
bool writer_close(struct writer *writer, struct problem *problem);
void writer_abandon(struct writer *writer);

#endif
