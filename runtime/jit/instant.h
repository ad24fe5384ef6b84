// The first tier: libtcc turns C into code within milliseconds, with no files on disk.
#ifndef URFAUST_RUNTIME_JIT_INSTANT_H
#define URFAUST_RUNTIME_JIT_INSTANT_H

#include "runtime/jit/code.h"

struct instant;

// `c` includes no header. Returns what keeps `code` alive, or NULL.
struct instant *instant_build(const char *c, struct code *code, struct problem *problem);

void instant_free(struct instant *instant); // NULL is allowed.

#endif
