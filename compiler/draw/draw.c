// SVG documents: each view with a trail back to the top above it, and the legend below.
//
// In one file, links lead to fragments, and a style sheet shows whichever view is the target. The
// top view comes last and is the only one not hidden by an attribute, so that is what a viewer
// without links shows.
#include "compiler/draw/draw.h"

#include "compiler/draw/caption.h"
#include "compiler/draw/markup.h"
#include "compiler/draw/paint.h"

enum {
    MARGIN = 16,
    TITLE_SIZE = 14,
    HEADER_HEIGHT = 36,
    ROW_HEIGHT = 20,
    LEGEND_SAMPLE = 24,
    NAME_WIDTH = 240,
    LONGEST_TRAIL = 4,
    MOST_OTHER_PARENTS = 6
};

// A line of text that grows to the right. With no painter it is only measured.
struct line {
    struct context *context;
    struct painter *painter;
    struct point at;
    int font_size;
};

struct size {
    int width, height;
};

static void add_word(struct line *line, const char *text, const char *classes)
{
    text = caption_shorten(line->context, text, line->font_size, NAME_WIDTH);
    int width = markup_width(text, line->font_size);
    if (line->painter)
        paint_text(line->painter, (struct point){line->at.x + width / 2, line->at.y}, classes,
                   text);
    line->at.x += width + 4;
}

static void add_link(struct line *line, const struct view *view, const char *classes)
{
    if (line->painter)
        paint_link(line->painter, view);
    add_word(line, view->title, classes);
    if (line->painter)
        text_add(&line->painter->svg, "</a>");
}

// The top view, then the nearest few on the way down from it.
static void add_trail(struct line *line, const struct view *view, int room)
{
    if (view->parents.count) {
        const struct view *parent = view->parents.items[0];
        bool skips = room == 0 && parent->parents.count;
        while (room == 0 && parent->parents.count)
            parent = parent->parents.items[0];
        add_trail(line, parent, room - 1);
        add_link(line, parent, "title link");
        add_word(line, skips ? "\u203A \u2026 \u203A" : "\u203A", "title faint");
    }
}

static void add_heading(struct line *line, const struct view *view)
{
    line->font_size = TITLE_SIZE;
    add_trail(line, view, LONGEST_TRAIL - 1);
    if (line->painter) {
        text_add(&line->painter->svg, "<g>");
        paint_tooltip(line->painter, view->tooltip);
    }
    add_word(line, view->title, "title");
    if (line->painter)
        text_add(&line->painter->svg, "</g>\n");
}

static void add_other_parents(struct line *line, const struct view *view)
{
    add_word(line, "also in", "faint");
    for (size_t i = 1; i < view->parents.count && i <= MOST_OTHER_PARENTS; i++)
        add_link(line, view->parents.items[i], "link");
    if (view->parents.count > MOST_OTHER_PARENTS + 1)
        add_word(line, "\u2026", "faint");
}

static void add_legend(struct line *line)
{
    static const char *const names[] = {"constant", "k-rate", "a-rate"};
    for (int rate = WIRE_CONSTANT; rate <= WIRE_AUDIO; rate++) {
        if (line->painter)
            text_print(&line->painter->svg,
                       "<g class=\"%s\"><path class=\"wire\" d=\"M%d %dh%d\"/></g>",
                       paint_rate_classes[rate], line->at.x, line->at.y - 4, LEGEND_SAMPLE);
        line->at.x += LEGEND_SAMPLE + 2;
        add_word(line, names[rate], "faint");
        line->at.x += MARGIN / 2;
    }
}

static void end_line(struct line *line, struct size *size, int next_y)
{
    size->width = line->at.x + MARGIN > size->width ? line->at.x + MARGIN : size->width;
    line->at = (struct point){MARGIN, next_y};
    line->font_size = LABEL_SIZE;
}

// All of a view but its sheet. Returns the size of the whole.
static struct size add_margins(struct context *context, struct painter *painter,
                               const struct view *view)
{
    struct size size = {.width = view->sheet->width + 2 * MARGIN};
    struct line line = {context, painter, .at = {MARGIN, HEADER_HEIGHT - GRID}};
    add_heading(&line, view);
    end_line(&line, &size, HEADER_HEIGHT + view->sheet->height + ROW_HEIGHT);
    add_legend(&line);
    if (view->parents.count > 1) {
        end_line(&line, &size, line.at.y + ROW_HEIGHT);
        add_other_parents(&line, view);
    }
    size.height = line.at.y + MARGIN;
    end_line(&line, &size, 0);
    return size;
}

static void add_view(struct painter *painter, const struct view *view, bool hidden)
{
    struct text *svg = &painter->svg;
    struct size size = add_margins(svg->context, NULL, view);
    text_print(svg, "<g id=\"%s\" class=\"view\"%s>\n", view->id,
               hidden ? " display=\"none\"" : "");
    text_print(svg, "<rect width=\"%d\" height=\"%d\" fill=\"#fff\"/>\n", size.width, size.height);
    add_margins(svg->context, painter, view);
    text_print(svg, "\n<g transform=\"translate(%d %d)\">\n", MARGIN, HEADER_HEIGHT);
    paint_sheet(painter, view->sheet);
    text_add(svg, "</g>\n</g>\n");
}

// The document takes the size of the view that is shown.
static void add_switching_style(struct text *svg, struct view *const *views, size_t count)
{
    text_add(svg, "<style>\n.view:target{display:inline}.view:target~#process{display:none}\n"
                  "</style>\n<style>\n");
    for (size_t i = 1; i < count; i++) {
        struct size size = add_margins(svg->context, NULL, views[i]);
        text_print(svg, ":root:has(>#%s:target){width:%dpx;height:%dpx}\n", views[i]->id,
                   size.width, size.height);
    }
    text_add(svg, "</style>\n");
}

static urfaust_page make_page(struct context *context, struct view *const *views, size_t count,
                              bool one_file)
{
    struct painter painter = {{.context = context}, one_file};
    struct size size = add_margins(context, NULL, views[0]);
    text_print(&painter.svg, "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\"",
               size.width, size.height);
    if (count == 1)
        text_print(&painter.svg, " viewBox=\"0 0 %d %d\"", size.width, size.height);
    text_print(&painter.svg, ">\n<style>\n%s</style>\n", paint_style);
    if (count > 1)
        add_switching_style(&painter.svg, views, count);
    for (size_t i = 1; i < count; i++)
        add_view(&painter, views[i], true);
    add_view(&painter, views[0], false);
    text_add(&painter.svg, "</svg>\n");
    return (urfaust_page){text_format(context, "%s.svg", views[0]->id), text_string(&painter.svg)};
}

const urfaust_page *draw_diagram(struct context *context, const struct diagram *diagram,
                                 bool one_file, size_t *count)
{
    view_list views = view_all(context, diagram);
    *count = one_file ? 1 : views.count;
    urfaust_page *pages = NEW_ARRAY(context, urfaust_page, *count);
    for (size_t i = 0; i < *count; i++)
        pages[i] = make_page(context, views.items + i, one_file ? views.count : 1, one_file);
    return pages;
}
