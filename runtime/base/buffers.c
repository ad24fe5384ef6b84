// Blocks of sound: see buffers.h.
#include "runtime/base/buffers.h"

#include <stdlib.h>
#include <string.h>

struct buffers buffers_new(int channels)
{
    // One allocation: the pointers, then the samples. The spare entry keeps its size above zero.
    size_t entries = (size_t)channels + 1;
    double **channel = calloc(entries, sizeof(double *) + BLOCK_FRAMES * sizeof(double));
    for (int c = 0; channel && c < channels; c++)
        channel[c] = (double *)(channel + entries) + (size_t)c * BLOCK_FRAMES;
    return (struct buffers){channels, channel};
}

void buffers_free(struct buffers buffers)
{
    free(buffers.channel);
}

void buffers_clear(struct buffers buffers, int frames)
{
    for (int c = 0; c < buffers.channels; c++)
        memset(buffers.channel[c], 0, (size_t)frames * sizeof(double));
}

void buffers_sum(struct buffers to, struct buffers from, int frames)
{
    if (from.channels == 0 || to.channels == 0) {
        buffers_clear(to, frames);
        return;
    }
    for (int c = 0; c < to.channels; c++)
        memcpy(to.channel[c], from.channel[c % from.channels], (size_t)frames * sizeof(double));
    for (int c = to.channels; c < from.channels; c++)
        for (int i = 0; i < frames; i++)
            to.channel[c % to.channels][i] += from.channel[c][i];
}

void buffers_adapt(struct buffers to, struct buffers from, int frames)
{
    buffers_sum(to, from, frames);
    for (int c = 0; c < to.channels; c++) {
        int count = (from.channels - c + to.channels - 1) / to.channels;
        for (int i = 0; count > 1 && i < frames; i++)
            to.channel[c][i] /= count;
    }
}
