// The words of a diagram: what parts say, and what they tell when the pointer rests on them.
#ifndef URFAUST_DRAW_CAPTION_H
#define URFAUST_DRAW_CAPTION_H

#include "compiler/draw/sheet.h"

// The one character that stands for the box if it is drawn as an operator, or NULL.
const char *caption_sign(const struct box *box);

// Sets the labels of a part and of its pins.
void caption_part(struct context *context, struct part *part, const struct sheet *sheet);

// Numbers the inputs and outputs that have no name.
void caption_terminals(struct context *context, struct sheet *sheet);

// What a box that can fold is called.
const char *caption_name(const struct box *box);

// The use of its definition that made a box, such as `de.delay(1024, d)`; NULL if not at hand.
const struct origin *caption_use(const struct context *context, const struct box *box);

// What to call a signal that a library function was given.
const char *caption_argument(struct context *context, const struct box *box);

// A span's place and text.
const char *caption_cite(struct context *context, struct span span);

// The same for the box's definition, or else for the expression that first made it.
const char *caption_source(struct context *context, const struct box *box);

// NULL if there is nothing to tell.
const char *caption_tooltip(struct context *context, const struct part *part);

// The text, or if it is wider than `width` its start and an ellipsis.
const char *caption_shorten(struct context *context, const char *text, int font_size, int width);

#endif
