// A laid-out sheet as SVG elements.
#ifndef URFAUST_DRAW_PAINT_H
#define URFAUST_DRAW_PAINT_H

#include "compiler/base/text.h"
#include "compiler/draw/view.h"

struct painter {
    struct text svg;
    bool one_file; // Links lead to fragments, not to other files.
};

// The style sheet that the elements rely on.
extern const char paint_style[];

// The class of each rate's wires.
extern const char *const paint_rate_classes[WIRE_AUDIO + 1];

void paint_sheet(struct painter *painter, const struct sheet *sheet);

// A text element with its baseline at `at`. `classes` may be empty.
void paint_text(struct painter *painter, struct point at, const char *classes, const char *text);

// A title element, which is the tooltip of the element around it.
void paint_tooltip(struct painter *painter, const char *text);

// Opens a link, which the caller closes.
void paint_link(struct painter *painter, const struct view *view);

#endif
