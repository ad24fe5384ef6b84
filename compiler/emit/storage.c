// Where variables live. The instance holds the controls, the slow values, a `state` that clearing
// sets to zero, and tables. Large arrays may lie in a block of the host's instead.
#include "compiler/emit/emitter.h"

enum { VALUES_PER_LINE = 8 };

static const char *const scratch_names[] = {"ints", "reals", "wides"};

const char *variable_name(struct emitter *emitter, const struct variable *variable)
{
    const char **name = &emitter->variable_names[variable->id];
    if (!*name)
        *name = fresh_name(emitter, variable->hint, variable->suffix);
    return *name;
}

static enum owner owner_of(const struct variable *variable)
{
    return variable->is_per_voice  ? OWNER_VOICE
           : variable->is_external ? OWNER_MEMORY
                                   : OWNER_INSTANCE;
}

bool faces_host(const struct emitter *emitter, const struct variable *variable)
{
    if (variable->home == HOME_INPUT || variable->home == HOME_OUTPUT)
        return !emitter->context->options.voices;
    return variable->home == HOME_METER && !variable->is_per_voice;
}

void write_variable(struct emitter *emitter, const struct variable *variable)
{
    static const char *const owners[] = {"dsp->", "dsp->memory->", "voice->"};
    const char *owner = owners[owner_of(variable)];
    struct text *out = &emitter->out;
    switch (variable->home) {
    case HOME_INPUT: text_print(out, "inputs[%d]", variable->channel); return;
    case HOME_OUTPUT: text_print(out, "outputs[%d]", variable->channel); return;
    case HOME_METER:
        text_print(out, "%s%s", owner, emitter->control_names[variable->control->index]);
        return;
    case HOME_SCRATCH:
        text_print(out, "%s%s", emitter->schedule->code.scratch_on_stack ? "" : "dsp->",
                   scratch_names[variable->type]);
        return;
    case HOME_LOCAL: break;
    case HOME_STATE: text_print(out, "%sstate.", owner); break;
    case HOME_SLOW: text_print(out, "%sslow.", owner); break;
    case HOME_TABLE: text_add(out, owner); break;
    case HOME_SHARED:
    case HOME_CONSTANT: text_add(out, "@_"); break;
    }
    text_add(out, variable_name(emitter, variable));
}

const char *extent_text(struct emitter *emitter, struct extent extent)
{
    return extent.roomy == extent.lean
               ? FORMAT(emitter, "%d", extent.roomy)
               : FORMAT(emitter, "$ROOMY(%d, %d)", extent.roomy, extent.lean);
}

bool has_variables(const struct emitter *emitter, enum home home, enum owner owner)
{
    const struct code *code = &emitter->schedule->code;
    for (size_t i = 0; i < code->variables.count; i++)
        if (code->variables.items[i]->home == home && owner_of(code->variables.items[i]) == owner)
            return true;
    return false;
}

static void declare_constant(struct emitter *emitter, const struct variable *variable)
{
    int count = variable->length.roomy;
    line(emitter, "$STATIC const %s @_%s[%d] = {", type_name(variable->type, false),
         variable_name(emitter, variable), count);
    for (int i = 0; i < count; i++) {
        const struct row *rows = variable->rows;
        if (i % VALUES_PER_LINE == 0)
            start_line(emitter);
        text_add(&emitter->out, number_literal(emitter, variable->type,
                                               rows ? rows[i].array->offset + rows[i].offset -
                                                          rows->array->offset - rows->offset
                                                    : variable->values[i]));
        text_add(&emitter->out, (i + 1) % VALUES_PER_LINE && i + 1 < count ? ", " : ",\n");
    }
    line(emitter, "};");
}

static void declare(struct emitter *emitter, const struct variable *variable)
{
    bool is_shared = variable->home == HOME_SHARED;
    if (variable->home == HOME_CONSTANT)
        declare_constant(emitter, variable);
    else
        line(emitter, variable->length.roomy ? "%s%s %s%s[%s];" : "%s%s %s%s;",
             is_shared ? "static " : "", type_name(variable->type, false), is_shared ? "@_" : "",
             variable_name(emitter, variable),
             variable->length.roomy ? extent_text(emitter, variable->length) : "");
}

// Single values come first: a processor reaches them with shorter instructions there.
static void declare_all(struct emitter *emitter, enum home home, enum owner owner)
{
    enum { SINGLE, ARRAYS, FOR_VECTORS };
    const struct code *code = &emitter->schedule->code;
    bool is_conditional = false;
    for (int group = SINGLE; group <= FOR_VECTORS; group++) {
        for (size_t i = 0; i < code->variables.count; i++) {
            const struct variable *variable = code->variables.items[i];
            if (variable->home != home || owner_of(variable) != owner ||
                group != (variable->is_for_vectors ? FOR_VECTORS
                          : variable->length.roomy ? ARRAYS
                                                   : SINGLE))
                continue;
            if (group == FOR_VECTORS && !is_conditional)
                line(emitter, "#if $ROOM");
            is_conditional = group == FOR_VECTORS;
            declare(emitter, variable);
        }
    }
    if (is_conditional)
        line(emitter, "#endif");
}

