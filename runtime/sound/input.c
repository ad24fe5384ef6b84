// What a program's inputs are fed with: see input.h.
#include "runtime/sound/input.h"

#include <stdlib.h>
#include <string.h>

static bool open_file(struct input *input, const char *path, int rate, struct problem *problem)
{
    input->file = reader_open(path, problem);
    if (!input->file)
        return false;
    input->rate = rate ? rate : input->file->rate;
    input->block = buffers_new(input->file->channels);
    if (!input->block.channel)
        return problem_no_memory(problem);
    if (input->rate == input->file->rate)
        return true;
    input->resampler = resampler_new(input->file, input->rate, problem);
    return input->resampler != NULL;
}

struct input *input_open(const char *name, int rate, struct problem *problem)
{
    struct input *input = calloc(1, sizeof *input);
    if (!input) {
        problem_no_memory(problem);
        return NULL;
    }
    input->rate = rate ? rate : DEFAULT_RATE;
    input->kind = strcmp(name, "impulse") == 0 ? INPUT_IMPULSE
                  : strcmp(name, "noise") == 0 ? INPUT_NOISE
                                               : INPUT_FILE;
    if (input->kind != INPUT_FILE || open_file(input, name, rate, problem))
        return input;
    input_close(input);
    return NULL;
}

// The top 24 bits of a linear congruential generator: exact in either precision.
static double next_noise(struct input *input)
{
    input->seed = input->seed * 6364136223846793005U + 1442695040888963407U;
    return (double)(input->seed >> 40) / (1 << 24) - 0.5;
}

static int read_file(struct input *input, struct buffers to, int frames)
{
    buffers_clear(input->block, frames);
    int got = input->resampler ? resampler_read(input->resampler, input->block, frames)
                               : reader_read(input->file, input->block, frames);
    buffers_adapt(to, input->block, frames);
    return got;
}

int input_read(struct input *input, struct buffers to, int frames)
{
    int got = frames;
    switch (input->kind) {
    case INPUT_FILE: got = read_file(input, to, frames); break;
    case INPUT_IMPULSE:
        buffers_clear(to, frames);
        for (int c = 0; input->position == 0 && frames > 0 && c < to.channels; c++)
            to.channel[c][0] = 1;
        break;
    case INPUT_NOISE:
        for (int i = 0; i < frames; i++)
            for (int c = 0; c < to.channels; c++)
                to.channel[c][i] = next_noise(input);
        break;
    }
    input->position += frames;
    return got;
}

int64_t input_frames(const struct input *input)
{
    if (!input->file || input->file->frames < 0)
        return -1;
    double frames = (double)input->file->frames * input->rate / input->file->rate;
    return frames < 0x1p62 ? (int64_t)(frames + 0.5) : -1;
}

void input_close(struct input *input)
{
    if (!input)
        return;
    resampler_free(input->resampler);
    reader_close(input->file);
    buffers_free(input->block);
    free(input);
}
