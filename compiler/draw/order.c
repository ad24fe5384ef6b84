// Orders the strips from top to bottom so that few wires cross.
//
// The first order is that of the source text, in which an expression has no crossing. Global
// sifting (Bachmaier and others) then tries each strip at every rank and keeps the best; a small
// sheet also gets a few fresh starts. Two chords cross if their ends alternate around the channel.
#include "compiler/draw/plan.h"

#include <string.h>

enum {
    MOST_SIFTED = 400,
    MOST_RESTARTED = 80,
    MOST_ROUNDS = 8,
    RESTARTS = 24,
    UNRANKED = -1,
    PENDING = -2
};

static const int64_t RANK_STEP = (int64_t)1 << 32, FULL_CIRCLE = (int64_t)1 << 60;

// The order of the source text

static void rank_next(struct plan *plan, struct strip *strip)
{
    strip->rank = (int)plan->strips.count;
    plan->strips.items[plan->strips.count++] = strip;
}

static void rank_upstream(struct plan *plan, struct part *part)
{
    if (part->is_attached || part->strip->rank != UNRANKED)
        return;
    context_step(plan->context);
    part->strip->rank = PENDING;
    for (int i = 0; i < part->input_count && part->kind != PART_DELAY; i++) {
        const struct pin *pin = &part->inputs[i];
        rank_upstream(plan, pin->net->driver->part);
        if (pin->contact && pin->contact->chord->from->strip->rank == UNRANKED)
            rank_next(plan, pin->contact->chord->from->strip);
    }
    rank_next(plan, part->strip);
}

// The inputs and the outputs of a sheet keep their order, all but the captured parameters.
static bool keeps_order(const struct plan *plan, const struct part *part)
{
    if (!part || part->kind != PART_INPUT)
        return part && part->kind == PART_OUTPUT;
    for (int i = plan->sheet->box->inputs; i < plan->sheet->input_count; i++)
        if (plan->sheet->parts.items[i] == part)
            return false;
    return true;
}

static void restore_terminals(struct plan *plan)
{
    struct part **inputs = plan->sheet->parts.items, **outputs = plan->sheet->outputs;
    for (size_t i = 0; i < plan->strips.count; i++) {
        const struct part *part = plan->strips.items[i]->part;
        if (part && keeps_order(plan, part))
            plan->strips.items[i] = (part->kind == PART_INPUT ? *inputs++ : *outputs++)->strip;
        plan->strips.items[i]->rank = (int)i;
    }
}

static void rank_as_written(struct plan *plan)
{
    size_t count = plan->strips.count;
    struct strip **all = context_copy(plan->context, plan->strips.items, count * sizeof *all);
    for (size_t i = 0; i < count; i++)
        all[i]->rank = UNRANKED;
    plan->strips.count = 0;
    for (int i = 0; i < plan->sheet->output_count; i++)
        rank_upstream(plan, plan->sheet->outputs[i]);
    for (size_t i = 0; i < count; i++) {
        if (all[i]->part)
            rank_upstream(plan, all[i]->part);
        else if (all[i]->rank == UNRANKED)
            rank_next(plan, all[i]);
    }
    restore_terminals(plan);
}

// Crossings

// The place on a walk down the left wall of the channel and up the right one.
static int64_t position(const struct contact *contact)
{
    int64_t depth = (contact->strip->rank + 1) * RANK_STEP + contact->order;
    return contact->on_left ? depth : FULL_CIRCLE - depth;
}

static bool touches(const struct chord *chord, const struct strip *strip)
{
    return chord->from->strip == strip || chord->to->strip == strip;
}

// Two chords at a part whose pins may change places seldom have to cross.
static bool can_untangle(const struct chord *a, const struct chord *b)
{
    return touches(b, a->to->strip) && part_has_loose_pins(a->to->strip->part);
}

static bool cross(const struct chord *a, const struct chord *b)
{
    if (a->to->channel != b->to->channel || a->to->net == b->to->net)
        return false;
    int64_t start = position(a->from), end = position(a->to);
    int64_t from = position(b->from), to = position(b->to);
    return ((start < from) != (end < from)) != ((start < to) != (end < to));
}

// Whether a trunk that runs through the chord's channel crosses it.
static bool cuts(const struct strip *trunk, const struct chord *chord)
{
    int channel = chord->to->channel;
    return trunk->first <= channel && channel < trunk->last && trunk->net != chord->to->net &&
           (chord->from->strip->rank < trunk->rank) != (chord->to->strip->rank < trunk->rank);
}

static int crossings_between(const struct strip *a, const struct strip *b)
{
    int count = 0;
    for (size_t i = 0; i < a->chords.count; i++) {
        count += cuts(b, a->chords.items[i]);
        for (size_t j = 0; j < b->chords.count; j++) {
            const struct chord *one = a->chords.items[i], *other = b->chords.items[j];
            count += cross(one, other) && !can_untangle(one, other) && !can_untangle(other, one);
        }
    }
    for (size_t j = 0; j < b->chords.count; j++)
        count += cuts(a, b->chords.items[j]);
    return count;
}

static int count_crossings(const struct plan *plan)
{
    int count = 0;
    for (size_t i = 0; i < plan->chords.count; i++) {
        for (size_t j = 0; j < i; j++)
            count += cross(plan->chords.items[i], plan->chords.items[j]);
        for (size_t j = 0; j < plan->strips.count; j++)
            count += cuts(plan->strips.items[j], plan->chords.items[i]);
        *plan->effort -= 2 * (long)plan->strips.count;
    }
    return count;
}

// Loose pins

