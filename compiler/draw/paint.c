// Paints frames, then wires, then parts. The three rates differ in hue, in lightness and in the
// width and dash of the line, so that none of these alone has to be seen.
#include "compiler/draw/paint.h"

#include "compiler/draw/caption.h"
#include "compiler/draw/markup.h"

// Beyond this many parts in a sheet, the primitives go without tooltips.
enum { MOST_TOOLTIPS = 2000, BASELINE = 4 };

const char paint_style[] =
    "text{font-family:" MARKUP_FONT ";font-size:12px;fill:#1a1a1a;text-anchor:middle}\n"
    ".start{text-anchor:start}.end{text-anchor:end}.small{font-size:9px;fill:#555}\n"
    ".sign{font-size:15px}.name{font-style:italic}.faint{fill:#666}.title{font-size:14px}\n"
    ".link{fill:#0b5cad;text-decoration:underline}\n"
    ".constant{color:#8e8e8e;stroke-width:1}.audio{color:#9c2a00;stroke-width:2}\n"
    ".control{color:#1580d0;stroke-width:1.5;stroke-dasharray:5 2.5}\n"
    ".wire{fill:none;stroke:currentColor}.audio .wire{stroke-linecap:square}\n"
    ".mark{fill:currentColor}.icon{fill:none;stroke:#333;stroke-width:1.2}\n"
    ".part{fill:#fff;stroke:#333;stroke-width:1.2}.delay{fill:#eee}.widget{fill:#e3f3e4}\n"
    ".own{fill:#fff1c9}.library{fill:#e4ebf7}.under{fill:none;stroke:#777}\n"
    ".frame{fill:none;stroke:#aaa;stroke-dasharray:2 2}.group{fill:#f8fbf8;stroke-dasharray:none}\n"
    ".domain{fill:#fffaf0;stroke:#c90;stroke-dasharray:none}\n"
    "a:hover .part{stroke:#0b5cad;stroke-width:2.4}.net:hover{stroke-width:3.5}\n";

const char *const paint_rate_classes[] = {"constant", "control", "audio"};

static void paint_escaped(struct painter *painter, const char *text)
{
    char spelling[MARKUP_SPELLING_SIZE];
    while (*text) {
        text = markup_spell(text, spelling);
        text_add(&painter->svg, spelling);
    }
}

void paint_text(struct painter *painter, struct point at, const char *classes, const char *text)
{
    text_print(&painter->svg, "<text x=\"%d\" y=\"%d\"%s%s%s>", at.x, at.y,
               *classes ? " class=\"" : "", classes, *classes ? "\"" : "");
    paint_escaped(painter, text);
    text_add(&painter->svg, "</text>");
}

void paint_tooltip(struct painter *painter, const char *text)
{
    text_add(&painter->svg, "<title>");
    paint_escaped(painter, text);
    text_add(&painter->svg, "</title>");
}

void paint_link(struct painter *painter, const struct view *view)
{
    text_print(&painter->svg, painter->one_file ? "<a href=\"#%s\">" : "<a href=\"%s.svg\">",
               view->id);
}

static void paint_rectangle(struct painter *painter, struct rectangle bounds, int radius,
                            const char *classes)
{
    text_print(&painter->svg,
               "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"%d\" class=\"%s\"/>",
               bounds.x, bounds.y, bounds.width, bounds.height, radius, classes);
}

static struct point centre(const struct part *part)
{
    struct rectangle bounds = part->bounds;
    return (struct point){bounds.x + bounds.width / 2, bounds.y + bounds.height / 2};
}

// Wires

static void paint_arrow(struct painter *painter, const struct pin *pin)
{
    int length = pin->place == PIN_BELOW || (pin->place == PIN_AT_SIDE && pin->part->backward)
                     ? -ARROW_LENGTH
                     : ARROW_LENGTH;
    text_print(&painter->svg,
               pin->place == PIN_AT_SIDE ? "M%d %dv-3.5l%d 3.5 %d 3.5z"
                                         : "M%d %dh-3.5l3.5 %d 3.5 %dz",
               pin->at.x, pin->at.y, length, -length);
}

