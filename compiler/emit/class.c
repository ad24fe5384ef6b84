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

static const char initialisers[] = "void instanceClear@(@ *dsp)\n"
                                   "{\n"
                                   "    memset(&dsp->state, 0, sizeof dsp->state);\n"
                                   "}\n\n"
                                   "void instanceInit@(@ *dsp, int sample_rate)\n"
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

static void fill_read_only_tables(struct emitter *emitter, bool shared)
{
    for (size_t i = 0; i < emitter->schedule->tables.count; i++) {
        struct table *table = emitter->schedule->tables.items[i];
        if (table->is_shared == shared)
            write_fill(emitter, table);
    }
}

static void write_constants(struct emitter *emitter)
{
    const struct plan *plan = emitter->plan;
    line(emitter, "// Init: the tables that all instances share, whatever their sample rates.");
    line(emitter, "void classInit@(int sample_rate)");
    line(emitter, "{");
    line(emitter, "(void)sample_rate;");
    fill_read_only_tables(emitter, true);
    line(emitter, "}");
    blank_line(emitter);
    line(emitter, "// Init: all that follows from the sample rate.");
    line(emitter, "void instanceConstants@(@ *dsp, int sample_rate)");
    line(emitter, "{");
    line(emitter, "dsp->sample_rate = sample_rate;");
    line(emitter, "dsp->stale = ~0u;");
    fill_read_only_tables(emitter, false);
    for (size_t i = 0; i < plan->written_tables.count; i++)
        write_fill(emitter, plan->written_tables.items[i]);
    if (plan->slow_loops.count && !plan->slow_loops.items[0]->controls)
        write_slow_loop(emitter, plan->slow_loops.items[0]);
    line(emitter, "}");
    blank_line(emitter);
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
    text_add(&emitter->out, definitions);
    const char *head = text_string(&emitter->out);
    emitter->out = (struct text){.context = emitter->context};
    return head;
}

const char *emit_c(const struct schedule *schedule, const struct interface *interface)
{
    const struct program *program = schedule->program;
    struct context *context = program->graph->context;
    struct emitter emitter = {context, schedule, schedule->plan, .out = {.context = context},
                              .control_names =
                                  NEW_ARRAY(context, const char *, program->controls.count)};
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
    write_fillers(&emitter);
    write_constants(&emitter);
    text_add(&emitter.out, initialisers);
    write_compute(&emitter);
    write_definitions_end(&emitter, program, interface);
    return prelude_assemble(context, head, text_string(&emitter.out));
}
