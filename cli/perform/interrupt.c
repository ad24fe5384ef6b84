// Putting off signals: see interrupt.h.
#include "cli/perform/interrupt.h"

#include <stdatomic.h>
#include <stddef.h>

static const int signals[INTERRUPT_SIGNAL_COUNT] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM,
                                                    SIGALRM, SIGPIPE, SIGUSR1, SIGUSR2};

static atomic_int caught; // The handler may run on any thread.

static void remember(int number)
{
    atomic_store(&caught, number);
}

struct interrupt_handlers interrupt_catch(void)
{
    struct interrupt_handlers previous;
    struct sigaction action = {.sa_handler = remember};
    sigemptyset(&action.sa_mask);
    for (int i = 0; i < INTERRUPT_SIGNAL_COUNT; i++) {
        sigaction(signals[i], NULL, &previous.action[i]);
        if (previous.action[i].sa_handler != SIG_IGN)
            sigaction(signals[i], &action, NULL);
    }
    return previous;
}

void interrupt_restore(const struct interrupt_handlers *handlers)
{
    for (int i = 0; i < INTERRUPT_SIGNAL_COUNT; i++)
        sigaction(signals[i], &handlers->action[i], NULL);
}

int interrupt_caught(void)
{
    return atomic_load(&caught);
}
