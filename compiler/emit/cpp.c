// Faust's C++ class, around the C. It holds the instance by value, because hosts construct it in
// memory of their own and copy it, and it forwards each method to the C function of that name.
//
// Every source file that includes the output has its own static copy of the C, tables included,
// and the compiler may inline a method from any of them. So methods call through one list of
// functions, of which the linker keeps one. The list is hidden, or the dynamic linker would share
// it among plug-ins whose classes have the same name.
#include "compiler/emit/emitter.h"

#include <string.h>

// Hosts count on the class to bring these.
static const char surroundings[] = "#include <algorithm>\n"
                                   "#include <cmath>\n"
                                   "#include <cstdint>\n\n"
                                   "#ifndef RESTRICT\n"
                                   "#define RESTRICT $RESTRICT\n"
                                   "#endif\n\n";

// C++11 opens one namespace at a time.
static void write_namespaces(struct emitter *emitter, bool opening)
{
    for (const char *at = emitter->context->options.namespace_name; at && *at;) {
        size_t length = strcspn(at, ":");
        if (opening)
            text_print(&emitter->out, "namespace %.*s {\n\n", (int)length, at);
        else
            text_add(&emitter->out, "} // namespace\n\n");
        at += length + strspn(at + length, ":");
    }
}

void write_cpp_start(struct emitter *emitter)
{
    text_add(&emitter->out, surroundings);
    write_namespaces(emitter, true);
}

void write_cpp_end(struct emitter *emitter)
{
    write_namespaces(emitter, false);
}

static void write_function_list(struct emitter *emitter, const struct export *exports)
{
    line(emitter, "// Whichever source files include this one, all use the same copy of the C.");
    line(emitter, "struct CoreFunctions {");
    for (const struct export *it = exports; it->name; it++)
        if (it->in_cpp == EXPORT_FORWARDED)
            line(emitter, "%s(*%s)(%s);", it->result, it->name,
                 export_parameters(emitter->context, it));
    line(emitter, "};");
    line(emitter, "#if defined(__GNUC__) && !defined(_WIN32) && !defined(__CYGWIN__)");
    line(emitter, "__attribute__((visibility(\"hidden\")))");
    line(emitter, "#endif");
    line(emitter, "static CoreFunctions &coreFunctions()");
    line(emitter, "{");
    line(emitter, "static CoreFunctions functions = {");
    for (const struct export *it = exports; it->name; it++)
        if (it->in_cpp == EXPORT_FORWARDED)
            line(emitter, "%s@,", it->name);
    line(emitter, "};");
    line(emitter, "return functions;");
    line(emitter, "}");
}

static void open_method(struct emitter *emitter, bool is_static, const char *head)
{
    const char *kind = emitter->context->options.cpp_final ? "" : "virtual ";
    line(emitter, "%s%s", is_static ? "static " : kind, head);
    line(emitter, "{");
}

static void write_forwarder(struct emitter *emitter, const struct export *export)
{
    bool has_both = export->takes_instance && *export->arguments;
    open_method(emitter, !export->takes_instance,
                FORMAT(emitter, "%s%s(%s)", export->result, export->name, export->parameters));
    line(emitter, "%scoreFunctions().%s(%s%s%s);", strcmp(export->result, "void ") ? "return " : "",
         export->name, export->takes_instance ? "&" CPP_INSTANCE : "", has_both ? ", " : "",
         export->arguments);
    line(emitter, "}");
}

// These go through the methods, which a derived class may override.
static void write_initialisers(struct emitter *emitter)
{
    open_method(emitter, false, "void instanceInit(int sample_rate)");
    line(emitter, "instanceConstants(sample_rate);");
    line(emitter, "instanceResetUserInterface();");
    line(emitter, "instanceClear();");
    line(emitter, "}");
    open_method(emitter, false, "void init(int sample_rate)");
    line(emitter, "classInit(sample_rate);");
    line(emitter, "instanceInit(sample_rate);");
    line(emitter, "}");
}

void write_cpp_class(struct emitter *emitter, const struct interface *interface)
{
    const urfaust_options *options = &emitter->context->options;
    const struct export *exports = exports_list(emitter->context);
    const char *name = options->class_name;
    line(emitter, "class %s%s : public %s {", name, options->cpp_final ? " final" : "",
         options->super_class_name);
    write_function_list(emitter, exports);
    text_add(&emitter->out, "\n  public:\n");
    line(emitter, "@ " CPP_INSTANCE ";");
    if (options->external_bytes) {
        line(emitter, "typedef @_memory Memory; // Each instance needs one, from setMemory.");
        line(emitter, "enum : size_t { memoryBytes = @_MEMORY_BYTES };");
    }
    blank_line(emitter);
    line(emitter, "%s()", name);
    line(emitter, "{");
    line(emitter, "memset(&" CPP_INSTANCE ", 0, sizeof " CPP_INSTANCE ");");
    line(emitter, "}");
    open_method(emitter, false, FORMAT(emitter, "%s *clone()", name));
    line(emitter, "return new %s();", name);
    line(emitter, "}");
    for (const struct export *it = exports; it->name; it++)
        if (it->in_cpp == EXPORT_FORWARDED)
            write_forwarder(emitter, it);
    write_initialisers(emitter);
    open_method(emitter, false, "void metadata(Meta *m)");
    write_metadata_calls(emitter, interface);
    line(emitter, "}");
    open_method(emitter, false, "void buildUserInterface(UI *ui)");
    write_item_calls(emitter, interface->root);
    line(emitter, "}");
    line(emitter, "};");
    blank_line(emitter);
}
