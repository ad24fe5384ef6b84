// Propagation: feeding signals through a box gives the raw signals at its outputs.
//
// A box's outputs depend only on its inputs, on the signals in its free slots and, if it has
// widgets, on the group it lands in. They are remembered under just that key.
#include "compiler/signal/domain.h"
#include "compiler/signal/program.h"

#include <string.h>

struct propagator {
    struct graph *graph;
    struct map results, controls;
    signal_list slots; // By a slot's index.
    ARRAY(const void *) key;
    const struct group *group;
    struct signal *factor; // The sample rate in the present domain, over the program's.
};

struct propagator *propagator_new(struct graph *graph)
{
    struct propagator *propagator = NEW(graph->context, struct propagator);
    propagator->graph = graph;
    propagator->factor = signal_constant(graph, TYPE_INT, 1);
    return propagator;
}

static struct signal *raw(struct graph *graph, struct signal_shape shape, int count,
                          struct signal *const *operands)
{
    shape.is_raw = true;
    return signal_make(graph, shape, (uint32_t)count, operands);
}

static struct signal *leaf(struct graph *graph, struct signal_shape shape)
{
    return signal_make(graph, shape, 0, NULL);
}

struct signal *signal_raw_operation(struct graph *graph, enum primitive primitive,
                                    struct signal *const *operands)
{
    int count = primitives[primitive].inputs, constants = 0;
    if (primitive == PRIMITIVE_MEM || primitive == PRIMITIVE_DELAY)
        return raw(graph, (struct signal_shape){SIGNAL_DELAY, .index = count == 1}, count,
                   operands);
    struct number numbers[5], result;
    for (; constants < count && operands[constants]->is.kind == SIGNAL_CONSTANT; constants++)
        numbers[constants] =
            (struct number){operands[constants]->is.value, operands[constants]->type == TYPE_INT};
    if (constants == count && primitive_fold(primitive, numbers, &result))
        return signal_constant(graph, result.is_int ? TYPE_INT : TYPE_REAL, result.value);
    return raw(graph, (struct signal_shape){SIGNAL_OPERATION, .primitive = (uint8_t)primitive},
               count, operands);
}

static void mix_into(struct graph *graph, struct signal **total, struct signal *signal)
{
    *total = *total
                 ? signal_raw_operation(graph, PRIMITIVE_ADD, (struct signal *[]){*total, signal})
                 : signal;
}

static struct signal **slot_place(struct propagator *propagator, const struct slot *slot)
{
    signal_list *slots = &propagator->slots;
    slots->items = array_reserve(propagator->graph->context, slots->items, &slots->capacity,
                                 slot->index + 1, sizeof(struct signal *));
    return &slots->items[slot->index];
}

// While evaluation is under way, a slot may have no abstraction around it yet.
static struct signal *slot_signal(struct propagator *propagator, const struct slot *slot)
{
    struct signal *bound = *slot_place(propagator, slot);
    return bound ? bound
                 : leaf(propagator->graph,
                        (struct signal_shape){SIGNAL_INPUT, .index = -1 - (int)slot->index});
}

static struct control *place_widget(struct propagator *propagator, const struct box *box)
{
    struct context *context = propagator->graph->context;
    struct control control = {box->is.widget, propagator->group, .origin = &box->origin};
    control.label = label_follow(context, &control.group, control.widget->label);
    struct {
        const struct group *group;
        struct widget widget;
    } key = {control.group, *control.widget};
    key.widget.label = control.label;
    void **slot = map_slot(context, &propagator->controls, &key, sizeof key);
    if (!*slot)
        *slot = context_copy(context, &control, sizeof control);
    return *slot;
}

static void through_widget(struct propagator *propagator, const struct box *box,
                           struct signal *const *in, struct signal **out)
{
    struct graph *graph = propagator->graph;
    struct signal_shape shape = {SIGNAL_SOUND, .control = place_widget(propagator, box)};
    if (box->is.widget->kind != WIDGET_SOUNDFILE) {
        shape.kind = box->inputs ? SIGNAL_METER : SIGNAL_CONTROL;
        out[0] = box->inputs ? raw(graph, shape, 1, in) : leaf(graph, shape);
        return;
    }
    for (int i = 0; i < box->outputs; i++) {
        shape.index = SOUND_LENGTH + i;
        out[i] = raw(graph, shape, shape.index < 0 ? 1 : 2, in);
    }
}

static void through_route(struct graph *graph, const struct route *route, struct signal *const *in,
                          struct signal **out)
{
    memset(out, 0, (size_t)route->outputs * sizeof(struct signal *));
    for (int i = 0; i < route->count; i++)
        mix_into(graph, &out[route->wires[i].to], in[route->wires[i].from]);
    for (int i = 0; i < route->outputs; i++)
        out[i] = out[i] ? out[i] : signal_constant(graph, TYPE_INT, 0);
}

static void propagate(struct propagator *propagator, const struct box *box,
                      struct signal *const *in, struct signal **out);

