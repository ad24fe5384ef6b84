// Escapes and measures text. The viewer picks the font, so widths are upper bounds by class of
// character, taken from DejaVu Sans, the widest of the usual choices.
#include "compiler/draw/markup.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { REPLACEMENT = 0xFFFD };

static bool xml_allows(uint32_t code)
{
    if (code < 0x20)
        return code == '\n' || code == '\t';
    return code < 0x7F || (code >= 0xA0 && code < 0xD800) || (code >= 0xE000 && code < 0xFFFE) ||
           (code >= 0x10000 && code <= 0x10FFFF);
}

// Returns the character's length in bytes.
static size_t decode(const char *text, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    size_t length = bytes[0] < 0x80 ? 1 : bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    *code = REPLACEMENT;
    if (length > 1 && (bytes[0] < 0xC0 || bytes[0] > 0xF4))
        return 1;
    uint32_t value = length == 1 ? bytes[0] : bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return i;
        value = value << 6 | (bytes[i] & 0x3F);
    }
    if (value >= least[length] && xml_allows(value))
        *code = value;
    return length;
}

static const char *substitute(uint32_t code)
{
    switch (code) {
    case '<': return "&lt;";
    case '>': return "&gt;";
    case '&': return "&amp;";
    case '"': return "&quot;";
    case '\'': return "&apos;";
    case REPLACEMENT: return "\uFFFD";
    default: return NULL;
    }
}

const char *markup_spell(const char *text, char spelling[MARKUP_SPELLING_SIZE])
{
    uint32_t code;
    size_t length = decode(text, &code);
    const char *other = substitute(code);
    size_t spelled = other ? strlen(other) : length;
    memcpy(spelling, other ? other : text, spelled);
    spelling[spelled] = '\0';
    return text + length;
}

// In hundredths of the font size.
static int character_width(uint32_t code)
{
    if (code >= 0x80)
        return code < 0x1F000 ? 110 : 130;
    if (strchr("ijl.,:;'|/\\ ", (int)code))
        return 34;
    if (strchr("frtI!()[]-", (int)code))
        return 42;
    if (strchr("mMW@%", (int)code))
        return 100;
    if ((code >= 'A' && code <= 'Z') || strchr("w+<=>~^#&", (int)code))
        return 84;
    return 64;
}

int markup_width(const char *text, int font_size)
{
    size_t total = 0;
    uint32_t code;
    while (*text) {
        text += decode(text, &code);
        total += (size_t)character_width(code);
    }
    return (int)((total * (size_t)font_size + 99) / 100);
}

size_t markup_fit(const char *text, int font_size, int width)
{
    size_t length = 0;
    int room = width * 100;
    while (text[length]) {
        uint32_t code;
        size_t next = decode(text + length, &code);
        room -= character_width(code) * font_size;
        if (room < 0)
            break;
        length += next;
    }
    return length;
}
