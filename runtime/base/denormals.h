// Flushing denormal numbers to zero: on many processors a decaying filter is otherwise a hundred
// times slower. The setting belongs to the calling thread.
#ifndef URFAUST_RUNTIME_BASE_DENORMALS_H
#define URFAUST_RUNTIME_BASE_DENORMALS_H

#include <stdint.h>

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

static inline void denormals_restore(uint64_t mode)
{
#if defined(__SSE2__)
    _mm_setcsr((unsigned)mode);
#elif defined(__aarch64__)
    __asm__ volatile("msr fpcr, %0" : : "r"(mode));
#else
    (void)mode;
#endif
}

// Returns the mode to restore.
static inline uint64_t denormals_flush(void)
{
    uint64_t mode = 0;
#if defined(__SSE2__)
    enum { FLUSH_RESULTS = 1 << 15, FLUSH_OPERANDS = 1 << 6 };
    mode = _mm_getcsr();
    denormals_restore(mode | FLUSH_RESULTS | FLUSH_OPERANDS);
#elif defined(__aarch64__)
    enum { FLUSH_TO_ZERO = 1 << 24 };
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    denormals_restore(mode | FLUSH_TO_ZERO);
#endif
    return mode;
}

#endif
