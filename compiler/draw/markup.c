// Escapes and measures text. The viewer picks the font, so widths are upper bounds by class of
// character, taken from DejaVu Sans, the widest of the usual choices.
#include "compiler/draw/markup.h"

#include "compiler/base/encoding.h"

#include <string.h>

static bool xml_allows(uint32_t code)
{
    if (code < 0x20)
        return code == '\n' || code == '\t';
    return code < 0x7F || (code >= 0xA0 && code != 0xFFFE && code != 0xFFFF);
}

static uint32_t next_character(const char **text)
{
    uint32_t code = encoding_next(text);
    return xml_allows(code) ? code : ENCODING_REPLACEMENT;
}

static const char *substitute(uint32_t code)
{
    switch (code) {
    case '<': return "&lt;";
    case '>': return "&gt;";
    case '&': return "&amp;";
    case '"': return "&quot;";
    case '\'': return "&apos;";
    default: return NULL;
    }
}

const char *markup_spell(const char *text, char spelling[MARKUP_SPELLING_SIZE])
{
    uint32_t code = next_character(&text);
    const char *entity = substitute(code);
    if (entity)
        memcpy(spelling, entity, strlen(entity) + 1);
    else
        spelling[encoding_put(spelling, code)] = '\0';
    return text;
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
    while (*text)
        total += (size_t)character_width(next_character(&text));
    return (int)((total * (size_t)font_size + 99) / 100);
}

size_t markup_fit(const char *text, int font_size, int width)
{
    size_t length = 0;
    int room = width * 100;
    for (const char *next = text; *next; length = (size_t)(next - text)) {
        room -= character_width(next_character(&next)) * font_size;
        if (room < 0)
            break;
    }
    return length;
}
