// Making boxes: hash-consing, arities, and folding arithmetic on numbers.
#include "compiler/box/evaluator.h"

#include <string.h>

const char *const clock_names[CLOCK_KINDS] = {"ondemand", "upsampling", "downsampling"};

static const struct slot_set *with_slot(struct context *context, const struct slot *slot,
                                        const struct slot_set *rest)
{
    struct slot_set *set = NEW(context, struct slot_set);
    *set = (struct slot_set){slot, rest};
    return set;
}

// A set that the operation leaves as it was is returned itself, so most sets are shared.
static const struct slot_set *slot_union(struct context *context, const struct slot_set *a,
                                         const struct slot_set *b)
{
    if (!a || !b || a == b)
        return a ? a : b;
    context_step(context);
    if (a->slot->index < b->slot->index)
        return slot_union(context, b, a);
    bool same = a->slot == b->slot;
    const struct slot_set *rest = slot_union(context, a->rest, same ? b->rest : b);
    if (rest == a->rest)
        return a;
    return same && rest == b->rest ? b : with_slot(context, a->slot, rest);
}

static const struct slot_set *slot_without(struct context *context, const struct slot_set *set,
                                           const struct slot *slot)
{
    if (!set || set->slot->index <= slot->index)
        return set && set->slot == slot ? set->rest : set;
    context_step(context);
    const struct slot_set *rest = slot_without(context, set->rest, slot);
    return rest == set->rest ? set : with_slot(context, set->slot, rest);
}

// Sets the arity of a composition, and says whether its sides fit.
static bool fit(struct box *box, const struct box *left, const struct box *right)
{
    box->inputs = left->inputs;
    box->outputs = right->outputs;
    switch ((enum composition)box->is.variant) {
    case COMPOSE_SEQUENCE: return left->outputs == right->inputs;
    case COMPOSE_SPLIT: return left->outputs && right->inputs && right->inputs % left->outputs == 0;
    case COMPOSE_MERGE: return left->outputs && right->inputs && left->outputs % right->inputs == 0;
    case COMPOSE_PARALLEL:
        box->inputs += right->inputs;
        box->outputs += left->outputs;
        return true;
    case COMPOSE_RECURSION:
        box->inputs -= right->outputs;
        box->outputs = left->outputs;
        return right->inputs <= left->outputs && right->outputs <= left->inputs;
    }
    return false;
}

static void set_arity(struct box *box, int inputs, int outputs)
{
    box->inputs = inputs;
    box->outputs = outputs;
}

static void measure_widget(struct box *box, const struct widget *widget)
{
    box->has_widgets = true;
    if (widget->kind == WIDGET_SOUNDFILE)
        set_arity(box, 2, widget->channels + 2);
    else
        set_arity(box, widget->kind == WIDGET_HBARGRAPH || widget->kind == WIDGET_VBARGRAPH, 1);
}

static void inherit(struct context *context, struct box *box, const struct box *part)
{
    box->weight = box->weight + part->weight < INT32_MAX ? box->weight + part->weight : INT32_MAX;
    box->is_pending |= part->is_pending;
    box->is_faulty |= part->is_faulty;
    box->has_widgets |= part->has_widgets;
    box->may_fold |= part->may_fold;
    box->free_slots = slot_union(context, box->free_slots, part->free_slots);
}

static bool are_numbers(const struct box *box)
{
    return box_is(box, BOX_COMPOSE, COMPOSE_PARALLEL)
               ? box->is.left->is.kind == BOX_NUMBER && box->is.right->is.kind == BOX_NUMBER
               : box->is.kind == BOX_NUMBER;
}

static void measure(struct context *context, struct box *box)
{
    const struct box *left = box->is.left, *right = box->is.right;
    box->weight = 1;
    switch (box->is.kind) {
    case BOX_NUMBER: set_arity(box, 0, 1); break;
    case BOX_WIRE: set_arity(box, 1, 1); break;
    case BOX_CUT: set_arity(box, 1, 0); break;
    case BOX_PRIMITIVE: set_arity(box, primitives[box->is.variant].inputs, 1); break;
    case BOX_ROUTE: set_arity(box, box->is.route->inputs, box->is.route->outputs); break;
    case BOX_WAVEFORM: set_arity(box, 0, 2); break;
    case BOX_FOREIGN: set_arity(box, (int)strlen(box->is.foreign->parameters), 1); break;
    case BOX_WIDGET: measure_widget(box, box->is.widget); break;
    case BOX_SLOT:
        set_arity(box, 0, 1);
        box->free_slots = with_slot(context, box->is.slot, NULL);
        break;
    case BOX_GROUP:
    case BOX_DOMAIN:
        inherit(context, box, left);
        set_arity(box, left->inputs + (box->is.kind == BOX_DOMAIN), left->outputs);
        break;
    case BOX_ABSTRACTION:
        inherit(context, box, right);
        set_arity(box, right->inputs + 1, right->outputs);
        box->free_slots = slot_without(context, box->free_slots, left->is.slot);
        break;
    case BOX_COMPOSE:
        inherit(context, box, left);
        inherit(context, box, right);
        if (!box->is_pending && !box->is_faulty)
            box->is_faulty = !fit(box, left, right);
        box->may_fold |= box->is.variant == COMPOSE_SEQUENCE && are_numbers(left) &&
                         (right->is.kind == BOX_PRIMITIVE || right->is.kind == BOX_WIRE);
        break;
    case BOX_PENDING:
        box->is_pending = box->is.variant != PENDING_VARIABLE;
        box->outputs = 1;
        break;
    }
}

