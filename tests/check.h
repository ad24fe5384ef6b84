// What tests written in C share. Such a test is a program: it passes by returning 0 from main.
#ifndef URFAUST_TESTS_CHECK_H
#define URFAUST_TESTS_CHECK_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

// The exit status of a test that cannot run here. It prints the reason first.
enum { CHECK_SKIPPED = 77 };

static inline _Noreturn void check_fail(const char *condition, const char *file, int line)
{
    fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
    exit(1);
}

#define CHECK(condition) ((condition) ? (void)0 : check_fail(#condition, __FILE__, __LINE__))

#endif
