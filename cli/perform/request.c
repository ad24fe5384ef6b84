// Loading what a command that runs a program was asked for: see request.h.
#include "cli/perform/request.h"

#include <string.h>
#include <unistd.h>

#include "cli/output.h"
#include "cli/perform/interrupt.h"
#include "cli/program.h"
#include "cli/terminal.h"
#include "runtime/base/clock.h"

#define PATIENCE_SECONDS 2.0

static const char *const tier_names[] = {
    [TIER_AUTO] = "auto", [TIER_TCC] = "tcc", [TIER_NATIVE] = "native"};

enum tier request_tier(const struct request *request)
{
    for (enum tier tier = TIER_AUTO; request->jit && tier <= TIER_NATIVE; tier++)
        if (strcmp(request->jit, tier_names[tier]) == 0)
            return tier;
    return TIER_AUTO;
}

void request_check(const struct request *request, const struct usage *usage)
{
    const char *setting = settings_malformed(&request->settings);
    if (setting)
        options_refuse(usage, "--set takes NAME=VALUE or NAME=VALUE@SECONDS, not `%s`", setting);
    if (request->jit && strcmp(request->jit, tier_names[request_tier(request)]) != 0)
        options_refuse(usage, "--jit takes tcc, native or auto, not `%s`", request->jit);
    if (request->input && strcmp(request->input, "-") == 0 && strcmp(request->operand, "-") == 0)
        options_refuse(usage, "the program and --input cannot both come from standard input");
}

void request_choose_voices(struct request *request, const struct usage *usage, long long count,
                           bool mono, int otherwise)
{
    if (mono && count >= 0 && count != 1)
        options_refuse(usage, "--mono has one voice: leave out --voices");
    request->voices = mono            ? VOICES_MONO
                      : count >= 0    ? (int)count
                      : request->midi ? VOICES_FOR_NOTES
                                      : otherwise;
}

bool request_compile(const struct request *request, struct patch *patch)
{
    struct program_source source = program_source(request->operand);
    return patch_load(patch, &(struct patch_source){source.path, source.text, source.length,
                                                    request->options, request->voices});
}

static void protect(void *context, const char *path)
{
    (void)context;
    output_protect(path);
}

static bool changed_library(const urfaust_program *program)
{
    const urfaust_result *result = urfaust_program_result(program);
    return result->diagnostic_count && result->diagnostics[0].severity == URFAUST_NOTE;
}

void request_report(const struct patch *patch, FILE *stream)
{
    bool colour = terminal_has_colour(stream);
    if (patch->program)
        urfaust_print_diagnostics(urfaust_program_result(patch->program), stream, colour);
    // The warnings of an effect that compiles would repeat those about the file as a whole.
    if (patch->effect && (urfaust_program_error(patch->effect) ||
                          (changed_library(patch->effect) && !changed_library(patch->program))))
        urfaust_print_diagnostics(urfaust_program_result(patch->effect), stream, colour);
    if (patch->problem.text[0] && stream == stderr)
        terminal_problem(&patch->problem);
    else if (patch->problem.text[0])
        fprintf(stream, "error: %s\n", patch->problem.text);
    patch_visit_files(patch, protect, NULL);
}

void request_explain_input(const struct request *request, const struct input *input, int channels)
{
    const char *name = request->input;
    const struct reader *file = input->file;
    if (channels == 0) {
        terminal_warning("the program has no inputs, so it does not hear %s", name);
        return;
    }
    if (file && file->channels != channels)
        terminal_note("%s has %d channel%s and the program %d input%s: the sound is %s", name,
                      file->channels, file->channels == 1 ? "" : "s", channels,
                      channels == 1 ? "" : "s",
                      file->channels < channels ? "repeated across them" : "mixed down");
    if (file && file->rate != input->rate)
        terminal_note("%s is resampled from %d Hz to %d Hz", name, file->rate, input->rate);
}

bool request_open_input(const struct request *request, int rate, int channels, struct input **input)
{
    struct problem problem;
    *input = request->input ? input_open(request->input, rate, &problem) : NULL;
    if (request->input && !*input)
        return terminal_problem(&problem);
    if (*input && (*input)->file)
        output_protect(request->input);
    if (*input)
        request_explain_input(request, *input, channels);
    return true;
}

void request_close_input(const struct request *request, struct input *input)
{
    if (input && input->file && input->file->cut_off)
        terminal_warning("%s is cut off or damaged: it holds less sound than its header says",
                         request->input);
    input_close(input);
}

bool request_read_midi(const struct request *request, bool with_clock, struct midi_file *midi)
{
    struct problem problem;
    *midi = (struct midi_file){0};
    if (!request->midi)
        return true;
    output_protect(request->midi);
    return midi_file_read(midi, request->midi, with_clock, &problem) || terminal_problem(&problem);
}

static void wait_for_compiler(struct patch *patch)
{
    double remark_time = clock_now() + PATIENCE_SECONDS;
    bool may_remark = isatty(STDERR_FILENO);
    while (patch_poll_native(patch) == URFAUST_NATIVE_BUILDING && !interrupt_caught()) {
        if (may_remark && clock_now() > remark_time) {
            terminal_note("waiting for the C compiler; --jit tcc would start at once");
            may_remark = false;
        }
        clock_pause(0.002);
    }
}

bool request_await_native(const struct request *request, struct patch *patch)
{
    struct interrupt_handlers previous = interrupt_catch();
    patch_start_native(patch);
    wait_for_compiler(patch);
    if (interrupt_caught())
        patch_free(patch);
    interrupt_restore(&previous);
    if (interrupt_caught()) {
        raise(interrupt_caught());
        return false;
    }
    const char *error = patch_native_error(patch);
    bool required = request_tier(request) == TIER_NATIVE;
    if (error && required)
        terminal_error("--jit native: %s", error);
    else if (error)
        terminal_note("running on the slower libtcc tier: %s", error);
    return !error || !required;
}
