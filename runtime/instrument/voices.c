// Polyphony: see voices.h.
#include "runtime/instrument/voices.h"

#include <math.h>
#include <stdlib.h>

#include "runtime/instrument/allocation.h"
#include "runtime/midi/message.h"

struct note_control {
    int control;
    enum role role;
};

struct voices {
    const urfaust_program *program;
    bool always_on;
    // Both arrays hold the notes' voices, and then the manual one.
    struct voice *voice;
    urfaust_instance **instance;
    int count, newest;
    struct allocation notes, manual;
    struct note_control *note_controls; // Ended by ROLE_NONE.
    double **later_inputs;              // The inputs from some frame on.
    struct buffers one;                 // One voice's output.
};

static bool allocate(struct voices *voices, int rate)
{
    const urfaust_result *result = urfaust_program_result(voices->program);
    size_t controls = (size_t)urfaust_control_count(voices->program);
    voices->note_controls = calloc(controls + 1, sizeof *voices->note_controls);
    voices->later_inputs = calloc((size_t)result->inputs + 1, sizeof *voices->later_inputs);
    voices->one = buffers_new(result->outputs);
    voices->voice = calloc((size_t)voices->count + 1, sizeof *voices->voice);
    voices->instance = calloc((size_t)voices->count + 1, sizeof *voices->instance);
    if (!voices->note_controls || !voices->later_inputs || !voices->one.channel || !voices->voice ||
        !voices->instance)
        return false;
    for (int i = 0; i <= voices->count; i++) {
        voices->instance[i] = urfaust_instance_new(voices->program, rate);
        if (!voices->instance[i])
            return false;
    }
    return true;
}

struct voices *voices_new(const struct patch *patch, int rate)
{
    struct voices *voices = malloc(sizeof *voices);
    if (!voices)
        return NULL;
    *voices = (struct voices){.program = patch->program,
                              .always_on = patch->always_on,
                              .count = patch->voices,
                              .newest = patch->voices};
    if (!allocate(voices, rate)) {
        voices_free(voices);
        return NULL;
    }
    allocation_init(&voices->notes, voices->voice, voices->count, rate, !patch->mono);
    allocation_init(&voices->manual, voices->voice + voices->count, 1, rate, false);
    struct note_control *next = voices->note_controls;
    for (int i = 0; i < urfaust_control_count(patch->program); i++) {
        enum role role = patch_role(patch, i);
        if (role != ROLE_NONE)
            *next++ = (struct note_control){i, role};
    }
    return voices;
}

void voices_free(struct voices *voices)
{
    if (!voices)
        return;
    for (int i = 0; voices->instance && i <= voices->count; i++)
        urfaust_instance_free(voices->instance[i]);
    free(voices->instance);
    free(voices->voice);
    free(voices->note_controls);
    free(voices->later_inputs);
    buffers_free(voices->one);
    free(voices);
}

static enum role role_of(const struct voices *voices, int control)
{
    const struct note_control *note = voices->note_controls;
    while (note->role && note->control != control)
        note++;
    return note->role;
}

// The manual voice has one key, 0, which only keeps it awake.
static void move_manual_gate(struct voices *voices, bool open)
{
    if (open)
        voices->newest = voices->count;
    if (!open)
        allocation_key_off(&voices->manual, 0, 0);
    else if (!voices->always_on && voices->manual.voice->stage != VOICE_HELD)
        allocation_key_on(&voices->manual, 0, 0, 0);
}

void voices_set(struct voices *voices, int control, double value)
{
    enum role role = role_of(voices, control);
    for (int i = role == ROLE_NONE ? 0 : voices->count; i <= voices->count; i++)
        urfaust_set(voices->instance[i], control, value);
    if (role == ROLE_GATE)
        move_manual_gate(voices, value > 0);
}

double voices_get(const struct voices *voices, int control)
{
    bool is_meter = urfaust_control_at(voices->program, control)->kind == URFAUST_METER;
    bool newest_runs = voices->voice[voices->newest].stage != VOICE_ASLEEP || !voices->always_on;
    return urfaust_get(voices->instance[is_meter && newest_runs ? voices->newest : voices->count],
                       control);
}

void voices_key_on(struct voices *voices, int channel, int key, int velocity)
{
    if (voices->count > 0)
        voices->newest = allocation_key_on(&voices->notes, channel, key, velocity);
}

