// The entry points of a generated class: see code.h.
#include "runtime/jit/code.h"

#include <stddef.h>
#include <string.h>

// Tables that instances share never depend on the sample rate, so any rate fills them.
enum { ANY_RATE = 48000 };

static const struct {
    const char *name;
    size_t field;
} entry_points[] = {
    {"newmydsp", offsetof(struct code, create)},
    {"deletemydsp", offsetof(struct code, destroy)},
    {"classInitmydsp", offsetof(struct code, init_class)},
    {"instanceInitmydsp", offsetof(struct code, init)},
    {"instanceClearmydsp", offsetof(struct code, clear)},
    {"buildUserInterfacemydsp", offsetof(struct code, describe_controls)},
    {"metadatamydsp", offsetof(struct code, describe_metadata)},
    {"computemydsp", offsetof(struct code, compute)},
};

bool code_bind(struct code *code, void *(*find)(void *module, const char *name), void *module,
               struct problem *problem)
{
    for (size_t i = 0; i < sizeof entry_points / sizeof *entry_points; i++) {
        void *function = find(module, entry_points[i].name);
        if (!function)
            return problem_set(problem, "the compiled code lacks %s", entry_points[i].name);
        memcpy((char *)code + entry_points[i].field, &function, sizeof function);
    }
    void *notes = find(module, "getNotesmydsp");
    memcpy(&code->notes, &notes, sizeof notes);
    code->init_class(ANY_RATE);
    return true;
}
