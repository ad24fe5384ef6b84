// Growable arrays in the arena. A zeroed array is empty.
#ifndef URFAUST_BASE_ARRAY_H
#define URFAUST_BASE_ARRAY_H

#include <stddef.h>

struct context;

#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

#define DISCARD(context, array)                                                                    \
    context_discard(context, (array).items, (array).capacity * sizeof(*(array).items))

// Appends a value, whose expression must not itself change the array.
#define PUSH(context, array, ...)                                                                  \
    ((array).items = array_reserve(context, (array).items, &(array).capacity, (array).count + 1,   \
                                   sizeof(*(array).items)),                                        \
     (array).items[(array).count] = (__VA_ARGS__), (void)(array).count++)

// Returns room for at least `needed` items that begins with the old ones. The rest is zeroed, and
// the old room is gone.
void *array_grow(struct context *context, void *items, size_t *capacity, size_t needed,
                 size_t item_size);

static inline void *array_reserve(struct context *context, void *items, size_t *capacity,
                                  size_t needed, size_t item_size)
{
    return needed <= *capacity ? items : array_grow(context, items, capacity, needed, item_size);
}

// A stable sort: items that compare equal keep their order, on every C library.
void array_sort(struct context *context, void *items, size_t count, size_t item_size,
                int (*compare)(const void *, const void *));

#define SORT(context, array, compare)                                                              \
    array_sort(context, (array).items, (array).count, sizeof(*(array).items), compare)

#define COUNT_OF(fixed_array) (sizeof(fixed_array) / sizeof((fixed_array)[0]))

#endif
