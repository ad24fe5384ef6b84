// A response is the difference of two runs, one with the impulse and one without, so that what a
// program puts out by itself (an offset, a hum, noise) does not count. Both first run on silence,
// because smoothed controls start from zero.
#include "cli/plot/recording.h"

#include <stdlib.h>

#include "cli/terminal.h"

enum { MOST_SAMPLES = 1 << 26, SETTLING_SECONDS = 1 };

static bool make_room(struct recording *recording, const struct performance *performance,
                      size_t frames)
{
    *recording = (struct recording){NULL, frames, performance->outputs.channels};
    if (frames > MOST_SAMPLES / (size_t)recording->channels) {
        terminal_error("%zu frames of %d output%s are over the limit of %d samples for a plot: "
                       "ask for fewer with --seconds or --frames",
                       frames, recording->channels, recording->channels == 1 ? "" : "s",
                       MOST_SAMPLES);
        return false;
    }
    recording->samples = memory_checked(calloc(frames * recording->channels, sizeof(double)));
    return true;
}

// Adds the outputs, times `sign`, to the recording.
static void add_run(struct recording *recording, struct performance *performance, size_t start,
                    size_t end, double sign)
{
    for (size_t done = start, frames; done < end; done += frames) {
        frames = (size_t)performance_next(performance, (int64_t)(end - done));
        for (int channel = 0; channel < recording->channels; channel++)
            for (size_t i = 0; i < frames; i++)
                recording->samples[channel * recording->frames + done + i] +=
                    sign * performance->outputs.channel[channel][i];
    }
}

bool recording_take(struct recording *recording, struct performance *performance, size_t frames)
{
    if (!make_room(recording, performance, frames))
        return false;
    add_run(recording, performance, 0, frames, 1);
    return true;
}

// Starts afresh, and runs on silence with the settings of time 0. The clock then starts again.
static void settle(struct performance *performance, struct score score)
{
    instrument_free(performance->instrument);
    performance->instrument =
        memory_checked(instrument_new(&performance->patch, performance->rate));
    performance->score = score;
    performance->position = 0;
    score_play(&performance->score, performance->instrument, 0, 1);
    for (int done = 0; done < SETTLING_SECONDS * performance->rate; done += BLOCK_FRAMES)
        instrument_compute(performance->instrument, performance->inputs, performance->outputs,
                           BLOCK_FRAMES);
}

static void set_first_frame(struct buffers inputs, double value)
{
    for (int channel = 0; channel < inputs.channels; channel++)
        inputs.channel[channel][0] = value;
}

bool recording_take_response(struct recording *recording, struct performance *performance,
                             size_t frames)
{
    if (!make_room(recording, performance, frames))
        return false;
    struct score score = performance->score;
    for (int impulse = 0; impulse <= 1; impulse++) {
        settle(performance, score);
        set_first_frame(performance->inputs, impulse);
        add_run(recording, performance, 0, 1, impulse ? 1 : -1);
        set_first_frame(performance->inputs, 0);
        add_run(recording, performance, 1, frames, impulse ? 1 : -1);
    }
    return true;
}
