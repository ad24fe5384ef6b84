// Polyphony: see voices.h.
//
// A note starts on a cleared voice, so it sounds the same whatever that voice played before. A
// voice that is taken while it sounds first fades out for a few milliseconds. One that has stayed
// silent since its release falls asleep, and is then not computed.
#include "runtime/instrument/voices.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/midi/message.h"

#define STEAL_SECONDS 0.005

// In the order in which voices are given to a new note.
enum stage { ASLEEP, RELEASED, SUSTAINED, HELD };

struct voice {
    urfaust_instance *instance;
    enum stage stage;
    int channel, key, velocity;
    uint64_t changed; // When it was started or released, counted in such events.
    int fade_left;    // While above 0, the previous note is still fading out.
    bool gate_open;
    bool heard; // Even the shortest note keeps its gate open for one block.
    int silent_frames;
};

struct note_control {
    int control;
    enum role role;
};

struct voices {
    const urfaust_program *program;
    struct voice *voice; // `count` of them for notes, and then the manual one.
    int count;
    bool always_on;
    const struct voice *newest;
    uint64_t events;
    int steal_frames, silent_frames;
    struct note_control *note_controls; // Ended by ROLE_NONE.
    bool pedal[MIDI_CHANNELS];
    double bend[MIDI_CHANNELS];
    double **later_inputs; // The inputs from some frame on.
    struct buffers one;    // One voice's output.
};

enum role voices_role(const urfaust_control *control)
{
    static const struct {
        const char *label;
        enum role role;
    } roles[] = {{"gate", ROLE_GATE}, {"freq", ROLE_FREQUENCY}, {"key", ROLE_KEY},
                 {"gain", ROLE_GAIN}, {"vel", ROLE_VELOCITY},   {"velocity", ROLE_VELOCITY}};
    for (size_t i = 0; control->kind != URFAUST_METER && i < sizeof roles / sizeof *roles; i++)
        if (strcmp(control->label, roles[i].label) == 0)
            return roles[i].role;
    return ROLE_NONE;
}

static struct voice *manual(const struct voices *voices)
{
    return &voices->voice[voices->count];
}

static bool allocate(struct voices *voices, int rate)
{
    const urfaust_result *result = urfaust_program_result(voices->program);
    size_t controls = (size_t)urfaust_control_count(voices->program);
    voices->note_controls = calloc(controls + 1, sizeof *voices->note_controls);
    voices->later_inputs = calloc((size_t)result->inputs + 1, sizeof *voices->later_inputs);
    voices->one = buffers_new(result->outputs);
    voices->voice = calloc((size_t)voices->count + 1, sizeof *voices->voice);
    if (!voices->note_controls || !voices->later_inputs || !voices->one.channel || !voices->voice)
        return false;
    for (int i = 0; i <= voices->count; i++) {
        voices->voice[i].instance = urfaust_instance_new(voices->program, rate);
        if (!voices->voice[i].instance)
            return false;
    }
    return true;
}

struct voices *voices_new(const urfaust_program *program, int rate, int count, bool always_on)
{
    struct voices *voices = malloc(sizeof *voices);
    if (!voices)
        return NULL;
    *voices = (struct voices){.program = program,
                              .count = count,
                              .always_on = always_on,
                              .steal_frames = (int)(rate * STEAL_SECONDS) + 1,
                              .silent_frames = (int)(rate * SILENT_SECONDS) + 1};
    if (!allocate(voices, rate)) {
        voices_free(voices);
        return NULL;
    }
    struct note_control *next = voices->note_controls;
    for (int i = 0; i < urfaust_control_count(program); i++) {
        enum role role = voices_role(urfaust_control_at(program, i));
        if (role != ROLE_NONE)
            *next++ = (struct note_control){i, role};
    }
    manual(voices)->stage = always_on ? HELD : ASLEEP;
    voices->newest = manual(voices);
    return voices;
}

void voices_free(struct voices *voices)
{
    if (!voices)
        return;
    for (int i = 0; voices->voice && i <= voices->count; i++)
        urfaust_instance_free(voices->voice[i].instance);
    free(voices->voice);
    free(voices->note_controls);
    free(voices->later_inputs);
    buffers_free(voices->one);
    free(voices);
}

