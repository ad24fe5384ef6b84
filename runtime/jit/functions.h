// The C functions that code in the JIT may call.
#ifndef URFAUST_RUNTIME_JIT_FUNCTIONS_H
#define URFAUST_RUNTIME_JIT_FUNCTIONS_H

#include <stdbool.h>

// Whether a program may name this in `ffunction`: it is in libm, and takes and returns numbers.
bool functions_offer(const char *name);

// The address of such a function, or of one that generated code needs for memory; or NULL.
void *functions_find(const char *name);

// For `index` from 0 until NULL, the memory functions: a C compiler may call them unasked.
const char *functions_memory_name(int index);

#endif
