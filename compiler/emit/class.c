// The C file as a whole: Faust's C interface, name for name, around the functions that run the
// plan.
#include "compiler/emit/emitter.h"

static const char lifetime[] = "@ *new@(void)\n"
                               "{\n"
                               "    return (@ *)calloc(1, sizeof(@));\n"
                               "}\n\n"
                               "void delete@(@ *dsp)\n"
                               "{\n"
                               "    free(dsp);\n"
                               "}\n\n"
                               "int getSampleRate@(@ *dsp)\n"
                               "{\n"
                               "    return dsp->sample_rate;\n"
                               "}\n\n";

static const char initialisers[] = "void instanceInit@(@ *dsp, int sample_rate)\n"
                                   "{\n"
                                   "    instanceConstants@(dsp, sample_rate);\n"
                                   "    instanceResetUserInterface@(dsp);\n"
                                   "    instanceClear@(dsp);\n"
                                   "}\n\n"
                                   "void init@(@ *dsp, int sample_rate)\n"
                                   "{\n"
                                   "    classInit@(sample_rate);\n"
                                   "    instanceInit@(dsp, sample_rate);\n"
                                   "}\n\n";

static const char definitions[] = "\n#ifndef FAUSTFLOAT\n#define FAUSTFLOAT float\n#endif\n\n"
                                  "#ifdef __cplusplus\nextern \"C\" {\n#endif\n\n"
                                  "struct Soundfile;\n\n"
                                  "// Helpers. The program starts at its instance type, `@`.\n";

static void write_channel_count(struct emitter *emitter, const char *side, int count)
{
    line(emitter, "int getNum%s@(@ *dsp)", side);
    line(emitter, "{");
    line(emitter, "(void)dsp;");
    line(emitter, "return %d;", count);
    line(emitter, "}");
    blank_line(emitter);
}

static void write_init(struct emitter *emitter)
{
    const urfaust_options *options = &emitter->context->options;
    struct function *const *functions = emitter->schedule->code.functions.items;
    line(emitter, "// %s", functions[ROLE_CLASS_INIT]->purpose);
    line(emitter, "void classInit@(int sample_rate)");
    line(emitter, "{");
    line(emitter, "(void)sample_rate;");
    write_statements(emitter, functions[ROLE_CLASS_INIT]);
    line(emitter, "}");
    blank_line(emitter);
    line(emitter, "// %s", functions[ROLE_INIT]->purpose);
    line(emitter, "void instanceConstants@(@ *dsp, int sample_rate)");
    line(emitter, "{");
    line(emitter, "memset(&dsp->slow, 0, sizeof dsp->slow);");
    line(emitter, "dsp->slow.stale = -1;");
    line(emitter, "dsp->sample_rate = sample_rate;");
    if (options->dispatch)
        line(emitter, "dsp->level = $processor_level();");
    write_statements(emitter, functions[ROLE_INIT]);
    if (options->voices)
        write_voices_init(emitter);
    line(emitter, "}");
    blank_line(emitter);
    line(emitter, "void instanceClear@(@ *dsp)");
    line(emitter, "{");
    line(emitter, has_variables(emitter, HOME_STATE, OWNER_INSTANCE)
                      ? "memset(&dsp->state, 0, sizeof dsp->state);"
                      : "(void)dsp;");
    if (has_variables(emitter, HOME_STATE, OWNER_MEMORY))
        line(emitter, "memset(&dsp->memory->state, 0, sizeof dsp->memory->state);");
    if (options->voices)
        write_voices_clear(emitter);
    line(emitter, "}");
    blank_line(emitter);
    if (options->external_bytes)
        text_add(&emitter->out, "void setMemory@(@ *dsp, void *memory)\n"
                                "{\n"
                                "    dsp->memory = (@_memory *)memory;\n"
                                "}\n\n");
}

static const char *write_head(struct emitter *emitter, const struct interface *interface)
{
    // As a literal, the name cannot end the comment or continue it on the next line.
    line(emitter, "// %s, compiled by urfaust %s with %s",
         string_literal(emitter, interface->file_name), URFAUST_VERSION,
         emit_options(emitter->context));
    line(emitter, "#ifndef __@_H__");
    line(emitter, "#define __@_H__");
    blank_line(emitter);
    write_headers(emitter);
    if (emitter->context->options.voices)
        line(emitter, "\n#define @_VOICES %d", emitter->context->options.voices);
    text_add(&emitter->out, definitions);
    const char *head = text_string(&emitter->out);
    emitter->out = (struct text){.context = emitter->context};
    return head;
}

const char *emit_c(const struct schedule *schedule, const struct interface *interface)
{
    const struct program *program = schedule->program;
    struct context *context = program->graph->context;
    struct emitter emitter = {
        context,
        schedule,
        .out = {.context = context},
        .control_names = NEW_ARRAY(context, const char *, program->controls.count),
        .variable_names = NEW_ARRAY(context, const char *, schedule->code.variables.count),
        .value_names = NEW_ARRAY(context, const char *, schedule->code.instructions)};
    for (size_t i = 0; i < program->controls.count; i++)
        emitter.control_names[i] = control_name(context, program->controls.items[i]);
    emitter.names = (int)program->controls.count;
    const char *head = write_head(&emitter, interface);

    blank_line(&emitter);
    declare_instance(&emitter);
    write_definitions_start(&emitter);
    declare_shared_data(&emitter);
    text_add(&emitter.out, lifetime);
    write_channel_count(&emitter, "Inputs", program->inputs);
    write_channel_count(&emitter, "Outputs", (int)program->outputs.count);
    write_control_functions(&emitter, program, interface);
    write_init(&emitter);
    text_add(&emitter.out, initialisers);
    if (context->options.voices)
        write_keys(&emitter);
    write_compute(&emitter);
    write_definitions_end(&emitter, program, interface);
    return prelude_assemble(context, head, text_string(&emitter.out));
}
