// A hash set for hash-consing. It is chained through its members and keeps no keys, because boxes
// and signals are their own keys, and there can be millions. A zeroed set is empty.
#ifndef URFAUST_BASE_INTERN_H
#define URFAUST_BASE_INTERN_H

#include "compiler/base/context.h"

// The first field of a member.
struct intern_link {
    struct intern_link *next;
    uint32_t hash;
};

struct intern_set {
    struct intern_link **buckets;
    size_t count, capacity;
};

// The chain that holds every member with this hash, among others.
static inline struct intern_link *intern_chain(const struct intern_set *set, uint32_t hash)
{
    return set->capacity ? set->buckets[hash & (set->capacity - 1)] : NULL;
}

void intern_add(struct context *context, struct intern_set *set, struct intern_link *member,
                uint32_t hash);

#endif
