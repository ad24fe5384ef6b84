#include "compiler/base/intern.h"

static void insert(struct intern_set *set, struct intern_link *member)
{
    struct intern_link **bucket = &set->buckets[member->hash & (set->capacity - 1)];
    member->next = *bucket;
    *bucket = member;
}

static void grow(struct context *context, struct intern_set *set)
{
    const struct intern_set old = *set;
    set->capacity = old.capacity ? old.capacity * 4 : 512;
    set->buckets = NEW_ARRAY(context, struct intern_link *, set->capacity);
    for (size_t i = 0; i < old.capacity; i++) {
        for (struct intern_link *member = old.buckets[i], *next = NULL; member; member = next) {
            next = member->next;
            insert(set, member);
        }
    }
    context_discard(context, old.buckets, old.capacity * sizeof(struct intern_link *));
}

void intern_add(struct context *context, struct intern_set *set, struct intern_link *member,
                uint32_t hash)
{
    if (set->count++ >= set->capacity)
        grow(context, set);
    member->hash = hash;
    insert(set, member);
}
