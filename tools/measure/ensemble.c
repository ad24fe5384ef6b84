// Usage: ensemble OBJECT SEED VOICES TOLERANCE free|awake effect|dry
//
// Plays random keys, pedals and controls on the class Poly, which has voices, and on as many
// instances of the ordinary class Copy, whose sum goes through the class Effect. Fails where the
// two differ. Prints what the run came to include, a word a line.
//
// Poly's shared smoothers run from the first frame. A copy's do the same only if it is never asleep
// or cleared, and `awake` sees to that.
#include "tools/measure/subject.h"

#include <dlfcn.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define URF_VOICES 32
#define URF_STATIC static inline __attribute__((unused))
#include "compiler/emit/prelude/plain_voices.h"

enum { FRAMES = 2000, LONGEST_BLOCK = 300, MIXED_FRAMES = 128, CHANNELS = 8 };
enum { LOWEST_KEY = 48, KEYS = 24, FATAL_VELOCITY = 1 };
enum { AWAKE_RATE = 8000, FREE_RATE = 400 }; // At the first, the run is too short for any to sleep.

struct buffers {
    FAUSTFLOAT samples[CHANNELS][LONGEST_BLOCK];
};

struct ensemble {
    struct subject poly, copies[URF_VOICES], effect;
    struct urf_allocation notes;
    void (*key_on)(void *, int, int), (*key_off)(void *, int), (*linger)(void *, int);
    void (*all_off)(void *);
    int *fewest_in_lanes;
    bool stays_awake, has_stolen, has_blown_up, has_slept;
    unsigned long long random;
    double tolerance, peak;
};

static int below(struct ensemble *ensemble, int limit)
{
    return (int)(measure_random(&ensemble->random) * limit);
}

static void compute(struct subject *subject, int frames, struct buffers *in, int first,
                    struct buffers *out)
{
    FAUSTFLOAT *inputs[CHANNELS], *outputs[CHANNELS];
    for (int channel = 0; channel < CHANNELS; channel++) {
        inputs[channel] = in->samples[channel] + first;
        outputs[channel] = out->samples[channel] + first;
    }
    subject->compute(subject->instance, frames, inputs, outputs);
}

static void set(struct subject *subject, const char *label, double value)
{
    for (int index = 0; index < subject->control_count; index++)
        if (!strcmp(subject->controls[index].label, label))
            subject_set(subject, index, value);
}

static void move_control(struct ensemble *ensemble)
{
    const struct subject_control *control =
        &ensemble->poly.controls[below(ensemble, ensemble->poly.control_count)];
    if (control->kind == URFAUST_METER)
        return;
    int steps = (int)lround((control->maximum - control->minimum) / control->step);
    double value = control->minimum + control->step * below(ensemble, steps + 1);
    set(&ensemble->poly, control->label, value);
    set(&ensemble->effect, control->label, value);
    for (int voice = 0; voice < ensemble->notes.count; voice++)
        set(&ensemble->copies[voice], control->label, value);
}

static void press(struct ensemble *ensemble)
{
    int key = LOWEST_KEY + below(ensemble, KEYS);
    bool is_fatal = !ensemble->stays_awake && below(ensemble, 12) == 0;
    int velocity = is_fatal ? FATAL_VELOCITY : 2 + below(ensemble, 126);
    ensemble->has_stolen |= urf_least_missed(&ensemble->notes)->stage > URF_RELEASED;
    ensemble->key_on(ensemble->poly.instance, key, velocity);
    urf_key_on(&ensemble->notes, 0, key, velocity);
}

static void act(struct ensemble *ensemble)
{
    int choice = below(ensemble, 40), key = LOWEST_KEY + below(ensemble, KEYS);
    if (choice < 14) {
        for (int keys = choice ? 1 : ensemble->notes.count; keys > 0; keys--)
            press(ensemble);
    } else if (choice < 26) {
        ensemble->key_off(ensemble->poly.instance, key);
        urf_key_off(&ensemble->notes, 0, key);
    } else if (choice < 31) {
        ensemble->linger(ensemble->poly.instance, key);
        urf_key_linger(&ensemble->notes, 0, key);
    } else if (choice < 32) {
        ensemble->all_off(ensemble->poly.instance);
        urf_keys_off(&ensemble->notes);
    } else if (ensemble->poly.control_count) {
        move_control(ensemble);
    }
}

static void add_voice(struct ensemble *ensemble, int voice, int frames, struct buffers *in,
                      int first, struct buffers *sum)
{
    static struct buffers out;
    struct subject *copy = &ensemble->copies[voice];
    const struct urf_note *note = &ensemble->notes.note[voice];
    if (note->must_clear)
        copy->clear(copy->instance);
    set(copy, "gate", note->gate);
    set(copy, "key", note->pitch);
    set(copy, "freq", 440 * pow(2, (note->pitch - 69) / 12));
    set(copy, "vel", note->velocity);
    set(copy, "gain", note->velocity / 127.0);
    compute(copy, frames, in, first, &out);
    enum urf_loudness sound = URF_SILENT;
    for (int index = 0; index < copy->outputs * frames && sound != URF_BLOWN_UP; index++) {
        double sample = out.samples[index / frames][first + index % frames];
        sound = !isfinite(sample) ? URF_BLOWN_UP : fabs(sample) > 3e-5 ? URF_AUDIBLE : sound;
    }
    for (int index = 0; index < copy->outputs * frames && sound != URF_BLOWN_UP; index++)
        sum->samples[index / frames][first + index % frames] +=
            out.samples[index / frames][first + index % frames] *
            (FAUSTFLOAT)urf_note_gain(&ensemble->notes, note, index % frames);
    urf_allocation_account(&ensemble->notes, voice, frames, sound);
    ensemble->has_blown_up |= sound == URF_BLOWN_UP;
    ensemble->has_slept |= note->stage == URF_ASLEEP;
}

