// Time in seconds, on a clock that never jumps.
#ifndef URFAUST_RUNTIME_BASE_CLOCK_H
#define URFAUST_RUNTIME_BASE_CLOCK_H

#include <time.h>

static inline double clock_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

// For under a second. A signal ends it early.
static inline void clock_pause(double seconds)
{
    nanosleep(&(struct timespec){.tv_nsec = (long)(seconds * 1e9)}, NULL);
}

#endif
