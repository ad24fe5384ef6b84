// `urfaust FILE`: compiles a program to C, and puts that, its description and its diagram where
// the reference compiler would.
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/architecture.h"
#include "cli/commands.h"
#include "cli/compile_options.h"
#include "cli/output.h"
#include "cli/program.h"
#include "cli/terminal.h"

static bool is_standard_output(const char *path)
{
    return !path || strcmp(path, "-") == 0;
}

static char *c_path(const struct compile_options *options)
{
    if (is_standard_output(options->output))
        return memory_format("-");
    if (!options->output_folder || options->output[0] == '/')
        return memory_format("%s", options->output);
    return memory_format("%s/%s", options->output_folder, options->output);
}

// The source file's path, moved to the output folder if there is one.
static char *companion_path(const struct compile_options *options)
{
    const char *operand = options->arguments.operands.items[0];
    if (!options->output_folder)
        return memory_format("%s", program_source(operand).path);
    return memory_format("%s/%s", options->output_folder, program_base_name(operand));
}

static bool write_pages(const urfaust_result *result, const char *companion)
{
    const char *dot = strrchr(companion, '.');
    size_t stem = dot && !strchr(dot, '/') ? (size_t)(dot - companion) : strlen(companion);
    char *folder = memory_format("%.*s-svg", (int)stem, companion);
    bool ok = mkdir(folder, 0777) == 0 || errno == EEXIST;
    if (!ok)
        terminal_error("cannot make the folder %s: %s", folder, strerror(errno));
    for (size_t i = 0; ok && i < result->page_count; i++) {
        char *path = memory_format("%s/%s", folder, result->pages[i].name);
        ok = output_write(path, result->pages[i].text);
        free(path);
    }
    free(folder);
    return ok;
}

static bool write_description(const char *companion, const char *ending, const char *text)
{
    char *path = memory_format("%s.%s", companion, ending);
    bool ok = !text || output_write(path, text);
    free(path);
    return ok;
}

static bool write_companions(const struct compile_options *options, const urfaust_result *result)
{
    char *companion = companion_path(options);
    bool ok = (!result->page_count || write_pages(result, companion)) &&
              write_description(companion, "json", result->json) &&
              write_description(companion, "xml", result->xml);
    free(companion);
    return ok;
}

// The C is written first and put in place last, so that it changes only if all went well.
static bool write_products(const struct compile_options *options, const urfaust_result *result,
                           const struct architecture *architecture)
{
    char *path = c_path(options);
    struct output output;
    bool ok = output_open(&output, path);
    if (ok) {
        const char *parts[] = {architecture->before, result->c, architecture->after};
        for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
            if (parts[i])
                fputs(parts[i], output.stream);
        ok = output_flush(&output) && write_companions(options, result);
        if (ok)
            ok = output_commit(&output);
        else
            output_abandon(&output);
    }
    free(path);
    return ok;
}

static void print_times(const urfaust_result *result)
{
    double total = 0;
    for (size_t i = 0; i < result->time_count; i++) {
        fprintf(stderr, "%-16s %10.3f ms\n", result->times[i].name, result->times[i].seconds * 1e3);
        total += result->times[i].seconds;
    }
    fprintf(stderr, "%-16s %10.3f ms\n", "total", total * 1e3);
}

static void print_files(const urfaust_result *result, FILE *stream)
{
    for (size_t i = 0; i < result->file_count; i++) {
        terminal_write(stream, result->files[i]);
        fputc('\n', stream);
    }
}

static bool compile(struct compile_options *options, const struct architecture *architecture)
{
    struct arguments *arguments = &options->arguments;
    arguments->compiler.host_declares_glue = architecture->declares_glue;
    urfaust_result *result = program_compile(arguments->operands.items[0], &arguments->compiler);
    if (!result)
        return false;
    bool ok = write_products(options, result, architecture);
    if (ok && options->time)
        print_times(result);
    if (ok && options->list_files)
        print_files(result, is_standard_output(options->output) ? stderr : stdout);
    urfaust_result_free(result);
    return ok;
}

int command_compile(int argc, char **argv)
{
    struct compile_options options;
    compile_options_parse(&options, argc, argv);
    struct architecture architecture = {0};
    bool ok = true;
    if (options.version)
        puts("urfaust " URFAUST_VERSION);
    else if (compile_options_query(&options) != QUERY_COUNT)
        ok = stand_in_answer(compile_options_query(&options), &options);
    else
        ok = (!options.architecture.name ||
              architecture_load(&architecture, &options.architecture)) &&
             compile(&options, &architecture);
    architecture_free(&architecture);
    compile_options_free(&options);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