static struct signal **wires(struct propagator *propagator, int count)
{
    return NEW_ARRAY(propagator->graph->context, struct signal *, (size_t)count);
}

static void through_recursion(struct propagator *propagator, const struct box *forward,
                              const struct box *back, struct signal *const *in, struct signal **out)
{
    struct graph *graph = propagator->graph;
    struct signal **feedback = wires(propagator, back->inputs),
                  **late = wires(propagator, back->inputs);
    for (int i = 0; i < back->inputs; i++) {
        feedback[i] = signal_feedback(graph, TYPE_INT, true);
        late[i] = signal_raw_operation(graph, PRIMITIVE_MEM, &feedback[i]);
    }
    struct signal **fed = wires(propagator, forward->inputs);
    propagate(propagator, back, late, fed);
    for (int i = back->outputs; i < forward->inputs; i++)
        fed[i] = in[i - back->outputs];
    propagate(propagator, forward, fed, out);
    for (int i = 0; i < back->inputs; i++) {
        signal_define(graph, feedback[i], domain_tie(graph, out[i]));
        out[i] = feedback[i];
    }
}

static void through_composition(struct propagator *propagator, const struct box *box,
                                struct signal *const *in, struct signal **out)
{
    const struct box *left = box->is.left, *right = box->is.right;
    if (box->is.variant == COMPOSE_RECURSION) {
        through_recursion(propagator, left, right, in, out);
    } else if (box->is.variant == COMPOSE_PARALLEL) {
        propagate(propagator, left, in, out);
        propagate(propagator, right, in + left->inputs, out + left->outputs);
    } else {
        int width = left->outputs > right->inputs ? left->outputs : right->inputs;
        struct signal *few[4],
            **middle = width <= (int)COUNT_OF(few) ? few : wires(propagator, width);
        propagate(propagator, left, in, middle);
        for (int i = left->outputs; i < right->inputs; i++)
            middle[i] = middle[i - left->outputs];
        for (int i = right->inputs; i < left->outputs; i++)
            mix_into(propagator->graph, &middle[i % right->inputs], middle[i]);
        propagate(propagator, right, middle, out);
    }
}

static void bind_slot(struct propagator *propagator, const struct slot *slot, struct signal *signal)
{
    *slot_place(propagator, slot) = signal;
}

// The parameters that the diagram mentions enter the domain after its inputs.
static void through_domain(struct propagator *propagator, const struct box *box,
                           struct signal *const *in, struct signal **out)
{
    struct graph *graph = propagator->graph;
    struct signal *outer = graph->domain, *outer_factor = propagator->factor;
    enum clock_kind kind = (enum clock_kind)box->is.variant;
    signal_list operands = {0};
    PUSH(graph->context, operands, outer ? outer : signal_constant(graph, TYPE_INT, 0));
    PUSH(graph->context, operands, in[0]);
    PUSH(graph->context, operands, outer_factor);
    for (int i = 1; i < box->inputs; i++)
        PUSH(graph->context, operands, in[i]);
    int first_slot = (int)operands.count, place = first_slot;
    for (const struct slot_set *set = box->free_slots; set; set = set->rest)
        PUSH(graph->context, operands, slot_signal(propagator, set->slot));
    graph->has_clocks = true;
    struct signal *clock = graph->domain =
        raw(graph,
            (struct signal_shape){SIGNAL_CLOCK, .primitive = (uint8_t)kind, .index = (int)box->id},
            (int)operands.count, operands.items);

    struct signal **inputs = wires(propagator, box->inputs);
    for (int i = CLOCK_INPUTS; i < first_slot; i++)
        inputs[i - CLOCK_INPUTS] = domain_enter(graph, i, kind == CLOCK_UPSAMPLING);
    for (const struct slot_set *set = box->free_slots; set; set = set->rest)
        bind_slot(propagator, set->slot, domain_enter(graph, place++, false));
    propagator->factor = domain_factor(graph);
    propagate(propagator, box->is.left, inputs, out);
    for (const struct slot_set *set = box->free_slots; set; set = set->rest)
        bind_slot(propagator, set->slot, operands.items[first_slot++]);
    graph->domain = outer;
    propagator->factor = outer_factor;
    for (int i = 0; i < box->outputs; i++)
        out[i] = raw(graph, (struct signal_shape){.kind = SIGNAL_EXIT}, 2,
                     (struct signal *[]){out[i], clock});
}

// What has no operand to tie it to its domain takes the clock as one.
static struct signal *source(struct graph *graph, struct signal_shape shape)
{
    return raw(graph, shape, graph->domain != NULL, &graph->domain);
}

static struct signal *through_foreign(struct propagator *propagator, const struct box *box,
                                      struct signal *const *in)
{
    struct graph *graph = propagator->graph;
    const struct foreign *foreign = box->is.foreign;
    struct signal_shape shape = {SIGNAL_FOREIGN, .foreign = foreign};
    if (foreign->kind == FOREIGN_FUNCTION && !box->inputs)
        return source(graph, shape);
    struct signal *call = raw(graph, shape, box->inputs, in);
    if (!foreign_is_sample_rate(foreign) || signal_equals(propagator->factor, 1))
        return call;
    return raw(graph, (struct signal_shape){SIGNAL_OPERATION, .primitive = PRIMITIVE_MULTIPLY}, 2,
               (struct signal *[]){call, propagator->factor});
}

