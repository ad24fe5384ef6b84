// Chooses the rows. Strips keep their order and their distance, and within that the wires climb
// and fall as little as they can, which leaves most of them straight. Variables count in GRIDs.
#include "compiler/draw/plan.h"
#include "compiler/draw/simplex.h"

#include <limits.h>

enum { SPACING = 8, SHEET_MARGIN = 6, WEIGHT_SLACK = 1, WEIGHT_WIRE = 4, WEIGHT_SIGNAL = 10 };

// The top or the bottom of a strip: so many pixels beyond a variable.
struct edge {
    int variable, reach;
};

struct extent {
    struct edge top, bottom;
};

static int in_grids(int pixels)
{
    return (pixels + GRID - 1) / GRID;
}

// Taps

// An operator takes its second operand straight from a trunk that passes above or below it, unless
// a part or another tap is in the way. `limit` is the rank of the nearest such thing on that side.
static bool try_tap(const struct part *part, enum pin_place place, int limit)
{
    struct pin *pin = part->kind == PART_OPERATOR ? part_upright_pin(part) : NULL;
    if (!pin || !pin->contact || !pin->contact->passing ||
        (pin->place != place && !part_has_loose_pins(part)))
        return false;
    int rank = pin->contact->passing->rank;
    if ((rank < part->strip->rank) == (rank < limit))
        return false;
    pin->contact->is_tapped = true;
    pin->place = place;
    return true;
}

static void choose_taps(struct plan *plan)
{
    const struct part **above = NEW_ARRAY(plan->context, const struct part *, plan->column_count);
    for (size_t i = 0; i < plan->strips.count; i++) {
        const struct part *part = plan->strips.items[i]->part;
        if (!part)
            continue;
        const struct part *previous = above[part->strip->first];
        int limit = previous ? previous->strip->rank : -1;
        if (previous && try_tap(previous, PIN_BELOW, part->strip->rank))
            limit = part_upright_pin(previous)->contact->passing->rank;
        try_tap(part, PIN_ABOVE, limit);
        above[part->strip->first] = part;
    }
    for (int column = 0; column < plan->column_count; column++)
        if (above[column])
            try_tap(above[column], PIN_BELOW, INT_MAX);
}

// The inside of a strip

static void extend_operator(struct simplex *simplex, const struct part *part, struct extent *extent)
{
    const struct pin *pin = part_upright_pin(part);
    struct edge *edge = pin->place == PIN_ABOVE ? &extent->top : &extent->bottom;
    if (!pin->contact) {
        edge->reach = BEND_HEIGHT + pin_attachment(pin)->bounds.height;
        return;
    }
    int bend =
        pin->contact->is_tapped ? pin->contact->passing->variable : simplex_variable(simplex);
    int upper = pin->place == PIN_ABOVE ? bend : part->strip->variable;
    int lower = pin->place == PIN_ABOVE ? part->strip->variable : bend;
    simplex_require(simplex, upper, lower, BEND_HEIGHT / GRID, WEIGHT_SLACK);
    pin->contact->variable = bend;
    if (!pin->contact->is_tapped)
        *edge = (struct edge){bend, WIRE_MARGIN};
}

// A sum is a bar that stretches to meet its wires.
static void extend_sum(struct simplex *simplex, const struct part *part, struct extent *extent)
{
    int first = simplex_variable(simplex), last = first;
    for (int i = 1; i < part->input_count; i++) {
        last = simplex_variable(simplex);
        simplex_require(simplex, last - 1, last, PIN_PITCH / GRID, WEIGHT_SLACK);
    }
    for (int i = 0; i < part->input_count; i++)
        part->inputs[i].contact->variable = first + part->inputs[i].contact->order;
    simplex_require(simplex, first, part->strip->variable, 0, 0);
    simplex_require(simplex, part->strip->variable, last, 0, 0);
    simplex_attract(simplex, first + part->input_count / 2, part->strip->variable, 0, WEIGHT_SLACK);
    *extent = (struct extent){{first, OPERATOR_RADIUS}, {last, OPERATOR_RADIUS}};
}

