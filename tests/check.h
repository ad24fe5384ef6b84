// What tests written in C share. Such a test is a program: it passes by returning 0 from main.
#ifndef URFAUST_TESTS_CHECK_H
#define URFAUST_TESTS_CHECK_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

// The exit status of a test that cannot run here. It prints the reason first.
enum { CHECK_SKIPPED = 77 };

static inline void check_at(bool holds, const char *condition, const char *file, int line)
{
    if (!holds) {
        fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
        exit(1);
    }
}

#define CHECK(condition) check_at((condition), #condition, __FILE__, __LINE__)

#endif