static void through_box(struct propagator *propagator, const struct box *box,
                        struct signal *const *in, struct signal **out)
{
    struct graph *graph = propagator->graph;
    const struct group *group = propagator->group;
    switch (box->is.kind) {
    case BOX_NUMBER:
        out[0] = signal_constant(graph, box->is.variant ? TYPE_INT : TYPE_REAL, box->is.value);
        break;
    case BOX_WIRE: out[0] = in[0]; break;
    case BOX_PRIMITIVE:
        out[0] = (graph->domain ? domain_operation
                                : signal_raw_operation)(graph, (enum primitive)box->is.variant, in);
        break;
    case BOX_COMPOSE: through_composition(propagator, box, in, out); break;
    case BOX_ROUTE: through_route(graph, box->is.route, in, out); break;
    case BOX_WAVEFORM:
        out[0] = signal_constant(graph, TYPE_INT, box->is.waveform->count);
        out[1] =
            source(graph, (struct signal_shape){SIGNAL_WAVEFORM, .waveform = box->is.waveform});
        break;
    case BOX_FOREIGN: out[0] = through_foreign(propagator, box, in); break;
    case BOX_DOMAIN: through_domain(propagator, box, in, out); break;
    case BOX_WIDGET: through_widget(propagator, box, in, out); break;
    case BOX_GROUP:
        propagator->group =
            label_enter(graph->context, group, (enum group_kind)box->is.variant, box->is.label);
        propagate(propagator, box->is.left, in, out);
        propagator->group = group;
        break;
    case BOX_SLOT: out[0] = slot_signal(propagator, box->is.slot); break;
    case BOX_ABSTRACTION: {
        struct signal *outer = *slot_place(propagator, box->is.left->is.slot);
        bind_slot(propagator, box->is.left->is.slot, in[0]);
        propagate(propagator, box->is.right, in + 1, out);
        bind_slot(propagator, box->is.left->is.slot, outer);
        break;
    }
    case BOX_PENDING: // A pattern's variable, where a function in the pattern asks for a constant.
        out[0] = leaf(graph, (struct signal_shape){SIGNAL_INPUT, .index = INT32_MIN});
        break;
    case BOX_CUT: break;
    }
}

// The place for the box's outputs, or NULL where a key would cost more than it can save. The square
// keeps long chains of ever wider boxes linear; a tree that grows exponentially soon passes it.
static void **remembered(struct propagator *propagator, const struct box *box,
                         struct signal *const *in)
{
    struct context *context = propagator->graph->context;
    uint64_t width = (uint64_t)box->inputs + (uint64_t)box->outputs;
    for (const struct slot_set *set = box->free_slots; set && width * width < box->weight;
         set = set->rest)
        width++;
    if (box->weight <= 12 + width * width)
        return NULL;
    propagator->key.count = 0;
    PUSH(context, propagator->key, box);
    PUSH(context, propagator->key, propagator->graph->domain);
    PUSH(context, propagator->key, box->has_widgets ? propagator->group : NULL);
    for (const struct slot_set *set = box->free_slots; set; set = set->rest)
        PUSH(context, propagator->key, slot_signal(propagator, set->slot));
    for (int i = 0; i < box->inputs; i++)
        PUSH(context, propagator->key, in[i]);
    return map_slot(context, &propagator->results, propagator->key.items,
                    propagator->key.count * sizeof(void *));
}

static void propagate(struct propagator *propagator, const struct box *box,
                      struct signal *const *in, struct signal **out)
{
    struct graph *graph = propagator->graph;
    context_step(graph->context);
    size_t size = (size_t)box->outputs * sizeof(struct signal *);
    void **known = remembered(propagator, box, in);
    if (known && *known) {
        memcpy(out, *known, size);
        return;
    }
    const struct origin *origin = graph->origin;
    const struct symbol *name = graph->name;
    // A primitive is one box wherever it is written, so its surroundings say more.
    if (box->is.kind != BOX_PRIMITIVE)
        graph->origin = &box->origin;
    if (box->definition && box->definition->name->token == 0)
        graph->name = box->definition->name;
    through_box(propagator, box, in, out);
    graph->origin = origin;
    graph->name = name;
    if (known)
        *known = context_copy(graph->context, out, size);
}

signal_list signal_propagate(struct propagator *propagator, struct box *box)
{
    struct signal **in = wires(propagator, box->inputs), **out = wires(propagator, box->outputs);
    for (int i = 0; i < box->inputs; i++)
        in[i] = leaf(propagator->graph, (struct signal_shape){SIGNAL_INPUT, .index = i});
    propagator->graph->origin = &box->origin;
    propagate(propagator, box, in, out);
    return (signal_list){out, (size_t)box->outputs, (size_t)box->outputs};
}
