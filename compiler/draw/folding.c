// Chooses what folds. Whatever is both large and used twice does, with or without a name: that
// keeps the size of the drawing in step with the shared graph.
#include "compiler/draw/folding.h"

#include <string.h>

// Mere wiring costs time but no room, so much more of it may be repeated.
enum { MOST_REPEATED_ELEMENTS = 100, MOST_REPEATED_BOXES = 20000 };

struct tally {
    const struct box *box; // NULL if the program does not reach it.
    size_t uses;
    size_t elements, boxes; // In its tree, where a folded box counts as one.
    bool holds_fold;
};

static bool is_composite(const struct box *box)
{
    enum box_kind kind = box->is.kind;
    return kind == BOX_COMPOSE || kind == BOX_GROUP || kind == BOX_DOMAIN ||
           kind == BOX_ABSTRACTION;
}

static bool is_element(const struct box *box)
{
    enum box_kind kind = box->is.kind;
    return kind == BOX_NUMBER || kind == BOX_PRIMITIVE || kind == BOX_WAVEFORM ||
           kind == BOX_FOREIGN || kind == BOX_WIDGET ||
           (kind == BOX_COMPOSE &&
            (box->is.variant == COMPOSE_RECURSION || box->is.variant == COMPOSE_MERGE));
}

static void use(struct tally *tallies, const struct box *box)
{
    if (box) {
        tallies[box->id].box = box;
        tallies[box->id].uses++;
    }
}

static void add_part(struct tally *whole, const struct tally *tallies, const enum fold *folds,
                     const struct box *part)
{
    if (!part)
        return;
    bool folded = folds[part->id] != FOLD_NEVER;
    whole->elements += folded ? 1 : tallies[part->id].elements;
    whole->boxes += folded ? 1 : tallies[part->id].boxes;
    whole->holds_fold |= folded || tallies[part->id].holds_fold;
}

// The parser defines the loop under the keyword, and each signal as a selection from it.
static bool is_letrec_loop(const struct box *box)
{
    return box->definition && strcmp(box->definition->name->text, "letrec") == 0;
}

bool folding_is_letrec_signal(const struct box *box)
{
    if (!box->definition || box->is.kind != BOX_COMPOSE || !is_letrec_loop(box->is.left))
        return false;
    struct span loop = box->is.left->definition->span;
    return box->outputs == 1 && box->definition->span.offset - loop.offset < loop.length;
}

bool folding_is_coefficient(const struct box *box)
{
    return box->inputs == 0 && !(box->free_slots && box->free_slots->rest);
}

// However often a signal made from a function's parameters is used, a sheet draws it once.
static bool is_repeated(const struct tally *tally)
{
    return tally->uses > 1 && (tally->box->inputs > 0 || folding_is_coefficient(tally->box));
}

static enum fold choose(const struct tally *tally)
{
    const struct definition *definition = tally->box->definition;
    bool in_letrec = is_letrec_loop(tally->box) || folding_is_letrec_signal(tally->box);
    if (definition && !in_letrec && (tally->elements > 1 || tally->holds_fold))
        return definition->is_library || is_repeated(tally) ? FOLD_ALWAYS : FOLD_IF_CROWDED;
    bool large = tally->elements > MOST_REPEATED_ELEMENTS || tally->boxes > MOST_REPEATED_BOXES;
    return large && tally->uses > 1 ? FOLD_ALWAYS : FOLD_NEVER;
}

const enum fold *folding_choose(struct context *context, const struct diagram *diagram)
{
    size_t count = diagram->process->id + 1;
    struct tally *tallies = NEW_ARRAY(context, struct tally, count);
    enum fold *folds = NEW_ARRAY(context, enum fold, count);
    use(tallies, diagram->process);
    for (size_t id = count; id-- > 0;) {
        const struct box *box = tallies[id].box;
        if (box && is_composite(box)) {
            use(tallies, box->is.left);
            use(tallies, box->is.right);
        }
    }
    for (size_t id = 0; id < count; id++) {
        struct tally *tally = &tallies[id];
        if (!tally->box)
            continue;
        tally->elements = is_element(tally->box);
        tally->boxes = 1;
        if (is_composite(tally->box)) {
            add_part(tally, tallies, folds, tally->box->is.left);
            add_part(tally, tallies, folds, tally->box->is.right);
            folds[id] = choose(tally);
        }
    }
    return folds;
}
