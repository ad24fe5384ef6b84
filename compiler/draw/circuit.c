// Turns boxes into sheets by sending nets through them, as the compiler sends signals.
//
// A parameter is the net that was bound to its slot. A folded box or a frame gets an extra input
// for each signal that it captures, so that no signal travels without a wire.
#include "compiler/draw/circuit.h"

#include "compiler/draw/caption.h"
#include "compiler/draw/capture.h"
#include "compiler/draw/netlist.h"

#include <string.h>

enum { MOST_ATTEMPTS = 32, SPARE = 3 };

// The outputs that a box without inputs gave when it was last drawn.
struct drawn {
    struct net **parameters, **outputs;
    bool is_given; // It is an argument, and comes in by an input of the sheet.
};

// Which of the user's definitions the sheet at hand shows opened, and what came of that.
struct unfolding {
    struct map opened;
    bool all_opened;
    ARRAY(const struct box *) left_folded;
    size_t elements, most_elements;
};

// What a sheet is of.
struct subject {
    const struct box *box;
    const struct box *shown; // To be drawn in place of the insides of `box`, unless NULL.
    capture_list captures;
    bool is_framed;
    bool has_clock; // The first input is a domain's clock, which `shown` does not take.
};

struct builder {
    struct netlist netlist;
    struct capturer *capturer;
    const enum fold *folds; // By box, as is the next.
    struct sheet **sheets;
    struct map *drawn;     // By box, for the sheet at hand.
    struct net **bindings; // By slot.
    struct unfolding *unfolding;
};

static void add_box(struct builder *builder, const struct box *box, struct net **inputs,
                    struct net **outputs);
static void add_contents(struct builder *builder, const struct box *box, struct net **inputs,
                         struct net **outputs);

static struct net **new_nets(struct builder *builder, int count)
{
    return NEW_ARRAY(builder->netlist.context, struct net *, count);
}

// Parameters and other captured signals

static struct drawn *find_drawn(struct builder *builder, const struct box *box)
{
    struct context *context = builder->netlist.context;
    void **slot = map_slot(context, builder->drawn, &box->id, sizeof box->id);
    if (!*slot)
        *slot = NEW(context, struct drawn);
    return *slot;
}

// The first `input_count` of `inputs`, followed by the captured signals.
static struct net **gather(struct builder *builder, struct net **inputs, int input_count,
                           capture_list captures)
{
    struct net **nets = new_nets(builder, input_count + (int)captures.count);
    for (int i = 0; i < input_count; i++)
        nets[i] = inputs[i];
    for (size_t i = 0; i < captures.count; i++) {
        if (captures.items[i].slot)
            nets[input_count + i] = builder->bindings[captures.items[i].slot->index];
        else
            add_box(builder, captures.items[i].argument, nets, &nets[input_count + i]);
    }
    return nets;
}

static void bind(struct builder *builder, capture_list captures, struct net **nets)
{
    for (size_t i = 0; i < captures.count; i++) {
        if (captures.items[i].slot)
            builder->bindings[captures.items[i].slot->index] = nets[i];
        else
            *find_drawn(builder, captures.items[i].argument) =
                (struct drawn){.outputs = &nets[i], .is_given = true};
    }
}

static void name_captured(struct context *context, capture_list captures, struct net **nets)
{
    for (size_t i = 0; i < captures.count; i++) {
        struct capture capture = captures.items[i];
        nets[i]->name =
            capture.slot ? capture.slot->name->text : caption_argument(context, capture.argument);
    }
}

static void add_abstraction(struct builder *builder, const struct box *box, struct net **inputs,
                            struct net **outputs)
{
    const struct slot *slot = box->is.left->is.slot;
    struct net *outer = builder->bindings[slot->index];
    builder->bindings[slot->index] =
        netlist_name(&builder->netlist, inputs[0], slot->name->text, box->is.left);
    add_box(builder, box->is.right, inputs + 1, outputs);
    builder->bindings[slot->index] = outer;
}

// Compositions

static void add_merge(struct builder *builder, struct net **from, int from_count, struct net **to,
                      int to_count)
{
    int term_count = from_count / to_count;
    struct net **terms = new_nets(builder, term_count);
    for (int i = 0; i < to_count; i++) {
        for (int term = 0; term < term_count; term++)
            terms[term] = from[term * to_count + i];
        to[i] = netlist_sum(&builder->netlist, terms, term_count);
    }
}

