// Views: the sheets that a reader can visit, with their names and the ways between them.
#ifndef URFAUST_DRAW_VIEW_H
#define URFAUST_DRAW_VIEW_H

#include "compiler/draw/sheet.h"

struct view {
    struct sheet *sheet;
    const char *title, *tooltip;
    const char *id; // Unique in any letter case, and safe as a file name or a fragment.
    // The views that open this one. The first is on a short way from the top, which has none.
    ARRAY(struct view *) parents;
    bool is_library;
};

typedef ARRAY(struct view *) view_list;

// Chooses the sheets to draw and lays them out. The top one is first. When a program is too large
// to draw whole, what is left out lies deepest, and in libraries.
view_list view_all(struct context *context, const struct diagram *diagram);

#endif
