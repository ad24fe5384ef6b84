// A patch made ready to sound: see instrument.h.
#include "runtime/instrument/instrument.h"

#include <stdlib.h>
#include <string.h>

#include "runtime/base/denormals.h"
#include "runtime/instrument/binding.h"
#include "runtime/instrument/voices.h"

enum controller {
    DATA_ENTRY = 6,
    SUSTAIN_PEDAL = 64,
    UNREGISTERED_LOW = 98,
    UNREGISTERED_HIGH = 99,
    PARAMETER_LOW = 100,
    PARAMETER_HIGH = 101,
    ALL_SOUND_OFF = 120,
    RESET_CONTROLLERS = 121,
    ALL_NOTES_OFF = 123,
};

enum { USUAL_BEND_SEMITONES = 2 };

// Registered parameter 0, 0 is the range of the pitch wheel.
struct channel {
    int parameter_high, parameter_low;
    int bend_semitones;
};

struct instrument {
    const struct patch *patch;
    struct voices *voices;
    int voice_controls;
    urfaust_instance *effect;
    struct buffers dry, effect_inputs;
    struct binding *bindings;
    size_t binding_count;
    bool wheel_is_bound; // The program then does its own bending.
    struct channel channels[MIDI_CHANNELS];
};

static bool read_bindings(struct instrument *instrument)
{
    const struct patch *patch = instrument->patch;
    size_t most = 1;
    for (int i = 0; i < patch_control_count(patch); i++)
        most += patch_control(patch, i)->metadata_count;
    instrument->bindings = calloc(most, sizeof *instrument->bindings);
    for (int i = 0; instrument->bindings && i < patch_control_count(patch); i++) {
        const urfaust_control *control = patch_control(patch, i);
        for (size_t m = 0; control->kind != URFAUST_METER && m < control->metadata_count; m++) {
            struct binding binding;
            if (binding_parse(&binding, i, &control->metadata[m])) {
                instrument->bindings[instrument->binding_count++] = binding;
                instrument->wheel_is_bound |= binding.kind == MIDI_WHEEL;
            }
        }
    }
    return instrument->bindings != NULL;
}

static bool add_effect(struct instrument *instrument, int rate)
{
    const struct patch *patch = instrument->patch;
    if (!patch->effect)
        return true;
    instrument->effect = urfaust_instance_new(patch->effect, rate);
    instrument->dry = buffers_new(urfaust_program_result(patch->program)->outputs);
    instrument->effect_inputs = buffers_new(urfaust_program_result(patch->effect)->inputs);
    return instrument->effect && instrument->dry.channel && instrument->effect_inputs.channel;
}

struct instrument *instrument_new(const struct patch *patch, int rate)
{
    struct instrument *instrument = calloc(1, sizeof *instrument);
    if (!instrument)
        return NULL;
    instrument->patch = patch;
    instrument->voice_controls = urfaust_control_count(patch->program);
    for (int c = 0; c < MIDI_CHANNELS; c++)
        instrument->channels[c] = (struct channel){MIDI_MOST, MIDI_MOST, USUAL_BEND_SEMITONES};
    instrument->voices = voices_new(patch->program, rate, patch->voices, patch->always_on);
    if (instrument->voices && add_effect(instrument, rate) && read_bindings(instrument))
        return instrument;
    instrument_free(instrument);
    return NULL;
}

void instrument_free(struct instrument *instrument)
{
    if (!instrument)
        return;
    voices_free(instrument->voices);
    urfaust_instance_free(instrument->effect);
    buffers_free(instrument->dry);
    buffers_free(instrument->effect_inputs);
    free(instrument->bindings);
    free(instrument);
}

void instrument_set(struct instrument *instrument, int control, double value)
{
    if (control < instrument->voice_controls)
        voices_set(instrument->voices, control, value);
    else
        urfaust_set(instrument->effect, control - instrument->voice_controls, value);
}

double instrument_get(const struct instrument *instrument, int control)
{
    if (control < instrument->voice_controls)
        return voices_get(instrument->voices, control);
    return urfaust_get(instrument->effect, control - instrument->voice_controls);
}

static void move_controller(struct instrument *instrument, struct midi_message message)
{
    struct voices *voices = instrument->voices;
    struct channel *channel = &instrument->channels[message.channel];
    switch (message.first) {
    case SUSTAIN_PEDAL: voices_pedal(voices, message.channel, message.second >= 64); break;
    case PARAMETER_HIGH: channel->parameter_high = message.second; break;
    case PARAMETER_LOW: channel->parameter_low = message.second; break;
    case UNREGISTERED_HIGH:
    case UNREGISTERED_LOW: channel->parameter_high = channel->parameter_low = MIDI_MOST; break;
    case DATA_ENTRY:
        if (channel->parameter_high == 0 && channel->parameter_low == 0)
            channel->bend_semitones = message.second;
        break;
    case RESET_CONTROLLERS:
        voices_pedal(voices, message.channel, false);
        voices_bend(voices, message.channel, 0);
        break;
    case ALL_SOUND_OFF:
        voices_pedal(voices, message.channel, false);
        voices_all_off(voices, message.channel);
        break;
    case ALL_NOTES_OFF: voices_all_off(voices, message.channel); break;
    default: break;
    }
}

static void move_wheel(struct instrument *instrument, struct midi_message message)
{
    double amount = (double)midi_wheel_position(message) / MIDI_WHEEL_CENTRE - 1;
    if (!instrument->wheel_is_bound)
        voices_bend(instrument->voices, message.channel,
                    amount * instrument->channels[message.channel].bend_semitones);
}

void instrument_midi(struct instrument *instrument, struct midi_message message)
{
    for (size_t i = 0; i < instrument->binding_count; i++) {
        const struct binding *binding = &instrument->bindings[i];
        double value = 0;
        if (binding_apply(binding, patch_control(instrument->patch, binding->control), message,
                          &value))
            instrument_set(instrument, binding->control, value);
    }
    switch (message.kind) {
    case MIDI_NOTE_ON:
        voices_note_on(instrument->voices, message.channel, message.first, message.second);
        break;
    case MIDI_NOTE_OFF: voices_note_off(instrument->voices, message.channel, message.first); break;
    case MIDI_CONTROLLER: move_controller(instrument, message); break;
    case MIDI_WHEEL: move_wheel(instrument, message); break;
    default: break;
    }
}

bool instrument_hears_midi(const struct instrument *instrument)
{
    return instrument->patch->voices > 0 || instrument->binding_count > 0;
}

void instrument_follow(struct instrument *instrument, const struct instrument *old)
{
    memcpy(instrument->channels, old->channels, sizeof instrument->channels);
    voices_follow(instrument->voices, old->voices);
}

int instrument_sounding_voices(const struct instrument *instrument)
{
    return voices_sounding(instrument->voices);
}

void instrument_compute(struct instrument *instrument, struct buffers inputs,
                        struct buffers outputs, int frames)
{
    uint64_t mode = denormals_flush();
    voices_compute(instrument->voices, inputs, instrument->effect ? instrument->dry : outputs,
                   frames);
    if (instrument->effect) {
        buffers_adapt(instrument->effect_inputs, instrument->dry, frames);
        urfaust_compute_double(instrument->effect, frames, instrument->effect_inputs.channel,
                               outputs.channel);
    }
    denormals_restore(mode);
}
