#include "compiler/base/array.h"

#include "compiler/base/context.h"

#include <string.h>

void *array_grow(struct context *context, void *items, size_t *capacity, size_t needed,
                 size_t item_size)
{
    size_t larger = *capacity ? *capacity * 2 : 4;
    if (larger < needed)
        larger = needed;
    void *grown = context_alloc(context, larger * item_size);
    if (items) {
        memcpy(grown, items, *capacity * item_size);
        context_discard(context, items, *capacity * item_size);
    }
    *capacity = larger;
    return grown;
}

static void merge_sort(char *items, char *spare, size_t count, size_t size,
                       int (*compare)(const void *, const void *))
{
    if (count < 2)
        return;
    size_t half = count / 2;
    char *right = items + half * size, *end = items + count * size;
    merge_sort(items, spare, half, size, compare);
    merge_sort(right, spare, count - half, size, compare);
    if (compare(right - size, right) <= 0)
        return;
    memcpy(spare, items, half * size);
    for (char *left = spare, *out = items; left < spare + half * size; out += size) {
        char **from = right < end && compare(right, left) < 0 ? &right : &left;
        memcpy(out, *from, size);
        *from += size;
    }
}

void array_sort(struct context *context, void *items, size_t count, size_t item_size,
                int (*compare)(const void *, const void *))
{
    _Alignas(max_align_t) char small[256];
    size_t needed = count / 2 * item_size;
    char *spare = needed <= sizeof small ? small : context_alloc(context, needed);
    merge_sort(items, spare, count, item_size, compare);
    context_discard(context, spare, needed);
}
