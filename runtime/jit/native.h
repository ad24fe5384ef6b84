// The second tier: the system's C compiler builds an optimised shared object in a child process.
#ifndef URFAUST_RUNTIME_JIT_NATIVE_H
#define URFAUST_RUNTIME_JIT_NATIVE_H

#include <sys/types.h>

#include "runtime/jit/code.h"
#include "runtime/urfaust.h"

// Start from zeros.
struct native {
    enum urfaust_native_state state;
    struct code code;       // When running.
    struct problem problem; // When failed.
    const char *compiler;
    pid_t child;  // Leads a process group.
    char *folder; // Private, and there only while building.
    void *module;
};

void native_start(struct native *native, const char *c);

// Loads the code if the compiler has ended; with `wait`, waits for that.
void native_poll(struct native *native, bool wait);

// Stops the compiler or unloads the code.
void native_free(struct native *native);

#endif
