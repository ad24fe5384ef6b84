// Keeps the live output within full scale. Sound that is already within it passes unchanged.
#ifndef URFAUST_RUNTIME_LIVE_LIMITER_H
#define URFAUST_RUNTIME_LIVE_LIMITER_H

#include "runtime/base/buffers.h"

struct limiter {
    double envelope; // At least 1: what the samples are divided by.
    double release;
};

struct limiter limiter_new(int rate);

// Real time. Returns the peak before limiting.
double limiter_apply(struct limiter *limiter, struct buffers sound, int frames);

#endif
