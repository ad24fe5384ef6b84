// Turning one run of a program into curves of a plot.
#ifndef URFAUST_CLI_PLOT_MEASURE_H
#define URFAUST_CLI_PLOT_MEASURE_H

#include "cli/perform/request.h"
#include "cli/plot/plot.h"

// Start from zeros but for the first three.
struct measurement {
    bool waveform;
    long long frames; // 0 if not given, like `seconds`.
    double seconds;
    struct plot plot;
    struct analyser *analyser;
    size_t lasting; // The frames of the waveforms that are worth showing.
};

// Adds a curve for each output. `name` tells the run from the others, and may be empty. Returns
// false after printing the reason.
bool measure_run(struct measurement *measurement, const struct request *request, const char *name);

// The plot of all the runs, which still belongs to the measurement.
struct plot measure_finish(const struct measurement *measurement);

void measure_free(struct measurement *measurement);

#endif
