// The arena. Small things are cut from shared blocks and never freed alone. A large one has a block
// to itself, which is given back when an array outgrows it.
//
// Most of a short compilation would go to page faults, so shared blocks are mapped whole at once.
#include "compiler/base/context.h"

#include "compiler/base/diagnostic.h"

#include <string.h>
#include <sys/mman.h>

#ifndef MAP_POPULATE
#define MAP_POPULATE 0
#endif

struct arena_block {
    struct arena_block *next, **link; // The link is the pointer that leads here.
    size_t size;
    uint64_t bytes[];
};

enum { SMALLEST_BLOCK = 64 << 10, LARGEST_BLOCK = 2 * MEGABYTE, LARGEST_SHARED = 48 << 10 };

static struct arena_block *add_block(struct context *context, size_t size, int flags)
{
    size_t limit = context->is_expanded ? LIMIT_ARENA_BYTES : LIMIT_EXPANSION_BYTES;
    if (size > limit || context->allocated + size > limit) {
        context->allocated = 0; // The message itself needs memory.
        diagnostic_fail(context, context->working_on,
                        "the program is too large: compiling it takes more than the limit of %d MB",
                        (int)(limit / MEGABYTE));
    }
    struct arena_block *block =
        mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | flags, -1, 0);
    if (block == MAP_FAILED)
        context_abandon(context);
    context->allocated += size;
    *block = (struct arena_block){context->blocks, &context->blocks, size};
    if (block->next)
        block->next->link = &block->next;
    context->blocks = block;
    return block;
}

static void remove_block(struct context *context, struct arena_block *block)
{
    *block->link = block->next;
    if (block->next)
        block->next->link = block->link;
    context->allocated -= block->size < context->allocated ? block->size : context->allocated;
    munmap(block, block->size);
}

static void refill(struct context *context)
{
    size_t size = SMALLEST_BLOCK;
    while (size < LARGEST_BLOCK && size < context->allocated / 4)
        size *= 2;
    struct arena_block *block = add_block(context, size, MAP_POPULATE);
    context->free_start = (char *)block->bytes;
    context->free_bytes = size - sizeof *block;
}

void *context_alloc(struct context *context, size_t size)
{
    if (size > LARGEST_SHARED)
        return add_block(context,
                         size > LIMIT_ARENA_BYTES ? size : sizeof(struct arena_block) + size, 0)
            ->bytes;
    size = (size + sizeof(uint64_t) - 1) & ~(sizeof(uint64_t) - 1);
    if (size >= context->free_bytes)
        refill(context);
    void *memory = context->free_start;
    context->free_start += size;
    context->free_bytes -= size;
    return memory;
}

void context_discard(struct context *context, void *memory, size_t size)
{
    if (size > LARGEST_SHARED)
        remove_block(context,
                     (struct arena_block *)((char *)memory - offsetof(struct arena_block, bytes)));
}

void *context_copy(struct context *context, const void *bytes, size_t size)
{
    void *copy = context_alloc(context, size + 1);
    return size ? memcpy(copy, bytes, size) : copy;
}

void context_release(struct context *context)
{
    while (context->blocks)
        remove_block(context, context->blocks);
}