static struct extent find_extent(struct simplex *simplex, const struct strip *strip)
{
    struct extent extent = {{strip->variable, WIRE_MARGIN}, {strip->variable, WIRE_MARGIN}};
    const struct part *part = strip->part;
    if (!part)
        return extent;
    if (part->rise > WIRE_MARGIN)
        extent.top.reach = part->rise;
    if (part->bounds.height - part->rise > WIRE_MARGIN)
        extent.bottom.reach = part->bounds.height - part->rise;
    if (part->kind == PART_OPERATOR)
        extend_operator(simplex, part, &extent);
    else if (part->kind == PART_SUM)
        extend_sum(simplex, part, &extent);
    return extent;
}

// Between strips

static void stack_strips(const struct plan *plan, struct simplex *simplex,
                         const struct extent *extents)
{
    const struct edge **above = NEW_ARRAY(plan->context, const struct edge *, plan->column_count);
    for (size_t i = 0; i < plan->strips.count; i++) {
        const struct strip *strip = plan->strips.items[i];
        const struct edge *top = &extents[i].top, *previous = NULL;
        for (int column = strip->first; column <= strip->last; column++) {
            const struct edge *bottom = above[column];
            if (bottom && bottom != previous)
                simplex_require(simplex, bottom->variable, top->variable,
                                in_grids(bottom->reach + SPACING + top->reach), 0);
            previous = bottom;
            above[column] = &extents[i].bottom;
        }
    }
}

static int chord_weight(const struct chord *chord)
{
    if (chord->from->on_left == chord->to->on_left)
        return WEIGHT_SLACK;
    bool runs_through = !chord->to->pin || chord->to->pin->place == PIN_AT_SIDE;
    int weight = runs_through && chord->to->net->rate == WIRE_AUDIO ? WEIGHT_SIGNAL : WEIGHT_WIRE;
    return weight + (runs_through && chord->to->pin);
}

static void pull_straight(const struct plan *plan, struct simplex *simplex)
{
    for (size_t i = 0; i < plan->chords.count; i++) {
        const struct chord *chord = plan->chords.items[i];
        if (!chord->to->is_tapped)
            simplex_attract(simplex, chord->from->variable, chord->to->variable,
                            chord->from->offset - chord->to->offset, chord_weight(chord));
    }
}

// The answer

static void read_rows(struct plan *plan, const struct extent *extents, const int *rows)
{
    int top = INT_MAX, bottom = INT_MIN;
    for (size_t i = 0; i < plan->strips.count; i++) {
        struct extent extent = extents[i];
        int upper = rows[extent.top.variable] - in_grids(extent.top.reach + SHEET_MARGIN);
        int lower = rows[extent.bottom.variable] + in_grids(extent.bottom.reach + SHEET_MARGIN);
        top = upper < top ? upper : top;
        bottom = lower > bottom ? lower : bottom;
    }
    plan->sheet->height = plan->strips.count ? GRID * (bottom - top) : GRID;
    for (size_t i = 0; i < plan->contacts.count; i++) {
        struct contact *contact = plan->contacts.items[i];
        contact->y = GRID * (rows[contact->variable] + contact->offset - top);
    }
    for (size_t i = 0; i < plan->strips.count; i++) {
        struct strip *strip = plan->strips.items[i];
        struct part *part = strip->part;
        strip->y = GRID * (rows[strip->variable] - top);
        if (part && part->kind == PART_SUM) {
            int first = rows[extents[i].top.variable], last = rows[extents[i].bottom.variable];
            part->rise += GRID * (rows[strip->variable] - first);
            part->bounds.height += GRID * (last - first);
        }
        if (part)
            part->bounds.y = strip->y - part->rise;
    }
}

void rows_assign(struct plan *plan)
{
    struct simplex simplex = {.context = plan->context};
    choose_taps(plan);
    for (size_t i = 0; i < plan->strips.count; i++)
        plan->strips.items[i]->variable = simplex_variable(&simplex);
    for (size_t i = 0; i < plan->contacts.count; i++) {
        struct contact *contact = plan->contacts.items[i];
        contact->variable = contact->strip->variable;
        contact->offset = contact->pin ? contact->pin->offset / GRID : 0;
    }
    struct extent *extents = NEW_ARRAY(plan->context, struct extent, plan->strips.count);
    for (size_t i = 0; i < plan->strips.count; i++)
        extents[i] = find_extent(&simplex, plan->strips.items[i]);
    stack_strips(plan, &simplex, extents);
    pull_straight(plan, &simplex);
    read_rows(plan, extents, simplex_solve(&simplex, plan->effort));
}
