// From Faust source to code that can run: compile to C, hand that to libtcc, read the controls and
// load the sound files. The native tier follows when the host asks for it.
#include "runtime/program.h"

#include <stdlib.h>
#include <string.h>

#include "runtime/jit/functions.h"

static urfaust_result *compile(const char *path, const char *text, size_t length,
                               urfaust_options options)
{
    options.products = URFAUST_C;
    options.class_name = NULL;
    options.host_declares_glue = options.dispatch = false;
    options.external_bytes = 0;
    options.jit_has_function = functions_offer;
    return urfaust_compile(path, text, length, &options);
}

// Samples and controls take the program's own precision.
static bool finish_c(urfaust_program *program)
{
    const char *prefix = program->double_precision ? "#define FAUSTFLOAT double\n" : "";
    program->c = malloc(strlen(prefix) + strlen(program->result->c) + 1);
    if (!program->c)
        return problem_no_memory(&program->problem);
    stpcpy(stpcpy(program->c, prefix), program->result->c);
    return true;
}

static struct bank *borrowed_bank(const urfaust_program *program, int sound)
{
    const urfaust_program *lender = program->lender;
    for (int i = 0; lender && i < lender->interface.sound_count; i++)
        if (strcmp(lender->interface.sounds[i].url, program->interface.sounds[sound].url) == 0)
            return lender->banks[i];
    return NULL;
}

static bool load_sounds(urfaust_program *program, const char *path, const urfaust_options *options)
{
    const struct interface *interface = &program->interface;
    program->banks = calloc((size_t)interface->sound_count + 1, sizeof *program->banks);
    if (!program->banks)
        return problem_no_memory(&program->problem);
    for (int i = 0; i < interface->sound_count; i++) {
        program->banks[i] = borrowed_bank(program, i);
        if (!program->banks[i])
            program->banks[i] =
                bank_load(interface->sounds[i].url, path, options, &program->problem);
        if (!program->banks[i])
            return false;
    }
    return true;
}

static bool load(urfaust_program *program, const char *path, const urfaust_options *options)
{
    if (!program->result->ok || !finish_c(program))
        return false;
    program->instant = instant_build(program->c, &program->instant_code, &program->problem);
    atomic_init(&program->computing, &program->instant_code);
    return program->instant &&
           interface_read(&program->interface, &program->instant_code, program->double_precision,
                          &program->problem) &&
           load_sounds(program, path, options);
}

static void describe_error(urfaust_program *program)
{
    size_t length = 0;
    FILE *stream = open_memstream(&program->error, &length);
    if (!stream)
        return;
    urfaust_print_diagnostics(program->result, stream, false);
    if (program->result->ok)
        fprintf(stream, "error: %s\n", program->problem.text);
    fclose(stream);
}

urfaust_program *urfaust_program_new(const char *path, const char *text, size_t length,
                                     const urfaust_options *options)
{
    return program_new(path, text, length, options, NULL);
}

urfaust_program *program_new(const char *path, const char *text, size_t length,
                             const urfaust_options *options, const urfaust_program *lender)
{
    const urfaust_options given = options ? *options : (urfaust_options){0};
    urfaust_program *program = calloc(1, sizeof *program);
    if (program)
        program->result = compile(path, text, length, given);
    if (!program || !program->result) {
        free(program);
        return NULL;
    }
    program->double_precision = given.double_precision;
    program->lender = lender;
    program->ready = load(program, path ? path : "", &given);
    if (!program->ready)
        describe_error(program);
    return program;
}

void urfaust_program_free(urfaust_program *program)
{
    if (!program)
        return;
    for (int i = 0; program->banks && i < program->interface.sound_count; i++)
        if (!borrowed_bank(program, i))
            bank_free(program->banks[i]);
    free(program->banks);
    interface_free(&program->interface);
    native_free(&program->native);
    instant_free(program->instant);
    free(program->c);
    free(program->error);
    urfaust_result_free(program->result);
    free(program);
}

const char *urfaust_program_error(const urfaust_program *program)
{
    if (program && program->ready)
        return NULL;
    return program && program->error ? program->error : "error: out of memory\n";
}

const urfaust_result *urfaust_program_result(const urfaust_program *program)
{
    return program->result;
}

const char *urfaust_program_metadata(const urfaust_program *program, const char *key)
{
    for (int i = 0; program->ready && i < program->interface.declared_count; i++)
        if (strcmp(program->interface.metadata[i].key, key) == 0)
            return program->interface.metadata[i].value;
    return NULL;
}

int urfaust_control_count(const urfaust_program *program)
{
    return program->ready ? program->interface.control_count : 0;
}

const urfaust_control *urfaust_control_at(const urfaust_program *program, int index)
{
    if (index < 0 || index >= urfaust_control_count(program))
        return NULL;
    return &program->interface.controls[index].described;
}

void urfaust_native_start(urfaust_program *program)
{
    if (program->ready)
        native_start(&program->native, program->c);
}

enum urfaust_native_state urfaust_native_poll(urfaust_program *program, bool wait)
{
    native_poll(&program->native, wait);
    if (program->native.state == URFAUST_NATIVE_RUNNING)
        atomic_store(&program->computing, &program->native.code);
    return program->native.state;
}

const char *urfaust_native_error(const urfaust_program *program)
{
    return program->native.state == URFAUST_NATIVE_FAILED ? program->native.problem.text : NULL;
}
