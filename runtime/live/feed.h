// An input that a thread of its own opens and reads ahead. The audio thread so never touches a
// file, and a pipe that stalls holds up nothing else.
#ifndef URFAUST_RUNTIME_LIVE_FEED_H
#define URFAUST_RUNTIME_LIVE_FEED_H

#include "runtime/sound/input.h"

enum feed_state { FEED_OPENING, FEED_OPEN, FEED_FAILED };

struct feed;

// As input_open(); `channels` is for an input that is no file. Waits until the sound is ready, but
// only briefly for a pipe. NULL if memory ran out.
struct feed *feed_new(const char *name, int rate, int channels);

// Returns the input, if there is one, for the caller to close. A thread that a pipe still holds up
// is left, with the input, for the end of the process. NULL is allowed.
struct input *feed_end(struct feed *feed);

enum feed_state feed_state(struct feed *feed);

// Once it is open: the input, of which only the rates and the channel count hold still.
const struct input *feed_input(const struct feed *feed);

// Once it has failed.
const struct problem *feed_problem(const struct feed *feed);

// Real time. The result lasts until the next call. Frames that are not there yet are silent.
struct buffers feed_read(struct feed *feed, int frames);

#endif