static void compute_copies(struct ensemble *ensemble, int count, struct buffers *in,
                           struct buffers *out)
{
    static struct buffers sum;
    memset(&sum, 0, sizeof sum);
    for (int done = 0, frames = 0; done < count; done += frames) {
        frames = urf_allocation_prepare(&ensemble->notes,
                                        count - done < MIXED_FRAMES ? count - done : MIXED_FRAMES);
        for (int voice = 0; voice < ensemble->notes.count; voice++)
            if (ensemble->notes.note[voice].stage != URF_ASLEEP)
                add_voice(ensemble, voice, frames, in, done, &sum);
    }
    *out = sum;
    int inputs = ensemble->effect.inputs, outputs = ensemble->copies->outputs;
    if (!inputs)
        return;
    memset(out, 0, sizeof *out);
    for (int channel = 0; channel < inputs || channel < outputs; channel++)
        for (int frame = 0; frame < count; frame++)
            out->samples[channel % inputs][frame] += sum.samples[channel % outputs][frame];
    compute(&ensemble->effect, count, out, 0, out);
}

static double sum_of_meters(const struct subject *subject)
{
    double sum = 0;
    for (int index = 0; index < subject->control_count; index++)
        sum += subject->controls[index].kind == URFAUST_METER ? subject_get(subject, index) : 0;
    return sum;
}

static void compare(const struct ensemble *ensemble, const char *what, int frame, double expected,
                    double actual)
{
    if (fabs(expected - actual) <= ensemble->tolerance || isinf(ensemble->tolerance))
        return;
    char detail[96];
    snprintf(detail, sizeof detail, "at frame %d: expected %.10g, got %.10g", frame, expected,
             actual);
    measure_fail(what, detail);
}

static void play_block(struct ensemble *ensemble, int time, int count)
{
    static struct buffers in, expected;
    for (int channel = 0; channel < ensemble->poly.inputs; channel++)
        for (int frame = 0; frame < count; frame++)
            in.samples[channel][frame] = (FAUSTFLOAT)(measure_random(&ensemble->random) - 0.5);
    compute_copies(ensemble, count, &in, &expected);
    *ensemble->fewest_in_lanes = below(ensemble, 4) ? 2 : 2 + below(ensemble, 16);
    compute(&ensemble->poly, count, &in, 0, &in);
    for (int index = 0; index < ensemble->poly.outputs * count; index++) {
        int frame = index / ensemble->poly.outputs, channel = index % ensemble->poly.outputs;
        compare(ensemble, "samples differ", time + frame, expected.samples[channel][frame],
                in.samples[channel][frame]);
        ensemble->peak = fmax(ensemble->peak, fabs((double)in.samples[channel][frame]));
    }
    if (count)
        compare(ensemble, "meters differ", time + count,
                sum_of_meters(&ensemble->copies[ensemble->notes.newest]),
                sum_of_meters(&ensemble->poly));
}

// Every other stretch has few events, so that smoothers settle and voices fall asleep.
static void play(struct ensemble *ensemble)
{
    static const int longest[] = {10, 70, 70, LONGEST_BLOCK};
    for (int voice = 0; ensemble->stays_awake && voice < ensemble->notes.count; voice++)
        press(ensemble);
    for (int time = 0, count = 1; time < FRAMES; time += count) {
        count = time ? below(ensemble, longest[below(ensemble, 4)]) : 1;
        play_block(ensemble, time, count);
        for (int events = below(ensemble, time / 400 % 2 ? 3 : 16); events > 0; events--)
            act(ensemble);
    }
}

static void open_classes(struct ensemble *ensemble, const char *path, int voices, bool has_effect)
{
    int rate = ensemble->stays_awake ? AWAKE_RATE : FREE_RATE;
    subject_open_object(&ensemble->poly, path, "Poly", rate);
    for (int voice = 0; voice < voices; voice++)
        subject_open_object(&ensemble->copies[voice], path, "Copy", rate);
    if (has_effect)
        subject_open_object(&ensemble->effect, path, "Effect", rate);
    if (ensemble->poly.inputs != ensemble->copies->inputs ||
        ensemble->poly.outputs != (has_effect ? &ensemble->effect : ensemble->copies)->outputs)
        measure_fail("the channels differ", path);
    urf_allocation_init(&ensemble->notes, rate);
    ensemble->notes.count = voices;
    void *object = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    ensemble->key_on = subject_find(object, "keyOn", "Poly");
    ensemble->key_off = subject_find(object, "keyOff", "Poly");
    ensemble->all_off = subject_find(object, "allNotesOff", "Poly");
    ensemble->linger = subject_find(object, "linger", "Poly");
    ensemble->fewest_in_lanes = subject_find(object, "fewest_in_lanes", "");
}

int main(int argc, char **argv)
{
    static struct ensemble ensemble;
    int voices = argc == 7 ? (int)strtol(argv[3], NULL, 10) : 0;
    if (voices < 1 || voices > URF_VOICES)
        measure_fail("usage", "ensemble OBJECT SEED VOICES TOLERANCE free|awake effect|dry");
    ensemble.random = strtoull(argv[2], NULL, 10);
    ensemble.tolerance = strtod(argv[4], NULL);
    ensemble.stays_awake = !strcmp(argv[5], "awake");
    open_classes(&ensemble, argv[1], voices, !strcmp(argv[6], "effect"));
    play(&ensemble);
    printf("%s%s%s%s", ensemble.has_stolen ? "stealing\n" : "",
           ensemble.has_blown_up ? "blow-up\n" : "", ensemble.has_slept ? "sleep\n" : "",
           ensemble.peak > 0.05 ? "sound\n" : "");
    return 0;
}
