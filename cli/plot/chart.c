// A plot as SVG: a title, one panel (two for a response), and a legend when curves overlay.
#include <math.h>
#include <stdbool.h>

#include "cli/plot/axis.h"
#include "cli/plot/pen.h"
#include "cli/plot/plot.h"
#include "compiler/draw/markup.h"

enum {
    WIDTH = 800,
    LEFT = 84,
    RIGHT = 776,
    TOP = 44,
    PANEL_HEIGHT = 280,
    PHASE_HEIGHT = 150,
    PANEL_GAP = 24,
    AXIS_ROOM = 52,
    FONT_SIZE = 12,
    TITLE_SIZE = 15,
    LEGEND_ROW = 20,
    LEGEND_SAMPLE = 30,
    MOST_STEMS = 128,
    DECIBELS_SHOWN = 100,
};

struct chart {
    const struct plot *plot;
    FILE *stream;
    struct axis across;
    double unit; // Turns a point's position into the unit of `across`.
    bool stems;
};

// Text and colours

static void write_text(FILE *stream, const char *text, int font_size, int width)
{
    const char *end = text + markup_fit(text, font_size, width);
    char spelling[MARKUP_SPELLING_SIZE];
    while (text < end) {
        text = markup_spell(text, spelling);
        fputs(spelling, stream);
    }
    fputs(*end ? "\u2026" : "", stream);
}

// Okabe and Ito's colours, which the colour-blind can tell apart; dashes take over when they end.
static void write_stroke(FILE *stream, size_t curve)
{
    static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                          "#e69f00", "#56b4e9", "#000"};
    static const char *const dashes[] = {"none", "7 4", "1 4", "9 4 1 4"};
    const size_t count = sizeof colours / sizeof *colours;
    fprintf(stream, " color=\"%s\" stroke=\"%s\" stroke-dasharray=\"%s\"", colours[curve % count],
            colours[curve % count], dashes[curve / count % 4]);
}

// Ranges

// The least and greatest finite values in view; both 0 if there is none. Many filters fall to
// nothing at half the sample rate, which would crowd out the rest, so that end sets no least.
static void find_extremes(const struct chart *chart, double *least, double *greatest)
{
    const struct plot *plot = chart->plot;
    size_t end = plot->kind == PLOT_WAVEFORM ? plot->length : plot->length * 9 / 10;
    *least = INFINITY;
    *greatest = -INFINITY;
    for (size_t i = 0; i < plot->curve_count; i++) {
        for (size_t point = 0; point < plot->length; point++) {
            double value = plot->curves[i].values[point];
            if (fabs(value) < 1e300 && plot_position(plot, point) >= chart->across.low) {
                *least = point < end ? fmin(*least, value) : *least;
                *greatest = fmax(*greatest, value);
            }
        }
    }
    if (*least > *greatest)
        *least = *greatest = 0;
}

static void choose_across(struct chart *chart)
{
    const struct plot *plot = chart->plot;
    struct axis *axis = &chart->across;
    *axis = (struct axis){.start = LEFT, .end = RIGHT};
    chart->stems = plot->kind == PLOT_WAVEFORM && plot->length <= MOST_STEMS;
    double frames = (double)plot->length;
    if (plot->kind != PLOT_WAVEFORM) {
        axis->title = "Frequency (Hz)";
        chart->unit = 1;
        axis_logarithmic(axis, fmin(20, plot->rate / 400.0), plot->rate / 2.0);
    } else if (chart->stems) {
        axis->title = "Time (samples)";
        chart->unit = plot->rate;
        axis_linear(axis, -0.75, frames - 0.25, fmax(1, axis_round_step(frames, 16)));
    } else {
        axis->title = frames < plot->rate ? "Time (ms)" : "Time (s)";
        chart->unit = frames < plot->rate ? 1000 : 1;
        double span = chart->unit * frames / plot->rate;
        axis_linear(axis, 0, span, axis_round_step(span, 10));
    }
}

static void choose_decibels(const struct chart *chart, struct axis *axis)
{
    double least, greatest;
    find_extremes(chart, &least, &greatest);
    if (greatest <= PLOT_FLOOR)
        greatest = -1;
    least = fmax(least, greatest - DECIBELS_SHOWN);
    double step = axis_round_step(fmax(greatest - least, 6), 7);
    axis->title = chart->plot->kind == PLOT_RESPONSE ? "Magnitude (dB)" : "Level (dB)";
    axis_linear(axis, step * floor(least / step - 0.01), step * ceil(greatest / step + 0.1), step);
}

static void choose_amplitude(const struct chart *chart, struct axis *axis)
{
    double least, greatest;
    find_extremes(chart, &least, &greatest);
    least = fmin(least, 0);
    greatest = fmax(greatest, 0);
    if (greatest - least < 1e-300)
        greatest = 1;
    double margin = 0.08 * (greatest - least);
    axis->title = "Amplitude";
    axis_linear(axis, least - margin, greatest + margin, axis_round_step(greatest - least, 8));
}

