// Usage: driver SAMPLES RATE OBJECT.so [CLASS]
//        driver SAMPLES RATE PROGRAM.dsp [-double] [--scalar] [--native] [-pn NAME] [-I FOLDER]
//
// Runs a program by the score on standard input. Prints its channel counts, its control tree and at
// last its meters, and writes its frames to the file SAMPLES as doubles. A score is a list of
// words, each with a number:
//
//   run N       compute N frames in one call     buttons V   set every button to V
//   move SEED   move every other control         place P     put sliders at P of their range, 0..1
//   wild SEED   put controls out of range        spoil N     one input sample in N is huge or NaN
//   offset N    start buffers N samples late     alias 1     let the outputs be the inputs
//   clear 0     empty the state                  nudge 0     move sliders a hair off their steps
//   ramp 1      input K at frame T of a call is T + 1 + 100 K, in place of noise
#include "tools/measure/subject.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// Fills the outputs before a call, so that a sample left unwritten shows.
#define UNWRITTEN ((FAUSTFLOAT)12345)

struct performance {
    struct subject subject;
    FILE *samples;
    unsigned long long noise;
    int spoil, offset;
    bool alias, ramp;
};

static double wild_value(unsigned long long *state)
{
    static const double values[] = {0,    -1,   1e-30, 3.5,   -1000,    70000,     2147483648.0,
                                    -3e9, 1e19, 3e38,  -3e38, INFINITY, -INFINITY, NAN};
    size_t count = sizeof values / sizeof *values;
    return values[(size_t)(measure_random(state) * (double)count)];
}

static FAUSTFLOAT input_sample(const struct performance *performance, unsigned long long *noise,
                               int frame, int channel)
{
    if (performance->ramp)
        return (FAUSTFLOAT)(frame + 1 + 100 * channel);
    if (performance->spoil && measure_random(noise) * performance->spoil < 1)
        return (FAUSTFLOAT)wild_value(noise);
    return (FAUSTFLOAT)(measure_random(noise) - 0.5);
}

// Each buffer ends where its allocation does, so that the address sanitizer sees an overrun.
static FAUSTFLOAT **new_buffers(int channels, int frames, int offset)
{
    FAUSTFLOAT **buffers = measure_allocate(channels, sizeof *buffers);
    for (int channel = 0; channel < channels; channel++) {
        buffers[channel] =
            (FAUSTFLOAT *)measure_allocate(offset + frames, sizeof **buffers) + offset;
        for (int frame = 0; frame < frames; frame++)
            buffers[channel][frame] = UNWRITTEN;
    }
    return buffers;
}

static void free_buffers(FAUSTFLOAT **buffers, int channels, int offset)
{
    for (int channel = 0; channel < channels; channel++)
        free(buffers[channel] - offset);
    free(buffers);
}

static void check_inputs_kept(const struct performance *performance, FAUSTFLOAT **inputs,
                              int frames, unsigned long long noise)
{
    for (int frame = 0; frame < frames; frame++)
        for (int channel = 0; channel < performance->subject.inputs; channel++) {
            FAUSTFLOAT sample = input_sample(performance, &noise, frame, channel);
            if (inputs[channel][frame] != sample && !isnan(sample))
                measure_fail("compute", "it changed an input buffer");
        }
}

static void run(struct performance *performance, int frames)
{
    struct subject *subject = &performance->subject;
    int input_count = subject->inputs, output_count = subject->outputs;
    int channels = input_count + output_count, offset = performance->offset;
    FAUSTFLOAT **inputs = new_buffers(channels, frames, offset);
    FAUSTFLOAT **outputs = performance->alias ? inputs : inputs + input_count;
    unsigned long long noise = performance->noise;
    for (int frame = 0; frame < frames; frame++)
        for (int channel = 0; channel < input_count; channel++)
            inputs[channel][frame] = input_sample(performance, &performance->noise, frame, channel);
    subject->compute(subject->instance, frames, inputs, outputs);
    if (!performance->alias)
        check_inputs_kept(performance, inputs, frames, noise);
    for (int frame = 0; frame < frames; frame++)
        for (int channel = 0; channel < output_count; channel++)
            fwrite(&(double){outputs[channel][frame]}, sizeof(double), 1, performance->samples);
    free_buffers(inputs, channels, offset);
}

