// Reading a view as a person does: from where the lines, dots and boxes lie, and not from the nets
// that they were made for. Whatever would be unclear on paper fails a check.
#ifndef URFAUST_TESTS_DRAW_PICTURE_H
#define URFAUST_TESTS_DRAW_PICTURE_H

#include "compiler/draw/markup.h"
#include "compiler/draw/view.h"
#include "tests/check.h"

// A part other than a frame or one of a frame's ports, which wires simply pass.
struct shape {
    const struct part *part;
    const struct sheet *sheet;
    const struct group_path *groups;
    struct source_pin {
        int shape, output;
    } * sources; // For each input, where its wire comes from.
};

struct group_path {
    const struct box *group;
    const struct group_path *outer;
};

struct picture {
    ARRAY(struct shape) shapes; // The view's inputs are the first.
    ARRAY(struct segment) lines;
    ARRAY(struct point) dots;
    int *leaders; // Joined lines lead to the same one.
};

static struct rectangle around_line(struct segment line)
{
    return (struct rectangle){line.from.x, line.from.y, line.to.x - line.from.x,
                              line.to.y - line.from.y};
}

static bool overlap(struct rectangle a, struct rectangle b)
{
    return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height &&
           b.y < a.y + a.height;
}

static bool contains(struct rectangle outer, struct rectangle inner)
{
    return outer.x <= inner.x && inner.x + inner.width <= outer.x + outer.width &&
           outer.y <= inner.y && inner.y + inner.height <= outer.y + outer.height;
}

static bool lies_on(struct point point, struct segment line)
{
    return contains(around_line(line), (struct rectangle){point.x, point.y, 0, 0});
}

static bool same_point(struct point a, struct point b)
{
    return a.x == b.x && a.y == b.y;
}

// Boxes

// The wire ends on the outline of its part, or an arrow's length before it.
static void check_pin(const struct pin *pin, bool is_input, const struct sheet *sheet)
{
    struct rectangle box = pin->part->bounds;
    int gap = is_input && part_has_arrows(pin->part, sheet) ? ARROW_LENGTH : 0;
    if (pin->place != PIN_AT_SIDE || pin->part->is_attached) {
        CHECK(pin->at.x == box.x + box.width / 2);
        CHECK(pin->at.y == box.y - gap || pin->at.y == box.y + box.height + gap);
        return;
    }
    CHECK(pin->at.x == (is_input != pin->part->backward ? box.x - gap : box.x + box.width + gap));
    CHECK(box.y <= pin->at.y && pin->at.y <= box.y + box.height);
}

static bool order_matters(const struct part *part)
{
    enum primitive operation = part_operation(part);
    return (part->kind != PART_OPERATOR && part->kind != PART_SUM) ||
           (operation != PRIMITIVE_ADD && operation != PRIMITIVE_MULTIPLY &&
            operation != PRIMITIVE_SUBTRACT);
}

static void check_part(const struct part *part, const struct sheet *sheet)
{
    for (int i = 0; i < part->input_count; i++) {
        check_pin(&part->inputs[i], true, sheet);
        CHECK(i == 0 || !order_matters(part) || part->inputs[i - 1].at.y < part->inputs[i].at.y);
    }
    for (int i = 0; i < part->output_count; i++) {
        check_pin(&part->outputs[i], false, sheet);
        CHECK(i == 0 || part->outputs[i - 1].at.y < part->outputs[i].at.y);
    }
    if (part->label)
        CHECK(markup_width(part->label, LABEL_SIZE) + part->indent <= part->bounds.width);
}

static void read_net(struct context *context, struct picture *picture, const struct net *net,
                     const struct sheet *sheet, struct rectangle room)
{
    for (size_t i = 0; i < net->junctions.count; i++)
        PUSH(context, picture->dots, net->junctions.items[i]);
    for (size_t i = 0; i < net->segments.count; i++) {
        struct rectangle line = around_line(net->segments.items[i]);
        CHECK(line.width >= 0 && line.height >= 0 && (line.width == 0) != (line.height == 0));
        CHECK(contains(room, line));
        for (size_t other = 0; other < sheet->parts.count; other++)
            CHECK(!overlap(line, sheet->parts.items[other]->bounds));
        PUSH(context, picture->lines, net->segments.items[i]);
    }
}