struct box *box_make(struct evaluator *evaluator, struct box_shape shape)
{
    struct context *context = evaluator->context;
    uint32_t hash = map_hash(&shape, sizeof shape);
    for (struct intern_link *link = intern_chain(&evaluator->boxes, hash); link; link = link->next)
        if (link->hash == hash &&
            !memcmp((const char *)&((struct box *)link)->is, (const char *)&shape, sizeof shape))
            return (struct box *)link;
    if (evaluator->diagram.box_count == LIMIT_BOXES)
        diagnostic_fail(context, evaluator_origin(evaluator, evaluator->at->span),
                        "the program is too large: it has more than the limit of %d different "
                        "subexpressions",
                        LIMIT_BOXES);
    struct box *box = NEW(context, struct box);
    box->is = shape;
    box->id = evaluator->diagram.box_count++;
    box->written = evaluator->at;
    box->origin = (struct origin){evaluator->at->span, evaluator->caller};
    measure(context, box);
    if (box->inputs > LIMIT_CHANNELS || box->outputs > LIMIT_CHANNELS)
        diagnostic_fail(context, &box->origin, "this has more than the limit of %d channels",
                        LIMIT_CHANNELS);
    intern_add(context, &evaluator->boxes, &box->link, hash);
    return box;
}

struct box *box_number(struct evaluator *evaluator, struct number number)
{
    return box_make(evaluator,
                    (struct box_shape){BOX_NUMBER, number.is_int, .value = number.value});
}

struct box *box_primitive(struct evaluator *evaluator, enum primitive primitive)
{
    return box_make(evaluator, (struct box_shape){BOX_PRIMITIVE, .variant = (int)primitive});
}

static bool fold(const struct box *arguments, enum primitive primitive, struct number *result)
{
    struct number operands[2];
    int count = primitives[primitive].inputs;
    if (count > (int)COUNT_OF(operands))
        return false;
    for (int i = 0; i < count; i++) {
        const struct box *operand = arguments;
        if (i + 1 < count) {
            if (!box_is(arguments, BOX_COMPOSE, COMPOSE_PARALLEL))
                return false;
            operand = arguments->is.left;
            arguments = arguments->is.right;
        }
        if (operand->is.kind != BOX_NUMBER)
            return false;
        operands[i] = box_value(operand);
    }
    return primitive_fold(primitive, operands, result);
}

struct box *box_fold_sequence(struct evaluator *evaluator, struct box *left, struct box *right)
{
    struct number folded;
    if (right->is.kind == BOX_PRIMITIVE && fold(left, (enum primitive)right->is.variant, &folded))
        return box_number(evaluator, folded);
    if (left->is.kind == BOX_NUMBER && right->is.kind == BOX_WIRE)
        return left;
    return box_compose(evaluator, COMPOSE_SEQUENCE, left, right);
}

struct box *box_compose(struct evaluator *evaluator, enum composition how, struct box *left,
                        struct box *right)
{
    return box_make(evaluator, (struct box_shape){BOX_COMPOSE, (int)how, left, .right = right});
}

struct box *box_fold_all(struct evaluator *evaluator, struct box *box)
{
    if (!box->may_fold || box->is.kind == BOX_ABSTRACTION)
        return box;
    if (box->folded)
        return box->folded;
    context_step(evaluator->context);
    struct box *left = box_fold_all(evaluator, box->is.left);
    struct box *right = box->is.right ? box_fold_all(evaluator, box->is.right) : NULL;
    box->folded = box_rebuild(evaluator, box, left, right);
    if (right && box->is.variant == COMPOSE_SEQUENCE)
        box->folded = box_fold_sequence(evaluator, left, right);
    return box->folded;
}

struct box *box_slot(struct evaluator *evaluator, const struct symbol *name)
{
    struct slot *slot = NEW(evaluator->context, struct slot);
    *slot = (struct slot){name, evaluator->diagram.slot_count++};
    return box_make(evaluator, (struct box_shape){BOX_SLOT, .slot = slot});
}

struct box *box_bus(struct evaluator *evaluator, int width)
{
    if (!width) {
        const struct route *empty =
            box_intern_part(evaluator, &(struct route){0, 0, 0}, sizeof *empty);
        return box_make(evaluator, (struct box_shape){BOX_ROUTE, .route = empty});
    }
    struct box *wire = box_make(evaluator, (struct box_shape){.kind = BOX_WIRE}), *bus = wire;
    while (--width) {
        context_step(evaluator->context);
        bus = box_compose(evaluator, COMPOSE_PARALLEL, wire, bus);
    }
    return bus;
}

struct box *box_side_by_side(struct evaluator *evaluator, struct box *const *parts, size_t count)
{
    struct box *all = parts[count - 1];
    while (--count)
        all = box_compose(evaluator, COMPOSE_PARALLEL, parts[count - 1], all);
    return all;
}

struct box *box_rebuild(struct evaluator *evaluator, const struct box *box, struct box *left,
                        struct box *right)
{
    struct box_shape shape = box->is;
    shape.left = left;
    shape.right = right;
    const struct syntax *at = evaluator->at;
    const struct origin *caller = evaluator->caller;
    evaluator->at = box->written;
    evaluator->caller = box->origin.caller;
    struct box *rebuilt = box_make(evaluator, shape);
    evaluator->at = at;
    evaluator->caller = caller;
    if (!rebuilt->definition)
        rebuilt->definition = box->definition;
    return rebuilt;
}

const void *box_intern_part(struct evaluator *evaluator, const void *bytes, size_t size)
{
    void **slot = map_slot(evaluator->context, &evaluator->parts, bytes, size);
    if (!*slot)
        *slot = context_copy(evaluator->context, bytes, size);
    return *slot;
}
