// Memory: rows of scratch for the buffers, the chunk's length, and the sizes of rings. A chunk is
// as long as it can be while the scratch stays in the first-level cache and the rings stay small.
#include "compiler/schedule/planner.h"

#include "compiler/base/diagnostic.h"

enum {
    SCRATCH_BYTES = 16 << 10,
    MOST_STACK_BYTES = 24 << 10,
    RING_ROOM_BYTES = 12 << 10,
    USEFUL_CHUNK = 32 // Shorter chunks cost more than any memory that they save.
};

int schedule_size_of(const struct context *context, enum type type)
{
    return type == TYPE_WIDE || (type == TYPE_REAL && context->options.double_precision) ? 8 : 4;
}

void memory_claim(struct scheduler *scheduler, const struct signal *owner, int cells)
{
    scheduler->state_bytes += (double)cells * schedule_size_of(scheduler->context, owner->type);
    if (scheduler->state_bytes > LIMIT_STATE_BYTES)
        diagnostic_fail(scheduler->context, owner->origin,
                        "the delay lines and tables together need more than the limit of %d MB",
                        LIMIT_STATE_BYTES / MEGABYTE);
}

typedef ARRAY(struct buffer *) buffer_list;

static void list_buffers(struct context *context, buffer_list *buffers, const struct loop *loop)
{
    for (size_t i = 0; i < loop->steps.count; i++) {
        const struct step *step = &loop->steps.items[i];
        const struct node *node = step->node;
        if (node->buffer && !step->is_loaded)
            PUSH(context, *buffers, node->buffer);
        if (node->totals)
            PUSH(context, *buffers, node->totals);
        if (node->kind == NODE_BANK)
            list_buffers(context, buffers, &node->bank->body);
        for (size_t j = 0; node->kind == NODE_BANK && j < node->bank->columns.count; j++)
            if (node->bank->columns.items[j]->kind == NODE_ROWS)
                PUSH(context, *buffers, node->bank->columns.items[j]->buffer);
    }
}

static int by_first_loop(const void *left, const void *right)
{
    return (*(struct buffer *const *)left)->first_loop -
           (*(struct buffer *const *)right)->first_loop;
}

// First fit: each row remembers the last loop that needs it. Returns the number of rows.
static int assign_rows(struct context *context, const buffer_list *buffers, bool ints)
{
    ARRAY(int) busy_until = {0};
    size_t first_free = 0;
    int loop = 0;
    for (size_t i = 0; i < buffers->count; i++) {
        struct buffer *buffer = buffers->items[i];
        if ((buffer->type == TYPE_INT) != ints || buffer->is_placed)
            continue;
        first_free = buffer->first_loop == loop ? first_free : 0;
        loop = buffer->first_loop;
        while (first_free < busy_until.count && busy_until.items[first_free] >= loop)
            first_free++;
        size_t start = first_free, rows = (size_t)buffer->rows;
        for (size_t row = start; row < start + rows && row < busy_until.count; row++)
            if (busy_until.items[row] >= loop)
                start = row + 1;
        while (busy_until.count < start + rows)
            PUSH(context, busy_until, 0);
        for (size_t row = start; row < start + rows; row++)
            busy_until.items[row] = buffer->last_loop;
        buffer->first_row = (int)start;
        buffer->is_placed = true;
    }
    return (int)busy_until.count;
}

static int ring_size(const struct ring *ring, int room)
{
    int size = 1;
    while (size < ring->longest + room)
        size *= 2;
    return size;
}

// What the rings grow by to make room for a chunk, beyond a fifth of their size.
static double ring_growth(const struct planner *planner, int chunk)
{
    double bytes = 0;
    for (size_t i = 0; i < planner->plan->rings.count; i++) {
        const struct ring *ring = planner->plan->rings.items[i];
        bytes += (ring_size(ring, chunk) + chunk - 1.2 * ring_size(ring, 1)) *
                 schedule_size_of(planner->context, ring->source->type);
    }
    return bytes;
}

void memory_place_buffers(struct planner *planner, int longest_chunk)
{
    struct plan *plan = planner->plan;
    buffer_list buffers = {0};
    for (size_t i = 0; i < plan->chunk_loops.count; i++)
        list_buffers(planner->context, &buffers, plan->chunk_loops.items[i]);
    SORT(planner->context, buffers, by_first_loop);
    plan->real_rows = assign_rows(planner->context, &buffers, false);
    plan->int_rows = assign_rows(planner->context, &buffers, true);
    long frame_bytes = (long)plan->real_rows * schedule_size_of(planner->context, TYPE_REAL) +
                       (long)plan->int_rows * schedule_size_of(planner->context, TYPE_INT);
    plan->chunk = longest_chunk;
    while (plan->chunk > USEFUL_CHUNK && (frame_bytes * plan->chunk > SCRATCH_BYTES ||
                                          ring_growth(planner, plan->chunk) > RING_ROOM_BYTES)) {
        int shorter = USEFUL_CHUNK;
        while (shorter * 2 < plan->chunk)
            shorter *= 2;
        plan->chunk = shorter;
    }
    plan->scratch_on_stack = frame_bytes * plan->chunk <= MOST_STACK_BYTES;
}

void memory_size_rings(struct planner *planner)
{
    struct plan *plan = planner->plan;
    int chunk = plan->chunk_loops.count ? plan->chunk : 0;
    for (size_t i = 0; i < plan->rings.count; i++) {
        struct ring *ring = plan->rings.items[i];
        ring->size = ring_size(ring, chunk ? chunk : 1);
        ring->guard = chunk;
        memory_claim(planner->scheduler, ring->delay, ring->size);
    }
    for (size_t i = 0; i < plan->chunk_loops.count; i++) {
        const struct loop *loop = plan->chunk_loops.items[i];
        for (size_t j = 0; j < loop->spans.count; j++) {
            const struct span_read *span = loop->spans.items[j];
            if (chunk + span->farthest - span->nearest > span->ring->guard)
                span->ring->guard = chunk + span->farthest - span->nearest;
        }
    }
}