// A slider stops on one of its steps, and not on the one it left.
static double moved_value(const struct subject_control *control, double now, double position)
{
    if (control->kind == URFAUST_CHECKBOX)
        return now == 0;
    double range = control->maximum - control->minimum;
    double step = control->step > 0 && control->step <= range ? control->step : range / 1000;
    if (step <= 0)
        return now;
    double value = control->minimum + step * floor(position * range / step + 0.4999);
    if (fabs(value - now) < step / 4)
        value += position < 0.5 ? step : -step;
    return fmin(control->maximum, fmax(control->minimum, value));
}

static void set_controls(struct subject *subject, const char *word, double number)
{
    unsigned long long state = (unsigned long long)number * 0x9E3779B97F4A7C15ULL;
    for (int index = 0; index < subject->control_count; index++) {
        const struct subject_control *control = &subject->controls[index];
        bool slides = control->kind == URFAUST_SLIDER || control->kind == URFAUST_ENTRY;
        double value = subject_get(subject, index);
        if (!strcmp(word, "buttons") && control->kind == URFAUST_BUTTON)
            value = number;
        else if (!strcmp(word, "move") && (slides || control->kind == URFAUST_CHECKBOX))
            value = moved_value(control, value, measure_random(&state));
        else if (!strcmp(word, "place") && slides)
            value = control->minimum + number * (control->maximum - control->minimum);
        else if (!strcmp(word, "nudge") && slides)
            value += M_SQRT2 * 1e-7 * (control->maximum - control->minimum);
        else if (!strcmp(word, "wild") && control->kind != URFAUST_METER)
            value = wild_value(&state);
        subject_set(subject, index, value);
    }
}

static void perform(struct performance *performance, const char *word, double number)
{
    if (!strcmp(word, "run"))
        run(performance, (int)number);
    else if (!strcmp(word, "spoil"))
        performance->spoil = (int)number;
    else if (!strcmp(word, "offset"))
        performance->offset = (int)number;
    else if (!strcmp(word, "alias"))
        performance->alias = number != 0;
    else if (!strcmp(word, "ramp"))
        performance->ramp = number != 0;
    else if (!strcmp(word, "clear"))
        performance->subject.clear(performance->subject.instance);
    else if (!strcmp(word, "buttons") || !strcmp(word, "move") || !strcmp(word, "place") ||
             !strcmp(word, "nudge") || !strcmp(word, "wild"))
        set_controls(&performance->subject, word, number);
    else
        measure_fail("unknown word in the score", word);
}

static void open_subject(struct subject *subject, char **words, int rate)
{
    const char *path = *words++, *extension = strrchr(path, '.');
    if (extension && !strcmp(extension, ".so")) {
        subject_open_object(subject, path, *words ? *words : "mydsp", rate);
        return;
    }
    urfaust_options options = {0};
    bool native = false;
    for (; *words; words++) {
        if (!strcmp(*words, "-double")) {
            options.double_precision = true;
        } else if (!strcmp(*words, "--scalar")) {
            options.scalar = true;
        } else if (!strcmp(*words, "--native")) {
            native = true;
        } else if (!strcmp(*words, "-pn") && words[1]) {
            options.process_name = *++words;
        } else if (!strcmp(*words, "-I") && words[1]) {
            options.import_dirs = (const char *const *)++words;
            options.import_dir_count = 1;
        } else {
            measure_fail("unknown option", *words);
        }
    }
    subject_open_jit(subject, path, &options, rate);
    if (native)
        subject_go_native(subject);
}

int main(int argc, char **argv)
{
    if (argc < 4)
        measure_fail("usage", "driver SAMPLES RATE PROGRAM [OPTION...] <SCORE");
    struct performance performance = {
        .subject.tree = stdout, .samples = fopen(argv[1], "wb"), .noise = 1};
    struct subject *subject = &performance.subject;
    if (!performance.samples)
        measure_fail("cannot write", argv[1]);
    open_subject(subject, argv + 3, (int)strtol(argv[2], NULL, 10));
    printf("channels\t%d\t%d\n", subject->inputs, subject->outputs);
    char word[16], number[32];
    while (scanf("%15s %31s", word, number) == 2)
        perform(&performance, word, strtod(number, NULL));
    for (int index = 0; index < subject->control_count; index++)
        if (subject->controls[index].kind == URFAUST_METER)
            printf("meter\t%.17g\n", subject_get(subject, index));
    subject_close(subject);
    if (fclose(performance.samples) != 0)
        measure_fail("cannot write", argv[1]);
    return 0;
}
