// A plot's numbers as comma-separated values: a header, then one row a frequency or frame.
#include <stdbool.h>
#include <string.h>

#include "cli/plot/plot.h"

// A name comes after the quantity, so that no spreadsheet takes the cell for a formula.
static void write_heading(const struct plot *plot, const struct curve *curve, const char *quantity,
                          FILE *stream)
{
    if (plot->curve_count == 1) {
        fprintf(stream, ",%s", quantity);
        return;
    }
    bool quoted = strpbrk(curve->name, ",\"") != NULL;
    fprintf(stream, ",%s%s ", quoted ? "\"" : "", quantity);
    for (const char *at = curve->name; *at; at++) {
        if (*at == '"')
            fputc('"', stream);
        fputc((unsigned char)*at < ' ' ? ' ' : *at, stream);
    }
    fputs(quoted ? "\"" : "", stream);
}

static void write_header(const struct plot *plot, FILE *stream)
{
    static const char *const quantities[] = {
        [PLOT_RESPONSE] = "magnitude_db", [PLOT_SPECTRUM] = "level_db", [PLOT_WAVEFORM] = "sample"};
    fputs(plot->kind == PLOT_WAVEFORM ? "time_s" : "frequency_hz", stream);
    for (size_t i = 0; i < plot->curve_count; i++) {
        write_heading(plot, &plot->curves[i], quantities[plot->kind], stream);
        if (plot->curves[i].phases)
            write_heading(plot, &plot->curves[i], "phase_deg", stream);
    }
    fputc('\n', stream);
}

void plot_write_csv(const struct plot *plot, FILE *stream)
{
    write_header(plot, stream);
    // A logarithmic axis has no 0 Hz, and the rows are what the picture shows.
    for (size_t point = plot->kind != PLOT_WAVEFORM; point < plot->length; point++) {
        fprintf(stream, "%.10g", plot_position(plot, point));
        for (size_t i = 0; i < plot->curve_count; i++) {
            const struct curve *curve = &plot->curves[i];
            fprintf(stream, plot->kind == PLOT_WAVEFORM ? ",%.9g" : ",%.4f", curve->values[point]);
            if (curve->phases)
                fprintf(stream, ",%.3f", curve->phases[point]);
        }
        fputc('\n', stream);
    }
}
