// A sound file at another sample rate: see resampler.h.
#include "runtime/sound/resampler.h"

#include <samplerate.h>
#include <stdlib.h>

#define FUNCTIONS(X)                                                                               \
    X(src_callback_new) X(src_callback_read) X(src_delete) X(src_is_valid_ratio) X(src_strerror)

struct resampler {
    struct {
        FUNCTIONS(SHARED_FIELD)
    } library;
    SRC_STATE *state;
    double ratio;
    struct reader *reader;
    struct buffers block;
    float *before, *after; // Interleaved.
};

static long supply(void *context, float **samples)
{
    struct resampler *resampler = context;
    struct buffers block = resampler->block;
    int frames = reader_read(resampler->reader, block, BLOCK_FRAMES);
    for (int c = 0; c < block.channels; c++)
        for (int i = 0; i < frames; i++)
            resampler->before[i * block.channels + c] = (float)block.channel[c][i];
    *samples = resampler->before;
    return frames;
}

static bool prepare(struct resampler *resampler, int rate, struct problem *problem)
{
    const struct reader *reader = resampler->reader;
    resampler->ratio = (double)rate / reader->rate;
    resampler->block = buffers_new(reader->channels);
    resampler->before = calloc((size_t)reader->channels * BLOCK_FRAMES, sizeof(float));
    resampler->after = calloc((size_t)reader->channels * BLOCK_FRAMES, sizeof(float));
    if (!resampler->block.channel || !resampler->before || !resampler->after)
        return problem_no_memory(problem);
    if (!shared_library_open("libsamplerate.so.0", FUNCTIONS(SHARED_NAME), &resampler->library,
                             problem))
        return false;
    if (!resampler->library.src_is_valid_ratio(resampler->ratio))
        return problem_set(problem, "cannot resample from %d Hz to %d Hz: they are too far apart",
                           reader->rate, rate);
    int error = 0;
    resampler->state = resampler->library.src_callback_new(supply, SRC_SINC_MEDIUM_QUALITY,
                                                           reader->channels, &error, resampler);
    return resampler->state ||
           problem_set(problem, "cannot resample: %s", resampler->library.src_strerror(error));
}

struct resampler *resampler_new(struct reader *reader, int rate, struct problem *problem)
{
    struct resampler *resampler = calloc(1, sizeof *resampler);
    if (!resampler) {
        problem_no_memory(problem);
        return NULL;
    }
    resampler->reader = reader;
    if (prepare(resampler, rate, problem))
        return resampler;
    resampler_free(resampler);
    return NULL;
}

int resampler_read(struct resampler *resampler, struct buffers to, int frames)
{
    int got = (int)resampler->library.src_callback_read(resampler->state, resampler->ratio, frames,
                                                        resampler->after);
    for (int c = 0; c < to.channels; c++)
        for (int i = 0; i < got; i++)
            to.channel[c][i] = resampler->after[i * to.channels + c];
    return got;
}

void resampler_free(struct resampler *resampler)
{
    if (!resampler)
        return;
    if (resampler->state)
        resampler->library.src_delete(resampler->state);
    buffers_free(resampler->block);
    free(resampler->before);
    free(resampler->after);
    free(resampler);
}