void voices_key_off(struct voices *voices, int channel, int key)
{
    allocation_key_off(&voices->notes, channel, key);
}

void voices_key_linger(struct voices *voices, int channel, int key)
{
    allocation_key_linger(&voices->notes, channel, key);
}

void voices_key_move(struct voices *voices, int channel, int key, int new_channel, int new_key)
{
    allocation_key_move(&voices->notes, channel, key, new_channel, new_key);
}

void voices_silence(struct voices *voices, int channel)
{
    allocation_silence(&voices->notes, channel);
}

void voices_bend(struct voices *voices, int channel, double semitones)
{
    voices->notes.bend[channel] = semitones;
}

int voices_sounding(const struct voices *voices)
{
    int count = 0;
    for (int i = 0; i < voices->count; i++)
        count += voices->voice[i].stage != VOICE_ASLEEP;
    return count;
}

bool voices_are_asleep(const struct voices *voices)
{
    return !voices->always_on && voices->manual.voice->stage == VOICE_ASLEEP &&
           voices_sounding(voices) == 0;
}

static double note_value(const struct voice *voice, enum role role)
{
    enum { TUNING_KEY = 69, TUNING_HERTZ = 440 };
    switch (role) {
    case ROLE_GATE: return voice->gate;
    case ROLE_FREQUENCY: return TUNING_HERTZ * exp2((voice->pitch - TUNING_KEY) / 12);
    case ROLE_KEY: return voice->pitch;
    case ROLE_GAIN: return (double)voice->velocity / MIDI_MOST;
    case ROLE_VELOCITY: return voice->velocity;
    case ROLE_NONE: break;
    }
    return 0;
}

// What blows up in a feedback loop stays so, which lets the last frame stand for all.
static enum voice_sound listen(struct buffers sound, int frames)
{
    for (int c = 0; c < sound.channels; c++)
        if (!isfinite(sound.channel[c][frames - 1]))
            return VOICE_BLOWN_UP;
    for (int c = 0; c < sound.channels; c++)
        for (int i = 0; i < frames; i++)
            if (fabs(sound.channel[c][i]) > VOICE_SILENCE)
                return VOICE_AUDIBLE;
    return VOICE_SILENT;
}

static void add_samples(double *restrict sum, const double *restrict samples, int frames)
{
    for (int i = 0; i < frames; i++)
        sum[i] += samples[i];
}

static void add_voice(struct voices *voices, int number, struct buffers outputs, int start,
                      int frames)
{
    bool is_manual = number == voices->count;
    const struct allocation *allocation = is_manual ? &voices->manual : &voices->notes;
    struct voice *voice = &voices->voice[number];
    urfaust_instance *instance = voices->instance[number];
    if (voice->must_clear)
        urfaust_clear(instance);
    for (const struct note_control *note = voices->note_controls; !is_manual && note->role; note++)
        urfaust_set(instance, note->control, note_value(voice, note->role));
    urfaust_compute_double(instance, frames, voices->later_inputs, voices->one.channel);
    enum voice_sound sound = listen(voices->one, frames);
    for (int c = 0; c < outputs.channels; c++) {
        for (int i = 0; allocation_fades(allocation, voice) && i < frames; i++)
            voices->one.channel[c][i] *= allocation_gain(allocation, voice, i);
        add_samples(outputs.channel[c] + start, voices->one.channel[c], frames);
    }
    allocation_account(allocation, voice, frames, sound);
}

void voices_compute(struct voices *voices, struct buffers inputs, struct buffers outputs,
                    int frames)
{
    if (voices->always_on)
        urfaust_compute_double(voices->instance[voices->count], frames, inputs.channel,
                               outputs.channel);
    else
        buffers_clear(outputs, frames);
    for (int start = 0, part = 0; start < frames; start += part) {
        part =
            allocation_prepare(&voices->manual, allocation_prepare(&voices->notes, frames - start));
        for (int c = 0; c < inputs.channels; c++)
            voices->later_inputs[c] = inputs.channel[c] + start;
        for (int i = 0; i <= voices->count; i++)
            if (voices->voice[i].stage != VOICE_ASLEEP)
                add_voice(voices, i, outputs, start, part);
    }
}
