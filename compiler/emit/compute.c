// The functions that run a schedule, and `compute`, which watches the controls and calls them.
#include "compiler/emit/emitter.h"

enum { FEW_CONTROLS = 8 }; // More are first compared all at once.

#define BUFFERS "int count, FAUSTFLOAT **inputs, FAUSTFLOAT **outputs"

static const char *const heads[] = {
    [ROLE_UPDATE] = "static void $%s(@ *dsp, int changed)",
    [ROLE_PREPARE] = "$STATIC void $%s(@ *dsp, int changed)",
    [ROLE_CHUNKS] = "$OUTLINE int $%s(@ *$RESTRICT dsp, int done, " BUFFERS ")",
    [ROLE_FRAMES] = "static void $%s(@ *$RESTRICT dsp, int done, " BUFFERS ")",
    [ROLE_RUN] = "static void $%s(@ *dsp, " BUFFERS ")"};

static void write_function(struct emitter *emitter, const struct function *function)
{
    bool needs_vectors = function->role == ROLE_PREPARE || function->role == ROLE_CHUNKS;
    if (needs_vectors)
        line(emitter, "#if $VECTOR");
    if (function->purpose)
        line(emitter, "// %s", function->purpose);
    line(emitter, heads[function->role], function->name);
    line(emitter, "{");
    declare_scratch(emitter, function);
    line(emitter, "(void)dsp, (void)%s;", function->role <= ROLE_PREPARE ? "changed" : "inputs");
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
    line(emitter, "$run(dsp, count, inputs, outputs);");
}

void write_compute(struct emitter *emitter)
{
    const struct code *code = &emitter->schedule->code;
    const struct function *run = code->functions.items[code->functions.count - 1];
    bool dispatches = emitter->context->options.dispatch;
    if (emitter->schedule->causes)
        write_function(emitter, code->functions.items[ROLE_UPDATE]);
    text_add(&emitter->out, dispatches ? LEVEL_MARK : "");
    for (size_t i = ROLE_UPDATE + 1; i < code->functions.count - !dispatches; i++)
        write_function(emitter, code->functions.items[i]);
    text_add(&emitter->out, dispatches ? LEVEL_MARK : "");
    line(emitter, "void compute@(@ *dsp, " BUFFERS ")");
    line(emitter, "{");
    write_watch(emitter);
    if (dispatches)
        write_dispatch(emitter);
    else
        write_statements(emitter, run);
    line(emitter, "}");
}
