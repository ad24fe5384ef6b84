#include "compiler/base/context.h"

#include "compiler/base/diagnostic.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

struct arena_block {
    struct arena_block *next;
    uint64_t bytes[];
};

enum { SMALLEST_BLOCK = 256 << 10, LARGEST_BLOCK = 8 * MEGABYTE, STEPS_PER_CLOCK_READ = 1 << 14 };

static void *add_block(struct context *context, size_t size)
{
    if (size > LIMIT_ARENA_BYTES || context->allocated + size > LIMIT_ARENA_BYTES) {
        context->allocated = 0; // The message itself needs memory.
        diagnostic_fail(context, context->working_on,
                        "the program is too large: compiling it takes more than the limit of %d MB",
                        LIMIT_ARENA_BYTES / MEGABYTE);
    }
    struct arena_block *block = calloc(1, sizeof *block + size);
    if (!block)
        context_abandon(context);
    context->allocated += size;
    block->next = context->blocks;
    context->blocks = block;
    return block->bytes;
}

void *context_alloc(struct context *context, size_t size)
{
    if (size > SMALLEST_BLOCK / 2)
        return add_block(context, size);
    size = (size + sizeof(uint64_t) - 1) & ~(sizeof(uint64_t) - 1);
    if (!context->free_start || size > (size_t)(context->free_end - context->free_start)) {
        size_t block_size = context->allocated + SMALLEST_BLOCK;
        if (block_size > LARGEST_BLOCK)
            block_size = LARGEST_BLOCK;
        context->free_start = add_block(context, block_size);
        context->free_end = context->free_start + block_size;
    }
    void *memory = context->free_start;
    context->free_start += size;
    return memory;
}

void *context_copy(struct context *context, const void *bytes, size_t size)
{
    void *copy = context_alloc(context, size + 1);
    return size ? memcpy(copy, bytes, size) : copy;
}

void context_release(struct context *context)
{
    while (context->blocks) {
        struct arena_block *block = context->blocks;
        context->blocks = block->next;
        free(block);
    }
}

struct symbol *context_symbol(struct context *context, const char *text, size_t length)
{
    void **slot = map_slot(context, &context->symbols, text, length);
    if (!*slot) {
        struct symbol *symbol = NEW(context, struct symbol);
        symbol->text = context_copy(context, text, length);
        symbol->id = (uint32_t)context->symbols.count;
        *slot = symbol;
    }
    return *slot;
}

double context_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void context_step(struct context *context)
{
    if ((uintptr_t)__builtin_frame_address(0) < context->stack_floor)
        diagnostic_fail(context, context->working_on,
                        "this nests too deeply, or is a recursion that never ends: a recursive "
                        "function stops only when a pattern matches a constant, never through "
                        "select2 or a control");
    if (++context->steps % STEPS_PER_CLOCK_READ)
        return;
    if (context->steps > LIMIT_STEPS)
        diagnostic_fail(context, context->working_on,
                        "the program is too large: compiling it takes more than the limit of %d "
                        "million steps",
                        LIMIT_STEPS / 1000000);
    if (context->deadline > 0 && context_now() > context->deadline)
        diagnostic_fail(context, context->working_on,
                        "compiling takes longer than the time limit of %g s",
                        context->options.timeout_seconds);
}

void context_abandon(struct context *context)
{
    longjmp(context->escape, 1);
}
