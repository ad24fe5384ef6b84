// A hash map from byte strings to pointers. A zeroed map is empty.
//
// It cannot be walked, so no output depends on the addresses in its keys. A struct that serves as
// a key must have no padding.
#ifndef URFAUST_BASE_MAP_H
#define URFAUST_BASE_MAP_H

#include <stddef.h>
#include <stdint.h>

struct context;

struct map {
    struct map_cell *cells;
    size_t count, capacity;
};

// The place of the key's value, which is NULL for a new key. The place never moves.
void **map_slot(struct context *context, struct map *map, const void *key, size_t size);

uint32_t map_hash(const void *key, size_t size);

// The key's value, or NULL.
void *map_find(const struct map *map, const void *key, size_t size);

#endif
