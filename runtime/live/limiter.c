// The live limiter: see limiter.h. It attacks at once, so it adds no latency, and all channels
// share one gain.
#include "runtime/live/limiter.h"

#include <math.h>

#define RELEASE_SECONDS 0.1

// A runaway program leaves the envelope far above this, and would take a minute to come down.
#define HUGE_ENVELOPE 1000.0

struct limiter limiter_new(int rate)
{
    return (struct limiter){.envelope = 1, .release = exp(-1 / (RELEASE_SECONDS * rate))};
}

double limiter_apply(struct limiter *limiter, struct buffers sound, int frames)
{
    double block_peak = 0;
    for (int i = 0; i < frames; i++) {
        double peak = 0;
        for (int c = 0; c < sound.channels; c++)
            peak = fmax(peak, fabs(sound.channel[c][i]));
        block_peak = fmax(block_peak, peak);
        limiter->envelope = fmax(fmax(1, peak), limiter->envelope * limiter->release);
        for (int c = 0; limiter->envelope > 1 && c < sound.channels; c++)
            sound.channel[c][i] /= limiter->envelope;
    }
    limiter->envelope = fmin(limiter->envelope, HUGE_ENVELOPE * fmax(1, block_peak));
    return block_peak;
}
