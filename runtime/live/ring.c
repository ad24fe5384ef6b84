// A queue without locks: see ring.h. Each thread moves only its own index, and publishes it after
// the copy. One slot stays free, so that equal indices mean "empty".
#include "runtime/live/ring.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

struct ring {
    size_t record_bytes, slots;
    atomic_size_t write, read;
    char records[];
};

struct ring *ring_new(size_t record_bytes, size_t capacity)
{
    struct ring *ring = calloc(1, sizeof *ring + record_bytes * (capacity + 1));
    if (ring) {
        ring->record_bytes = record_bytes;
        ring->slots = capacity + 1;
    }
    return ring;
}

void ring_free(struct ring *ring)
{
    free(ring);
}

static size_t after(const struct ring *ring, size_t slot)
{
    return slot + 1 == ring->slots ? 0 : slot + 1;
}

size_t ring_room(struct ring *ring)
{
    return (atomic_load(&ring->read) + ring->slots - 1 - atomic_load(&ring->write)) % ring->slots;
}

bool ring_push(struct ring *ring, const void *record)
{
    size_t slot = atomic_load_explicit(&ring->write, memory_order_relaxed);
    if (after(ring, slot) == atomic_load_explicit(&ring->read, memory_order_acquire))
        return false;
    memcpy(ring->records + slot * ring->record_bytes, record, ring->record_bytes);
    atomic_store_explicit(&ring->write, after(ring, slot), memory_order_release);
    return true;
}

bool ring_pop(struct ring *ring, void *record)
{
    size_t slot = atomic_load_explicit(&ring->read, memory_order_relaxed);
    if (slot == atomic_load_explicit(&ring->write, memory_order_acquire))
        return false;
    memcpy(record, ring->records + slot * ring->record_bytes, ring->record_bytes);
    atomic_store_explicit(&ring->read, after(ring, slot), memory_order_release);
    return true;
}
