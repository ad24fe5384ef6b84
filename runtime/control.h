// What follows from a control's description: the names it answers to, and its scale.
#ifndef URFAUST_RUNTIME_CONTROL_H
#define URFAUST_RUNTIME_CONTROL_H

#include "runtime/urfaust.h"

// How well a name fits; only the controls that share the best fit are candidates. A loose fit
// ignores letter case and takes `_` for a space or punctuation, as Faust's addresses do.
enum control_fit {
    FIT_NONE,
    FIT_LOOSE_ENDING,
    FIT_EXACT_ENDING,
    FIT_LOOSE_PATH,
    FIT_EXACT_PATH,
};

enum control_fit control_fit(const urfaust_control *control, const char *name);

// A button or a checkbox.
bool control_is_switch(const urfaust_control *control);

// The value of `[key:value]` in the control's label, or NULL.
const char *control_metadata(const urfaust_control *control, const char *key);

// Whether it, or a group around it, is marked `[hidden:1]`.
bool control_is_hidden(const urfaust_control *control);

// Real time. A position runs from 0 to 1 over the range, following `[scale:log]` or `[scale:exp]`.
double control_position(const urfaust_control *control, double value);
double control_value(const urfaust_control *control, double position);

// Real time. The nearest value in range; and the nearest that is also an end of the range, or
// whole steps from the initial value.
double control_clamp(const urfaust_control *control, double value);
double control_snap(const urfaust_control *control, double value);

#endif
