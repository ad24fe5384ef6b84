// What the output offers to other code: the list of the C interface's functions, their linkage,
// and what follows them.
//
// In C they are external, and a macro leaves only their prototypes. Under the C++ class the
// prototypes make them static, so that two plug-ins in one process cannot call each other's.
#include "compiler/emit/emitter.h"

#include <string.h>

#define RATE "int sample_rate", "sample_rate"

static const struct export exports[] = {
    {"@ *", "new", "", "", false, EXPORT_UNUSED},
    {"void ", "delete", "", "", true, EXPORT_UNUSED},
    {"void ", "metadata", "MetaGlue *m", "m", false, EXPORT_GLUED},
    {"void ", "buildUserInterface", "UIGlue *ui", "ui", true, EXPORT_GLUED},
    {"int ", "getNumInputs", "", "", true, EXPORT_FORWARDED},
    {"int ", "getNumOutputs", "", "", true, EXPORT_FORWARDED},
    {"int ", "getSampleRate", "", "", true, EXPORT_FORWARDED},
    {"void ", "init", RATE, true, EXPORT_UNUSED},
    {"void ", "classInit", RATE, false, EXPORT_FORWARDED},
    {"void ", "instanceInit", RATE, true, EXPORT_UNUSED},
    {"void ", "instanceConstants", RATE, true, EXPORT_FORWARDED},
    {"void ", "instanceResetUserInterface", "", "", true, EXPORT_FORWARDED},
    {"void ", "instanceClear", "", "", true, EXPORT_FORWARDED},
    {"void ", "compute", "int count, FAUSTFLOAT **inputs, FAUSTFLOAT **outputs",
     "count, inputs, outputs", true, EXPORT_FORWARDED},
};

static const struct export set_memory = {"void ",  "setMemory", "void *memory",
                                         "memory", true,        EXPORT_FORWARDED};

static const struct export keys[] = {
    {"void ", "keyOn", "int key, int velocity", "key, velocity", true, EXPORT_FORWARDED},
    {"void ", "keyOff", "int key", "key", true, EXPORT_FORWARDED},
    {"void ", "allNotesOff", "", "", true, EXPORT_FORWARDED},
};

const struct export *exports_list(struct context *context)
{
    struct export *list = NEW_ARRAY(context, struct export, COUNT_OF(exports) + COUNT_OF(keys) + 2);
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(exports); i++)
        if (!context->options.cpp || exports[i].in_cpp != EXPORT_GLUED)
            list[count++] = exports[i];
    for (size_t i = 0; context->options.voices && i < COUNT_OF(keys); i++)
        list[count++] = keys[i];
    if (context->options.external_bytes)
        list[count] = set_memory;
    return list;
}

const char *export_parameters(struct context *context, const struct export *export)
{
    if (!export->takes_instance)
        return *export->parameters ? export->parameters : "void";
    return text_format(context, "@ *dsp%s%s", *export->parameters ? ", " : "", export->parameters);
}

// The helpers include macros, which know no namespace, so the namespace is part of the name.
const char *instance_type_name(struct context *context)
{
    const urfaust_options *options = &context->options;
    if (!options->cpp)
        return options->class_name;
    struct text name = {.context = context};
    for (const char *at = options->namespace_name; at && *at;) {
        size_t length = strcspn(at, ":");
        text_print(&name, "%.*s_", (int)length, at);
        at += length + strspn(at + length, ":");
    }
    text_print(&name, "%s_core", options->class_name);
    return text_string(&name);
}

void write_definitions_start(struct emitter *emitter)
{
    struct context *context = emitter->context;
    line(emitter, "#ifndef FAUSTCLASS");
    line(emitter, "#define FAUSTCLASS %s", context->options.class_name);
    line(emitter, "#endif");
    blank_line(emitter);
    for (const struct export *it = exports_list(context); it->name; it++)
        line(emitter, "%s%s%s@(%s);", context->options.cpp ? "$STATIC " : "", it->result, it->name,
             export_parameters(context, it));
    blank_line(emitter);
    if (context->options.cpp)
        return;
    line(emitter, "// Where several source files include this one, all but one define this macro.");
    line(emitter, "#ifndef URFAUST_DECLARATIONS_ONLY");
    blank_line(emitter);
}

void write_definitions_end(struct emitter *emitter, const struct program *program,
                           const struct interface *interface)
{
    const urfaust_options *options = &emitter->context->options;
    text_add(&emitter->out, options->cpp ? "" : "\n#endif\n");
    text_add(&emitter->out, "\n#ifdef __cplusplus\n}\n#endif\n\n");
    if (options->cpp) {
        write_cpp_start(emitter);
        write_cpp_class(emitter, interface);
    }
    if (options->ui_macros)
        write_ui_macros(emitter, program, interface);
    if (options->cpp)
        write_cpp_end(emitter);
    line(emitter, "#endif");
}