static void add_series(struct builder *builder, const struct box *box, struct net **inputs,
                       struct net **outputs)
{
    const struct box *left = box->is.left, *right = box->is.right;
    struct net **leaving = new_nets(builder, left->outputs), **entering = leaving;
    add_box(builder, left, inputs, leaving);
    if (left->outputs != right->inputs)
        entering = new_nets(builder, right->inputs);
    if (left->outputs > right->inputs)
        add_merge(builder, leaving, left->outputs, entering, right->inputs);
    else
        for (int i = 0; i < right->inputs; i++)
            entering[i] = leaving[i % left->outputs];
    add_box(builder, right, entering, outputs);
}

static void add_recursion(struct builder *builder, const struct box *box, struct net **inputs,
                          struct net **outputs)
{
    struct netlist *netlist = &builder->netlist;
    const struct box *ahead = box->is.left, *back = box->is.right;
    struct net **delayed = new_nets(builder, back->inputs);
    struct net **entering = new_nets(builder, ahead->inputs);
    netlist->backward = !netlist->backward;
    for (int i = 0; i < back->inputs; i++)
        delayed[i] = netlist_delay(netlist, box);
    add_box(builder, back, delayed, entering);
    netlist->backward = !netlist->backward;
    for (int i = 0; i < box->inputs; i++)
        entering[back->outputs + i] = inputs[i];
    add_box(builder, ahead, entering, outputs);
    for (int i = 0; i < back->inputs; i++)
        netlist_close_loop(delayed[i], outputs[i]);
}

static void add_composition(struct builder *builder, const struct box *box, struct net **inputs,
                            struct net **outputs)
{
    const struct box *left = box->is.left;
    const struct origin *outer = builder->netlist.within;
    if (box->is.variant != COMPOSE_PARALLEL) {
        struct origin within = {box->origin.span, outer};
        builder->netlist.within = context_copy(builder->netlist.context, &within, sizeof within);
    }
    switch ((enum composition)box->is.variant) {
    case COMPOSE_PARALLEL:
        add_box(builder, left, inputs, outputs);
        add_box(builder, box->is.right, inputs + left->inputs, outputs + left->outputs);
        break;
    case COMPOSE_SEQUENCE:
    case COMPOSE_SPLIT:
    case COMPOSE_MERGE: add_series(builder, box, inputs, outputs); break;
    case COMPOSE_RECURSION: add_recursion(builder, box, inputs, outputs); break;
    }
    builder->netlist.within = outer;
}

static void add_route(struct builder *builder, const struct route *route, struct net **inputs,
                      struct net **outputs)
{
    struct context *context = builder->netlist.context;
    typedef ARRAY(struct net *) term_list;
    term_list *terms = NEW_ARRAY(context, term_list, route->outputs);
    for (int i = 0; i < route->count; i++)
        PUSH(context, terms[route->wires[i].to], inputs[route->wires[i].from]);
    for (int i = 0; i < route->outputs; i++)
        outputs[i] = netlist_sum(&builder->netlist, terms[i].items, (int)terms[i].count);
}

// Parts

static void add_part(struct builder *builder, enum part_kind kind, const struct box *box,
                     struct net **inputs, struct net **outputs)
{
    capture_list captures = {0};
    if (kind == PART_FOLDED)
        captures = capture_folded(builder->capturer, box);
    builder->unfolding->elements++;
    netlist_add(&builder->netlist, kind, box, gather(builder, inputs, box->inputs, captures),
                box->inputs + (int)captures.count, outputs, box->outputs);
}

static struct sheet *build_sheet(struct builder *builder, const struct subject *subject)
{
    const struct box *box = subject->box;
    struct netlist outer = builder->netlist;
    struct map *outer_drawn = builder->drawn, drawn = {0};
    int input_count = box->inputs + (int)subject->captures.count;
    struct net **inputs = new_nets(builder, input_count);
    struct net **outputs = new_nets(builder, box->outputs);
    builder->drawn = &drawn;
    netlist_begin(&builder->netlist, box, subject->is_framed, inputs, input_count);
    bind(builder, subject->captures, inputs + box->inputs);
    if (!subject->is_framed)
        name_captured(outer.context, subject->captures, inputs + box->inputs);
    if (subject->has_clock)
        netlist_add(&builder->netlist, PART_BLOCK, box, inputs, 1, NULL, 0);
    if (subject->shown)
        add_box(builder, subject->shown, inputs + subject->has_clock, outputs);
    else
        add_contents(builder, box, inputs, outputs);
    struct sheet *sheet = netlist_end(&builder->netlist, outputs);
    builder->netlist = outer;
    builder->drawn = outer_drawn;
    return sheet;
}

