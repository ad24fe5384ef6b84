// Transforms with KissFFT, which is loaded only when a plot needs it. Debian builds it for floats,
// so samples are scaled to their peak first; what lies 130 dB under the top is rounding.
#include "cli/plot/spectrum.h"

#include <kissfft/kiss_fftr.h>
#include <math.h>
#include <stdlib.h>

#include "cli/memory.h"
#include "cli/plot/plot.h"
#include "cli/terminal.h"
#include "runtime/base/shared_library.h"

#define FUNCTIONS(X) X(kiss_fftr_alloc) X(kiss_fftr)

enum { SIZE = 2 * (SPECTRUM_POINTS - 1), WINDOW = 8192, MOST_WINDOWS = 256 };

struct analyser {
    struct {
        FUNCTIONS(SHARED_FIELD)
    } library;
    kiss_fftr_cfg plan;
    float samples[SIZE];
    kiss_fft_cpx bins[SPECTRUM_POINTS];
    double window[WINDOW];
};

struct analyser *spectrum_open(void)
{
    struct analyser *analyser = memory_checked(calloc(1, sizeof *analyser));
    struct problem problem;
    if (!shared_library_open("libkissfft-float.so.131", FUNCTIONS(SHARED_NAME), &analyser->library,
                             &problem)) {
        terminal_problem(&problem);
        free(analyser);
        return NULL;
    }
    analyser->plan = memory_checked(analyser->library.kiss_fftr_alloc(SIZE, 0, NULL, NULL));
    return analyser;
}

void spectrum_close(struct analyser *analyser)
{
    if (analyser)
        free(analyser->plan);
    free(analyser);
}

double spectrum_peak(const double *samples, size_t count)
{
    double peak = 0;
    for (size_t i = 0; i < count; i++)
        peak = fmax(peak, fabs(samples[i]));
    return peak;
}

static double find_scale(const double *samples, size_t count)
{
    double peak = spectrum_peak(samples, count);
    return peak > 0 ? peak : 1;
}

static double power(kiss_fft_cpx bin)
{
    return (double)bin.r * bin.r + (double)bin.i * bin.i;
}

static double in_decibels(double power, double scale)
{
    return fmax(PLOT_FLOOR, 10 * log10(power) + 20 * log10(scale));
}

// Samples that lie SIZE apart have the same phase at every one of the frequencies, so adding them
// up first gives the exact transform of a signal of any length.
void spectrum_transform(struct analyser *analyser, const double *samples, size_t count,
                        double *decibels, double *degrees)
{
    double scale = find_scale(samples, count);
    for (size_t i = 0; i < SIZE; i++) {
        double sum = 0;
        for (size_t at = i; at < count; at += SIZE)
            sum += samples[at] / scale;
        analyser->samples[i] = (float)sum;
    }
    analyser->library.kiss_fftr(analyser->plan, analyser->samples, analyser->bins);
    for (size_t i = 0; i < SPECTRUM_POINTS; i++) {
        decibels[i] = in_decibels(power(analyser->bins[i]), scale);
        if (degrees)
            degrees[i] =
                atan2((double)analyser->bins[i].i, (double)analyser->bins[i].r) * 180 / M_PI;
    }
}

// The four-term Blackman-Harris window, whose side lobes are 92 dB down. Returns its sum.
static double make_window(double *window, size_t length)
{
    double sum = 0;
    for (size_t i = 0; i < length; i++) {
        double angle = 2 * M_PI * ((double)i + 0.5) / (double)length;
        window[i] =
            0.35875 - 0.48829 * cos(angle) + 0.14128 * cos(2 * angle) - 0.01168 * cos(3 * angle);
        sum += window[i];
    }
    return sum;
}

// Welch's method. Windows overlap by half, or are spread evenly over a long signal.
void spectrum_average(struct analyser *analyser, const double *samples, size_t count,
                      double *decibels)
{
    size_t length = count < WINDOW ? count : WINDOW, windows = 1 + 2 * (count - length) / WINDOW;
    windows = windows < MOST_WINDOWS ? windows : MOST_WINDOWS;
    size_t hop = windows > 1 ? (count - length) / (windows - 1) : 0;
    double scale = find_scale(samples, count), gain = 2 / make_window(analyser->window, length);
    for (size_t i = 0; i < SPECTRUM_POINTS; i++)
        decibels[i] = 0;
    for (size_t start = 0; start < windows; start++) {
        const double *piece = samples + start * hop;
        for (size_t i = 0; i < SIZE; i++)
            analyser->samples[i] =
                i < length ? (float)(analyser->window[i] * (piece[i] / scale)) : 0;
        analyser->library.kiss_fftr(analyser->plan, analyser->samples, analyser->bins);
        for (size_t i = 0; i < SPECTRUM_POINTS; i++)
            decibels[i] += power(analyser->bins[i]);
    }
    for (size_t i = 0; i < SPECTRUM_POINTS; i++)
        decibels[i] = in_decibels(decibels[i] * gain * gain / (double)windows, scale);
}
