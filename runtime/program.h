// The inside of a program, for its instances and for the patch around it.
#ifndef URFAUST_RUNTIME_PROGRAM_H
#define URFAUST_RUNTIME_PROGRAM_H

#include <stdatomic.h>

#include "runtime/interface.h"
#include "runtime/jit/instant.h"
#include "runtime/jit/native.h"
#include "runtime/sound/bank.h"
#include "runtime/urfaust.h"

struct urfaust_program {
    urfaust_result *result;
    struct problem problem; // A failure after the Faust compiler succeeded.
    bool ready;
    char *error;
    bool double_precision;
    char *c; // The one text that both tiers compile, so that they agree on the state's layout.

    struct instant *instant;
    struct code instant_code; // Stays loaded: it owns the labels, and allocates the instances.
    struct native native;
    _Atomic(const struct code *) computing;

    struct interface interface;
    struct bank **banks;           // One for each of the interface's sounds.
    const urfaust_program *lender; // Of those banks that it has too; or NULL.
};

// As urfaust_program_new(), but takes sounds from `lender`, which must outlive it, or be NULL.
urfaust_program *program_new(const char *path, const char *text, size_t length,
                             const urfaust_options *options, const urfaust_program *lender);

// The keys of a class with voices: a `struct urf_allocation` inside the instance's state.
void *instance_notes(urfaust_instance *instance);

#endif