static void declare_controls(struct emitter *emitter)
{
    const struct program *program = emitter->schedule->program;
    if (count_input_controls(program)) {
        line(emitter, "struct {");
        for (size_t i = 0; i < program->controls.count; i++)
            if (control_is_input(program->controls.items[i]))
                line(emitter, "FAUSTFLOAT %s;", emitter->control_names[i]);
        line(emitter,
             "} controls, seen; // As the host sets them, and as they were when the block began.");
    }
    for (size_t i = 0; i < program->controls.count; i++) {
        const struct control *control = program->controls.items[i];
        if (!control_is_input(control))
            line(emitter, "%s%s;",
                 control->widget->kind == WIDGET_SOUNDFILE ? "struct Soundfile *" : "FAUSTFLOAT ",
                 emitter->control_names[i]);
    }
}

static void declare_cells(struct emitter *emitter, const int *cells, const char *attribute)
{
    for (int type = 0; type <= TYPE_WIDE; type++)
        if (cells[type])
            line(emitter, "%s %s[%d]%s;", type_name((enum type)type, false), scratch_names[type],
                 cells[type], attribute);
}

void declare_scratch(struct emitter *emitter, const struct function *function)
{
    if (emitter->schedule->code.scratch_on_stack)
        declare_cells(emitter, function->scratch, " $ALIGNED");
}

static void declare_large_scratch(struct emitter *emitter)
{
    const struct code *code = &emitter->schedule->code;
    int cells[TYPE_WIDE + 1] = {0};
    for (size_t i = 0; i < code->functions.count; i++)
        for (int type = 0; type <= TYPE_WIDE; type++)
            if (code->functions.items[i]->scratch[type] > cells[type])
                cells[type] = code->functions.items[i]->scratch[type];
    line(emitter, "#if $ROOM");
    declare_cells(emitter, cells, "");
    line(emitter, "#endif");
}

static void declare_arrays(struct emitter *emitter, enum owner owner)
{
    bool has_state = has_variables(emitter, HOME_STATE, owner);
    if (has_state || owner == OWNER_VOICE) {
        line(emitter, "struct {");
        if (!has_state)
            line(emitter, "int unused;");
        declare_all(emitter, HOME_STATE, owner);
        line(emitter, "} state;");
    }
    declare_all(emitter, HOME_TABLE, owner);
}

static void declare_memory(struct emitter *emitter)
{
    line(emitter, "// The block that the host gives to setMemory@ before init.");
    line(emitter, "typedef struct {");
    declare_arrays(emitter, OWNER_MEMORY);
    if (emitter->context->options.voices)
        line(emitter, "@_voice voices[@_VOICES];");
    else if (!has_variables(emitter, HOME_STATE, OWNER_MEMORY) &&
             !has_variables(emitter, HOME_TABLE, OWNER_MEMORY))
        line(emitter, "int unused;");
    line(emitter, "} @_memory;");
    line(emitter, "#define @_MEMORY_BYTES sizeof(@_memory)");
    blank_line(emitter);
}

static void declare_slow(struct emitter *emitter, enum owner owner)
{
    line(emitter, "struct {");
    line(emitter, "int stale; // K-rate work to redo, whatever the controls say.");
    declare_all(emitter, HOME_SLOW, owner);
    line(emitter, "} slow;");
}

static void declare_voice(struct emitter *emitter)
{
    const struct program *voice = emitter->schedule->voices.voice;
    line(emitter, "typedef struct {");
    for (size_t i = 0; i < voice->meters.count; i++)
        line(emitter, "$real %s;", emitter->control_names[voice->meters.items[i].control->index]);
    declare_slow(emitter, OWNER_VOICE);
    declare_arrays(emitter, OWNER_VOICE);
    line(emitter, "} @_voice;");
    blank_line(emitter);
}

void declare_instance(struct emitter *emitter)
{
    const urfaust_options *options = &emitter->context->options;
    if (options->voices)
        declare_voice(emitter);
    if (options->external_bytes)
        declare_memory(emitter);
    line(emitter, "typedef struct {");
    declare_controls(emitter);
    line(emitter, "int sample_rate, block_size%s;", options->dispatch ? ", level" : "");
    if (options->external_bytes)
        line(emitter, "@_memory *memory;");
    declare_slow(emitter, OWNER_INSTANCE);
    declare_arrays(emitter, OWNER_INSTANCE);
    if (options->voices)
        declare_mixer(emitter);
    if (!emitter->schedule->code.scratch_on_stack)
        declare_large_scratch(emitter);
    line(emitter, "} @;");
    blank_line(emitter);
}

void declare_shared_data(struct emitter *emitter)
{
    size_t before = emitter->out.length;
    declare_all(emitter, HOME_CONSTANT, OWNER_INSTANCE);
    declare_all(emitter, HOME_SHARED, OWNER_INSTANCE);
    if (emitter->out.length > before)
        blank_line(emitter);
}
