// A plot: curves over one evenly spaced axis of frequency or time, and its two written forms.
#ifndef URFAUST_CLI_PLOT_PLOT_H
#define URFAUST_CLI_PLOT_PLOT_H

#include <stddef.h>
#include <stdio.h>

enum plot_kind { PLOT_RESPONSE, PLOT_SPECTRUM, PLOT_WAVEFORM };

// Silence in decibels.
enum { PLOT_FLOOR = -300 };

struct curve {
    char *name;
    double *values; // Decibels, or samples for a waveform.
    double *phases; // Degrees; only a response has them.
};

struct plot {
    enum plot_kind kind;
    const char *title;
    int rate;
    size_t length; // Points a curve: frames, or frequencies from 0 to half the rate.
    struct curve *curves;
    size_t curve_count;
};

// The frequency of a point in hertz, or its time in seconds.
static inline double plot_position(const struct plot *plot, size_t point)
{
    if (plot->kind == PLOT_WAVEFORM)
        return (double)point / plot->rate;
    return 0.5 * plot->rate * (double)point / (double)(plot->length - 1);
}

void plot_write_svg(const struct plot *plot, FILE *stream);
void plot_write_csv(const struct plot *plot, FILE *stream);

#endif