void voices_set(struct voices *voices, int control, double value)
{
    enum role role = voices_role(urfaust_control_at(voices->program, control));
    for (int i = role == ROLE_NONE ? 0 : voices->count; i <= voices->count; i++)
        urfaust_set(voices->voice[i].instance, control, value);
    struct voice *voice = manual(voices);
    if (role == ROLE_GATE && value > 0)
        voices->newest = voice;
    if (role == ROLE_GATE && !voices->always_on && (value > 0 || voice->stage == HELD))
        voice->stage = value > 0 ? HELD : RELEASED;
}

double voices_get(const struct voices *voices, int control)
{
    bool is_meter = urfaust_control_at(voices->program, control)->kind == URFAUST_METER;
    bool newest_runs = voices->newest->stage != ASLEEP || !voices->always_on;
    const struct voice *voice = is_meter && newest_runs ? voices->newest : manual(voices);
    return urfaust_get(voice->instance, control);
}

static double note_value(const struct voices *voices, const struct voice *voice, enum role role)
{
    enum { TUNING_KEY = 69, TUNING_HERTZ = 440 };
    double key = voice->key + voices->bend[voice->channel];
    switch (role) {
    case ROLE_GATE: return voice->gate_open;
    case ROLE_FREQUENCY: return TUNING_HERTZ * exp2((key - TUNING_KEY) / 12);
    case ROLE_KEY: return key;
    case ROLE_GAIN: return (double)voice->velocity / MIDI_MOST;
    case ROLE_VELOCITY: return voice->velocity;
    case ROLE_NONE: break;
    }
    return 0;
}

static void write_note(const struct voices *voices, struct voice *voice)
{
    for (const struct note_control *note = voices->note_controls; note->role; note++)
        urfaust_set(voice->instance, note->control, note_value(voices, voice, note->role));
}

static void begin(const struct voices *voices, struct voice *voice)
{
    urfaust_clear(voice->instance);
    voice->gate_open = true;
    voice->heard = false;
    voice->silent_frames = 0;
    write_note(voices, voice);
}

static void release(struct voices *voices, struct voice *voice)
{
    voice->stage = RELEASED;
    voice->changed = ++voices->events;
}

static struct voice *least_missed(struct voices *voices)
{
    struct voice *best = voices->voice;
    for (struct voice *voice = best + 1; voice < manual(voices); voice++)
        if (voice->stage < best->stage ||
            (voice->stage == best->stage && voice->changed < best->changed))
            best = voice;
    return best;
}

void voices_note_on(struct voices *voices, int channel, int key, int velocity)
{
    if (voices->count == 0)
        return;
    for (struct voice *voice = voices->voice; voice < manual(voices); voice++)
        if (voice->stage == SUSTAINED && voice->channel == channel && voice->key == key)
            release(voices, voice);
    struct voice *voice = least_missed(voices);
    bool sounding = voice->stage != ASLEEP && voice->heard && voice->silent_frames == 0;
    voice->stage = HELD;
    voice->channel = channel;
    voice->key = key;
    voice->velocity = velocity;
    voice->changed = ++voices->events;
    voices->newest = voice;
    if (voice->fade_left == 0 && sounding)
        voice->fade_left = voices->steal_frames;
    else if (voice->fade_left == 0)
        begin(voices, voice);
}

static void lift(struct voices *voices, struct voice *voice)
{
    if (voices->pedal[voice->channel])
        voice->stage = SUSTAINED;
    else
        release(voices, voice);
}

// When one key is down twice, as where a note's start is written before the last one's end, the
// older note ends.
void voices_note_off(struct voices *voices, int channel, int key)
{
    struct voice *oldest = NULL;
    for (struct voice *voice = voices->voice; voice < manual(voices); voice++)
        if (voice->stage == HELD && voice->channel == channel && voice->key == key &&
            (!oldest || voice->changed < oldest->changed))
            oldest = voice;
    if (oldest)
        lift(voices, oldest);
}

