// While a thread has the traps armed, allocating, locking or making a system call that can block
// ends the program. They exist only with -DTRAPS, since they replace parts of the C library.
#ifndef URFAUST_TESTS_RUNTIME_TRAPS_H
#define URFAUST_TESTS_RUNTIME_TRAPS_H

#include <stdbool.h>

#ifdef TRAPS
void traps_arm(bool armed);
#else
static inline void traps_arm(bool armed)
{
    (void)armed;
}
#endif

#endif
