// Why something failed, in one line for the user. The runtime never prints.
#ifndef URFAUST_RUNTIME_BASE_PROBLEM_H
#define URFAUST_RUNTIME_BASE_PROBLEM_H

#include <stdbool.h>

struct problem {
    char text[1024];
};

// Both return false, so that a failing function can end with `return problem_set(...)`. Control
// characters, which could come from a label or a file name, become `?`.
bool problem_set(struct problem *problem, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
bool problem_no_memory(struct problem *problem);

#endif
