// The traps of traps.h. Each stands in for a function of the C library, and passes the call on.
// The library's own headers are left out, so that one form of declaration serves them all.
#define _GNU_SOURCE
#define TRAPS 1
#include "tests/runtime/traps.h"

#include <dlfcn.h>
#include <stddef.h>

int dprintf(int descriptor, const char *format, ...);
_Noreturn void _Exit(int status);

static _Thread_local bool is_armed;

void traps_arm(bool armed)
{
    is_armed = armed;
}

static void check(const char *name)
{
    if (is_armed) {
        is_armed = false;
        dprintf(2, "the audio thread called %s\n", name);
        _Exit(1);
    }
}

// dlsym() allocates, so these go on under glibc's other names for them.
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void __libc_free(void *block);

void *malloc(size_t size)
{
    check("malloc");
    return __libc_malloc(size);
}

void *calloc(size_t count, size_t size)
{
    check("calloc");
    return __libc_calloc(count, size);
}

void *realloc(void *block, size_t size)
{
    check("realloc");
    return __libc_realloc(block, size);
}

void free(void *block)
{
    check("free");
    __libc_free(block);
}

// Every one of these takes at most four arguments, each of which fits a register.
#define TRAP(name)                                                                                 \
    long name(long a, long b, long c, long d)                                                      \
    {                                                                                              \
        check(#name);                                                                              \
        return ((long (*)(long, long, long, long))dlsym(RTLD_NEXT, #name))(a, b, c, d);            \
    }

TRAP(pthread_mutex_lock)
TRAP(pthread_mutex_trylock)
TRAP(pthread_rwlock_rdlock)
TRAP(pthread_rwlock_wrlock)
TRAP(pthread_spin_lock)
TRAP(sem_wait)
TRAP(nanosleep)
TRAP(open)
TRAP(read)
TRAP(write)
TRAP(fflush)
