// Writes a line of any number of points, taken from left to right, as short SVG path data.
#ifndef URFAUST_CLI_PLOT_PEN_H
#define URFAUST_CLI_PLOT_PEN_H

#include <stdbool.h>
#include <stdio.h>

struct pen_point {
    double x, y;
};

// Start from zeros but for `stream`.
struct pen {
    FILE *stream;
    bool down;    // The next point written continues the line.
    bool holding; // `top`, `bottom` and `last` are of a strip that is not written yet.
    struct pen_point top, bottom, last;
};

void pen_to(struct pen *pen, double x, double y);

// Ends the line, so that the next point starts another.
void pen_lift(struct pen *pen);

#endif
