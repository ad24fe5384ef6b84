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
        int channel = next_number(&rest); // From 1; 0 means any.
        *binding = (struct binding){control, form->kind, form->until_note_off, number,
                                    channel > 0 ? channel - 1 : -1};
        return !form->numbered || number >= 0;
    }
    return false;
}

static double position_of(struct midi_message message)
{
    if (message.kind != MIDI_WHEEL)
        return (double)(midi_data_length(message.kind) == 1 ? message.first : message.second) /
               MIDI_MOST;
    // The wheel has one step fewer above its centre than below, and both ends must be reached.
    int offset = midi_wheel_position(message) - MIDI_WHEEL_CENTRE;
    return 0.5 + 0.5 * offset / (offset > 0 ? MIDI_WHEEL_CENTRE - 1 : MIDI_WHEEL_CENTRE);
}

bool binding_apply(const struct binding *binding, const urfaust_control *control,
                   struct midi_message message, double *value)
{
    bool ends = binding->until_note_off && message.kind == MIDI_NOTE_OFF;
    if ((message.kind != binding->kind && !ends) ||
        (binding->channel >= 0 && message.channel != binding->channel) ||
        (binding->number >= 0 && message.first != binding->number))
        return false;
    double position = ends ? 0 : position_of(message);
    if (control_is_switch(control))
        *value = message.kind == MIDI_NOTE_ON || position >= 0.5;
    else if (message.kind == MIDI_PROGRAM)
        *value = control_clamp(control, message.first);
    else
        *value = control_value(control, position);
    return true;
}
