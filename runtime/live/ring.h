// A queue of equal records from one thread to one other, without locks.
#ifndef URFAUST_RUNTIME_LIVE_RING_H
#define URFAUST_RUNTIME_LIVE_RING_H

#include <stdbool.h>
#include <stddef.h>

struct ring;

struct ring *ring_new(size_t record_bytes, size_t capacity);
void ring_free(struct ring *ring); // NULL is allowed.

// Real time, for the writing thread. `push` returns false if the ring is full.
size_t ring_room(struct ring *ring);
bool ring_push(struct ring *ring, const void *record);

// Real time, for the reading thread. False if the ring is empty.
bool ring_pop(struct ring *ring, void *record);

#endif