static void add_frame(struct builder *builder, const struct box *box, struct net **inputs,
                      struct net **outputs)
{
    bool is_domain = box->is.kind == BOX_DOMAIN;
    struct subject subject = {box, is_domain || box->is.kind == BOX_GROUP ? box->is.left : NULL,
                              capture_parameters(builder->netlist.context, box), true, is_domain};
    struct net **outer = gather(builder, inputs, box->inputs, subject.captures);
    struct part *frame =
        netlist_add(&builder->netlist, PART_FRAME, box, outer,
                    box->inputs + (int)subject.captures.count, outputs, box->outputs);
    frame->inner = build_sheet(builder, &subject);
    builder->netlist.sheet->size += frame->inner->size;
    bind(builder, subject.captures, outer + box->inputs);
}

static void add_contents(struct builder *builder, const struct box *box, struct net **inputs,
                         struct net **outputs)
{
    switch (box->is.kind) {
    case BOX_WIRE: outputs[0] = inputs[0]; break;
    case BOX_CUT:
    case BOX_PENDING: break;
    case BOX_SLOT: outputs[0] = builder->bindings[box->is.slot->index]; break;
    case BOX_ABSTRACTION: add_abstraction(builder, box, inputs, outputs); break;
    case BOX_COMPOSE: add_composition(builder, box, inputs, outputs); break;
    case BOX_ROUTE: add_route(builder, box->is.route, inputs, outputs); break;
    case BOX_DOMAIN:
    case BOX_GROUP: add_frame(builder, box, inputs, outputs); break;
    case BOX_NUMBER: add_part(builder, PART_NUMBER, box, inputs, outputs); break;
    case BOX_WIDGET: add_part(builder, PART_WIDGET, box, inputs, outputs); break;
    case BOX_PRIMITIVE:
    case BOX_WAVEFORM:
    case BOX_FOREIGN:
        add_part(builder, caption_sign(box) ? PART_OPERATOR : PART_BLOCK, box, inputs, outputs);
        break;
    }
}

// Definitions

static void add_named(struct builder *builder, const struct box *box, struct net **inputs,
                      struct net **outputs)
{
    add_contents(builder, box, inputs, outputs);
    outputs[0] = netlist_name(&builder->netlist, outputs[0], box->definition->name->text, box);
}

// A definition of one signal names its wire, and any other gets a frame.
static void add_opened(struct builder *builder, const struct box *box, struct net **inputs,
                       struct net **outputs)
{
    if (box->inputs == 0 && box->outputs == 1 && box->is.kind != BOX_GROUP)
        add_named(builder, box, inputs, outputs);
    else
        add_frame(builder, box, inputs, outputs);
}

// An attempt that has grown too large will be thrown away, so it opens nothing more.
static bool stays_folded(const struct builder *builder, const struct box *box)
{
    const struct unfolding *unfolding = builder->unfolding;
    if (builder->folds[box->id] != FOLD_IF_CROWDED)
        return builder->folds[box->id] == FOLD_ALWAYS;
    return unfolding->elements > unfolding->most_elements ||
           !(unfolding->all_opened ||
             map_find(&unfolding->opened, &box->definition, sizeof box->definition));
}

static void add_anew(struct builder *builder, const struct box *box, struct net **inputs,
                     struct net **outputs)
{
    if (stays_folded(builder, box)) {
        if (builder->folds[box->id] == FOLD_IF_CROWDED)
            PUSH(builder->netlist.context, builder->unfolding->left_folded, box);
        add_part(builder, PART_FOLDED, box, inputs, outputs);
    } else if (builder->folds[box->id] == FOLD_IF_CROWDED) {
        add_opened(builder, box, inputs, outputs);
    } else if (folding_is_letrec_signal(box)) {
        add_named(builder, box, inputs, outputs);
    } else {
        add_contents(builder, box, inputs, outputs);
    }
}

// Equal expressions are one signal, so a sheet draws them once. But a lone part that nothing feeds
// reads better when it is repeated at each use than at the end of a long wire.
static bool is_worth_sharing(const struct builder *builder, const struct box *box)
{
    if (stays_folded(builder, box))
        return capture_folded(builder->capturer, box).count > 0;
    return box->is.kind == BOX_GROUP ||
           (box->is.kind == BOX_COMPOSE && box->is.variant != COMPOSE_PARALLEL);
}

