// How one control looks in the panel, and how keys move it.
#ifndef URFAUST_CLI_PLAY_WIDGET_H
#define URFAUST_CLI_PLAY_WIDGET_H

#include "runtime/urfaust.h"

enum stride { STRIDE_FINE, STRIDE_USUAL, STRIDE_COARSE };

struct widget_text {
    char text[256];
};

// The value after one key press; `direction` is 1 or -1. A menu goes to its next item.
double widget_move(const urfaust_control *control, double value, int direction, enum stride stride);

// A slider, a meter, a box or a menu's item, in at most `width` columns.
struct widget_text widget_picture(const urfaust_control *control, double value, int width);

// The value as a number with its unit; empty for a switch.
struct widget_text widget_reading(const urfaust_control *control, double value);

// A meter that is filled to `position`, from 0 to 1.
struct widget_text widget_meter(double position, int width);

#endif
