// `urfaust plot`: the response, spectrum or waveform of programs, as SVG or as numbers.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/commands.h"
#include "cli/output.h"
#include "cli/plot/measure.h"
#include "cli/program.h"

struct job {
    struct measurement measurement;
    struct request request;
    struct string_list files;
    struct string_list sweep; // One setting for each value, which it owns.
    const char *path;
    bool csv;
};

// Files go by their base names, unless two have the same.
static const char *file_name(const struct job *job, const char *operand)
{
    for (size_t i = 0; i < job->files.count; i++)
        if (job->files.items[i] != operand &&
            strcmp(program_base_name(job->files.items[i]), program_base_name(operand)) == 0)
            return operand;
    return program_base_name(operand);
}

// A swept value is the last of the settings, and so wins over a --set of the same control.
static bool measure_one(struct job *job, const char *operand, const char *swept)
{
    const char *file = job->files.count > 1 ? file_name(job, operand) : "";
    char *name = memory_format("%s%s%s", file, *file && swept ? ", " : "", swept ? swept : "");
    job->request.operand = operand;
    if (swept)
        string_list_add(&job->request.settings, swept);
    bool ok = measure_run(&job->measurement, &job->request, name);
    job->request.settings.count -= swept != NULL;
    free(name);
    return ok;
}

static bool measure_all(struct job *job)
{
    for (size_t file = 0; file < job->files.count; file++)
        for (size_t i = 0; i == 0 || i < job->sweep.count; i++)
            if (!measure_one(job, job->files.items[file],
                             job->sweep.count ? job->sweep.items[i] : NULL))
                return false;
    return true;
}

static char *make_title(const struct job *job)
{
    char *title =
        memory_format("%s", job->files.count == 1 ? program_base_name(job->files.items[0]) : "");
    for (size_t i = 0; i < job->request.settings.count; i++) {
        char *shorter = title;
        title =
            memory_format("%s%s%s", shorter, *shorter ? ", " : "", job->request.settings.items[i]);
        free(shorter);
    }
    return title;
}

static bool write_plot(const struct job *job)
{
    struct output output;
    if (!output_open(&output, job->path))
        return false;
    struct plot plot = measure_finish(&job->measurement);
    char *title = make_title(job);
    plot.title = title;
    (job->csv ? plot_write_csv : plot_write_svg)(&plot, output.stream);
    free(title);
    return output_commit(&output);
}

static void parse_sweep(struct job *job, const char *sweep, const struct usage *usage)
{
    const char *equals = strrchr(sweep, '=');
    for (const char *value = equals; value; value = strchr(value + 1, ','))
        string_list_add(&job->sweep, memory_format("%.*s=%.*s", (int)(equals - sweep), sweep,
                                                   (int)strcspn(value + 1, ","), value + 1));
    if (!equals || settings_malformed(&job->sweep))
        options_refuse(usage, "--sweep takes NAME=VALUE,VALUE,... but got '%s'", sweep);
}

static void check_usage(struct job *job, const struct string_list *sweeps,
                        const struct usage *usage)
{
    request_check(&job->request, usage);
    if (job->measurement.frames > 0 && job->measurement.seconds > 0)
        options_refuse(usage, "give either --seconds or --frames, not both");
    if (sweeps->count > 1)
        options_refuse(usage, "only one control can be swept at a time");
    if (sweeps->count == 1)
        parse_sweep(job, sweeps->items[0], usage);
    const char *suffix = job->path ? strrchr(job->path, '.') : NULL;
    if (!suffix || strchr(suffix, '/'))
        return;
    job->csv = strcasecmp(suffix, ".csv") == 0;
    if (!job->csv && strcasecmp(suffix, ".svg") != 0)
        options_refuse(usage, "a plot is written as .svg or .csv, not as %s", suffix);
}

int command_plot(int argc, char **argv)
{
    struct job job = {0};
    struct string_list sweeps = {0};
    const struct option options[] = {
        {"-o --output", "FILE", "write a picture (.svg) or numbers (.csv) to FILE",
         .text = &job.path},
        {"--waveform", NULL, "show time, not frequency", .flag = &job.measurement.waveform},
        {"--sweep", "NAME=A,B,C", "overlay a curve for each value of a control", .list = &sweeps},
        SETTING_OPTION(&job.request.settings),
        {"--input", "FILE|impulse|noise", "feed the inputs with this, and plot the output",
         .text = &job.request.input},
        {"--seconds", "S", "how long to run (10; a waveform fits the sound)",
         .real = &job.measurement.seconds, .low = 1e-6, .high = MOST_SECONDS},
        {"--frames", "N", "the same in frames", .integer = &job.measurement.frames, .low = 1,
         .high = 1e15},
        {"--rate", "HZ", "the sample rate (48000)", .integer = &job.request.rate, .low = 1,
         .high = MOST_RATE},
        {0}};
    const struct usage usage = {
        "plot",
        "FILE...",
        "Plots the frequency response of programs with inputs, or the spectrum of generators.",
        options,
        .fewest_operands = 1,
        .most_operands = SIZE_MAX};
    struct arguments arguments;
    options_parse(&arguments, &usage, argc, argv);
    job.files = arguments.operands;
    job.request.options = arguments.compiler;
    check_usage(&job, &sweeps, &usage);

    bool done = measure_all(&job) && write_plot(&job);
    measure_free(&job.measurement);
    for (size_t i = 0; i < job.sweep.count; i++)
        free((char *)job.sweep.items[i]);
    free(job.sweep.items);
    free(sweeps.items);
    free(job.request.settings.items);
    options_free(&arguments);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
