// Allocation that cannot fail: see memory.h.
#include "cli/memory.h"

#include <stdio.h>
#include <stdlib.h>

void *memory_checked(void *pointer)
{
    if (!pointer) {
        fputs("urfaust: error: out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
    return pointer;
}

char *memory_vformat(const char *format, va_list values)
{
    char *text = NULL;
    size_t length = 0;
    FILE *stream = memory_checked(open_memstream(&text, &length));
    vfprintf(stream, format, values);
    fclose(stream);
    return memory_checked(text);
}

char *memory_format(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *text = memory_vformat(format, values);
    va_end(values);
    return text;
}

void string_list_add(struct string_list *list, const char *item)
{
    list->items = memory_checked(realloc(list->items, (list->count + 1) * sizeof *list->items));
    list->items[list->count++] = item;
}
