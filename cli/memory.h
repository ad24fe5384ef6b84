// Allocation for the command line, where running out of memory simply ends the program.
#ifndef URFAUST_CLI_MEMORY_H
#define URFAUST_CLI_MEMORY_H

#include <stdarg.h>
#include <stddef.h>

// Returns `pointer`, or ends the program with a message if it is NULL.
void *memory_checked(void *pointer) __attribute__((returns_nonnull));

// Formats into a new string, which the caller frees.
char *memory_format(const char *format, ...) __attribute__((format(printf, 1, 2)));
char *memory_vformat(const char *format, va_list values) __attribute__((format(printf, 1, 0)));

// A growing list of strings that it does not own. Start from zeros; free `items`.
struct string_list {
    const char **items;
    size_t count;
};

void string_list_add(struct string_list *list, const char *item);

#endif
