// Controls that MIDI messages move: see binding.h.
#include "runtime/instrument/binding.h"

#include <stdlib.h>
#include <string.h>

#include "runtime/control.h"

static const struct form {
    const char *word;
    enum midi_kind kind;
    bool numbered, until_note_off;
} forms[] = {
    {"ctrl", MIDI_CONTROLLER, true, false},
    {"key", MIDI_NOTE_ON, true, true},
    {"keyon", MIDI_NOTE_ON, true, false},
    {"keyoff", MIDI_NOTE_OFF, true, false},
    {"keypress", MIDI_KEY_PRESSURE, true, false},
    {"pgm", MIDI_PROGRAM, false, false},
    {"chanpress", MIDI_CHANNEL_PRESSURE, false, false},
    {"pitchwheel", MIDI_WHEEL, false, false},
    {"pitchbend", MIDI_WHEEL, false, false},
    {"start", MIDI_START, false, false},
    {"stop", MIDI_STOP, false, false},
    {"clock", MIDI_CLOCK, false, false},
};

// -1 if there is no number up to MIDI_MOST.
static int next_number(const char **text)
{
    char *end = NULL;
    long number = strtol(*text, &end, 10);
    bool found = end != *text && number >= 0 && number <= MIDI_MOST;
    *text = end;
    return found ? (int)number : -1;
}

bool binding_parse(struct binding *binding, int control, const urfaust_metadata *metadata)
{
    if (strcmp(metadata->key, "midi") != 0)
        return false;
    size_t length = strcspn(metadata->value, " \t");
    for (const struct form *form = forms; form < forms + sizeof forms / sizeof *forms; form++) {
        if (strlen(form->word) != length || strncmp(form->word, metadata->value, length) != 0)
            continue;
        const char *rest = metadata->value + length;
        int number = form->numbered ? next_number(&rest) : -1;
        int channel = midi_is_timing(form->kind) ? 0 : next_number(&rest); // From 1; 0 means any.
        *binding = (struct binding){control, form->kind, form->until_note_off, number,
                                    channel > 0 ? channel - 1 : -1};
        return !form->numbered || number >= 0;
    }
    return false;
}

static double value_at(const urfaust_control *control, int amount)
{
    double position = (double)amount / MIDI_MOST;
    return control_is_switch(control) ? position >= 0.5 : control_value(control, position);
}

static double wheel_value(const urfaust_control *control, struct midi_message message, double range)
{
    // The wheel has one step fewer above its centre than below, and both ends must be reached.
    double offset = midi_wheel_position(message) - MIDI_WHEEL_CENTRE;
    double share = offset / (offset > 0 ? MIDI_WHEEL_CENTRE - 1 : MIDI_WHEEL_CENTRE);
    if (control_is_switch(control))
        return share >= 0.5;
    if (range >= 0)
        return share * range;
    double low = control->minimum, high = control->maximum;
    double rest = low <= 0 && high >= 0 ? 0 : (low + high) / 2;
    return rest + share * (share > 0 ? high - rest : rest - low);
}

bool binding_apply(const struct binding *binding, const urfaust_control *control,
                   struct midi_message message, struct binding_state state, double *value)
{
    bool ends = binding->until_note_off && message.kind == MIDI_NOTE_OFF;
    if ((message.kind != binding->kind && !ends) ||
        (binding->channel >= 0 && message.channel != binding->channel) ||
        (binding->number >= 0 && message.first != binding->number))
        return false;
    switch ((enum midi_kind)message.kind) {
    case MIDI_NOTE_ON:
        *value = control_is_switch(control) ? 1 : value_at(control, message.second);
        break;
    case MIDI_NOTE_OFF: *value = value_at(control, ends ? 0 : message.second); break;
    case MIDI_KEY_PRESSURE:
    case MIDI_CONTROLLER: *value = value_at(control, message.second); break;
    case MIDI_CHANNEL_PRESSURE: *value = value_at(control, message.first); break;
    case MIDI_WHEEL: *value = wheel_value(control, message, state.bend_range); break;
    case MIDI_PROGRAM: *value = message.first; return control_clamp(control, *value) == *value;
    case MIDI_CLOCK: *value = state.clock; break;
    case MIDI_START: *value = 1; break;
    case MIDI_STOP: *value = 0; break;
    }
    return true;
}
