// Evaluation builds a function's arguments into its diagram, so folding `os.osc(freq)` would hide
// the user's slider deep in a library. The arguments are found again as the signals inside a
// library's box that the user's own text made.
#include "compiler/draw/capture.h"

#include "compiler/draw/caption.h"

enum { MOST_ARGUMENTS = 16 };

enum answer { UNKNOWN, NO, YES };

struct notes {
    enum answer varies;
    const struct box *visitor; // The box whose search came here last.
    capture_list *captures;
};

struct capturer {
    struct context *context;
    const enum fold *folds;
    struct notes *notes; // By box.
};

struct search {
    struct capturer *capturer;
    const struct box *root;
    struct map slots; // Those that are needed.
    capture_list arguments;
};

struct capturer *capture_new(struct context *context, const struct diagram *diagram,
                             const enum fold *folds)
{
    struct capturer *capturer = NEW(context, struct capturer);
    *capturer =
        (struct capturer){context, folds, NEW_ARRAY(context, struct notes, diagram->box_count)};
    return capturer;
}

capture_list capture_parameters(struct context *context, const struct box *box)
{
    capture_list list = {0};
    for (const struct slot_set *set = box->free_slots; set; set = set->rest)
        list.capacity = ++list.count;
    struct capture *next =
        (list.items = NEW_ARRAY(context, struct capture, list.count)) + list.count;
    for (const struct slot_set *set = box->free_slots; set; set = set->rest)
        (--next)->slot = set->slot;
    return list;
}

static bool is_in_library(const struct context *context, struct span span)
{
    const struct source *source = source_of(context, span);
    return source && source->is_library;
}

// Constant arguments stay inside: they shape the diagram more than they feed it.
static bool varies(struct capturer *capturer, const struct box *box)
{
    if (box->has_widgets || box->free_slots || box->is.kind == BOX_WAVEFORM)
        return true;
    if (box->is.kind == BOX_PRIMITIVE)
        return box->is.variant == PRIMITIVE_MEM || box->is.variant == PRIMITIVE_DELAY;
    if (!box->is.left)
        return false;
    enum answer *known = &capturer->notes[box->id].varies;
    if (*known == UNKNOWN) {
        context_step(capturer->context);
        bool loops = box->is.kind == BOX_COMPOSE && box->is.variant == COMPOSE_RECURSION;
        bool inside =
            varies(capturer, box->is.left) || (box->is.right && varies(capturer, box->is.right));
        *known = loops || inside ? YES : NO;
    }
    return *known == YES;
}

static bool has_slot(const struct slot_set *set, const struct slot *slot)
{
    while (set && set->slot != slot)
        set = set->rest;
    return set != NULL;
}

static bool is_argument(const struct search *search, const struct box *box)
{
    struct context *context = search->capturer->context;
    if (box->inputs != 0 || box->outputs != 1 || box->is.kind == BOX_SLOT ||
        !varies(search->capturer, box))
        return false;
    const struct origin *written = box->definition ? caption_use(context, box) : NULL;
    if (is_in_library(context, box->origin.span) &&
        (!written || is_in_library(context, written->span)))
        return false;
    for (const struct slot_set *set = box->free_slots; set; set = set->rest)
        if (!has_slot(search->root->free_slots, set->slot))
            return false;
    return true;
}

// A widget belongs to the group where it lands, so none is taken out of one.
static bool is_searched(const struct context *context, const struct box *box)
{
    return (box->is.kind == BOX_COMPOSE || box->is.kind == BOX_ABSTRACTION) &&
           (box->definition ? box->definition->is_library
                            : is_in_library(context, box->origin.span));
}

static void need_slot(struct search *search, const struct slot *slot)
{
    *map_slot(search->capturer->context, &search->slots, &slot->index, sizeof slot->index) = search;
}

static void visit(struct search *search, const struct box *box)
{
    struct capturer *capturer = search->capturer;
    if (capturer->notes[box->id].visitor == search->root)
        return;
    capturer->notes[box->id].visitor = search->root;
    context_step(capturer->context);
    if (box != search->root && is_argument(search, box)) {
        PUSH(capturer->context, search->arguments, (struct capture){.argument = box});
    } else if (!is_searched(capturer->context, box)) {
        for (const struct slot_set *set = box->free_slots; set; set = set->rest)
            need_slot(search, set->slot);
    } else if (box == search->root || capturer->folds[box->id] == FOLD_NEVER) {
        visit(search, box->is.left);
        visit(search, box->is.right);
    } else {
        capture_list inner = capture_folded(capturer, box);
        for (size_t i = 0; i < inner.count; i++) {
            if (inner.items[i].slot)
                need_slot(search, inner.items[i].slot);
            else
                visit(search, inner.items[i].argument);
        }
    }
}

static int compare_arguments(const void *a, const void *b)
{
    uint32_t first = ((const struct capture *)a)->argument->id;
    uint32_t second = ((const struct capture *)b)->argument->id;
    return (first > second) - (first < second);
}

static capture_list search_for_captures(struct capturer *capturer, const struct box *box)
{
    struct context *context = capturer->context;
    struct search search = {capturer, .root = box};
    visit(&search, box);
    capture_list parameters = capture_parameters(context, box), arguments = {0};
    SORT(context, search.arguments, compare_arguments);
    for (size_t i = 0; i < search.arguments.count; i++)
        if (i == 0 || search.arguments.items[i].argument != search.arguments.items[i - 1].argument)
            PUSH(context, arguments, search.arguments.items[i]);
    if (arguments.count > MOST_ARGUMENTS)
        return parameters;
    for (size_t i = 0; i < parameters.count; i++)
        if (map_find(&search.slots, &parameters.items[i].slot->index, sizeof(uint32_t)))
            PUSH(context, arguments, parameters.items[i]);
    return arguments;
}

capture_list capture_folded(struct capturer *capturer, const struct box *box)
{
    struct notes *notes = &capturer->notes[box->id];
    if (!notes->captures) {
        capture_list captures = search_for_captures(capturer, box);
        notes->captures = context_copy(capturer->context, &captures, sizeof captures);
    }
    return *notes->captures;
}
