// The entry points of a generated class, as either tier has built them.
#ifndef URFAUST_RUNTIME_JIT_CODE_H
#define URFAUST_RUNTIME_JIT_CODE_H

#include "runtime/base/problem.h"

// `state` is the generated struct; `glue` is Faust's UIGlue or MetaGlue; the buffers hold samples
// in the program's precision.
struct code {
    void *(*create)(void);
    void (*destroy)(void *state);
    void (*init_class)(int sample_rate);
    void (*init)(void *state, int sample_rate);
    void (*clear)(void *state);
    void (*describe_controls)(void *state, void *glue);
    void (*describe_metadata)(void *glue);
    void (*compute)(void *state, int frames, const void *inputs, const void *outputs);
    void *(*notes)(void *state); // NULL unless the class has voices.
};

// Finds the entry points in `module` and fills its read-only tables.
bool code_bind(struct code *code, void *(*find)(void *module, const char *name), void *module,
               struct problem *problem);

#endif
