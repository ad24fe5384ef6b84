// An input read ahead: see feed.h. The ring's records are frames.
#include "runtime/live/feed.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "runtime/base/clock.h"
#include "runtime/live/ring.h"

#define PIPE_PATIENCE_SECONDS 0.3
#define FILE_PATIENCE_SECONDS 10.0
#define REFILL_SECONDS 0.01

enum { AHEAD_SECONDS = 1 };

struct side {
    struct buffers block;
    double *frame;
};

struct feed {
    const char *name;
    int rate, channels;
    double patience;
    pthread_t thread;
    atomic_bool has_been_full, stopping, stopped;

    // The thread sets up the rest, and then the state.
    _Atomic enum feed_state state;
    struct problem problem;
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

static bool open_input(struct feed *feed)
{
    feed->input = input_open(feed->name, feed->rate, &feed->problem);
    if (!feed->input)
        return false;
    int channels = feed->input->file ? feed->input->file->channels : feed->channels;
    feed->ring = ring_new((size_t)channels * sizeof(double),
                          (size_t)feed->rate * AHEAD_SECONDS + BLOCK_FRAMES);
    return (feed->ring && make_side(&feed->writer, channels) &&
            make_side(&feed->reader, channels)) ||
           problem_no_memory(&feed->problem);
}

static void read_block(struct feed *feed)
{
    struct side *side = &feed->writer;
    input_read(feed->input, side->block, BLOCK_FRAMES);
    for (int i = 0; i < BLOCK_FRAMES; i++) {
        for (int c = 0; c < side->block.channels; c++)
            side->frame[c] = side->block.channel[c][i];
        ring_push(feed->ring, side->frame);
    }
}

static void *run(void *context)
{
    struct feed *feed = context;
    bool is_open = open_input(feed);
    atomic_store(&feed->state, is_open ? FEED_OPEN : FEED_FAILED);
    while (is_open && !atomic_load(&feed->stopping)) {
        if (ring_room(feed->ring) >= BLOCK_FRAMES) {
            read_block(feed);
        } else {
            atomic_store(&feed->has_been_full, true);
            clock_pause(REFILL_SECONDS);
        }
    }
    atomic_store(&feed->stopped, true);
    return NULL;
}

// Signals go to the other threads, so that none breaks off a read.
static bool start_thread(struct feed *feed)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int error = pthread_create(&feed->thread, NULL, run, feed);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return error == 0;
}

static bool may_stall(const char *name)
{
    struct stat file;
    int failed = strcmp(name, "-") == 0 ? fstat(STDIN_FILENO, &file) : stat(name, &file);
    return !failed && !S_ISREG(file.st_mode);
}

static void await(struct feed *feed, atomic_bool *flag)
{
    double limit = clock_now() + feed->patience;
    while (!atomic_load(flag) && !atomic_load(&feed->stopped) && clock_now() < limit)
        clock_pause(0.001);
}

struct feed *feed_new(const char *name, int rate, int channels)
{
    struct feed *feed = calloc(1, sizeof *feed);
    if (!feed)
        return NULL;
    feed->name = name;
    feed->rate = rate;
    feed->channels = channels;
    feed->patience = may_stall(name) ? PIPE_PATIENCE_SECONDS : FILE_PATIENCE_SECONDS;
    if (!start_thread(feed)) {
        free(feed);
        return NULL;
    }
    await(feed, &feed->has_been_full);
    return feed;
}

struct input *feed_end(struct feed *feed)
{
    if (!feed)
        return NULL;
    atomic_store(&feed->stopping, true);
    await(feed, &feed->stopped);
    if (!atomic_load(&feed->stopped)) {
        pthread_detach(feed->thread);
        return NULL;
    }
    pthread_join(feed->thread, NULL);
    struct input *input = feed->input;
    ring_free(feed->ring);
    free_side(feed->writer);
    free_side(feed->reader);
    free(feed);
    return input;
}

enum feed_state feed_state(struct feed *feed)
{
    return atomic_load(&feed->state);
}

const struct input *feed_input(const struct feed *feed)
{
    return feed->input;
}

const struct problem *feed_problem(const struct feed *feed)
{
    return &feed->problem;
}

struct buffers feed_read(struct feed *feed, int frames)
{
    if (feed_state(feed) != FEED_OPEN)
        return (struct buffers){0};
    struct side *side = &feed->reader;
    for (int i = 0; i < frames; i++) {
        bool there = ring_pop(feed->ring, side->frame);
        for (int c = 0; c < side->block.channels; c++)
            side->block.channel[c][i] = there ? side->frame[c] : 0;
    }
    return side->block;
}
