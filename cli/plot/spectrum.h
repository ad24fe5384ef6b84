// From samples to frequencies.
#ifndef URFAUST_CLI_PLOT_SPECTRUM_H
#define URFAUST_CLI_PLOT_SPECTRUM_H

#include <stdbool.h>
#include <stddef.h>

// The frequencies of every result, evenly spaced from 0 to half the sample rate.
enum { SPECTRUM_POINTS = 32769 };

// Loads the FFT library. Returns NULL after printing the reason.
struct analyser *spectrum_open(void);
void spectrum_close(struct analyser *analyser); // NULL is allowed.

// The largest magnitude among the samples.
double spectrum_peak(const double *samples, size_t count);

// The Fourier transform of all the samples: a lone 1 is 0 dB everywhere. `degrees` may be NULL.
void spectrum_transform(struct analyser *analyser, const double *samples, size_t count,
                        double *decibels, double *degrees);

// The mean over overlapping windows, scaled so that a sine of amplitude 1 peaks at 0 dB.
void spectrum_average(struct analyser *analyser, const double *samples, size_t count,
                      double *decibels);

#endif
