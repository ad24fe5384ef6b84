// A sound file at another sample rate, with its pitch kept. libsamplerate does the work.
#ifndef URFAUST_RUNTIME_SOUND_RESAMPLER_H
#define URFAUST_RUNTIME_SOUND_RESAMPLER_H

#include "runtime/sound/reader.h"

struct resampler;

// `reader` must outlive the resampler.
struct resampler *resampler_new(struct reader *reader, int rate, struct problem *problem);

// As reader_read().
int resampler_read(struct resampler *resampler, struct buffers to, int frames);

void resampler_free(struct resampler *resampler); // NULL is allowed.

#endif
