// Placing the parts of a sheet and routing its nets.
#ifndef URFAUST_DRAW_LAYOUT_H
#define URFAUST_DRAW_LAYOUT_H

#include "compiler/draw/sheet.h"

// Gives every part, pin and wire of the sheet and of its frames a place, with the sheet's top left
// corner at the origin. The search for a neat layout draws on `effort`, and stops when that is
// spent; the result is sound either way.
void layout_sheet(struct context *context, struct sheet *sheet, long *effort);

#endif