// Panels

static void write_grid(const struct chart *chart, const struct axis *up)
{
    const struct axis *across = &chart->across;
    for (int i = 0; i < across->tick_count; i++)
        fprintf(chart->stream, "<path d=\"M%.1f %gV%g\" stroke=\"%s\"/>\n",
                axis_pixel(across, across->ticks[i].value), up->start, up->end,
                across->ticks[i].label[0] ? "#d9d9d9" : "#efefef");
    for (int i = 0; i < up->tick_count; i++) {
        double y = axis_pixel(up, up->ticks[i].value);
        fprintf(chart->stream, "<path d=\"M%d %.2fH%d\" stroke=\"%s\"/>", LEFT, y, RIGHT,
                up->ticks[i].value == 0 ? "#999" : "#d9d9d9");
        fprintf(chart->stream, "<text x=\"%d\" y=\"%.2f\" text-anchor=\"end\">%s</text>\n",
                LEFT - 7, y + 4, up->ticks[i].label);
    }
    fprintf(chart->stream,
            "<rect x=\"%d\" y=\"%g\" width=\"%d\" height=\"%g\" fill=\"none\" stroke=\"#555\"/>\n"
            "<text transform=\"translate(22 %g) rotate(-90)\" text-anchor=\"middle\">%s</text>\n",
            LEFT, up->end, RIGHT - LEFT, up->start - up->end, (up->start + up->end) / 2, up->title);
}

static void write_across_labels(const struct chart *chart, int bottom)
{
    const struct axis *across = &chart->across;
    fputs("<g text-anchor=\"middle\">\n", chart->stream);
    for (int i = 0; i < across->tick_count; i++)
        if (across->ticks[i].label[0])
            fprintf(chart->stream, "<text x=\"%.1f\" y=\"%d\">%s</text>\n",
                    axis_pixel(across, across->ticks[i].value), bottom + 18,
                    across->ticks[i].label);
    fprintf(chart->stream, "<text x=\"%d\" y=\"%d\">%s</text>\n</g>\n", (LEFT + RIGHT) / 2,
            bottom + 38, across->title);
}

static double point_x(const struct chart *chart, size_t point)
{
    return axis_pixel(&chart->across, chart->unit * plot_position(chart->plot, point));
}

// What lies outside the panel is clipped, so it only has to stay a modest number.
static double value_y(const struct axis *up, double value)
{
    return fmax(up->end - 1000, fmin(axis_pixel(up, value), up->start + 1000));
}

// The last point that is not right of the panel's left edge, as the line starts there.
static size_t first_point(const struct chart *chart)
{
    if (chart->plot->kind == PLOT_WAVEFORM)
        return 0;
    return (size_t)fmax(1, chart->across.low / plot_position(chart->plot, 1));
}

static void trace_values(const struct chart *chart, const struct axis *up, const double *values)
{
    struct pen pen = {.stream = chart->stream};
    for (size_t point = first_point(chart); point < chart->plot->length; point++) {
        if (isnan(values[point]))
            pen_lift(&pen);
        else
            pen_to(&pen, point_x(chart, point), value_y(up, values[point]));
    }
    pen_lift(&pen);
}

// The line breaks where the phase wraps, and where the magnitude is too small for it to mean
// anything. It may pass 180 degrees by a little, or rounding would toss it from edge to edge.
static void trace_phases(const struct chart *chart, const struct axis *up,
                         const struct curve *curve)
{
    const size_t length = chart->plot->length;
    double faintest = PLOT_FLOOR;
    for (size_t point = 0; point < length; point++)
        faintest = fmax(faintest, curve->values[point] - DECIBELS_SHOWN);
    struct pen pen = {.stream = chart->stream};
    double last = 0, last_break = 0;
    for (size_t point = first_point(chart); point < length; point++) {
        double x = point_x(chart, point);
        double phase = last + remainder(curve->phases[point] - last, 360);
        bool wraps = fabs(phase) > 190;
        bool shown = curve->values[point] > faintest;
        if (!shown || (wraps && x > last_break + 1)) {
            pen_lift(&pen);
            last_break = x;
        }
        if (shown) {
            last = wraps ? curve->phases[point] : phase;
            pen_to(&pen, x, value_y(up, last));
        }
    }
    pen_lift(&pen);
}

// Overlaid stems stand side by side within their sample.
static void write_stems(const struct chart *chart, const struct axis *up, size_t index)
{
    const struct plot *plot = chart->plot;
    double pitch = point_x(chart, 1) - point_x(chart, 0), count = (double)plot->curve_count;
    double shift = ((double)index - (count - 1) / 2) * fmin(8, 0.7 * pitch / count);
    for (size_t point = 0; point < plot->length; point++) {
        double value = plot->curves[index].values[point], x = point_x(chart, point) + shift;
        if (!isnan(value))
            fprintf(chart->stream,
                    "<path d=\"M%.1f %.2fV%.2f\"/><circle cx=\"%.1f\" cy=\"%.2f\" r=\"%.1f\" "
                    "fill=\"currentColor\" stroke=\"none\"/>\n",
                    x, value_y(up, 0), value_y(up, value), x, value_y(up, value),
                    fmax(1.5, fmin(3.5, 0.4 * pitch / count)));
    }
}

