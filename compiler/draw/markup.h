// Users' text inside SVG: how it is spelled there, and how much room it takes.
#ifndef URFAUST_DRAW_MARKUP_H
#define URFAUST_DRAW_MARKUP_H

#include <stddef.h>

#define MARKUP_FONT "Helvetica,Arial,'Liberation Sans',sans-serif"

enum { MARKUP_SPELLING_SIZE = 8 };

// Spells the character at `text` for XML content or an attribute, and returns the next one.
// Whatever XML forbids becomes the replacement character.
const char *markup_spell(const char *text, char spelling[MARKUP_SPELLING_SIZE]);

// A width in pixels that the text does not exceed in the common sans-serif fonts.
int markup_width(const char *text, int font_size);

// The length in bytes of the longest start of `text` that is at most `width` pixels wide.
size_t markup_fit(const char *text, int font_size, int width);

#endif