// Parts and wires keep inside their sheet, and out of all the parts on it.
static void read_sheet(struct context *context, struct picture *picture, const struct sheet *sheet,
                       struct rectangle room, const struct group_path *groups)
{
    for (size_t i = 0; i < sheet->parts.count; i++) {
        const struct part *part = sheet->parts.items[i];
        CHECK(contains(room, part->bounds));
        for (size_t other = 0; other < i; other++)
            CHECK(!overlap(part->bounds, sheet->parts.items[other]->bounds));
        for (int output = 0; output < part->output_count; output++)
            read_net(context, picture, part->outputs[output].net, sheet, room);
        if (part->kind == PART_FRAME) {
            struct group_path *inner = NEW(context, struct group_path);
            *inner = (struct group_path){part->box, groups};
            read_sheet(context, picture, part->inner, part->bounds,
                       part->box->is.kind == BOX_GROUP ? inner : groups);
        } else if (!sheet->is_framed || (part->kind != PART_INPUT && part->kind != PART_OUTPUT)) {
            check_part(part, sheet);
            PUSH(context, picture->shapes, (struct shape){part, sheet, .groups = groups});
        }
    }
}

// Wires

static int leader(struct picture *picture, int line)
{
    while (picture->leaders[line] != line)
        line = picture->leaders[line] = picture->leaders[picture->leaders[line]];
    return line;
}

// Joins all the lines that touch a point, and returns in how many directions they leave it.
static int join_at(struct picture *picture, struct point point, int *joined)
{
    bool left = false, right = false, up = false, down = false;
    *joined = -1;
    for (size_t i = 0; i < picture->lines.count; i++) {
        struct segment line = picture->lines.items[i];
        if (!lies_on(point, line))
            continue;
        if (*joined >= 0)
            picture->leaders[leader(picture, (int)i)] = *joined;
        *joined = leader(picture, (int)i);
        left |= line.from.x < point.x;
        right |= line.to.x > point.x;
        up |= line.from.y < point.y;
        down |= line.to.y > point.y;
    }
    return left + right + up + down;
}

static bool has_dot(const struct picture *picture, struct point point)
{
    for (size_t i = 0; i < picture->dots.count; i++)
        if (same_point(picture->dots.items[i], point))
            return true;
    return false;
}

// Lines join where one ends on another, or at a dot. A branch needs a dot, and only a branch has
// one. Returns the number of free ends.
static int join_lines(struct context *context, struct picture *picture)
{
    picture->leaders = NEW_ARRAY(context, int, picture->lines.count);
    for (size_t i = 0; i < picture->lines.count; i++)
        picture->leaders[i] = (int)i;
    int joined, free_ends = 0;
    for (size_t i = 0; i < 2 * picture->lines.count; i++) {
        struct point end =
            i % 2 ? picture->lines.items[i / 2].from : picture->lines.items[i / 2].to;
        int directions = join_at(picture, end, &joined);
        CHECK(directions < 3 || has_dot(picture, end));
        free_ends += directions == 1;
    }
    for (size_t i = 0; i < picture->dots.count; i++)
        CHECK(join_at(picture, picture->dots.items[i], &joined) >= 3);
    return free_ends;
}

static int wire_at(struct picture *picture, const struct pin *pin)
{
    int wire;
    CHECK(join_at(picture, pin->at, &wire) == 1);
    return wire;
}

// Each wire starts at exactly one output, and ends nowhere but at pins.
static void follow_wires(struct context *context, struct picture *picture)
{
    int free_ends = join_lines(context, picture);
    struct source_pin **drivers = NEW_ARRAY(context, struct source_pin *, picture->lines.count);
    for (size_t i = 0; i < picture->shapes.count; i++) {
        const struct part *part = picture->shapes.items[i].part;
        for (int output = 0; output < part->output_count; output++) {
            struct source_pin **driver = &drivers[wire_at(picture, &part->outputs[output])];
            CHECK(!*driver);
            *driver = context_copy(context, &(struct source_pin){(int)i, output}, sizeof **driver);
        }
        free_ends -= part->input_count + part->output_count;
    }
    CHECK(free_ends == 0);
    for (size_t i = 0; i < picture->shapes.count; i++) {
        struct shape *shape = &picture->shapes.items[i];
        shape->sources = NEW_ARRAY(context, struct source_pin, shape->part->input_count);
        for (int input = 0; input < shape->part->input_count; input++) {
            const struct source_pin *driver =
                drivers[wire_at(picture, &shape->part->inputs[input])];
            CHECK(driver != NULL);
            shape->sources[input] = *driver;
        }
    }
}

static struct picture *read_picture(struct context *context, const struct sheet *sheet)
{
    struct picture *picture = NEW(context, struct picture);
    read_sheet(context, picture, sheet, (struct rectangle){0, 0, sheet->width, sheet->height},
               NULL);
    for (int i = 1; i < sheet->box->inputs; i++)
        CHECK(sheet->parts.items[i - 1]->bounds.y < sheet->parts.items[i]->bounds.y);
    for (int i = 1; i < sheet->output_count; i++)
        CHECK(sheet->outputs[i - 1]->bounds.y < sheet->outputs[i]->bounds.y);
    follow_wires(context, picture);
    return picture;
}

#endif
