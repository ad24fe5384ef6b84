// Putting off the signals that ask a program to end, until it has cleaned up.
#ifndef URFAUST_CLI_PERFORM_INTERRUPT_H
#define URFAUST_CLI_PERFORM_INTERRUPT_H

#include <signal.h>

enum { INTERRUPT_SIGNAL_COUNT = 8 };

struct interrupt_handlers {
    struct sigaction action[INTERRUPT_SIGNAL_COUNT];
};

// Returns the handlers that it replaced. A signal that is being ignored stays so.
struct interrupt_handlers interrupt_catch(void);
void interrupt_restore(const struct interrupt_handlers *handlers);

// The number of a signal that has come, or 0.
int interrupt_caught(void);

#endif
