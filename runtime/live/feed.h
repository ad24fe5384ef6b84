// An input read ahead by the main thread, so that the audio thread never touches a file.
#ifndef URFAUST_RUNTIME_LIVE_FEED_H
#define URFAUST_RUNTIME_LIVE_FEED_H

#include "runtime/sound/input.h"

struct feed;

// The input must outlive the feed, which starts full. NULL if memory ran out.
struct feed *feed_new(struct input *input, int channels);
void feed_free(struct feed *feed); // NULL is allowed.

// Main thread: at least every few seconds.
void feed_fill(struct feed *feed);

// Real time. The result lasts until the next call. Frames that are not there yet are silent.
struct buffers feed_read(struct feed *feed, int frames);

#endif
