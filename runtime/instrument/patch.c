// All that one source file compiles to: see patch.h.
#include "runtime/instrument/patch.h"

#include <stdlib.h>
#include <string.h>

#include "runtime/instrument/binding.h"
#include "runtime/program.h"

static const char effect_name[] = "effect";

static bool load_program(struct patch *patch, urfaust_program **program,
                         const struct patch_source *source, const char *name, int voices)
{
    urfaust_options options = source->options;
    options.process_name = name;
    options.voices = voices;
    options.omits_effect = true;
    *program = program_new(source->path, source->text, source->length, &options, patch->program);
    if (!*program)
        return problem_no_memory(&patch->problem);
    if (!(*program)->ready)
        patch->problem = (*program)->problem;
    return (*program)->ready;
}

// From `declare options "[nvoices:8]"` or the older `declare nvoices "8"`; -1 if there is none.
static long declared_voices(const urfaust_program *program)
{
    static const char key[] = "[nvoices:";
    for (int i = 0; i < program->interface.declared_count; i++) {
        const urfaust_metadata *declared = &program->interface.metadata[i];
        const char *option = strstr(declared->value, key);
        if (option && strcmp(declared->key, "options") == 0)
            return strtol(option + strlen(key), NULL, 10);
        if (strcmp(declared->key, "nvoices") == 0)
            return strtol(declared->value, NULL, 10);
    }
    return -1;
}

static bool has_role(const struct patch *patch, enum note_role role)
{
    for (int i = 0; i < urfaust_control_count(patch->program); i++)
        if (patch_role(patch, i) == role)
            return true;
    return false;
}

// A `gate` alone makes no instrument: many effects have one.
static bool choose_voices(struct patch *patch, int asked)
{
    patch->mono = asked == VOICES_MONO;
    if (patch->mono)
        asked = 1;
    bool playable = has_role(patch, NOTE_GATE);
    if (asked > 0 && !playable)
        return problem_set(&patch->problem, "voices need a control named `gate`, and follow the "
                                            "notes through `freq` and `gain`");
    long count = asked >= 0 ? asked : playable ? declared_voices(patch->program) : 0;
    if (count < 0 && !has_role(patch, NOTE_FREQUENCY) && !has_role(patch, NOTE_KEY))
        count = 0;
    if (count > MOST_VOICES)
        return problem_set(&patch->problem, "%ld voices are more than the %d that are possible",
                           count, MOST_VOICES);
    patch->voices = count < 0 ? USUAL_VOICES : (int)count;
    patch->always_on = count == 0 || (count < 0 && asked == VOICES_IN_CASE);
    return true;
}

static bool defines_effect(const struct patch *patch, const char *process_name)
{
    if (process_name && strcmp(process_name, effect_name) == 0)
        return false;
    const urfaust_result *result = patch->program->result;
    for (size_t i = 0; i < result->definition_count; i++)
        if (strcmp(result->definitions[i], effect_name) == 0)
            return true;
    return false;
}

// Its diagnostics are not shown, as they repeat the program's.
static bool load_voices(struct patch *patch, const struct patch_source *source)
{
    if (patch->voices == 0 ||
        load_program(patch, &patch->voiced, source, source->options.process_name, patch->voices))
        return true;
    const char *error = urfaust_program_error(patch->voiced);
    return problem_set(&patch->problem, "with %d voices: %.*s", patch->voices,
                       (int)strcspn(error, "\n"), error);
}

bool patch_load(struct patch *patch, const struct patch_source *source)
{
    *patch = (struct patch){0};
    const char *process_name = source->options.process_name;
    if (!load_program(patch, &patch->program, source, process_name, 0) ||
        !choose_voices(patch, source->voices) || !load_voices(patch, source))
        return false;
    return patch->always_on || !defines_effect(patch, process_name) ||
           load_program(patch, &patch->effect, source, effect_name, 0);
}

void patch_free(struct patch *patch)
{
    urfaust_program_free(patch->voiced);
    urfaust_program_free(patch->effect);
    urfaust_program_free(patch->program);
    patch->idle = patch->program = patch->effect = patch->voiced = NULL;
}

int patch_control_count(const struct patch *patch)
{
    return urfaust_control_count(patch->program) +
           (patch->effect ? urfaust_control_count(patch->effect) : 0);
}

const urfaust_control *patch_control(const struct patch *patch, int index)
{
    int own = urfaust_control_count(patch->program);
    return index < own ? urfaust_control_at(patch->program, index)
                       : urfaust_control_at(patch->effect, index - own);
}

