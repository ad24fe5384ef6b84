// An input read ahead: see feed.h. The ring's records are frames.
#include "runtime/live/feed.h"

#include <stdlib.h>

#include "runtime/live/ring.h"

// Longer than a compilation may hold up the main thread.
enum { AHEAD_SECONDS = 3 };

struct side {
    struct buffers block;
    double *frame;
};

struct feed {
    struct input *input;
    struct ring *ring;
    struct side writer, reader;
};

static bool make_side(struct side *side, int channels)
{
    *side = (struct side){buffers_new(channels), calloc((size_t)channels, sizeof(double))};
    return side->block.channel && side->frame;
}

static void free_side(struct side side)
{
    buffers_free(side.block);
    free(side.frame);
}

struct feed *feed_new(struct input *input, int channels)
{
    struct feed *feed = calloc(1, sizeof *feed);
    if (!feed)
        return NULL;
    feed->input = input;
    feed->ring = ring_new((size_t)channels * sizeof(double), (size_t)input->rate * AHEAD_SECONDS);
    if (!feed->ring || !make_side(&feed->writer, channels) || !make_side(&feed->reader, channels)) {
        feed_free(feed);
        return NULL;
    }
    feed_fill(feed);
    return feed;
}

void feed_free(struct feed *feed)
{
    if (!feed)
        return;
    ring_free(feed->ring);
    free_side(feed->writer);
    free_side(feed->reader);
    free(feed);
}

void feed_fill(struct feed *feed)
{
    struct side *side = &feed->writer;
    for (size_t blocks = ring_room(feed->ring) / BLOCK_FRAMES; blocks > 0; blocks--) {
        input_read(feed->input, side->block, BLOCK_FRAMES);
        for (int i = 0; i < BLOCK_FRAMES; i++) {
            for (int c = 0; c < side->block.channels; c++)
                side->frame[c] = side->block.channel[c][i];
            ring_push(feed->ring, side->frame);
        }
    }
}

struct buffers feed_read(struct feed *feed, int frames)
{
    struct side *side = &feed->reader;
    for (int i = 0; i < frames; i++) {
        bool there = ring_pop(feed->ring, side->frame);
        for (int c = 0; c < side->block.channels; c++)
            side->block.channel[c][i] = there ? side->frame[c] : 0;
    }
    return side->block;
}
