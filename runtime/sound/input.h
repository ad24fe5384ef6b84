// What a program's inputs are fed with: a sound file, an impulse or noise.
#ifndef URFAUST_RUNTIME_SOUND_INPUT_H
#define URFAUST_RUNTIME_SOUND_INPUT_H

#include "runtime/sound/resampler.h"

enum { DEFAULT_RATE = 48000 };

enum input_kind { INPUT_FILE, INPUT_IMPULSE, INPUT_NOISE };

struct input {
    enum input_kind kind;
    int rate;
    int64_t position;
    uint64_t seed;
    struct reader *file; // NULL unless it is a file.
    struct resampler *resampler;
    struct buffers block; // With the file's channels.
};

// `name` is "impulse", "noise" or a path. A `rate` of 0 takes the file's own, or DEFAULT_RATE.
struct input *input_open(const char *name, int rate, struct problem *problem);

// Fills up to BLOCK_FRAMES frames of any number of channels. Returns how many came before the end
// of the file; the rest are silent. Noise lies in -0.5..0.5 and is the same on every run.
int input_read(struct input *input, struct buffers to, int frames);

// The file's length at the input's rate, as far as its header tells; otherwise -1.
int64_t input_frames(const struct input *input);

void input_close(struct input *input); // NULL is allowed.

#endif
