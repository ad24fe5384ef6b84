// Walks the folded boxes breadth first, the user's own before any library's, and makes a view of
// each sheet until the drawing is as large as a browser can bear.
#include "compiler/draw/view.h"

#include "compiler/base/diagnostic.h"
#include "compiler/draw/caption.h"
#include "compiler/draw/circuit.h"
#include "compiler/draw/layout.h"
#include "compiler/draw/rates.h"

#include <ctype.h>
#include <string.h>

enum {
    DEFAULT_FOLD_THRESHOLD = 25,
    MOST_PARTS = 15000, // In all views but the top.
    MOST_PARTS_AT_TOP = 100000,
    LAYOUT_EFFORT = 20000000,
    LONGEST_ID = 48
};

struct opening {
    const struct part *part;
    struct view *from;
};

struct queue {
    ARRAY(struct opening) openings;
    size_t done;
};

struct walk {
    struct context *context;
    const struct diagram *diagram;
    view_list views;
    struct queue own, library;
    struct map id_counts;
    size_t parts;
    long effort;
};

static const char *new_id(struct walk *walk, const char *name)
{
    size_t length = strlen(name) < LONGEST_ID ? strlen(name) : LONGEST_ID;
    char *id = context_copy(walk->context, name, length), key[LONGEST_ID];
    for (size_t i = 0; i < length; i++) {
        id[i] = isalnum((unsigned char)id[i]) ? id[i] : '_';
        key[i] = (char)tolower((unsigned char)id[i]);
    }
    void **slot = map_slot(walk->context, &walk->id_counts, key, length);
    int *count = *slot = *slot ? *slot : NEW(walk->context, int);
    return ++*count == 1 ? id : text_format(walk->context, "%s-%d", id, *count);
}

static bool is_library(const struct box *box, const struct view *parent)
{
    return box->definition ? box->definition->is_library : parent->is_library;
}

static void queue_folded(struct walk *walk, const struct sheet *sheet, struct view *view)
{
    for (size_t i = 0; i < sheet->parts.count; i++) {
        const struct part *part = sheet->parts.items[i];
        if (part->kind == PART_FRAME)
            queue_folded(walk, part->inner, view);
        if (part->kind != PART_FOLDED)
            continue;
        struct queue *queue = is_library(part->box, view) ? &walk->library : &walk->own;
        PUSH(walk->context, queue->openings, (struct opening){part, view});
    }
}

static void add_view(struct walk *walk, struct sheet *sheet, const char *title,
                     const struct view *parent)
{
    struct view *view = sheet->view = NEW(walk->context, struct view);
    view->sheet = sheet;
    view->title = title;
    view->id = new_id(walk, parent ? caption_name(sheet->box) : "process");
    view->tooltip = parent ? caption_source(walk->context, sheet->box)
                           : caption_cite(walk->context, walk->diagram->origin->span);
    view->is_library = parent && is_library(sheet->box, parent);
    PUSH(walk->context, walk->views, view);
    layout_sheet(walk->context, sheet, &walk->effort);
    queue_folded(walk, sheet, view);
}

static void follow(struct walk *walk, struct opening opening)
{
    struct sheet *sheet = opening.part->inner;
    if (!sheet->view) {
        if (walk->parts + sheet->size > MOST_PARTS)
            return;
        walk->parts += sheet->size;
        add_view(walk, sheet, opening.part->label, opening.from);
    }
    struct view *view = sheet->view;
    if (!view->parents.count || view->parents.items[view->parents.count - 1] != opening.from)
        PUSH(walk->context, view->parents, opening.from);
}

view_list view_all(struct context *context, const struct diagram *diagram)
{
    int threshold = context->options.fold_threshold;
    struct sheet *top =
        circuit_build(context, diagram, threshold > 0 ? threshold : DEFAULT_FOLD_THRESHOLD);
    if (top->size > MOST_PARTS_AT_TOP)
        diagnostic_fail(context, diagram->origin,
                        "this is too large to draw: it has %zu parts outside any definition that "
                        "folds, and the limit is %d",
                        top->size, MOST_PARTS_AT_TOP);
    rates_assign(context, top);
    struct walk walk = {context, diagram, .effort = LAYOUT_EFFORT};
    add_view(&walk, top, context->options.process_name, NULL);
    for (;;) {
        struct queue *queue = walk.own.done < walk.own.openings.count ? &walk.own : &walk.library;
        if (queue->done == queue->openings.count)
            return walk.views;
        follow(&walk, queue->openings.items[queue->done++]);
    }
}