enum note_role patch_role(const struct patch *patch, int index)
{
    const urfaust_control *control = urfaust_control_at(patch->program, index);
    return control && control->kind != URFAUST_METER ? note_role_of(control->label) : NOTE_NONE;
}

bool patch_follows_clock(const struct patch *patch)
{
    struct binding binding;
    for (int i = 0; i < patch_control_count(patch); i++) {
        const urfaust_control *control = patch_control(patch, i);
        for (size_t m = 0; m < control->metadata_count; m++)
            if (binding_parse(&binding, i, &control->metadata[m]) && midi_is_timing(binding.kind))
                return true;
    }
    return false;
}

bool patch_binds(const struct patch *patch, int index)
{
    struct binding binding;
    const urfaust_control *control = patch_control(patch, index);
    for (size_t m = 0; m < control->metadata_count; m++)
        if (binding_parse(&binding, index, &control->metadata[m]))
            return true;
    return false;
}

int patch_inputs(const struct patch *patch)
{
    return patch->program->result->inputs;
}

int patch_outputs(const struct patch *patch)
{
    return (patch->effect ? patch->effect : patch->program)->result->outputs;
}

enum { PROGRAMS = 3 };

// NULL if that one is absent or idle.
static urfaust_program *played_program(const struct patch *patch, int index)
{
    urfaust_program *programs[PROGRAMS] = {patch->program, patch->voiced, patch->effect};
    return programs[index] == patch->idle ? NULL : programs[index];
}

// Rough figures, from renders on both tiers with gcc on x86-64.
static const double SAVED_SECONDS_A_TICK = 1e-9, LEAST_TICKS = 5;
static const double BUILD_SECONDS = 0.1, BUILD_SECONDS_A_BYTE = 8e-6;

bool patch_repays_native(const struct patch *patch, double frames, int notes)
{
    double gain = 0;
    for (int i = 0; i < PROGRAMS; i++) {
        const urfaust_program *program = played_program(patch, i);
        if (!program)
            continue;
        int copies = program != patch->voiced ? 1 : notes < patch->voices ? notes : patch->voices;
        gain +=
            frames * copies * (LEAST_TICKS + program->result->frame_cost) * SAVED_SECONDS_A_TICK;
        gain -= BUILD_SECONDS + BUILD_SECONDS_A_BYTE * (double)strlen(program->c);
    }
    return gain > 0;
}

void patch_start_native(struct patch *patch)
{
    for (int i = 0; i < PROGRAMS; i++)
        if (played_program(patch, i))
            urfaust_native_start(played_program(patch, i));
}

enum urfaust_native_state patch_poll_native(struct patch *patch)
{
    enum urfaust_native_state all = URFAUST_NATIVE_RUNNING;
    for (int i = 0; i < PROGRAMS; i++) {
        urfaust_program *program = played_program(patch, i);
        enum urfaust_native_state own = program ? urfaust_native_poll(program, false) : all;
        if (all == URFAUST_NATIVE_RUNNING || own == URFAUST_NATIVE_BUILDING)
            all = own;
    }
    return all;
}

const char *patch_native_error(const struct patch *patch)
{
    const char *error = NULL;
    for (int i = 0; i < PROGRAMS && !error; i++)
        if (played_program(patch, i))
            error = urfaust_native_error(played_program(patch, i));
    return error;
}

static void visit_files(const urfaust_program *program, void (*visit)(void *, const char *),
                        void *context)
{
    if (!program)
        return;
    for (size_t i = 0; i < program->result->file_count; i++)
        visit(context, program->result->files[i]);
    for (int i = 0; program->ready && i < program->interface.sound_count; i++)
        for (int part = 0; bank_path(program->banks[i], part); part++)
            visit(context, bank_path(program->banks[i], part));
}

void patch_visit_files(const struct patch *patch, void (*visit)(void *context, const char *path),
                       void *context)
{
    visit_files(patch->program, visit, context);
    visit_files(patch->effect, visit, context);
}

void patch_visit_places(const struct patch *patch, const char *path, const urfaust_options *options,
                        void (*visit)(void *context, const char *path), void *context)
{
    const urfaust_program *programs[] = {patch->program, patch->effect, NULL};
    for (const urfaust_program **program = programs; *program; program++) {
        const struct interface *interface = &(*program)->interface;
        for (size_t i = 0; i < (*program)->result->absent_file_count; i++)
            visit(context, (*program)->result->absent_files[i]);
        for (int i = 0; i < interface->sound_count; i++)
            bank_visit_places(interface->sounds[i].url, path, options, visit, context);
    }
}
