// The parts of the output that face the host. They know the program's interface, the names of the C
// functions and where the zones lie in the instance, and nothing of the plan.
#ifndef URFAUST_EMIT_HOST_H
#define URFAUST_EMIT_HOST_H

#include "compiler/signal/interface.h"

struct emitter;

// The member of the C++ class that holds the C instance.
#define CPP_INSTANCE "fCore"

// exports.c
// What `@` stands for: the class's name in C, and a name made from it under the C++ class.
const char *instance_type_name(struct context *context);
// Follows the instance's type. All that is defined after it can be left out by a macro.
void write_definitions_start(struct emitter *emitter);
// Ends the file, with the C++ class and the macros if they are wanted.
void write_definitions_end(struct emitter *emitter, const struct program *program,
                           const struct interface *interface);

// A function of the C interface.
struct export
{
    const char *result, *name;
    const char *parameters, *arguments; // Those besides the instance.
    bool takes_instance;
    enum export_form {
        EXPORT_FORWARDED, // The method of its name calls it.
        EXPORT_UNUSED,    // The class has no use for it, or does the same in its own way.
        EXPORT_GLUED      // Only C has it.
    } in_cpp;
};
// Those of this compilation, up to one without a name.
const struct export *exports_list(struct context *context);
// As in C: with the instance, or `void`.
const char *export_parameters(struct context *context, const struct export *export);

// controls.c
bool control_is_input(const struct control *control);
size_t count_input_controls(const struct program *program);
// The name of a control's field. It ends in the control's index plus one.
const char *control_name(struct context *context, const struct control *control);
// The way to that field from the host's object, which is the C instance or the C++ class.
const char *control_zone(struct context *context, const struct control *control);
// instanceResetUserInterface and, unless a class will have them, metadata and buildUserInterface.
void write_control_functions(struct emitter *emitter, const struct program *program,
                             const struct interface *interface);
// The statements of the last two, which call `m` and `ui`.
void write_metadata_calls(struct emitter *emitter, const struct interface *interface);
void write_item_calls(struct emitter *emitter, const struct item *item);

// cpp.c
void write_cpp_start(struct emitter *emitter);
void write_cpp_class(struct emitter *emitter, const struct interface *interface);
void write_cpp_end(struct emitter *emitter);

// macros.c
void write_ui_macros(struct emitter *emitter, const struct program *program,
                     const struct interface *interface);

#endif
