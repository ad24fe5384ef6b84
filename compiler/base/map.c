#include "compiler/base/map.h"

#include "compiler/base/context.h"

#include <string.h>

struct map_entry {
    void *value;
    char key[];
};

struct map_cell {
    struct map_entry *entry;
    uint32_t hash, size;
};

uint32_t map_hash(const void *key, size_t size)
{
    const char *bytes = key;
    const uint64_t golden = 0x9E3779B97F4A7C15U;
    uint64_t hash = size, word = 0;
    for (; size >= sizeof word; bytes += sizeof word, size -= sizeof word) {
        memcpy(&word, bytes, sizeof word);
        hash = (hash ^ word) * golden;
        hash ^= hash >> 29;
    }
    for (word = 0; size; size--)
        word = word << 8 | (unsigned char)*bytes++;
    return (uint32_t)(((hash ^ word) * golden) >> 32);
}

static struct map_cell *probe(const struct map *map, const void *key, size_t size, uint32_t hash)
{
    for (size_t i = hash;; i++) {
        struct map_cell *cell = &map->cells[i & (map->capacity - 1)];
        if (!cell->entry ||
            (cell->hash == hash && cell->size == size && !memcmp(cell->entry->key, key, size)))
            return cell;
    }
}

static void grow(struct context *context, struct map *map)
{
    size_t capacity = map->capacity ? map->capacity * 2 : 32;
    struct map_cell *cells = NEW_ARRAY(context, struct map_cell, capacity);
    for (size_t old = 0; old < map->capacity; old++) {
        if (!map->cells[old].entry)
            continue;
        size_t i = map->cells[old].hash;
        while (cells[i & (capacity - 1)].entry)
            i++;
        cells[i & (capacity - 1)] = map->cells[old];
    }
    context_discard(context, map->cells, map->capacity * sizeof *cells);
    map->cells = cells;
    map->capacity = capacity;
}

void **map_slot(struct context *context, struct map *map, const void *key, size_t size)
{
    if (map->count * 4 >= map->capacity * 3)
        grow(context, map);
    uint32_t hash = map_hash(key, size);
    struct map_cell *cell = probe(map, key, size, hash);
    if (!cell->entry) {
        struct map_entry *entry = context_alloc(context, sizeof *entry + size);
        memcpy(entry->key, key, size);
        *cell = (struct map_cell){entry, hash, (uint32_t)size};
        map->count++;
    }
    return &cell->entry->value;
}

void *map_find(const struct map *map, const void *key, size_t size)
{
    if (!map->count)
        return NULL;
    const struct map_entry *entry = probe(map, key, size, map_hash(key, size))->entry;
    return entry ? entry->value : NULL;
}
