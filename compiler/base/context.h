// One compilation: its memory, its sources, its messages, and the way out when it fails.
//
// Everything is allocated from the context's arena and freed with it, so a pass may abandon its
// work at any point: a fault jumps straight back to the caller of the compiler.
#ifndef URFAUST_BASE_CONTEXT_H
#define URFAUST_BASE_CONTEXT_H

#include "compiler/base/array.h"
#include "compiler/base/limits.h"
#include "compiler/base/map.h"
#include "compiler/urfaust_compiler.h"

#include <setjmp.h>
#include <stdint.h>

// A piece of source text. All files share one range of offsets, in which 0 is nowhere.
struct span {
    uint32_t offset, length;
};

// Where something was written, and the chain of uses that led there.
struct origin {
    struct span span;
    const struct origin *caller;
};

// An interned name: equal names are the same pointer.
struct symbol {
    const char *text;
    uint32_t id;
    uint16_t token;   // The lexer's token for a reserved word, otherwise 0.
    uint16_t variant; // Which primitive, widget or the like, where one token serves several.
};

struct context {
    urfaust_options options;
    jmp_buf escape;

    struct arena_block *blocks;
    char *free_start;
    size_t free_bytes, allocated;

    struct map symbols, foreigns, groups; // For interning.
    ARRAY(struct source *) sources;
    ARRAY(const char *) absent_files;
    ARRAY(urfaust_diagnostic) diagnostics;

    const char *official_folder; // When set, it takes the place of the bundled library.
    const char *missing;         // The name or file for want of which the compilation failed.
    bool other_library_may_help; // With that.

    const struct origin *working_on; // Blamed when a limit is passed.
    bool is_expanded;                // The signal graph exists, so more memory is allowed.
    uintptr_t stack_floor;
    uint64_t steps;
    double deadline; // On the clock of context_now, or 0.
};

// Zeroed memory that lasts as long as the context.
void *context_alloc(struct context *context, size_t size);
#define NEW(context, type) ((type *)context_alloc(context, sizeof(type)))
#define NEW_ARRAY(context, type, count) ((type *)context_alloc(context, sizeof(type) * (count)))

// Says that an allocation of exactly this size is no longer needed.
void context_discard(struct context *context, void *memory, size_t size);

// A copy of `size` bytes, followed by a zero byte.
void *context_copy(struct context *context, const void *bytes, size_t size);

void context_release(struct context *context);

struct symbol *context_symbol(struct context *context, const char *text, size_t length);

// Seconds on a steady clock.
double context_now(void);

// Every recursive or unbounded walk calls this once a turn. It fails the compilation when the
// stack, the step count or the time runs out.
void context_step(struct context *context);

// Fails the compilation. The reason has been reported already.
_Noreturn void context_abandon(struct context *context);

#endif
