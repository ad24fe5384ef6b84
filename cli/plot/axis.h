// An axis of a chart: the range that it shows, its ticks, and where values fall on the page.
#ifndef URFAUST_CLI_PLOT_AXIS_H
#define URFAUST_CLI_PLOT_AXIS_H

#include <stdbool.h>

enum { AXIS_MOST_TICKS = 64 };

struct tick {
    double value;
    char label[24]; // Empty for a minor tick.
};

struct axis {
    const char *title;
    bool logarithmic;
    double low, high;
    double start, end; // The pixels of `low` and `high`.
    struct tick ticks[AXIS_MOST_TICKS];
    int tick_count;
};

// A round step that cuts `span` into at most `parts`.
double axis_round_step(double span, int parts);

// Each sets the range and the ticks.
void axis_linear(struct axis *axis, double low, double high, double step);
void axis_logarithmic(struct axis *axis, double low, double high);

double axis_pixel(const struct axis *axis, double value);

#endif
