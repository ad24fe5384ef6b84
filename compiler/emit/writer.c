// Lines, names and literals of C.
#include "compiler/emit/emitter.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <string.h>

enum { LONGEST_HINT = 24 };

void start_line(struct emitter *emitter)
{
    for (int i = 0; i < emitter->indent; i++)
        text_append(&emitter->out, "    ", 4);
}

void line(struct emitter *emitter, const char *format, ...)
{
    emitter->indent -= format[0] == '}';
    if (format[0] != '#')
        start_line(emitter);
    va_list arguments;
    va_start(arguments, format);
    text_print_list(&emitter->out, format, arguments);
    va_end(arguments);
    text_add_char(&emitter->out, '\n');
    emitter->indent += format[strlen(format) - 1] == '{';
}

void blank_line(struct emitter *emitter)
{
    text_add_char(&emitter->out, '\n');
}

// Lower case with a number at the end: no keyword, macro or library name looks like that.
const char *fresh_name(struct emitter *emitter, const char *hint, const char *suffix)
{
    struct text name = {.context = emitter->context};
    for (; hint && *hint && name.length < LONGEST_HINT; hint++) {
        unsigned char character = (unsigned char)*hint;
        if (character < 0x80 && (name.length ? isalnum(character) : isalpha(character)))
            text_add_char(&name, (char)tolower(character));
        else if (name.length && name.bytes[name.length - 1] != '_')
            text_add_char(&name, '_');
    }
    if (!name.length)
        text_add_char(&name, 'v');
    if (name.bytes[name.length - 1] != '_')
        text_add_char(&name, '_');
    text_add(&name, suffix);
    text_add_integer(&name, ++emitter->names);
    return text_string(&name);
}

const char *type_name(enum type type, bool is_vector)
{
    if (is_vector)
        return type == TYPE_INT ? "$vint" : type == TYPE_REAL ? "$vreal" : "$vwide";
    return type == TYPE_INT ? "int" : type == TYPE_REAL ? "$real" : "$wide";
}

const char *type_suffix(enum type type)
{
    return type == TYPE_INT ? "i" : type == TYPE_REAL ? "" : "w";
}

// Escapes all that C (trigraphs included) or prelude.c could take for something else.
const char *string_literal(struct emitter *emitter, const char *string)
{
    struct text literal = {.context = emitter->context};
    text_add_char(&literal, '"');
    for (; *string; string++) {
        unsigned char character = (unsigned char)*string;
        if (strchr("\"\\?", character))
            text_print(&literal, "\\%c", character);
        else if (character < ' ' || character >= 0x7F || strchr("$@", character))
            text_print(&literal, "\\%03o", character);
        else
            text_add_char(&literal, (char)character);
    }
    text_add_char(&literal, '"');
    return text_string(&literal);
}

const char *number_literal(struct emitter *emitter, enum type type, double value)
{
    bool is_single = type == TYPE_REAL && !emitter->context->options.double_precision;
    if (type == TYPE_INT && value == INT32_MIN)
        return "(-2147483647 - 1)";
    if (isnan(value))
        return "($real)NAN";
    // Beyond this, a value rounds to a float's infinity.
    if (isinf(value) || (is_single && fabs(value) >= (double)FLT_MAX + 0x1p103))
        return value < 0 ? "-($real)INFINITY" : "($real)INFINITY";
    struct text literal = {.context = emitter->context};
    text_add_real(&literal, is_single ? fmax(-FLT_MAX, fmin(value, FLT_MAX)) : value, is_single);
    if (type != TYPE_INT && !strpbrk(text_string(&literal), ".e"))
        text_add(&literal, ".0");
    if (is_single)
        text_add_char(&literal, 'f');
    return text_string(&literal);
}
