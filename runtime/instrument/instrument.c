// A patch made ready to sound: see instrument.h.
#include "runtime/instrument/instrument.h"

#include <math.h>
#include <stdlib.h>

#include "runtime/base/denormals.h"
#include "runtime/instrument/binding.h"
#include "runtime/instrument/keys.h"

enum controller {
    DATA_ENTRY = 6,
    DATA_ENTRY_FINE = 38,
    SUSTAIN_PEDAL = 64,
    UNREGISTERED_LOW = 98,
    UNREGISTERED_HIGH = 99,
    PARAMETER_LOW = 100,
    PARAMETER_HIGH = 101,
    ALL_SOUND_OFF = 120,
    RESET_CONTROLLERS = 121,
    ALL_NOTES_OFF = 123,
    OMNI_OFF = 124,
    OMNI_ON = 125,
    MONO_ON = 126,
    POLY_ON = 127,
};

enum { USUAL_BEND_SEMITONES = 2, NO_RANGE = -1 };

// Registered parameter 0, 0 is the range of the pitch wheel.
struct channel {
    int parameter_high, parameter_low;
    double bend_range, bend; // In semitones.
};

// What the messages so far have set, apart from keys and controls.
struct reception {
    struct channel channels[MIDI_CHANNELS];
    double latest_bend_range; // On any channel.
    bool clock;
};

struct instrument {
    const struct patch *patch;
    struct voices *voices;
    struct keys keys;
    int voice_controls;
    urfaust_instance *effect;
    bool effect_is_stale;
    struct buffers dry, effect_inputs;
    struct binding *bindings;
    size_t binding_count;
    struct reception reception;
};

// Where notes have voices, one that also reached the manual voice would sound twice.
static bool doubles_notes(const struct patch *patch, const struct binding *binding)
{
    return patch->voices > 0 && patch_role(patch, binding->control) != NOTE_NONE &&
           (binding->kind == MIDI_NOTE_ON || binding->kind == MIDI_NOTE_OFF);
}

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
            if (binding_parse(&binding, i, &control->metadata[m]) &&
                !doubles_notes(patch, &binding))
                instrument->bindings[instrument->binding_count++] = binding;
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
        instrument->reception.channels[c] = (struct channel){MIDI_MOST, MIDI_MOST, NO_RANGE, 0};
    instrument->reception.latest_bend_range = NO_RANGE;
    instrument->voices = instrument->keys.voices = voices_new(patch, rate);
    instrument->keys.mono = patch->mono;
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

static void move_bound_controls(struct instrument *instrument, struct midi_message message)
{
    const struct reception *reception = &instrument->reception;
    for (size_t i = 0; i < instrument->binding_count; i++) {
        const struct binding *binding = &instrument->bindings[i];
        struct binding_state state = {binding->channel < 0
                                          ? reception->latest_bend_range
                                          : reception->channels[message.channel].bend_range,
                                      reception->clock};
        double value = 0;
        if (binding_apply(binding, patch_control(instrument->patch, binding->control), message,
                          state, &value))
            instrument_set(instrument, binding->control, value);
    }
}

// A program that binds the wheel does its own bending.
static void bend_voices(struct instrument *instrument, int channel)
{
    for (size_t i = 0; i < instrument->binding_count; i++) {
        const struct binding *binding = &instrument->bindings[i];
        if (binding->kind == MIDI_WHEEL && (binding->channel < 0 || binding->channel == channel))
            return;
    }
    voices_bend(instrument->voices, channel, instrument->reception.channels[channel].bend);
}

static double bend_range(const struct channel *channel)
{
    return channel->bend_range < 0 ? USUAL_BEND_SEMITONES : channel->bend_range;
}

static void move_wheel(struct instrument *instrument, struct midi_message message)
{
    struct channel *channel = &instrument->reception.channels[message.channel];
    double amount = (double)midi_wheel_position(message) / MIDI_WHEEL_CENTRE - 1;
    channel->bend = amount * bend_range(channel);
    bend_voices(instrument, message.channel);
}

