// Of the points in each strip of half a pixel only the highest, the lowest and the last are
// written. The file stays small, and no peak or notch is lost.
#include "cli/plot/pen.h"

#include <math.h>

static void write_point(struct pen *pen, struct pen_point point)
{
    fprintf(pen->stream, "%c%.2f %.2f", pen->down ? ' ' : 'M', point.x, point.y);
    pen->down = true;
}

static void write_strip(struct pen *pen)
{
    if (!pen->holding)
        return;
    bool top_first = pen->top.x <= pen->bottom.x;
    struct pen_point first = top_first ? pen->top : pen->bottom;
    struct pen_point second = top_first ? pen->bottom : pen->top;
    if (fabs(first.y - second.y) > 0.25 || !pen->down)
        write_point(pen, first);
    if (fabs(second.y - pen->last.y) > 0.25)
        write_point(pen, second);
    write_point(pen, pen->last);
    pen->holding = false;
}

void pen_to(struct pen *pen, double x, double y)
{
    struct pen_point point = {x, y};
    if (floor(2 * x) != floor(2 * pen->last.x))
        write_strip(pen);
    if (!pen->holding || y < pen->top.y)
        pen->top = point;
    if (!pen->holding || y > pen->bottom.y)
        pen->bottom = point;
    pen->last = point;
    pen->holding = true;
}

void pen_lift(struct pen *pen)
{
    write_strip(pen);
    pen->down = false;
}
