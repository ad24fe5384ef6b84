// From raw signals to typed ones. Types are inferred first, because a feedback signal needs its own
// before its definition is built. Then each primitive is spelled in the few kinds that later passes
// know, and cycles that are equal become one.
#include "compiler/signal/program.h"

#include "compiler/base/diagnostic.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <string.h>

struct simplifier {
    struct rewrite rewrite;
    signal_list walk;
    struct components components;
    bool *is_live; // By position: it reaches an input, a widget or a foreign variable.
    struct map cycles;
    struct text key;
};

static bool is_live_source(const struct signal *signal)
{
    if (signal->is.kind == SIGNAL_FOREIGN)
        return signal->is.foreign->kind == FOREIGN_VARIABLE;
    return signal->is.kind == SIGNAL_INPUT || signal->is.kind == SIGNAL_CONTROL ||
           signal->is.kind == SIGNAL_METER || signal->is.kind == SIGNAL_SOUND;
}

// A feedback signal starts as an int, and turns real only if its equation forces it.
static void infer(struct simplifier *simplifier, const struct component *component)
{
    for (bool changed = true; changed; changed &= component->is_cycle) {
        changed = false;
        for (uint32_t i = 0; i < component->count; i++) {
            context_step(simplifier->rewrite.graph->context);
            struct signal *signal = simplifier->walk.items[component->vertices[i]];
            enum type type = signal_type(signal->is, signal->count, signal->operands);
            bool is_live = is_live_source(signal);
            for (uint32_t j = 0; j < signal->count; j++)
                is_live |= simplifier->is_live[signal->operands[j]->position];
            changed |= type != signal->type || is_live != simplifier->is_live[signal->position];
            signal->type = type;
            simplifier->is_live[signal->position] = is_live;
        }
    }
}

static struct signal *integer(struct graph *graph, int value)
{
    return signal_constant(graph, TYPE_INT, value);
}

static void require_known(const struct simplifier *simplifier, const struct signal *user,
                          const struct signal *operand, const char *what)
{
    const uint32_t *component = simplifier->components.of_vertex;
    if (simplifier->is_live[operand->position] ||
        component[operand->position] == component[user->position])
        diagnostic_fail(
            simplifier->rewrite.graph->context, user->origin,
            "%s must be known before the sound starts, so it cannot depend on an input, a "
            "control or its own result",
            what);
}

static struct signal *waveform_table(struct graph *graph, const struct waveform *waveform, int size)
{
    return signal_make(
        graph, (struct signal_shape){SIGNAL_TABLE, .index = size, .waveform = waveform}, 0, NULL);
}

static struct signal *play_waveform(struct graph *graph, const struct waveform *waveform)
{
    struct signal *next = signal_feedback(graph, TYPE_INT, false);
    struct signal *index = signal_delay(graph, next, 1, NULL);
    struct signal *is_last =
        signal_binary(graph, PRIMITIVE_EQUAL, index, integer(graph, waveform->count - 1));
    signal_define(graph, next,
                  signal_select(graph, is_last,
                                signal_binary(graph, PRIMITIVE_ADD, index, integer(graph, 1)),
                                integer(graph, 0)));
    return signal_read(graph, waveform_table(graph, waveform, waveform->count), index);
}

static struct signal *make_table(const struct simplifier *simplifier, const struct signal *raw,
                                 struct signal **operands)
{
    struct graph *graph = simplifier->rewrite.graph;
    if (operands[0]->is.kind != SIGNAL_CONSTANT)
        diagnostic_fail(graph->context, raw->origin,
                        "the size of a table must be a number known at compile time");
    double size = trunc(operands[0]->is.value);
    if (!(size >= 1 && size <= LIMIT_CELLS))
        diagnostic_fail(graph->context, raw->origin,
                        "the size of a table must lie between 1 and the limit of %d, but is %.0f",
                        LIMIT_CELLS, size);
    const struct signal *contents = raw->operands[1];
    require_known(simplifier, raw, contents, "what a table is filled with");
    if (signal_is(raw, PRIMITIVE_RDTABLE) && contents->is.kind == SIGNAL_WAVEFORM &&
        size <= contents->is.waveform->count)
        return waveform_table(graph, contents->is.waveform, (int)size);
    return signal_make(graph, (struct signal_shape){SIGNAL_TABLE, .index = (int)size}, 1,
                       &operands[1]);
}

