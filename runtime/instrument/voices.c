// Polyphony: see voices.h.
#include "runtime/instrument/voices.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/program.h"

// A class has only the first `count` of these voices.
#define URF_VOICES MOST_VOICES
#define URF_STATIC static inline
#include "compiler/emit/prelude/plain_voices.h"

struct voices {
    const struct patch *patch;
    urfaust_instance *manual, *voiced; // Without voices for notes, `voiced` is NULL.
    struct urf_allocation *notes, no_notes;
    struct urf_allocation manual_notes; // It has one voice and one key, which only keeps it awake.
    bool manual_is_newest;
    int *shared;           // For each of the program's controls, its number in the class, or -1.
    double **later_inputs; // The inputs from some frame on.
    struct buffers one;    // The manual voice's output.
};

// The class lists the program's controls in their order, without those that notes set.
static void number_shared_controls(struct voices *voices)
{
    const struct patch *patch = voices->patch;
    for (int i = 0, next = 0; i < urfaust_control_count(patch->program); i++)
        voices->shared[i] = voices->voiced && patch_role(patch, i) == NOTE_NONE ? next++ : -1;
}

struct voices *voices_new(const struct patch *patch, int rate)
{
    struct voices *voices = calloc(1, sizeof *voices);
    if (!voices)
        return NULL;
    size_t controls = (size_t)urfaust_control_count(patch->program);
    bool has_notes = patch->voiced && patch->voiced != patch->idle;
    voices->patch = patch;
    voices->manual = urfaust_instance_new(patch->program, rate);
    voices->voiced = has_notes ? urfaust_instance_new(patch->voiced, rate) : NULL;
    voices->shared = calloc(controls + 1, sizeof *voices->shared);
    voices->later_inputs = calloc((size_t)patch_inputs(patch) + 1, sizeof *voices->later_inputs);
    voices->one = buffers_new(patch->program->result->outputs);
    if (!voices->manual || (has_notes && !voices->voiced) || !voices->shared ||
        !voices->later_inputs || !voices->one.channel) {
        voices_free(voices);
        return NULL;
    }
    number_shared_controls(voices);
    voices->notes = voices->voiced ? instance_notes(voices->voiced) : &voices->no_notes;
    voices->notes->is_mono = patch->mono;
    urf_allocation_init(&voices->manual_notes, rate);
    voices->manual_notes.count = 1;
    voices->manual_notes.is_mono = voices->manual_is_newest = true;
    return voices;
}

void voices_free(struct voices *voices)
{
    if (!voices)
        return;
    urfaust_instance_free(voices->manual);
    urfaust_instance_free(voices->voiced);
    free(voices->shared);
    free(voices->later_inputs);
    buffers_free(voices->one);
    free(voices);
}

static void move_manual_gate(struct voices *voices, bool open)
{
    voices->manual_is_newest |= open;
    if (!open)
        urf_key_off(&voices->manual_notes, 0, 0);
    else if (!voices->patch->always_on && voices->manual_notes.note->stage != URF_HELD)
        urf_key_on(&voices->manual_notes, 0, 0, 0);
}

void voices_set(struct voices *voices, int control, double value)
{
    urfaust_set(voices->manual, control, value);
    if (voices->shared[control] >= 0)
        urfaust_set(voices->voiced, voices->shared[control], value);
    else if (patch_role(voices->patch, control) == NOTE_GATE)
        move_manual_gate(voices, value > 0);
}

static bool meters_show_manual(const struct voices *voices)
{
    const struct urf_allocation *notes = voices->notes;
    return voices->manual_is_newest ||
           (voices->patch->always_on && notes->note[notes->newest].stage == URF_ASLEEP);
}

double voices_get(const struct voices *voices, int control)
{
    if (patch_control(voices->patch, control)->kind == URFAUST_METER && !meters_show_manual(voices))
        return urfaust_get(voices->voiced, voices->shared[control]);
    return urfaust_get(voices->manual, control);
}

void voices_key_on(struct voices *voices, int channel, int key, int velocity)
{
    if (!voices->voiced)
        return;
    urf_key_on(voices->notes, channel, key, velocity);
    voices->manual_is_newest = false;
}

void voices_key_off(struct voices *voices, int channel, int key)
{
    urf_key_off(voices->notes, channel, key);
}

void voices_key_linger(struct voices *voices, int channel, int key)
{
    urf_key_linger(voices->notes, channel, key);
}

void voices_key_move(struct voices *voices, int channel, int key, int new_channel, int new_key)
{
    urf_key_move(voices->notes, channel, key, new_channel, new_key);
}

void voices_silence(struct voices *voices, int channel)
{
    urf_allocation_silence(voices->notes, channel);
}

void voices_bend(struct voices *voices, int channel, double semitones)
{
    voices->notes->bend[channel] = semitones;
}

int voices_sounding(const struct voices *voices)
{
    int count = 0;
    for (int i = 0; i < voices->notes->count; i++)
        count += voices->notes->note[i].stage != URF_ASLEEP;
    return count;
}

bool voices_are_asleep(const struct voices *voices)
{
    return !voices->patch->always_on && voices->manual_notes.note->stage == URF_ASLEEP &&
           voices_sounding(voices) == 0;
}

unsigned long long voices_blown(const struct voices *voices)
{
    return voices->notes->blown_notes;
}

// What blows up in a feedback loop stays so, which lets the last frame stand for all.
static enum urf_loudness listen(struct buffers sound, int frames)
{
    for (int c = 0; c < sound.channels; c++)
        if (!isfinite(sound.channel[c][frames - 1]))
            return URF_BLOWN_UP;
    for (int c = 0; c < sound.channels; c++)
        for (int i = 0; i < frames; i++)
            if (fabs(sound.channel[c][i]) > SILENCE)
                return URF_AUDIBLE;
    return URF_SILENT;
}

static void add_samples(double *restrict sum, const double *restrict samples, int frames)
{
    for (int i = 0; i < frames; i++)
        sum[i] += samples[i];
}

static void add_manual(struct voices *voices, struct buffers inputs, struct buffers outputs,
                       int start, int frames)
{
    for (int c = 0; c < inputs.channels; c++)
        voices->later_inputs[c] = inputs.channel[c] + start;
    urfaust_compute_double(voices->manual, frames, voices->later_inputs, voices->one.channel);
    for (int c = 0; c < outputs.channels; c++)
        add_samples(outputs.channel[c] + start, voices->one.channel[c], frames);
}

void voices_compute(struct voices *voices, struct buffers inputs, struct buffers outputs,
                    int frames)
{
    // The class runs also while its voices sleep, as it smooths their shared controls.
    if (voices->voiced)
        urfaust_compute_double(voices->voiced, frames, inputs.channel, outputs.channel);
    else if (voices->patch->always_on)
        urfaust_compute_double(voices->manual, frames, inputs.channel, outputs.channel);
    else
        buffers_clear(outputs, frames);
    if (voices->voiced && voices->patch->always_on)
        add_manual(voices, inputs, outputs, 0, frames);
    struct urf_allocation *manual = &voices->manual_notes;
    for (int start = 0, part = 0; start < frames && manual->note->stage != URF_ASLEEP;
         start += part) {
        part = urf_allocation_prepare(manual, frames - start);
        if (manual->note->must_clear)
            urfaust_clear(voices->manual);
        add_manual(voices, inputs, outputs, start, part);
        urf_allocation_account(manual, 0, part, listen(voices->one, part));
    }
}
