// Gives columns and channels their widths, sets the parts and pins in them, and draws the nets.
#include "compiler/draw/plan.h"
#include "compiler/draw/tracks.h"

enum { TRACK_PITCH = 10, PLAIN_CHANNEL = 20, WALL_GAP = 10, ARROW_GAP = 16 };

// A column, and the channel to the right of it.
struct bay {
    int x, width;
    struct passage *passages;
    size_t passage_count;
    int left_gap, right_gap; // Between the walls of the channel and its tracks.
};

struct router {
    struct plan *plan;
    struct bay *bays;
};

static void add_segment(struct router *router, struct net *net, struct point a, struct point b)
{
    bool in_order = a.x < b.x || a.y < b.y;
    if (a.x != b.x || a.y != b.y)
        PUSH(router->plan->context, net->segments,
             in_order ? (struct segment){a, b} : (struct segment){b, a});
}

// Widths

static int compare_channels(const void *a, const void *b)
{
    return (*(struct contact *const *)a)->channel - (*(struct contact *const *)b)->channel;
}

static int compare_rows(const void *a, const void *b)
{
    return (*(struct contact *const *)a)->y - (*(struct contact *const *)b)->y;
}

static void gather_passages(struct router *router)
{
    struct context *context = router->plan->context;
    ARRAY(struct contact *) contacts = {0};
    for (size_t i = 0; i < router->plan->contacts.count; i++)
        if (!router->plan->contacts.items[i]->is_tapped)
            PUSH(context, contacts, router->plan->contacts.items[i]);
    SORT(context, contacts, compare_channels);
    struct passage *next = NEW_ARRAY(context, struct passage, contacts.count);
    for (size_t start = 0, end = 0; start < contacts.count; start = end) {
        const struct contact *first = contacts.items[start];
        while (end < contacts.count && contacts.items[end]->channel == first->channel &&
               contacts.items[end]->net == first->net)
            end++;
        struct bay *bay = &router->bays[first->channel];
        if (bay->passage_count++ == 0)
            bay->passages = next;
        array_sort(context, contacts.items + start, end - start, sizeof first, compare_rows);
        *next++ = (struct passage){contacts.items + start, .count = (int)(end - start)};
    }
}

static void measure_column(struct router *router, const struct part *part)
{
    struct bay *bay = &router->bays[part->strip->first];
    bay->width = larger(bay->width, part->bounds.width);
    for (int i = 0; i < part->input_count; i++) {
        const struct pin *pin = &part->inputs[i];
        if (!pin->contact)
            bay->width = larger(bay->width, pin_attachment(pin)->bounds.width);
        else if (pin->place != PIN_AT_SIDE || !part_has_arrows(part, router->plan->sheet))
            continue;
        else if (pin->contact->on_left)
            router->bays[pin->contact->channel].left_gap = ARROW_GAP;
        else
            router->bays[pin->contact->channel].right_gap = ARROW_GAP;
    }
}

static void space_bays(struct router *router, int least_width)
{
    struct plan *plan = router->plan;
    struct tracks *tracks = tracks_new(plan->context, plan->sheet->height);
    struct bay *last = &router->bays[plan->column_count - 1];
    for (struct bay *bay = router->bays; bay < last; bay++) {
        int track_count = tracks_assign(tracks, bay->passages, bay->passage_count);
        bay->left_gap = larger(bay->left_gap, WALL_GAP);
        bay->right_gap = larger(bay->right_gap, WALL_GAP);
        int channel = bay->left_gap + (track_count - 1) * TRACK_PITCH + bay->right_gap;
        if (track_count == 0)
            channel = bay->left_gap + bay->right_gap > 2 * WALL_GAP ? PLAIN_CHANNEL : WALL_GAP;
        bay[1].x = bay->x + bay->width + channel;
    }
    last->x = larger(last->x, least_width - last->width);
    plan->sheet->width = last->x + last->width;
}

// Parts and pins

static int centre(const struct part *part)
{
    return part->bounds.x + part->bounds.width / 2;
}

static void place_side_pin(struct pin *pin, int arrow)
{
    const struct rectangle *bounds = &pin->part->bounds;
    int x = pin->contact->on_left ? bounds->x + bounds->width + arrow : bounds->x - arrow;
    pin->at = (struct point){x, pin->contact->y};
}

// Also draws the vertical wire that leads to the pin.
static void place_upright_pin(struct router *router, struct pin *pin)
{
    int away = pin->place == PIN_ABOVE ? -1 : 1, x = centre(pin->part), y = pin->part->strip->y;
    struct point start = {x, pin->contact ? pin->contact->y : y + away * BEND_HEIGHT};
    pin->at = (struct point){x, y + away * (OPERATOR_RADIUS + ARROW_LENGTH)};
    add_segment(router, pin->net, start, pin->at);
    if (!pin->contact) {
        struct part *source = pin_attachment(pin);
        source->bounds.x = x - source->bounds.width / 2;
        source->bounds.y = away < 0 ? start.y - source->bounds.height : start.y;
        source->outputs[0].at = start;
    } else if (pin->contact->is_tapped) {
        PUSH(router->plan->context, pin->net->junctions, start);
    }
}