static void paint_net(struct painter *painter, const struct net *net, const struct sheet *sheet)
{
    struct text *svg = &painter->svg;
    text_print(svg, "<g class=\"net %s\"><path class=\"wire\" d=\"", paint_rate_classes[net->rate]);
    for (size_t i = 0; i < net->segments.count; i++) {
        struct point from = net->segments.items[i].from, to = net->segments.items[i].to;
        text_print(svg, "M%d %d%c%d", from.x, from.y, from.y == to.y ? 'H' : 'V',
                   from.y == to.y ? to.x : to.y);
    }
    const struct part *source = net->driver->part;
    if (source->kind == PART_NAME)
        text_print(svg, "M%d %dh%d", source->bounds.x, net->driver->at.y, source->bounds.width);
    text_add(svg, "\"/><path class=\"mark\" d=\"");
    for (const struct pin *pin = net->readers; pin; pin = pin->next_reader)
        if (part_has_arrows(pin->part, sheet))
            paint_arrow(painter, pin);
    text_add(svg, "\"/>");
    for (size_t i = 0; i < net->junctions.count; i++)
        text_print(svg, "<circle cx=\"%d\" cy=\"%d\" r=\"3.2\" class=\"mark\"/>",
                   net->junctions.items[i].x, net->junctions.items[i].y);
    text_add(svg, "</g>\n");
}

// Parts

static void paint_label(struct painter *painter, const struct part *part, int rise,
                        const char *classes, const char *text)
{
    struct point at = centre(part);
    bool indented_right = part->backward && part->kind != PART_WIDGET;
    at.x += indented_right ? -part->indent / 2 : part->indent / 2;
    paint_text(painter, (struct point){at.x, at.y + BASELINE - rise}, classes, text);
}

static void paint_block(struct painter *painter, const struct part *part, const char *classes)
{
    paint_rectangle(painter, part->bounds, part->kind == PART_WIDGET ? 8 : 2, classes);
    paint_label(painter, part, part->arguments ? 6 : 0, "", part->label);
    if (part->arguments)
        paint_label(painter, part, -6, "small", part->arguments);
    int x = part->bounds.x + (part->backward ? part->bounds.width - 3 : 3);
    for (int i = 0; i < part->input_count; i++)
        if (part->inputs[i].label)
            paint_text(painter, (struct point){x, part->inputs[i].at.y + 3},
                       part->backward ? "small end" : "small start", part->inputs[i].label);
}

static void paint_widget(struct painter *painter, const struct part *part)
{
    static const char *const icons[] = {[WIDGET_BUTTON] = "m2 0a4 4 0 0 0 8 0a4 4 0 0 0-8 0m3 0h2",
                                        [WIDGET_CHECKBOX] = "m1.5-4.5h9v9h-9zm2 4.5l2 2 3-4",
                                        [WIDGET_HSLIDER] = "h6m3 0h3m-6-4h3v8h-3z",
                                        [WIDGET_VSLIDER] = "m6 6v-6m0-3v-3m-4 3h8v3h-8z",
                                        [WIDGET_NENTRY] = "m2-2l4-4 4 4m0 4l-4 4-4-4",
                                        [WIDGET_HBARGRAPH] = "m1-4h6m-6 4h10m-10 4h4",
                                        [WIDGET_VBARGRAPH] = "m2 5v-6m4 6v-10m4 10v-4",
                                        [WIDGET_SOUNDFILE] = "l2-4 3 9 3-10 2 7 2-2"};
    paint_block(painter, part, "part widget");
    text_print(&painter->svg, "<path class=\"icon\" d=\"M%d %d%s\"/>", part->bounds.x + 6,
               centre(part).y, icons[part->box->is.widget->kind]);
}

// A box that opens looks like the top of a pile.
static void paint_folded(struct painter *painter, const struct part *part)
{
    const struct definition *definition = part->box->definition;
    if (part->inner->view) {
        struct rectangle bounds = part->bounds;
        paint_link(painter, part->inner->view);
        text_print(&painter->svg, "<path class=\"under\" d=\"M%d %dm0 2.5h%dv%d\"/>", bounds.x + 3,
                   bounds.y + bounds.height, bounds.width, 1 - bounds.height);
    }
    paint_block(painter, part, definition && definition->is_library ? "part library" : "part own");
    text_add(&painter->svg, part->inner->view ? "</a>" : "");
}