static struct signal *write_table(struct graph *graph, struct signal *table, struct signal *index,
                                  struct signal *value)
{
    if (table->type == TYPE_INT && value->type != TYPE_INT)
        diagnostic_warn(
            graph->context, graph->origin,
            "this rwtable starts with an integer, so it truncates the real signal that it "
            "stores; start it with a real, such as 0.0");
    struct signal *operands[] = {table, signal_local(graph, signal_cast(graph, index, TYPE_INT)),
                                 signal_cast(graph, value, table->type)};
    return signal_make(graph, (struct signal_shape){.kind = SIGNAL_WRITE}, 3, operands);
}

static struct signal *spell_operation(struct simplifier *simplifier, const struct signal *raw,
                                      struct signal **operands)
{
    struct graph *graph = simplifier->rewrite.graph;
    struct signal *first = operands[0];
    switch (raw->is.primitive) {
    case PRIMITIVE_SELECT3: {
        struct signal *is_one = signal_binary(graph, PRIMITIVE_EQUAL, first, integer(graph, 1));
        struct signal *rest = signal_select(graph, is_one, operands[3], operands[2]);
        return signal_select(graph, signal_binary(graph, PRIMITIVE_EQUAL, first, integer(graph, 0)),
                             rest, operands[1]);
    }
    case PRIMITIVE_PREFIX: {
        require_known(simplifier, raw, raw->operands[0], "the first value of a prefix");
        struct signal *started = signal_delay(graph, integer(graph, 1), 1, NULL);
        return signal_select(graph, started, first, signal_delay(graph, operands[1], 1, NULL));
    }
    case PRIMITIVE_ENABLE:
        first = signal_binary(graph, PRIMITIVE_MULTIPLY, first, operands[1]);
        return signal_binary(graph, PRIMITIVE_CONTROL, first, operands[1]);
    case PRIMITIVE_RDTABLE:
        return signal_read(graph, make_table(simplifier, raw, operands), operands[2]);
    case PRIMITIVE_RWTABLE:
        return signal_read(
            graph,
            write_table(graph, make_table(simplifier, raw, operands), operands[2], operands[3]),
            operands[4]);
    case PRIMITIVE_LOWEST: return signal_constant(graph, TYPE_REAL, first->assumed.low);
    case PRIMITIVE_HIGHEST: return signal_constant(graph, TYPE_REAL, first->assumed.high);
    default: return signal_operation(graph, raw->is.primitive, operands);
    }
}

static bool is_named(const struct foreign *foreign, enum foreign_kind kind, const char *name)
{
    return foreign->kind == kind && !strcmp(foreign->name, name);
}

bool foreign_is_sample_rate(const struct foreign *foreign)
{
    return is_named(foreign, FOREIGN_CONSTANT, "fSamplingFreq") ||
           is_named(foreign, FOREIGN_CONSTANT, "fSampleRate");
}

static struct signal *spell_foreign(struct graph *graph, const struct signal *raw,
                                    struct signal **operands)
{
    const struct foreign *foreign = raw->is.foreign;
    struct signal_shape shape = {SIGNAL_FOREIGN, .foreign = foreign};
    if (foreign_is_sample_rate(foreign))
        shape = (struct signal_shape){.kind = SIGNAL_SAMPLE_RATE};
    if (is_named(foreign, FOREIGN_VARIABLE, "count"))
        shape = (struct signal_shape){.kind = SIGNAL_BLOCK_SIZE};
    if (!strcmp(foreign->parameters, "f") && (is_named(foreign, FOREIGN_FUNCTION, "tanh") ||
                                              is_named(foreign, FOREIGN_FUNCTION, "tanhf")))
        return signal_cast(graph, signal_unary(graph, PRIMITIVE_TANH, operands[0]), raw->type);
    for (uint32_t i = 0; foreign->parameters[i]; i++)
        if (foreign->parameters[i] != 'a')
            operands[i] = signal_cast(graph, operands[i],
                                      foreign->parameters[i] == 'i' ? TYPE_INT : TYPE_REAL);
    return signal_cast(graph, signal_make(graph, shape, raw->count, operands), raw->type);
}

static struct signal *flush_denormals(struct graph *graph, struct signal *signal)
{
    double smallest = graph->context->options.double_precision ? DBL_MIN : FLT_MIN;
    struct signal *is_tiny =
        signal_binary(graph, PRIMITIVE_LESS, signal_unary(graph, PRIMITIVE_ABS, signal),
                      signal_constant(graph, TYPE_REAL, smallest));
    return signal_select(graph, is_tiny, signal, integer(graph, 0));
}