static void add_box(struct builder *builder, const struct box *box, struct net **inputs,
                    struct net **outputs)
{
    struct context *context = builder->netlist.context;
    context_step(context);
    struct drawn *drawn = box->inputs ? NULL : map_find(builder->drawn, &box->id, sizeof box->id);
    if (!drawn && (box->inputs > 0 || !is_worth_sharing(builder, box))) {
        add_anew(builder, box, inputs, outputs);
        return;
    }
    capture_list used = capture_parameters(context, box);
    struct net **parameters = gather(builder, inputs, 0, used);
    if (!drawn || (!drawn->is_given &&
                   memcmp(drawn->parameters, parameters, used.count * sizeof *parameters) != 0)) {
        struct net **fresh = new_nets(builder, box->outputs);
        add_anew(builder, box, inputs, fresh);
        drawn = find_drawn(builder, box);
        *drawn = (struct drawn){parameters, .outputs = fresh};
    }
    memcpy(outputs, drawn->outputs, box->outputs * sizeof *outputs);
}

// Sheets

// Returns NULL if the sheet has more than `most_elements`.
static struct sheet *attempt(struct builder *builder, const struct subject *subject,
                             size_t most_elements)
{
    struct unfolding *unfolding = builder->unfolding;
    size_t known = unfolding->left_folded.count;
    unfolding->elements = 0;
    unfolding->most_elements = most_elements;
    struct sheet *sheet = build_sheet(builder, subject);
    if (unfolding->elements <= most_elements)
        return sheet;
    unfolding->left_folded.count = known;
    return NULL;
}

// Opens one definition after another, the outer ones first. The formula of a coefficient would hide
// the path of the signal, so it opens only with much room to spare.
static struct sheet *build_as_open_as_fits(struct builder *builder, const struct subject *subject,
                                           size_t fold_threshold)
{
    struct context *context = builder->netlist.context;
    struct unfolding *unfolding = builder->unfolding = NEW(context, struct unfolding);
    struct sheet *sheet = attempt(builder, subject, SIZE_MAX), *opened;
    if (unfolding->left_folded.count == 0 || unfolding->elements > fold_threshold)
        return sheet;
    unfolding->all_opened = true;
    if ((opened = attempt(builder, subject, fold_threshold / SPARE)))
        return opened;
    unfolding->all_opened = false;
    struct map tried = {0};
    for (size_t i = 0; i < unfolding->left_folded.count && tried.count < MOST_ATTEMPTS; i++) {
        const struct box *folded = unfolding->left_folded.items[i];
        const void *key = &folded->definition;
        void **was_tried = map_slot(context, &tried, key, sizeof folded->definition);
        if (*was_tried)
            continue;
        void **is_opened = map_slot(context, &unfolding->opened, key, sizeof folded->definition);
        *was_tried = *is_opened = sheet;
        size_t most = folding_is_coefficient(folded) ? fold_threshold / SPARE : fold_threshold;
        *is_opened = opened = attempt(builder, subject, most);
        sheet = opened ? opened : sheet;
    }
    return sheet;
}

static void build_folded(struct builder *builder, struct sheet *sheet, size_t fold_threshold)
{
    context_step(builder->netlist.context);
    for (size_t i = 0; i < sheet->parts.count; i++) {
        struct part *part = sheet->parts.items[i];
        if (part->kind == PART_FRAME)
            build_folded(builder, part->inner, fold_threshold);
        if (part->kind != PART_FOLDED)
            continue;
        struct sheet **inner = &builder->sheets[part->box->id];
        if (!*inner) {
            struct subject subject = {part->box,
                                      .captures = capture_folded(builder->capturer, part->box)};
            *inner = build_as_open_as_fits(builder, &subject, fold_threshold);
            build_folded(builder, *inner, fold_threshold);
        }
        part->inner = *inner;
    }
}

struct sheet *circuit_build(struct context *context, const struct diagram *diagram,
                            size_t fold_threshold)
{
    struct builder builder = {
        .netlist = {.context = context},
        .folds = folding_choose(context, diagram),
        .sheets = NEW_ARRAY(context, struct sheet *, diagram->box_count),
        .bindings = NEW_ARRAY(context, struct net *, diagram->slot_count),
    };
    builder.capturer = capture_new(context, diagram, builder.folds);
    const struct box *process = diagram->process;
    struct subject subject = {process,
                              .shown = builder.folds[process->id] == FOLD_ALWAYS ? process : NULL};
    struct sheet *top = build_as_open_as_fits(&builder, &subject, fold_threshold);
    build_folded(&builder, top, fold_threshold);
    return top;
}
