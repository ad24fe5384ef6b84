// The functions that run a schedule, and `compute`, which watches the controls and calls them.
#include "compiler/emit/emitter.h"

enum { FEW_CONTROLS = 8 }; // More are first compared all at once.

#define BUFFERS "int count, FAUSTFLOAT **inputs, FAUSTFLOAT **outputs"
#define ROWS "int count, $real **inputs, $real **outputs"

static void write_head(struct emitter *emitter, const struct function *function)
{
    static const struct {
        const char *result, *pointer, *rest;
    } heads[] = {[ROLE_UPDATE] = {"static void", "*", "int changed"},
                 [ROLE_PREPARE] = {"$STATIC void", "*", "int changed"},
                 [ROLE_CHUNKS] = {"$OUTLINE int", "*$RESTRICT ", "int done, "},
                 [ROLE_FRAMES] = {"static void", "*$RESTRICT ", "int done, "},
                 [ROLE_RUN] = {"static void", "*", ""}};
    const char *pointer = heads[function->role].pointer;
    const char *buffers = emitter->context->options.voices ? ROWS : BUFFERS;
    const char *result = function->is_brief ? "static int" : heads[function->role].result;
    line(emitter, "%s $%s(@ %sdsp, %s%s%s)", result, function->name, pointer,
         function->is_per_voice ? FORMAT(emitter, "@_voice %svoice, ", pointer) : "",
         heads[function->role].rest, function->role <= ROLE_PREPARE ? "" : buffers);
}

static void write_function(struct emitter *emitter, const struct function *function)
{
    bool needs_vectors = function->role == ROLE_PREPARE || function->role == ROLE_CHUNKS;
    if (needs_vectors)
        line(emitter, "#if $VECTOR");
    if (function->purpose)
        line(emitter, "// %s", function->purpose);
    write_head(emitter, function);
    line(emitter, "{");
    declare_scratch(emitter, function);
    line(emitter, "(void)dsp, %s(void)%s;", function->is_per_voice ? "(void)voice, " : "",
         function->role <= ROLE_PREPARE ? "changed" : "inputs");
    write_statements(emitter, function);
    line(emitter, "}");
    if (needs_vectors)
        line(emitter, "#endif");
    blank_line(emitter);
}

static void write_watch(struct emitter *emitter)
{
    const struct program *program = emitter->schedule->program;
    int watched = emitter->schedule->causes;
    if (watched)
        line(emitter, "int changed = dsp->slow.stale;");
    line(emitter, "dsp->block_size = count;");
    bool are_many = count_input_controls(program) > FEW_CONTROLS;
    if (are_many)
        line(emitter, "if (memcmp(&dsp->seen, &dsp->controls, sizeof dsp->seen) != 0) {");
    for (size_t i = 0; i < program->controls.count; i++) {
        if (!control_is_input(program->controls.items[i]))
            continue;
        const char *name = emitter->control_names[i];
        int cause = cause_of_control(program, program->controls.items[i]);
        if (watched & cause)
            line(emitter, "changed |= $watch(&dsp->seen.%s, &dsp->controls.%s) * %d;", name, name,
                 cause);
        else
            line(emitter, "dsp->seen.%s = dsp->controls.%s;", name, name);
    }
    if (are_many)
        line(emitter, "}");
    if (watched) {
        line(emitter, "if (changed) {");
        line(emitter, "$update(dsp, changed);");
        if (emitter->context->options.voices)
            write_voices_changed(emitter);
        line(emitter, "dsp->slow.stale = %d;", watched & CAUSE_BLOCK);
        line(emitter, "}");
    }
}

static void write_dispatch(struct emitter *emitter)
{
    for (int level = 4; level >= 3; level--) {
        line(emitter, "#if $DISPATCHES(%d)", level);
        line(emitter, "if (dsp->level >= %d) {", level);
        line(emitter, "@_v%d_run(dsp, count, inputs, outputs);", level);
        line(emitter, "return;");
        line(emitter, "}");
        line(emitter, "#endif");
    }
}

void write_compute(struct emitter *emitter)
{
    const struct code *code = &emitter->schedule->code;
    bool dispatches = emitter->context->options.dispatch,
         has_voices = emitter->context->options.voices;
    // Where it can, `compute` takes in the last function.
    size_t count = code->functions.count - (!dispatches && !has_voices);
    if (emitter->schedule->causes)
        write_function(emitter, code->functions.items[ROLE_UPDATE]);
    text_add(&emitter->out, dispatches ? LEVEL_MARK : "");
    for (size_t i = ROLE_UPDATE + 1; i < count; i++)
        if (code->functions.items[i]->role != ROLE_INIT)
            write_function(emitter, code->functions.items[i]);
    if (has_voices)
        write_mixer(emitter);
    text_add(&emitter->out, dispatches ? LEVEL_MARK : "");
    line(emitter, "void compute@(@ *dsp, " BUFFERS ")");
    line(emitter, "{");
    write_watch(emitter);
    if (dispatches)
        write_dispatch(emitter);
    if (count < code->functions.count)
        write_statements(emitter, code->functions.items[count]);
    else
        line(emitter, "$run(dsp, count, inputs, outputs);");
    line(emitter, "}");
}
