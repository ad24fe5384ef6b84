// A growing string in the arena.
#ifndef URFAUST_BASE_TEXT_H
#define URFAUST_BASE_TEXT_H

#include "compiler/base/context.h"

#include <stdarg.h>

#define PRINTF_LIKE(index) __attribute__((format(printf, index, (index) + 1)))

// Start one as `struct text text = {.context = context};`.
struct text {
    struct context *context;
    char *bytes;
    size_t length, capacity;
};

void text_append(struct text *text, const char *bytes, size_t length);
void text_add(struct text *text, const char *string);
void text_add_char(struct text *text, char character);
void text_add_integer(struct text *text, long value);
PRINTF_LIKE(2) void text_print(struct text *text, const char *format, ...);
void text_print_list(struct text *text, const char *format, va_list arguments);

// The shortest decimal that reads back as the same finite double, or as the same float.
void text_add_real(struct text *text, double value, bool single_precision);

// The text so far, zero-terminated.
const char *text_string(struct text *text);

PRINTF_LIKE(2) const char *text_format(struct context *context, const char *format, ...);

// Whether the name is one of C or, if it may nest, several with :: between them.
bool text_is_identifier(const char *name, bool may_nest);

#endif
