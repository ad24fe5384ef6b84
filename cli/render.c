// `urfaust render`: runs a program offline, into a sound file or as lines of samples.
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/perform/performance.h"
#include "cli/render/progress.h"
#include "cli/render/sink.h"
#include "cli/terminal.h"

enum {
    USUAL_SECONDS = 5,
    FRAMES_ON_A_TERMINAL = 20,
    LONGEST_TAIL_SECONDS = 10,
};

struct job {
    struct request request;
    const char *path; // NULL to print.
    long long frames, bits;
    double seconds; // Negative if not given, like `frames`.
};

// The render ends at `most`, or in silence after `least`, or with its input if it ends with that.
struct length {
    int64_t least, most;
    int64_t expected; // -1 if it is unknown.
};

static struct length exactly(int64_t frames)
{
    return (struct length){frames, frames, frames};
}

static struct length choose_length(const struct job *job, struct performance *performance)
{
    int rate = performance->rate;
    if (job->frames >= 0 || job->seconds >= 0)
        return exactly(job->frames >= 0 ? job->frames : score_frame(job->seconds, rate));
    if (job->request.midi) {
        double end = performance->midi.seconds;
        int64_t most = score_frame(end + LONGEST_TAIL_SECONDS, rate);
        return (struct length){score_frame(end + SILENT_SECONDS, rate), most, most};
    }
    if (performance->input && performance->input->file) {
        performance->ends_with_input = true;
        return (struct length){INT64_MAX, INT64_MAX, input_frames(performance->input)};
    }
    if (job->path || !isatty(STDOUT_FILENO))
        return exactly((int64_t)USUAL_SECONDS * rate);
    terminal_note("these are the first %d frames: --frames or --seconds gives more, and "
                  "-o OUT.wav a sound file",
                  FRAMES_ON_A_TERMINAL);
    return exactly(FRAMES_ON_A_TERMINAL);
}

static int count_notes(const struct midi_file *midi)
{
    int count = 0;
    for (size_t i = 0; i < midi->count; i++)
        count += midi->messages[i].message.kind == MIDI_NOTE_ON;
    return count;
}

// The tiers round differently, so one is chosen for the whole render, and never by the clock.
static bool choose_tier(const struct job *job, struct performance *performance,
                        struct length length)
{
    bool repays = patch_repays_native(&performance->patch, (double)length.expected,
                                      count_notes(&performance->midi));
    enum tier tier = request_tier(&job->request);
    if (tier == TIER_TCC || (tier == TIER_AUTO && !repays))
        return true;
    return request_await_native(&job->request, &performance->patch);
}

static bool has_ended(const struct sink *sink, struct length length)
{
    bool silent = sink->frames - sink->last_audible >= score_frame(SILENT_SECONDS, sink->rate);
    return sink->frames >= length.most || (sink->frames >= length.least && silent);
}

static bool stream(struct performance *performance, struct sink *sink, struct length length)
{
    struct progress progress =
        progress_start(isatty(STDERR_FILENO) && (sink->writer || !isatty(STDOUT_FILENO)));
    bool written = true;
    for (int frames = 1; written && frames > 0 && !has_ended(sink, length);) {
        frames = performance_next(performance, length.most - sink->frames);
        written = sink_write(sink, performance->outputs, frames);
        progress_update(&progress, (double)sink->frames / sink->rate,
                        (double)length.expected / sink->rate);
    }
    progress_end(&progress);
    return written;
}

static const urfaust_control *first_button(const struct patch *patch)
{
    for (int i = 0; i < patch_control_count(patch); i++)
        if (patch_control(patch, i)->kind == URFAUST_BUTTON)
            return patch_control(patch, i);
    return NULL;
}

static void explain_silence(const struct performance *performance)
{
    const struct request *request = performance->request;
    const urfaust_control *button = first_button(&performance->patch);
    if (performance->inputs.channels > 0 && !request->input)
        terminal_note("the output is silent, and so is the input: try --input impulse, noise or a "
                      "sound file");
    else if (button && request->settings.count == 0 && !request->midi)
        terminal_note("the output is silent: try pressing a button, as with --set '%s=1'",
                      button->label);
}