static void place_part(struct router *router, struct part *part)
{
    const struct bay *bay = &router->bays[part->strip->first];
    int room = bay->width - part->bounds.width;
    part->bounds.x = bay->x + room / 2;
    if (part->kind == PART_INPUT || part->kind == PART_OUTPUT || part->kind == PART_CUT)
        part->bounds.x = bay->x + (part->kind == PART_INPUT || part->backward ? room : 0);
    int arrow = part_has_arrows(part, router->plan->sheet) ? ARROW_LENGTH : 0;
    for (int i = 0; i < part->output_count; i++)
        place_side_pin(&part->outputs[i], 0);
    for (int i = 0; i < part->input_count; i++) {
        if (part->inputs[i].place == PIN_AT_SIDE)
            place_side_pin(&part->inputs[i], arrow);
        else
            place_upright_pin(router, &part->inputs[i]);
    }
}

// Nets

static int track_x(const struct bay *bay, int track)
{
    return bay->x + bay->width + bay->left_gap + (track - 1) * TRACK_PITCH;
}

static int contact_x(const struct bay *bay, const struct contact *contact)
{
    if (contact->pin)
        return contact->pin->at.x;
    return contact->on_left ? bay->x + bay->width : bay[1].x;
}

// One vertical, with the wires from the walls to it and a dot wherever three or more meet.
static void draw_track(struct router *router, const struct bay *bay, const struct passage *passage,
                       bool left)
{
    struct net *net = passage->contacts[0]->net;
    int x = track_x(bay, left ? passage->left_track : passage->right_track), top, bottom;
    tracks_span(passage, left, &top, &bottom);
    add_segment(router, net, (struct point){x, top}, (struct point){x, bottom});
    if (passage->crossbar_y % GRID && top < passage->crossbar_y && passage->crossbar_y < bottom)
        PUSH(router->plan->context, net->junctions, (struct point){x, passage->crossbar_y});
    for (int i = 0, previous_y = -1; i < passage->count; i++) {
        const struct contact *contact = passage->contacts[i];
        if (passage->crossbar_y && contact->on_left != left)
            continue;
        struct point joint = {x, contact->y};
        add_segment(router, net, joint, (struct point){contact_x(bay, contact), joint.y});
        bool runs_through = joint.y == previous_y || joint.y == passage->crossbar_y;
        if (runs_through + (joint.y > top) + (joint.y < bottom) >= 2 &&
            !(joint.y == previous_y && joint.y > top && joint.y < bottom))
            PUSH(router->plan->context, net->junctions, joint);
        previous_y = joint.y;
    }
}

static void draw_passage(struct router *router, const struct bay *bay,
                         const struct passage *passage)
{
    const struct contact *first = passage->contacts[0];
    if (!passage->left_track) {
        add_segment(router, first->net, (struct point){contact_x(bay, first), first->y},
                    (struct point){contact_x(bay, passage->contacts[1]), first->y});
        return;
    }
    draw_track(router, bay, passage, true);
    if (!passage->crossbar_y)
        return;
    draw_track(router, bay, passage, false);
    add_segment(router, first->net,
                (struct point){track_x(bay, passage->left_track), passage->crossbar_y},
                (struct point){track_x(bay, passage->right_track), passage->crossbar_y});
}

static void draw_trunks(struct router *router)
{
    for (size_t i = 0; i < router->plan->strips.count; i++) {
        const struct strip *strip = router->plan->strips.items[i];
        const struct bay *first = &router->bays[strip->first], *last = &router->bays[strip->last];
        if (!strip->part)
            add_segment(router, strip->net, (struct point){first->x, strip->y},
                        (struct point){last->x + last->width, strip->y});
    }
}

static int compare_segments(const void *a, const void *b)
{
    const struct segment *first = a, *second = b;
    int upright = (first->from.x == first->to.x) - (second->from.x == second->to.x);
    int below = first->from.y - second->from.y;
    return upright ? upright : below ? below : first->from.x - second->from.x;
}

// Makes one segment of each horizontal run, so that its dashes are even.
static void join_segments(struct context *context, struct net *net)
{
    SORT(context, net->segments, compare_segments);
    struct segment *kept = net->segments.items;
    for (size_t i = 1; i < net->segments.count; i++) {
        struct segment next = net->segments.items[i];
        if (next.from.y == next.to.y && next.from.y == kept->from.y && next.from.x <= kept->to.x)
            kept->to.x = larger(kept->to.x, next.to.x);
        else
            *++kept = next;
    }
    net->segments.count = (size_t)(kept - net->segments.items) + 1;
}

void wiring_route(struct plan *plan, int least_width)
{
    struct router router = {plan, NEW_ARRAY(plan->context, struct bay, plan->column_count)};
    const struct sheet *sheet = plan->sheet;
    gather_passages(&router);
    for (size_t i = 0; i < sheet->parts.count; i++)
        if (!sheet->parts.items[i]->is_attached)
            measure_column(&router, sheet->parts.items[i]);
    space_bays(&router, least_width);
    for (size_t i = 0; i < sheet->parts.count; i++)
        if (!sheet->parts.items[i]->is_attached)
            place_part(&router, sheet->parts.items[i]);
    for (const struct bay *bay = router.bays; bay < router.bays + plan->column_count; bay++)
        for (size_t i = 0; i < bay->passage_count; i++)
            draw_passage(&router, bay, &bay->passages[i]);
    draw_trunks(&router);
    for (size_t i = 0; i < sheet->parts.count; i++)
        for (int output = 0; output < sheet->parts.items[i]->output_count; output++)
            join_segments(plan->context, sheet->parts.items[i]->outputs[output].net);
}
