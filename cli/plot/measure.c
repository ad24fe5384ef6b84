// Chooses what to measure and for how long, and warns where the picture could mislead.
#include "cli/plot/measure.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/plot/recording.h"
#include "cli/plot/spectrum.h"
#include "cli/terminal.h"

enum { MOST_CURVES = 64, USUAL_SECONDS = 10, FEWEST_FRAMES = 16, STEADY_PER_SECOND = 20 };

// The shares of its peak under which a signal is no longer steady, is over for the eye, and is over
// for a transform.
static const double FADED = 0.5, INVISIBLE = 1e-3, NEGLIGIBLE = 1e-4;

// The frames up to the last that is above `share` of the peak.
static size_t duration(const double *samples, size_t count, double share)
{
    double peak = spectrum_peak(samples, count);
    while (count > 0 && fabs(samples[count - 1]) <= share * peak)
        count--;
    return count;
}

static bool dies_away(const double *samples, size_t count, double share)
{
    return duration(samples, count, share) <= count - (count + 3) / 4;
}

static bool has_length(const struct measurement *measurement)
{
    return measurement->frames > 0 || measurement->seconds > 0;
}

static size_t choose_frames(const struct measurement *measurement, struct performance *performance)
{
    int64_t frames = (int64_t)performance->rate * (measurement->waveform ? 1 : USUAL_SECONDS);
    if (has_length(measurement))
        frames = measurement->frames ? measurement->frames
                                     : score_frame(measurement->seconds, performance->rate);
    else if (performance->input && input_frames(performance->input) > 0)
        frames = input_frames(performance->input);
    return frames > 1 ? (size_t)frames : 1;
}

static bool choose_kind(struct measurement *measurement, const struct performance *performance)
{
    struct plot *plot = &measurement->plot;
    enum plot_kind kind = measurement->waveform ? PLOT_WAVEFORM : PLOT_SPECTRUM;
    if (kind == PLOT_SPECTRUM && performance->inputs.channels > 0 && !performance->input)
        kind = PLOT_RESPONSE;
    if (plot->curve_count > 0 && kind != plot->kind) {
        terminal_error("a program with inputs has a response and one without a spectrum, which "
                       "cannot share a plot: add --input noise or --waveform");
        return false;
    }
    if (plot->curve_count + (size_t)performance->outputs.channels > MOST_CURVES) {
        terminal_error("a plot has room for %d curves, one for each output of each run",
                       MOST_CURVES);
        return false;
    }
    plot->kind = kind;
    plot->rate = performance->rate;
    if (kind != PLOT_WAVEFORM && !measurement->analyser)
        measurement->analyser = spectrum_open();
    return kind == PLOT_WAVEFORM || measurement->analyser;
}

// Returns false if there is nothing to plot.
static bool review(const struct measurement *measurement, const struct recording *recording,
                   const char *subject)
{
    bool silent = true, rings = false;
    for (int channel = 0; channel < recording->channels; channel++) {
        const double *samples = recording->samples + channel * recording->frames;
        for (size_t i = 0; i < recording->frames; i++) {
            silent &= samples[i] == 0;
            if (isfinite(samples[i]))
                continue;
            (measurement->waveform ? terminal_warning : terminal_error)(
                "%s: the output is %s at frame %zu%s", subject,
                isnan(samples[i]) ? "NaN" : "infinite", i,
                measurement->waveform ? "" : ", so it has no spectrum; --waveform shows it");
            return measurement->waveform;
        }
        rings |= !dies_away(samples, recording->frames, NEGLIGIBLE);
    }
    if (silent)
        terminal_warning("%s: the output is silent; --set can press a button or raise a gain",
                         subject);
    else if (rings && measurement->plot.kind == PLOT_RESPONSE)
        terminal_warning("%s: the response has not died away after %g s, so the plot is only "
                         "approximate; --seconds measures for longer",
                         subject, (double)recording->frames / measurement->plot.rate);
    return true;
}

// A waveform that dies away is shown to its end, one that is still fading whole, and a steady one
// for a moment.
static void keep_waveform(struct measurement *measurement, struct curve *curve,
                          const double *samples, size_t count)
{
    memcpy(curve->values, samples, count * sizeof *samples);
    size_t shown = (size_t)measurement->plot.rate / STEADY_PER_SECOND;
    if (dies_away(samples, count, INVISIBLE))
        shown = duration(samples, count, INVISIBLE) * 5 / 4;
    else if (dies_away(samples, count, FADED))
        shown = count;
    shown = shown > FEWEST_FRAMES ? shown : FEWEST_FRAMES;
    measurement->lasting = shown > measurement->lasting ? shown : measurement->lasting;
}

static void add_curve(struct measurement *measurement, char *name, const double *samples,
                      size_t count)
{
    struct plot *plot = &measurement->plot;
    if (!plot->curves)
        plot->curves = memory_checked(calloc(MOST_CURVES, sizeof *plot->curves));
    size_t length = plot->kind == PLOT_WAVEFORM ? count : SPECTRUM_POINTS;
    if (plot->curve_count == 0 || length < plot->length)
        plot->length = length;
    struct curve *curve = &plot->curves[plot->curve_count++];
    curve->name = name;
    curve->values = memory_checked(calloc(length, sizeof *curve->values));
    if (plot->kind == PLOT_RESPONSE)
        curve->phases = memory_checked(calloc(length, sizeof *curve->phases));
    if (plot->kind == PLOT_WAVEFORM)
        keep_waveform(measurement, curve, samples, count);
    else if (plot->kind == PLOT_RESPONSE || dies_away(samples, count, NEGLIGIBLE))
        spectrum_transform(measurement->analyser, samples, count, curve->values, curve->phases);
    else
        spectrum_average(measurement->analyser, samples, count, curve->values);
}

static bool record(struct measurement *measurement, struct performance *performance,
                   struct recording *recording)
{
    size_t frames = choose_frames(measurement, performance);
    if (measurement->plot.kind == PLOT_RESPONSE)
        return recording_take_response(recording, performance, frames);
    if (performance->input && performance->input->file)
        measurement->lasting = frames;
    if (!performance->input)
        performance->input =
            memory_checked(input_open("impulse", performance->rate, &(struct problem){0}));
    return recording_take(recording, performance, frames);
}

bool measure_run(struct measurement *measurement, const struct request *request, const char *name)
{
    struct performance performance;
    struct recording recording = {0};
    bool ok = performance_open(&performance, request) && choose_kind(measurement, &performance) &&
              record(measurement, &performance, &recording) &&
              review(measurement, &recording, *name ? name : request->operand);
    for (int i = 0; ok && i < recording.channels; i++) {
        char *curve_name = recording.channels == 1
                               ? memory_format("%s", name)
                               : memory_format("%s%sout %d", name, *name ? ", " : "", i + 1);
        add_curve(measurement, curve_name, recording.samples + i * recording.frames,
                  recording.frames);
    }
    free(recording.samples);
    performance_close(&performance);
    return ok;
}

struct plot measure_finish(const struct measurement *measurement)
{
    struct plot plot = measurement->plot;
    if (plot.kind == PLOT_WAVEFORM && !has_length(measurement) &&
        measurement->lasting < plot.length)
        plot.length = measurement->lasting;
    return plot;
}

void measure_free(struct measurement *measurement)
{
    for (size_t i = 0; i < measurement->plot.curve_count; i++) {
        free(measurement->plot.curves[i].name);
        free(measurement->plot.curves[i].values);
        free(measurement->plot.curves[i].phases);
    }
    free(measurement->plot.curves);
    spectrum_close(measurement->analyser);
}
