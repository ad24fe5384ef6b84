// A byte-order mark decides the encoding. Without one, zero bytes in the first character mean
// UTF-16 or UTF-32, and a byte that is not part of a UTF-8 sequence is read as Windows-1252.
#include "compiler/base/encoding.h"

#include "compiler/base/text.h"

#include <string.h>

enum { END_OF_FILE_MARK = 0x1A }; // Some DOS editors end a file with it.

// Windows-1252 differs from Unicode only in 0x80 to 0x9F.
static const uint16_t windows_1252[32] = {
    0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};

size_t encoding_put(char bytes[ENCODING_LONGEST], uint32_t code)
{
    static const unsigned char lead[] = {0x00, 0xC0, 0xE0, 0xF0};
    size_t more = (size_t)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    bytes[0] = (char)(lead[more] | code >> (6 * more));
    for (size_t i = 1; i <= more; i++)
        bytes[i] = (char)(0x80 | (code >> (6 * (more - i)) & 0x3F));
    return more + 1;
}

static bool is_control(uint32_t code)
{
    return code < ' ' || (code >= 0x7F && code < 0xA0);
}

void encoding_show(FILE *stream, uint32_t code)
{
    bool turns_text = (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    char bytes[ENCODING_LONGEST];
    (void)fwrite(bytes, 1, encoding_put(bytes, is_control(code) || turns_text ? '?' : code),
                 stream);
}

size_t encoding_put_json(char bytes[ENCODING_LONGEST_JSON], uint32_t code)
{
    if (is_control(code))
        return (size_t)snprintf(bytes, ENCODING_LONGEST_JSON, "\\u%04x", (unsigned)(code & 0xFF));
    if (code == '"' || code == '\\')
        return (size_t)snprintf(bytes, ENCODING_LONGEST_JSON, "\\%c", (int)code);
    return encoding_put(bytes, code);
}

static void add_character(struct text *text, uint32_t code)
{
    char bytes[ENCODING_LONGEST];
    text_append(text, bytes, encoding_put(bytes, code));
}

// UTF-16 or UTF-32.
struct wide_form {
    size_t unit; // In bytes.
    bool high_first;
};

static uint32_t read_unit(const unsigned char *bytes, struct wide_form form)
{
    uint32_t code = 0;
    for (size_t i = 0; i < form.unit; i++)
        code = code << 8 | bytes[form.high_first ? i : form.unit - 1 - i];
    return code;
}

// A source starts with a byte-order mark or an ASCII character, and that shows its form.
static const struct wide_form *detect_wide_form(const unsigned char *bytes, size_t length)
{
    static const struct wide_form forms[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        uint32_t first = length >= forms[i].unit ? read_unit(bytes, forms[i]) : 0;
        if (first == 0xFEFF || (first && first < 0x80))
            return &forms[i];
    }
    return NULL;
}

static void decode_wide(struct text *out, const unsigned char *bytes, size_t length,
                        struct wide_form form)
{
    for (size_t i = 0; i + form.unit <= length; i += form.unit) {
        uint32_t code = read_unit(bytes + i, form);
        uint32_t next = i + 2 * form.unit <= length ? read_unit(bytes + i + form.unit, form) : 0;
        if (code >> 10 == 0x36 && next >> 10 == 0x37) {
            code = 0x10000 + ((code & 0x3FF) << 10 | (next & 0x3FF));
            i += form.unit;
        }
        add_character(out, code >> 11 == 0x1B || code > 0x10FFFF ? ENCODING_REPLACEMENT : code);
    }
    if (length % form.unit)
        add_character(out, ENCODING_REPLACEMENT);
}

// Reads a well-formed UTF-8 sequence and returns its length, or 0 if none starts here.
static size_t read_sequence(const unsigned char *bytes, uint32_t *result)
{
    *result = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4)
        return 0;
    size_t length = 2 + (size_t)(bytes[0] >= 0xE0) + (size_t)(bytes[0] >= 0xF0);
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3F);
    }
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    *result = code;
    return code >= smallest[length] && code <= 0x10FFFF && code >> 11 != 0x1B ? length : 0;
}

uint32_t encoding_next(const char **text)
{
    const unsigned char *bytes = (const unsigned char *)*text;
    uint32_t code;
    size_t length = read_sequence(bytes, &code);
    *text += length ? length : 1;
    if (length)
        return code;
    return bytes[0] >= 0x80 && bytes[0] < 0xA0 ? windows_1252[bytes[0] - 0x80] : bytes[0];
}

static size_t valid_prefix(const unsigned char *bytes, size_t length)
{
    size_t at = 0;
    while (at < length) {
        uint64_t word = UINT64_MAX;
        if (length - at >= sizeof word)
            memcpy(&word, bytes + at, sizeof word);
        uint32_t code;
        size_t step = word & 0x8080808080808080U ? read_sequence(bytes + at, &code) : sizeof word;
        if (!step)
            break;
        at += step;
    }
    return at;
}

static void decode_mixed(struct text *out, const char *bytes, size_t length)
{
    for (const char *at = bytes; at < bytes + length;)
        add_character(out, encoding_next(&at));
}

static size_t unify_line_ends(char *bytes, size_t length)
{
    if (!memchr(bytes, '\r', length))
        return length;
    size_t kept = 0;
    for (size_t i = 0; i < length; i++)
        if (bytes[i] != '\r' || bytes[i + 1] != '\n')
            bytes[kept++] = (char)(bytes[i] == '\r' ? '\n' : bytes[i]);
    bytes[kept] = '\0';
    return kept;
}

const char *encoding_to_utf8(struct context *context, char *bytes, size_t *length)
{
    const unsigned char *raw = (const unsigned char *)bytes;
    struct text decoded = {.context = context};
    const struct wide_form *form = detect_wide_form(raw, *length);
    if (form)
        decode_wide(&decoded, raw, *length, *form);
    else if (valid_prefix(raw, *length) < *length)
        decode_mixed(&decoded, bytes, *length);
    if (decoded.length) {
        text_string(&decoded);
        bytes = decoded.bytes;
        *length = decoded.length;
    }
    if (!strncmp(bytes, "\xEF\xBB\xBF", 3)) {
        bytes += 3;
        *length -= 3;
    }
    if (*length && bytes[*length - 1] == END_OF_FILE_MARK)
        bytes[--*length] = '\0';
    *length = unify_line_ends(bytes, *length);
    return bytes;
}

size_t encoding_count_characters(const char *utf8, size_t length)
{
    size_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += (utf8[i] & 0xC0) != 0x80;
    return count;
}