void voices_all_off(struct voices *voices, int channel)
{
    for (struct voice *voice = voices->voice; voice < manual(voices); voice++)
        if (voice->stage == HELD && voice->channel == channel)
            lift(voices, voice);
}

void voices_pedal(struct voices *voices, int channel, bool down)
{
    voices->pedal[channel] = down;
    for (struct voice *voice = voices->voice; !down && voice < manual(voices); voice++)
        if (voice->stage == SUSTAINED && voice->channel == channel)
            release(voices, voice);
}

void voices_bend(struct voices *voices, int channel, double semitones)
{
    voices->bend[channel] = semitones;
    for (struct voice *voice = voices->voice; voice < manual(voices); voice++)
        if (voice->stage != ASLEEP && voice->channel == channel && voice->fade_left == 0)
            write_note(voices, voice);
}

void voices_follow(struct voices *voices, const struct voices *old)
{
    memcpy(voices->pedal, old->pedal, sizeof voices->pedal);
    memcpy(voices->bend, old->bend, sizeof voices->bend);
    for (const struct voice *voice = old->voice; voice < manual(old); voice++) {
        if (voice->stage >= SUSTAINED)
            voices_note_on(voices, voice->channel, voice->key, voice->velocity);
        if (voice->stage == SUSTAINED)
            voices_note_off(voices, voice->channel, voice->key);
    }
}

int voices_sounding(const struct voices *voices)
{
    int count = 0;
    for (const struct voice *voice = voices->voice; voice < manual(voices); voice++)
        count += voice->stage != ASLEEP;
    return count;
}

// Returns the frames that the fade took.
static int add_fading(struct voices *voices, struct voice *voice, struct buffers inputs,
                      struct buffers outputs, int frames)
{
    if (frames > voice->fade_left)
        frames = voice->fade_left;
    urfaust_compute_double(voice->instance, frames, inputs.channel, voices->one.channel);
    for (int c = 0; c < outputs.channels; c++)
        for (int i = 0; i < frames; i++)
            outputs.channel[c][i] +=
                voices->one.channel[c][i] * (voice->fade_left - i) / voices->steal_frames;
    voice->fade_left -= frames;
    if (voice->fade_left == 0)
        begin(voices, voice);
    return frames;
}

// Returns whether any of it could be heard.
static bool add_samples(double *restrict sum, const double *restrict samples, int frames)
{
    for (int i = 0; i < frames; i++)
        sum[i] += samples[i];
    for (int i = 0; i < frames; i++)
        if (fabs(samples[i]) > SILENCE)
            return true;
    return false;
}

static void add_note(struct voices *voices, struct voice *voice, struct buffers inputs,
                     struct buffers outputs, int start, int frames)
{
    if (voice->stage == RELEASED && voice->gate_open && voice->heard) {
        voice->gate_open = false;
        voice->silent_frames = 0;
        write_note(voices, voice);
    }
    for (int c = 0; c < inputs.channels; c++)
        voices->later_inputs[c] = inputs.channel[c] + start;
    urfaust_compute_double(voice->instance, frames, voices->later_inputs, voices->one.channel);
    voice->heard = true;
    bool audible = false;
    for (int c = 0; c < outputs.channels; c++)
        audible |= add_samples(outputs.channel[c] + start, voices->one.channel[c], frames);
    bool counts = !audible && voice->stage == RELEASED;
    voice->silent_frames = counts ? voice->silent_frames + frames : 0;
    if (voice->silent_frames >= voices->silent_frames)
        voice->stage = ASLEEP;
}

void voices_compute(struct voices *voices, struct buffers inputs, struct buffers outputs,
                    int frames)
{
    if (voices->always_on)
        urfaust_compute_double(manual(voices)->instance, frames, inputs.channel, outputs.channel);
    else
        buffers_clear(outputs, frames);
    for (int i = 0; i < voices->count + !voices->always_on; i++) {
        struct voice *voice = &voices->voice[i];
        int start = voice->fade_left ? add_fading(voices, voice, inputs, outputs, frames) : 0;
        if (voice->stage != ASLEEP && start < frames)
            add_note(voices, voice, inputs, outputs, start, frames - start);
    }
}
