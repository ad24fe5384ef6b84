// A layered layout in the manner of Sugiyama: columns, then the order within them, then rows, then
// wires. A frame is laid out first and by itself, and is then one large part among the others.
#include "compiler/draw/layout.h"

#include "compiler/draw/caption.h"
#include "compiler/draw/markup.h"
#include "compiler/draw/plan.h"

// Where a sheet's own origin and x axis lie on the page.
struct placement {
    struct point origin;
    int direction;
};

static void arrange(struct context *context, struct sheet *sheet, int least_width, long *effort)
{
    context_step(context);
    for (size_t i = 0; i < sheet->parts.count; i++) {
        struct part *part = sheet->parts.items[i];
        caption_part(context, part, sheet);
        if (part->kind == PART_FRAME)
            arrange(context, part->inner, markup_width(part->label, LABEL_SIZE) + GRID, effort);
    }
    caption_terminals(context, sheet);
    struct plan plan = {.context = context, .sheet = sheet, .effort = effort};
    shape_parts(&plan);
    columns_assign(&plan);
    chords_connect(&plan);
    order_strips(&plan);
    rows_assign(&plan);
    wiring_route(&plan, least_width);
}

static struct point placed(struct placement placement, struct point point)
{
    return (struct point){placement.origin.x + placement.direction * point.x,
                          placement.origin.y + point.y};
}

static void place_net(struct net *net, struct placement placement)
{
    for (size_t i = 0; i < net->junctions.count; i++)
        net->junctions.items[i] = placed(placement, net->junctions.items[i]);
    for (size_t i = 0; i < net->segments.count; i++) {
        struct point from = placed(placement, net->segments.items[i].from);
        struct point to = placed(placement, net->segments.items[i].to);
        net->segments.items[i] =
            from.x <= to.x ? (struct segment){from, to} : (struct segment){to, from};
    }
}

static void place_part(struct part *part, struct placement placement)
{
    bool mirrored = placement.direction < 0;
    struct rectangle *bounds = &part->bounds;
    struct point corner =
        placed(placement, (struct point){bounds->x + mirrored * bounds->width, bounds->y});
    bounds->x = corner.x;
    bounds->y = corner.y;
    part->backward ^= mirrored;
    for (int i = 0; i < part->input_count; i++)
        part->inputs[i].at = placed(placement, part->inputs[i].at);
    for (int i = 0; i < part->output_count; i++) {
        part->outputs[i].at = placed(placement, part->outputs[i].at);
        place_net(part->outputs[i].net, placement);
    }
}

// Moves each frame's sheet into the frame, mirrored if the frame faces backward.
static void place(struct sheet *sheet, struct placement placement)
{
    for (size_t i = 0; i < sheet->parts.count; i++) {
        struct part *part = sheet->parts.items[i];
        place_part(part, placement);
        if (part->kind != PART_FRAME)
            continue;
        struct point origin = {part->bounds.x + part->backward * part->bounds.width,
                               part->bounds.y + FRAME_HEADING};
        place(part->inner, (struct placement){origin, part->backward ? -1 : 1});
    }
}

void layout_sheet(struct context *context, struct sheet *sheet, long *effort)
{
    arrange(context, sheet, 0, effort);
    place(sheet, (struct placement){.direction = 1});
}
