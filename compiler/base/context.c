#include "compiler/base/context.h"

#include "compiler/base/diagnostic.h"

#include <time.h>

enum { STEPS_PER_CLOCK_READ = 1 << 14 };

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
                        "this nests too deeply, or is a recursion that never ends");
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
