// The C functions that code in the JIT may call: see functions.h.
#include "runtime/jit/functions.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    void (*address)(void);
} memory_functions[] = {
    {"calloc", (void (*)(void))calloc}, {"free", (void (*)(void))free},
    {"memcpy", (void (*)(void))memcpy}, {"memmove", (void (*)(void))memmove},
    {"memset", (void (*)(void))memset}, {"memcmp", (void (*)(void))memcmp},
};

enum { MEMORY_FUNCTION_COUNT = sizeof memory_functions / sizeof *memory_functions };

// These belong to <math.h>, although glibc keeps them in libc alone.
static const char *const kept_in_libc[] = {"isnan", "isnanf", "isinf", "isinff", NULL};

// Starts of libm's names that are no functions from numbers to a number: variables, the
// floating-point environment, and functions that take a pointer, which Faust cannot give.
static const char *const refused[] = {
    "_",   "signgam", "fe",         "frexp",      "modf",       "remquo",       "sincos",
    "nan", "matherr", "getpayload", "setpayload", "totalorder", "canonicalize", NULL};

static bool is_refused(const char *name)
{
    for (const char *const *start = refused; *start; start++)
        if (strncmp(name, *start, strlen(*start)) == 0)
            return true;
    size_t length = strlen(name);
    return length > 2 && strcmp(name + length - 2, "_r") == 0;
}

static void *find_in(const char *file, const char *name)
{
    void *library = dlopen(file, RTLD_LAZY);
    if (!library)
        return NULL;
    void *address = dlsym(library, name);
    dlclose(library); // The process is linked with it, so it stays.
    return address;
}

static void *find_mathematical(const char *name)
{
    void *address = is_refused(name) ? NULL : find_in("libm.so.6", name);
    if (!address)
        return NULL;
    for (const char *const *kept = kept_in_libc; *kept; kept++)
        if (strcmp(name, *kept) == 0)
            return address;
    // A search of libm goes on into libc, which it depends on.
    return address == find_in("libc.so.6", name) ? NULL : address;
}

bool functions_offer(const char *name)
{
    return find_mathematical(name) != NULL;
}

void *functions_find(const char *name)
{
    for (int i = 0; i < MEMORY_FUNCTION_COUNT; i++)
        if (strcmp(name, memory_functions[i].name) == 0)
            return (void *)memory_functions[i].address;
    return find_mathematical(name);
}

const char *functions_memory_name(int index)
{
    return index < MEMORY_FUNCTION_COUNT ? memory_functions[index].name : NULL;
}