static struct signal *spell(struct rewrite *rewrite, struct signal *raw)
{
    struct graph *graph = rewrite->graph;
    if (!raw->is.is_raw)
        return raw;
    struct signal **operands = rewrite_operands(rewrite, raw);
    struct signal_shape shape = raw->is;
    shape.is_raw = false;
    switch (raw->is.kind) {
    case SIGNAL_OPERATION: return spell_operation((struct simplifier *)rewrite, raw, operands);
    case SIGNAL_FOREIGN: return spell_foreign(graph, raw, operands);
    case SIGNAL_WAVEFORM: return play_waveform(graph, raw->is.waveform);
    case SIGNAL_METER:
    case SIGNAL_SOUND:
        for (uint32_t i = 0; i < raw->count; i++)
            operands[i] =
                signal_cast(graph, operands[i], shape.kind == SIGNAL_METER ? TYPE_REAL : TYPE_INT);
        return signal_make(graph, shape, raw->count, operands);
    case SIGNAL_FEEDBACK:
        if (graph->context->options.flush_to_zero && raw->type != TYPE_INT)
            return flush_denormals(graph, operands[0]);
        return operands[0];
    default: return signal_rebuild(graph, raw, operands);
    }
}

// Hash-consing cannot see that two cycles are equal, so each is written out as a key: the shapes
// of its signals, with operands inside it by place and those outside by their images.
// Returns the first cycle with this key.
static const struct component *first_equal(struct simplifier *simplifier,
                                           const struct component *cycle, uint32_t *places)
{
    struct context *context = simplifier->rewrite.graph->context;
    const uint32_t *component = simplifier->components.of_vertex;
    struct text *key = &simplifier->key;
    key->context = context;
    key->length = 0;
    for (uint32_t i = 0; i < cycle->count; i++)
        places[cycle->vertices[i]] = i;
    for (uint32_t i = 0; i < cycle->count; i++) {
        const struct signal *signal = simplifier->walk.items[cycle->vertices[i]];
        text_append(key, (const char *)&signal->is, sizeof signal->is);
        for (uint32_t j = 0; j < signal->count; j++) {
            uint32_t at = signal->operands[j]->position;
            uint32_t name = component[at] == component[signal->position]
                                ? ~places[at]
                                : simplifier->rewrite.images[at]->id;
            text_append(key, (const char *)&name, sizeof name);
        }
    }
    void **slot = map_slot(context, &simplifier->cycles, key->bytes, key->length);
    if (!*slot)
        *slot = (void *)cycle;
    return *slot;
}

void signal_simplify(struct graph *graph, signal_list *roots)
{
    struct simplifier simplifier = {.rewrite = {graph, .transform = spell},
                                    .walk = signal_walk(graph, roots, true)};
    struct rewrite *rewrite = &simplifier.rewrite;
    simplifier.components = signal_components(graph, &simplifier.walk, INT_MAX);
    simplifier.is_live = NEW_ARRAY(graph->context, bool, simplifier.walk.count);
    uint32_t *places = NEW_ARRAY(graph->context, uint32_t, simplifier.walk.count);
    struct signal **twins = NEW_ARRAY(graph->context, struct signal *, simplifier.walk.count);
    signal_list made = {0};
    rewrite_start(rewrite, &simplifier.walk);
    for (size_t i = 0; i < simplifier.components.list.count; i++) {
        const struct component *component = &simplifier.components.list.items[i];
        infer(&simplifier, component);
        if (component->is_cycle)
            signal_join_twins(rewrite, &simplifier.walk, &simplifier.components, component, twins);
        const struct component *first =
            component->is_cycle ? first_equal(&simplifier, component, places) : component;
        made.count = 0;
        graph->log = component->is_cycle ? &made : NULL;
        for (uint32_t j = 0; j < component->count; j++)
            rewrite->images[component->vertices[j]] =
                rewrite_image(rewrite, simplifier.walk.items[first->vertices[j]]);
        graph->log = NULL;
        signal_bound_cycle(&made);
    }
    rewrite_roots(rewrite, roots);
    rewrite_finish(rewrite, &simplifier.walk);
    DISCARD(graph->context, simplifier.components.list);
}
