#include "compiler/base/text.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char *room_for(struct text *text, size_t length)
{
    size_t needed = text->length + length + 1;
    text->bytes =
        array_reserve(text->context, text->bytes, &text->capacity, needed < 32 ? 32 : needed, 1);
    return text->bytes + text->length;
}

void text_append(struct text *text, const char *bytes, size_t length)
{
    if (length)
        memcpy(room_for(text, length), bytes, length);
    text->length += length;
}

void text_add(struct text *text, const char *string)
{
    text_append(text, string, strlen(string));
}

void text_add_char(struct text *text, char character)
{
    *room_for(text, 1) = character;
    text->length++;
}

void text_add_integer(struct text *text, long value)
{
    char digits[24];
    size_t start = sizeof digits;
    unsigned long rest = value < 0 ? 0 - (unsigned long)value : (unsigned long)value;
    do
        digits[--start] = (char)('0' + rest % 10);
    while (rest /= 10);
    if (value < 0)
        digits[--start] = '-';
    text_append(text, digits + start, sizeof digits - start);
}

// The emitter's formats have only %s and %d, and the C library is slow at those.
static bool is_simple(const char *format)
{
    for (; (format = strchr(format, '%')); format += 2)
        if (format[1] != 's' && format[1] != 'd')
            return false;
    return true;
}

static void print_simply(struct text *text, const char *format, va_list arguments)
{
    for (const char *mark = NULL; (mark = strchr(format, '%')); format = mark + 2) {
        text_append(text, format, (size_t)(mark - format));
        if (mark[1] == 's')
            text_add(text, va_arg(arguments, const char *));
        else
            text_add_integer(text, va_arg(arguments, int));
    }
    text_add(text, format);
}

void text_print_list(struct text *text, const char *format, va_list arguments)
{
    if (is_simple(format)) {
        print_simply(text, format, arguments);
        return;
    }
    char small[256];
    va_list again;
    va_copy(again, arguments);
    size_t length = (size_t)vsnprintf(small, sizeof small, format, arguments);
    if (length < sizeof small) {
        text_append(text, small, length);
    } else {
        (void)vsnprintf(room_for(text, length), length + 1, format, again);
        text->length += length;
    }
    va_end(again);
}

void text_print(struct text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_print_list(text, format, arguments);
    va_end(arguments);
}

void text_add_real(struct text *text, double value, bool single_precision)
{
    if (single_precision)
        value = (float)value;
    if (value > -1e9 && value < 1e9 && value == (double)(long)value) {
        text_add_integer(text, (long)value);
        return;
    }
    char digits[32];
    for (int count = single_precision ? FLT_DIG : DBL_DIG; count <= DBL_DECIMAL_DIG; count++) {
        (void)snprintf(digits, sizeof digits, "%.*g", count, value);
        if ((single_precision ? strtof(digits, NULL) : strtod(digits, NULL)) == value)
            break;
    }
    text_add(text, digits);
}

const char *text_string(struct text *text)
{
    *room_for(text, 0) = '\0';
    return text->bytes;
}

const char *text_format(struct context *context, const char *format, ...)
{
    char small[512];
    struct text text = {context, small, 0, sizeof small};
    va_list arguments;
    va_start(arguments, format);
    text_print_list(&text, format, arguments);
    va_end(arguments);
    return text.bytes == small ? context_copy(context, small, text.length) : text_string(&text);
}

bool text_is_identifier(const char *name, bool may_nest)
{
    static const char letters[] = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_";
    for (;; name += strlen("::")) {
        size_t length = strspn(name, letters);
        if (!length || (*name >= '0' && *name <= '9'))
            return false;
        name += length;
        if (!may_nest || strncmp(name, "::", strlen("::")) != 0)
            return !*name;
    }
}
