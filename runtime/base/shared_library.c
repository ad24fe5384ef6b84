// Libraries opened on first use: see shared_library.h.
#include "runtime/base/shared_library.h"

#include <dlfcn.h>
#include <string.h>

void *shared_library_open(const char *file, const char *names, void *table, struct problem *problem)
{
    void *library = dlopen(file, RTLD_NOW | RTLD_LOCAL);
    if (!library) {
        problem_set(problem, "this needs the library %s (%s)", file, dlerror());
        return NULL;
    }
    char *field = table;
    for (const char *name = names; *name; name += strlen(name) + 1) {
        void *function = dlsym(library, name);
        if (!function) {
            problem_set(problem, "the library %s has no function %s", file, name);
            return NULL;
        }
        memcpy(field, &function, sizeof function);
        field += sizeof function;
    }
    return library;
}
