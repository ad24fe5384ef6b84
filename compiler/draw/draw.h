// Block diagrams as SVG.
//
// The way there: folding.c chooses what folds; circuit.c turns boxes into sheets of parts and nets;
// rates.c colours the nets; view.c picks the sheets to show and has layout.c place them; paint.c
// writes each as elements; and draw.c makes documents of those.
#ifndef URFAUST_DRAW_DRAW_H
#define URFAUST_DRAW_DRAW_H

#include "compiler/box/box.h"

// Returns the pages, the first named process.svg, and sets `count`. With `one_file` that is the
// only one, and holds all views.
const urfaust_page *draw_diagram(struct context *context, const struct diagram *diagram,
                                 bool one_file, size_t *count);

#endif