// The wires at one wall of a part do not cross if their bearings grow from top to bottom.
static int64_t bearing(const struct contact *contact)
{
    const struct chord *chord = contact->chord;
    int64_t ahead = position(chord->from == contact ? chord->to : chord->from) - position(contact);
    ahead += ahead < 0 ? FULL_CIRCLE : 0;
    return contact->on_left ? -ahead : ahead;
}

static void settle_operator(struct part *part)
{
    bool first_is_main = part->inputs[0].place == PIN_AT_SIDE;
    struct pin *other = &part->inputs[first_is_main];
    if (!other->contact)
        return;
    const struct contact *neighbour = part->inputs[!first_is_main].contact;
    if (neighbour->on_left != other->contact->on_left)
        neighbour = part->outputs[0].contact;
    other->contact->order = 0;
    bool above = bearing(other->contact) < bearing(neighbour);
    other->place = above ? PIN_ABOVE : PIN_BELOW;
    other->contact->order = above ? -1 : 1;
}

static int compare_bearings(const void *a, const void *b)
{
    int64_t first = bearing(*(struct contact *const *)a);
    int64_t second = bearing(*(struct contact *const *)b);
    return (first > second) - (first < second);
}

static void settle_sum(struct context *context, struct part *part)
{
    struct contact **contacts = NEW_ARRAY(context, struct contact *, part->input_count);
    for (int i = 0; i < part->input_count; i++) {
        contacts[i] = part->inputs[i].contact;
        contacts[i]->order = 0;
    }
    array_sort(context, contacts, part->input_count, sizeof *contacts, compare_bearings);
    for (int i = 0; i < part->input_count; i++)
        contacts[i]->order = i;
}

static void settle_pins(struct plan *plan)
{
    for (size_t i = 0; i < plan->strips.count; i++) {
        struct part *part = plan->strips.items[i]->part;
        if (part_has_loose_pins(part) && part->kind == PART_SUM)
            settle_sum(plan->context, part);
        else if (part_has_loose_pins(part))
            settle_operator(part);
    }
}

// Sifting

static void exchange(struct plan *plan, int a, int b)
{
    struct strip **strips = plan->strips.items, *moved = strips[a];
    strips[a] = strips[b];
    strips[b] = moved;
    strips[a]->rank = a;
    strips[b]->rank = b;
}

// Moves a strip one rank, and returns the crossings that this adds.
static int step(struct plan *plan, struct strip *strip, int direction)
{
    const struct strip *other = plan->strips.items[strip->rank + direction];
    bool meet = strip->first <= other->last && other->first <= strip->last;
    int before = meet ? crossings_between(strip, other) : 0;
    exchange(plan, strip->rank, other->rank);
    *plan->effort -= 3 + meet * 12 * (long)(strip->chords.count * other->chords.count);
    return meet ? crossings_between(strip, other) - before : 0;
}

static bool may_step(const struct plan *plan, const struct strip *strip, int direction)
{
    int rank = strip->rank + direction;
    if (rank < 0 || rank >= (int)plan->strips.count)
        return false;
    const struct strip *other = plan->strips.items[rank];
    return other->first != strip->first || !keeps_order(plan, strip->part) ||
           !keeps_order(plan, other->part);
}

static void move_to(struct plan *plan, const struct strip *strip, int rank)
{
    while (strip->rank != rank)
        exchange(plan, strip->rank, strip->rank + (rank > strip->rank ? 1 : -1));
}

static bool sift(struct plan *plan, struct strip *strip)
{
    int start = strip->rank, best_rank = start, best = 0;
    for (int direction = -1; direction <= 1; direction += 2) {
        for (int added = 0; may_step(plan, strip, direction);) {
            added += step(plan, strip, direction);
            if (added < best) {
                best = added;
                best_rank = strip->rank;
            }
        }
        move_to(plan, strip, start);
    }
    move_to(plan, strip, best_rank);
    return best < 0;
}

static void sift_all(struct plan *plan, struct strip **strips)
{
    bool improved = true;
    for (int round = 0; round < MOST_ROUNDS && improved; round++) {
        improved = false;
        for (size_t i = 0; *plan->effort > 0 && i < plan->strips.count; i++)
            improved |= sift(plan, strips[i]);
    }
}

static void shuffle(struct plan *plan, uint32_t *seed)
{
    for (int i = (int)plan->strips.count - 1; i > 0; i--) {
        *seed = *seed * 1664525U + 1013904223U;
        exchange(plan, i, (int)((*seed >> 8) % (uint32_t)(i + 1)));
    }
    restore_terminals(plan);
}

static void reduce_crossings(struct plan *plan)
{
    size_t size = plan->strips.count * sizeof *plan->strips.items;
    struct strip **best = context_copy(plan->context, plan->strips.items, size);
    settle_pins(plan);
    int fewest = count_crossings(plan);
    int restarts = plan->strips.count <= MOST_RESTARTED ? RESTARTS : 0;
    uint32_t seed = 1;
    for (int attempt = 0; attempt <= restarts && fewest > 0 && *plan->effort > 0; attempt++) {
        if (attempt > 0)
            shuffle(plan, &seed);
        sift_all(plan, best);
        settle_pins(plan);
        int crossings = count_crossings(plan);
        if (crossings < fewest) {
            fewest = crossings;
            memcpy(best, plan->strips.items, size);
        }
    }
    memcpy(plan->strips.items, best, size);
    restore_terminals(plan);
}

void order_strips(struct plan *plan)
{
    rank_as_written(plan);
    if (plan->chords.count > 1 && plan->strips.count <= MOST_SIFTED &&
        plan->chords.count <= 2 * MOST_SIFTED && *plan->effort > 0)
        reduce_crossings(plan);
    settle_pins(plan);
}
