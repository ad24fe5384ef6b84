// A line of progress on standard error, which appears only when the work turns out to be long.
#ifndef URFAUST_CLI_RENDER_PROGRESS_H
#define URFAUST_CLI_RENDER_PROGRESS_H

#include <stdbool.h>

struct progress {
    bool wanted, shown;
    double started, next;
};

// `wanted` only on a terminal.
struct progress progress_start(bool wanted);

// Both are seconds of sound; the total is negative if it is unknown.
void progress_update(struct progress *progress, double done, double total);

// Wipes the line.
void progress_end(struct progress *progress);

#endif
