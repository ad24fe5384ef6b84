// A byte-order mark decides the encoding. Without one, zero bytes in every other place mean UTF-16,
// and a byte that is not part of a UTF-8 sequence is read as Windows-1252.
#include "compiler/base/encoding.h"

#include "compiler/base/text.h"

#include <string.h>

enum { REPLACEMENT = 0xFFFD };

// Windows-1252 differs from Unicode only in 0x80 to 0x9F.
static const uint16_t windows_1252[32] = {
    0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};

static void add_character(struct text *text, uint32_t code)
{
    static const unsigned char lead[] = {0x00, 0xC0, 0xE0, 0xF0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    text_add_char(text, (char)(lead[more] | code >> (6 * more)));
    while (more--)
        text_add_char(text, (char)(0x80 | (code >> (6 * more) & 0x3F)));
}

static void decode_utf16(struct text *out, const unsigned char *bytes, size_t length, int high)
{
    for (size_t i = 0; i + 1 < length; i += 2) {
        uint32_t code = (uint32_t)bytes[i + high] << 8 | bytes[i + !high];
        uint32_t next =
            i + 3 < length ? (uint32_t)bytes[i + 2 + high] << 8 | bytes[i + 2 + !high] : 0;
        if (code >> 10 == 0x36 && next >> 10 == 0x37) {
            code = 0x10000 + ((code & 0x3FF) << 10 | (next & 0x3FF));
            i += 2;
        }
        add_character(out, code >> 11 == 0x1B ? REPLACEMENT : code);
    }
}

// The length of the well-formed UTF-8 sequence that starts here, or 0.
static size_t sequence_length(const unsigned char *bytes)
{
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
    return code >= smallest[length] && code <= 0x10FFFF && code >> 11 != 0x1B ? length : 0;
}

static size_t valid_prefix(const unsigned char *bytes, size_t length)
{
    size_t at = 0;
    while (at < length) {
        uint64_t word = UINT64_MAX;
        if (length - at >= sizeof word)
            memcpy(&word, bytes + at, sizeof word);
        size_t step = word & 0x8080808080808080U ? sequence_length(bytes + at) : sizeof word;
        if (!step)
            break;
        at += step;
    }
    return at;
}

static void decode_mixed(struct text *out, const unsigned char *bytes, size_t length)
{
    for (size_t at = 0; at < length; at++) {
        size_t valid = valid_prefix(bytes + at, length - at);
        text_append(out, (const char *)bytes + at, valid);
        at += valid;
        if (at < length)
            add_character(out, bytes[at] < 0xA0 ? windows_1252[bytes[at] - 0x80] : bytes[at]);
    }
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
    if (*length >= 2 && ((raw[0] == 0xFF && raw[1] == 0xFE) || (raw[0] && !raw[1])))
        decode_utf16(&decoded, raw, *length, 1);
    else if (*length >= 2 && ((raw[0] == 0xFE && raw[1] == 0xFF) || (!raw[0] && raw[1])))
        decode_utf16(&decoded, raw, *length, 0);
    else if (valid_prefix(raw, *length) < *length)
        decode_mixed(&decoded, raw, *length);
    if (decoded.length) {
        text_string(&decoded);
        bytes = decoded.bytes;
        *length = decoded.length;
    }
    if (!strncmp(bytes, "\xEF\xBB\xBF", 3)) {
        bytes += 3;
        *length -= 3;
    }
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
