// Where rendered frames go: see sink.h.
#include "cli/render/sink.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

#include "cli/terminal.h"

enum { GROUP = 4 };

bool sink_open(struct sink *sink, const struct writer_plan *plan, bool double_precision)
{
    *sink = (struct sink){.rate = plan->rate,
                          .digits = double_precision ? DBL_DECIMAL_DIG : FLT_DECIMAL_DIG};
    if (!output_open(&sink->output, plan->name))
        return false;
    if (!plan->name)
        return true;
    struct problem problem;
    sink->writer = writer_open(fileno(sink->output.stream), plan, &problem);
    if (!sink->writer)
        output_abandon(&sink->output);
    return sink->writer || terminal_problem(&problem);
}

// The peak of the samples, or NaN if one is not finite. They go in groups, with no branch, so that
// the C compiler can use vectors at -O2.
static double quick_peak(const double *samples, int frames, int64_t *clipped)
{
    double peaks[GROUP] = {0}, zeros[GROUP] = {0}, loud[GROUP] = {0}, peak = 0, zero = 0;
    for (int i = 0; i < frames; i += GROUP) {
        for (int lane = 0; lane < GROUP; lane++) {
            double size = fabs(samples[i + lane]);
            peaks[lane] = size > peaks[lane] ? size : peaks[lane];
            zeros[lane] += size * 0;
            loud[lane] += size > 1 ? 1.0 : 0.0;
        }
    }
    for (int lane = 0; lane < GROUP; lane++) {
        peak = fmax(peak, peaks[lane]);
        zero += zeros[lane];
    }
    for (int lane = 0; lane < GROUP && zero == 0; lane++)
        *clipped += (int64_t)loud[lane];
    return peak + zero;
}

static void inspect(struct sink *sink, const double *samples, int frames)
{
    int done = frames - frames % GROUP;
    double peak = quick_peak(samples, done, &sink->clipped);
    if (isnan(peak))
        peak = done = 0;
    for (int i = done; i < frames; i++) {
        double size = fabs(samples[i]);
        if (size <= DBL_MAX) {
            peak = size > peak ? size : peak;
            sink->clipped += size > 1;
        } else if (sink->not_finite++ == 0 || sink->frames + i < sink->first_not_finite) {
            sink->first_not_finite = sink->frames + i;
        }
    }
    sink->peak = fmax(sink->peak, peak);
    if (peak > SILENCE)
        sink->last_audible = sink->frames + frames;
}

// Zero and NaN are printed without their signs, which differ between processors and tiers.
static void print_sample(const struct sink *sink, double sample, char separator)
{
    FILE *stream = sink->output.stream;
    if (sample == 0 || isnan(sample))
        fputs(sample == 0 ? "0" : "nan", stream);
    else
        fprintf(stream, "%.*g", sink->digits, sample);
    putc(separator, stream);
}

bool sink_write(struct sink *sink, struct buffers from, int frames)
{
    for (int c = 0; c < from.channels; c++)
        inspect(sink, from.channel[c], frames);
    sink->frames += frames;
    struct problem problem;
    if (sink->writer)
        return writer_write(sink->writer, from, frames, &problem) || terminal_problem(&problem);
    for (int i = 0; i < frames; i++)
        for (int c = 0; c < from.channels; c++)
            print_sample(sink, from.channel[c][i], c + 1 < from.channels ? '\t' : '\n');
    return !ferror(sink->output.stream) || output_commit(&sink->output);
}

static void warn(const struct sink *sink, bool altered)
{
    if (sink->not_finite)
        terminal_warning("the output has NaN or infinite samples: %" PRId64
                         ", the first at frame %" PRId64 " (%.3f s)%s",
                         sink->not_finite, sink->first_not_finite,
                         (double)sink->first_not_finite / sink->rate,
                         altered ? "; this format cannot hold them" : "");
    if (sink->clipped)
        terminal_warning("the output %s: %" PRId64 " sample%s beyond -1..1, peak %.4g (%+.1f dB)",
                         altered ? "is clipped" : "will clip when played", sink->clipped,
                         sink->clipped == 1 ? "" : "s", sink->peak, 20 * log10(sink->peak));
}

bool sink_commit(struct sink *sink)
{
    struct problem problem;
    bool altered = sink->writer && !writer_keeps_all(sink->writer);
    if (sink->writer && !writer_close(sink->writer, &problem)) {
        output_abandon(&sink->output);
        return terminal_problem(&problem);
    }
    if (!output_commit(&sink->output))
        return false;
    warn(sink, altered);
    return true;
}

void sink_abandon(struct sink *sink)
{
    if (sink->writer)
        writer_abandon(sink->writer);
    output_abandon(&sink->output);
}