static void write_panel(const struct chart *chart, const struct axis *up, bool phases)
{
    FILE *stream = chart->stream;
    const char *name = phases ? "phase" : "value";
    write_grid(chart, up);
    fprintf(stream,
            "<clipPath id=\"%s\"><rect x=\"%d\" y=\"%g\" width=\"%d\" height=\"%g\"/></clipPath>\n"
            "<g clip-path=\"url(#%s)\" fill=\"none\" stroke-width=\"1.6\" "
            "stroke-linejoin=\"round\" stroke-linecap=\"round\">\n",
            name, LEFT, up->end, RIGHT - LEFT, up->start - up->end, name);
    for (size_t i = 0; i < chart->plot->curve_count; i++) {
        fprintf(stream, "<g class=\"%s\"", name);
        write_stroke(stream, i);
        fputs(chart->stems ? ">\n" : "><path d=\"", stream);
        if (chart->stems)
            write_stems(chart, up, i);
        else if (phases)
            trace_phases(chart, up, &chart->plot->curves[i]);
        else
            trace_values(chart, up, chart->plot->curves[i].values);
        fputs(chart->stems ? "</g>\n" : "\"/></g>\n", stream);
    }
    fputs("</g>\n", stream);
}

// The legend

// Entries flow in rows from `top`. Returns the bottom; with no stream it only measures.
static int write_legend(const struct plot *plot, FILE *stream, int top)
{
    if (plot->curve_count < 2)
        return top;
    const int widest = RIGHT - LEFT - LEGEND_SAMPLE - FONT_SIZE;
    int x = LEFT, y = top + LEGEND_ROW / 2;
    for (size_t i = 0; i < plot->curve_count; i++) {
        int width = LEGEND_SAMPLE + markup_width(plot->curves[i].name, FONT_SIZE);
        if (x > LEFT && x + width > RIGHT) {
            x = LEFT;
            y += LEGEND_ROW;
        }
        if (stream) {
            fprintf(stream, "<path d=\"M%d %dh%d\" stroke-width=\"2.5\"", x, y, LEGEND_SAMPLE - 6);
            write_stroke(stream, i);
            fprintf(stream, "/><text x=\"%d\" y=\"%d\">", x + LEGEND_SAMPLE, y + 4);
            write_text(stream, plot->curves[i].name, FONT_SIZE, widest);
            fputs("</text>\n", stream);
        }
        x += width + 14;
    }
    return y + LEGEND_ROW;
}

static void write_head(const struct plot *plot, FILE *stream, int height)
{
    static const char *const kinds[] = {[PLOT_RESPONSE] = "Frequency response",
                                        [PLOT_SPECTRUM] = "Spectrum",
                                        [PLOT_WAVEFORM] = "Waveform"};
    fprintf(stream,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
            "viewBox=\"0 0 %d %d\" font-family=\"%s\" font-size=\"%d\" fill=\"#222\">\n"
            "<rect width=\"%d\" height=\"%d\" fill=\"#fff\"/>\n"
            "<text x=\"%d\" y=\"%d\" font-size=\"%d\">",
            WIDTH, height, WIDTH, height, MARKUP_FONT, FONT_SIZE, WIDTH, height, LEFT, TOP - 14,
            TITLE_SIZE);
    write_text(stream, plot->title, TITLE_SIZE, RIGHT - LEFT - 230);
    fprintf(stream,
            "</text>\n<text x=\"%d\" y=\"%d\" text-anchor=\"end\" fill=\"#666\">"
            "%s at %g kHz</text>\n",
            RIGHT, TOP - 14, kinds[plot->kind], plot->rate / 1000.0);
}

void plot_write_svg(const struct plot *plot, FILE *stream)
{
    struct chart chart = {.plot = plot, .stream = stream};
    choose_across(&chart);
    struct axis values = {.start = TOP + PANEL_HEIGHT, .end = TOP};
    if (plot->kind == PLOT_WAVEFORM)
        choose_amplitude(&chart, &values);
    else
        choose_decibels(&chart, &values);
    int bottom = TOP + PANEL_HEIGHT + (plot->kind == PLOT_RESPONSE ? PANEL_GAP + PHASE_HEIGHT : 0);

    write_head(plot, stream, write_legend(plot, NULL, bottom + AXIS_ROOM));
    write_panel(&chart, &values, false);
    if (plot->kind == PLOT_RESPONSE) {
        struct axis phases = {"Phase (degrees)", .start = bottom, .end = bottom - PHASE_HEIGHT};
        axis_linear(&phases, -200, 200, 90);
        write_panel(&chart, &phases, true);
    }
    write_across_labels(&chart, bottom);
    write_legend(plot, stream, bottom + AXIS_ROOM);
    fputs("</svg>\n", stream);
}
