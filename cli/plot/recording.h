// Running a program to get the samples that a plot is made from.
#ifndef URFAUST_CLI_PLOT_RECORDING_H
#define URFAUST_CLI_PLOT_RECORDING_H

#include "cli/perform/performance.h"

struct recording {
    double *samples; // One channel after another.
    size_t frames;
    int channels;
};

// Both return false after printing the reason. Free `samples` either way.

// What `urfaust render` would give, up to `frames`.
bool recording_take(struct recording *recording, struct performance *performance, size_t frames);

// What an impulse at every input adds to the outputs, once the controls have settled.
bool recording_take_response(struct recording *recording, struct performance *performance,
                             size_t frames);

#endif