static bool render(const struct job *job, struct performance *performance)
{
    struct length length = choose_length(job, performance);
    struct writer_plan plan = {job->path, (int)job->bits, performance->outputs.channels,
                               performance->rate, length.expected};
    struct sink sink;
    if (!sink_open(&sink, &plan, job->request.options.double_precision))
        return false;
    if (!choose_tier(job, performance, length) || !stream(performance, &sink, length)) {
        sink_abandon(&sink);
        return false;
    }
    if (!sink_commit(&sink))
        return false;
    unsigned long long blown = instrument_blown_notes(performance->instrument);
    if (blown > 0)
        terminal_warning("%llu note%s gave NaN or infinite samples, which are left out", blown,
                         blown == 1 ? "" : "s");
    if (performance->score.change_count > 0 && sink.frames > 0)
        terminal_warning("a --set at %g s comes after the end, at %g s",
                         performance->score.changes->seconds, (double)sink.frames / sink.rate);
    if (sink.frames > 0 && sink.peak == 0 && sink.not_finite == 0)
        explain_silence(performance);
    return true;
}

static void check_usage(struct job *job, const struct usage *usage)
{
    struct problem problem;
    request_check(&job->request, usage);
    if (job->frames >= 0 && job->seconds >= 0)
        options_refuse(usage, "give either --seconds or --frames, not both");
    if (job->path && strcmp(job->path, "-") == 0)
        job->path = NULL;
    if (job->path && !writer_accepts(job->path, (int)job->bits, &problem))
        options_refuse(usage, "%s", problem.text);
    if (!job->path && job->bits)
        options_refuse(usage, "--bits is for a sound file: add -o OUT.wav");
}

int command_render(int argc, char **argv)
{
    struct job job = {.frames = -1, .seconds = -1};
    struct request *request = &job.request;
    long long voices = -1;
    bool scalar = false, mono = false;
    const struct option options[] = {
        {"-o --output", "FILE", "write a .wav, .flac, .ogg or .aiff file instead of printing",
         .text = &job.path},
        {"--seconds", "S", "the length (5, or that of the input or MIDI file)",
         .real = &job.seconds, .high = MOST_SECONDS},
        {"--frames", "N", "the length in frames", .integer = &job.frames, .high = 1e15},
        {"--rate", "HZ", "the sample rate (48000, or that of the input file)",
         .integer = &request->rate, .low = 1, .high = MOST_RATE},
        {"--input", "FILE|impulse|noise", "feed the inputs with this (silence)",
         .text = &request->input},
        SETTING_OPTION(&request->settings),
        {"--midi", "FILE", "play a standard MIDI file", .text = &request->midi},
        VOICES_OPTION(&voices),
        MONO_OPTION(&mono),
        {"--bits", "N", "16 or 24 for integer samples, 32 or 64 for floats (WAV: 32)",
         .integer = &job.bits, .low = 16, .high = 64},
        {"--jit", "tcc|native|auto", "the tier (auto: native if it saves time)",
         .text = &request->jit},
        SCALAR_OPTION(&scalar),
        {0}};
    const struct usage usage = {
        "render",
        "FILE",
        "Runs a program into a sound file, or prints its samples: a frame a line, tab-separated.",
        options,
        .fewest_operands = 1,
        .most_operands = 1};
    struct arguments arguments;
    options_parse(&arguments, &usage, argc, argv);
    request->operand = arguments.operands.items[0];
    request->options = arguments.compiler;
    request->options.scalar = scalar;
    request_choose_voices(request, &usage, voices, mono, 0);
    check_usage(&job, &usage);

    struct performance performance;
    bool done = performance_open(&performance, request) && render(&job, &performance);
    performance_close(&performance);
    free(request->settings.items);
    options_free(&arguments);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