// The operands of a difference may have changed places, so each shows its sign.
static void paint_operand_signs(struct painter *painter, const struct part *part)
{
    for (int i = 0; i < part->input_count; i++) {
        const struct pin *pin = &part->inputs[i];
        int outward = part->backward ? 1 : -1;
        struct point at = {pin->at.x - 9 * outward, pin->at.y + (pin->place == PIN_ABOVE ? 4 : 5)};
        if (pin->place == PIN_AT_SIDE)
            at = (struct point){pin->at.x - outward, pin->at.y - 5};
        paint_text(painter, at, "", i ? "\u2212" : "+");
    }
}

static void paint_operator(struct painter *painter, const struct part *part)
{
    enum primitive operation = part_operation(part);
    bool is_wide = operation == PRIMITIVE_MODULO || operation == PRIMITIVE_DELAY;
    paint_rectangle(painter, part->bounds, part->bounds.width / 2,
                    operation == PRIMITIVE_DELAY ? "part delay" : "part");
    paint_label(painter, part, is_wide ? 0 : -1, is_wide ? "" : "sign", part->label);
    if (operation == PRIMITIVE_SUBTRACT)
        paint_operand_signs(painter, part);
}

static void paint_shape(struct painter *painter, const struct part *part)
{
    switch (part->kind) {
    case PART_INPUT:
    case PART_OUTPUT:
        paint_label(painter, part, 0,
                    part->output_count && part->outputs[0].net->name ? "name" : "faint",
                    part->label);
        break;
    case PART_NUMBER: paint_label(painter, part, 0, "", part->label); break;
    case PART_NAME: paint_label(painter, part, 1, "name", part->label); break;
    case PART_TAG:
        paint_rectangle(painter, part->bounds, part->bounds.height / 2, "part own");
        paint_label(painter, part, 0, "name", part->label);
        break;
    case PART_OPERATOR:
    case PART_SUM: paint_operator(painter, part); break;
    case PART_BLOCK:
        paint_block(painter, part,
                    part->box->is.kind == BOX_PRIMITIVE && part_operation(part) == PRIMITIVE_MEM
                        ? "part delay"
                        : "part");
        break;
    case PART_DELAY: paint_block(painter, part, "part delay"); break;
    case PART_WIDGET: paint_widget(painter, part); break;
    case PART_FOLDED: paint_folded(painter, part); break;
    case PART_CUT:
        text_print(&painter->svg, "<path class=\"icon\" d=\"M%d %dl8 8m0-8l-8 8\"/>",
                   part->inputs[0].at.x - 4, part->inputs[0].at.y - 4);
        break;
    case PART_FRAME:
        paint_text(painter, (struct point){part->bounds.x + 6, part->bounds.y + 14}, "faint start",
                   part->label);
        break;
    }
}

static void paint_part(struct painter *painter, const struct part *part, const struct sheet *sheet)
{
    if (sheet->is_framed && (part->kind == PART_INPUT || part->kind == PART_OUTPUT))
        return;
    struct context *context = painter->svg.context;
    const char *tooltip =
        part->inner || sheet->size <= MOST_TOOLTIPS ? caption_tooltip(context, part) : NULL;
    if (part->inner && part->kind == PART_FOLDED && !part->inner->view)
        tooltip = text_format(context, "%s\nNot drawn, as the program is too large.", tooltip);
    text_add(&painter->svg, "<g>");
    if (tooltip)
        paint_tooltip(painter, tooltip);
    paint_shape(painter, part);
    text_add(&painter->svg, "</g>\n");
}

void paint_sheet(struct painter *painter, const struct sheet *sheet)
{
    struct part *const *parts = sheet->parts.items;
    for (size_t i = 0; i < sheet->parts.count; i++) {
        if (parts[i]->kind != PART_FRAME)
            continue;
        enum box_kind kind = parts[i]->box->is.kind;
        paint_rectangle(painter, parts[i]->bounds, 4,
                        kind == BOX_GROUP    ? "frame group"
                        : kind == BOX_DOMAIN ? "frame domain"
                                             : "frame");
        paint_sheet(painter, parts[i]->inner);
    }
    for (size_t i = 0; i < sheet->parts.count; i++)
        for (int output = 0; output < parts[i]->output_count; output++)
            paint_net(painter, parts[i]->outputs[output].net, sheet);
    for (size_t i = 0; i < sheet->parts.count; i++)
        paint_part(painter, parts[i], sheet);
}
