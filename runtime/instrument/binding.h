// Controls that MIDI messages move, as their labels ask: `[midi:ctrl 7]`, `[midi:pitchwheel]`...
#ifndef URFAUST_RUNTIME_INSTRUMENT_BINDING_H
#define URFAUST_RUNTIME_INSTRUMENT_BINDING_H

#include "runtime/midi/message.h"
#include "runtime/urfaust.h"

struct binding {
    int control;
    enum midi_kind kind;
    bool until_note_off; // For `key`: the note's end sets the control back.
    int number, channel; // -1 for any.
};

// What earlier messages have left for a binding to go by.
struct binding_state {
    double bend_range; // In semitones; negative if none was set.
    bool clock;        // Flips at each tick.
};

// Reads one item of a control's metadata. False if it is no binding.
bool binding_parse(struct binding *binding, int control, const urfaust_metadata *metadata);

// Real time. If the message is for this binding, gives the control's new value.
bool binding_apply(const struct binding *binding, const urfaust_control *control,
                   struct midi_message message, struct binding_state state, double *value);

#endif