// The semitones come first, and set the cents to 0.
static void enter_data(struct reception *reception, struct midi_message message)
{
    struct channel *channel = &reception->channels[message.channel];
    if (channel->parameter_high != 0 || channel->parameter_low != 0)
        return;
    reception->latest_bend_range = channel->bend_range =
        message.first == DATA_ENTRY ? message.second
                                    : floor(bend_range(channel)) + fmin(message.second, 99) / 100;
}

static void deselect_parameter(struct channel *channel)
{
    channel->parameter_high = channel->parameter_low = MIDI_MOST;
}

static void reset_controllers(struct instrument *instrument, int channel)
{
    keys_pedal(&instrument->keys, channel, false);
    deselect_parameter(&instrument->reception.channels[channel]);
    instrument_midi(instrument, midi_message(MIDI_WHEEL | channel, 0, MIDI_WHEEL_CENTRE >> 7));
}

// The effect's tail belongs to all channels, so it is cut only when no other one sounds.
static void silence(struct instrument *instrument, int channel)
{
    keys_pedal(&instrument->keys, channel, false);
    keys_lift_all(&instrument->keys, channel);
    voices_silence(instrument->voices, channel);
    instrument->effect_is_stale |= voices_are_asleep(instrument->voices);
}

static void move_controller(struct instrument *instrument, struct midi_message message)
{
    struct channel *channel = &instrument->reception.channels[message.channel];
    switch (message.first) {
    case SUSTAIN_PEDAL: keys_pedal(&instrument->keys, message.channel, message.second >= 64); break;
    case PARAMETER_HIGH: channel->parameter_high = message.second; break;
    case PARAMETER_LOW: channel->parameter_low = message.second; break;
    case UNREGISTERED_HIGH:
    case UNREGISTERED_LOW: deselect_parameter(channel); break;
    case DATA_ENTRY:
    case DATA_ENTRY_FINE: enter_data(&instrument->reception, message); break;
    case RESET_CONTROLLERS: reset_controllers(instrument, message.channel); break;
    case ALL_SOUND_OFF: silence(instrument, message.channel); break;
    case ALL_NOTES_OFF:
    case OMNI_OFF:
    case OMNI_ON:
    case MONO_ON:
    case POLY_ON: keys_lift_all(&instrument->keys, message.channel); break;
    default: break;
    }
}

void instrument_midi(struct instrument *instrument, struct midi_message message)
{
    switch (message.kind) {
    case MIDI_NOTE_ON:
        keys_press(&instrument->keys, message.channel, message.first, message.second);
        break;
    case MIDI_NOTE_OFF: keys_lift(&instrument->keys, message.channel, message.first); break;
    case MIDI_CONTROLLER: move_controller(instrument, message); break;
    case MIDI_WHEEL: move_wheel(instrument, message); break;
    case MIDI_CLOCK: instrument->reception.clock = !instrument->reception.clock; break;
    default: break;
    }
    move_bound_controls(instrument, message);
}

bool instrument_hears_midi(const struct instrument *instrument)
{
    return instrument->patch->voices > 0 || instrument->binding_count > 0;
}

void instrument_follow(struct instrument *instrument, const struct instrument *old)
{
    instrument->reception = old->reception;
    for (int channel = 0; channel < MIDI_CHANNELS; channel++)
        bend_voices(instrument, channel);
    keys_follow(&instrument->keys, &old->keys);
}

int instrument_sounding_voices(const struct instrument *instrument)
{
    return voices_sounding(instrument->voices);
}

unsigned long long instrument_blown_notes(const struct instrument *instrument)
{
    return voices_blown(instrument->voices);
}

void instrument_compute(struct instrument *instrument, struct buffers inputs,
                        struct buffers outputs, int frames)
{
    uint64_t mode = denormals_flush();
    voices_compute(instrument->voices, inputs, instrument->effect ? instrument->dry : outputs,
                   frames);
    if (instrument->effect) {
        if (instrument->effect_is_stale)
            urfaust_clear(instrument->effect);
        instrument->effect_is_stale = false;
        buffers_sum(instrument->effect_inputs, instrument->dry, frames);
        urfaust_compute_double(instrument->effect, frames, instrument->effect_inputs.channel,
                               outputs.channel);
    }
    denormals_restore(mode);
}
