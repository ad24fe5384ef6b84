// Interning signals, and the rules for their types and rates.
#include "compiler/signal/signal.h"

#include <string.h>

static enum type wider(enum type a, enum type b)
{
    return a > b ? a : b;
}

static enum type own_type(enum primitive primitive, struct signal *const *operands)
{
    switch (primitive) {
    case PRIMITIVE_INT: return TYPE_INT;
    case PRIMITIVE_SELECT2: return wider(operands[1]->type, operands[2]->type);
    case PRIMITIVE_SELECT3:
        return wider(operands[1]->type, own_type(PRIMITIVE_SELECT2, operands + 1));
    case PRIMITIVE_PREFIX:
    case PRIMITIVE_ENABLE: return wider(operands[0]->type, operands[1]->type);
    case PRIMITIVE_ATTACH:
    case PRIMITIVE_CONTROL: return operands[0]->type;
    case PRIMITIVE_RDTABLE:
    case PRIMITIVE_RWTABLE: return operands[1]->type;
    case PRIMITIVE_ASSERTBOUNDS: return operands[2]->type;
    default: return TYPE_REAL;
    }
}

static enum type operation_type(struct signal_shape shape, struct signal *const *operands)
{
    const struct primitive_info *info = &primitives[shape.primitive];
    const struct signal *last = operands[info->inputs - 1];
    enum type widest = wider(operands[0]->type, last->type);
    switch (info->typing) {
    case TYPING_OWN: return wider((enum type)shape.type, own_type(shape.primitive, operands));
    case TYPING_REAL: return wider(widest, TYPE_REAL);
    case TYPING_INT:
    case TYPING_COMPARE: return TYPE_INT;
    case TYPING_PROMOTE: break;
    }
    bool is_root = shape.primitive == PRIMITIVE_POWER && last->is.kind == SIGNAL_CONSTANT &&
                   last->is.value <= 0;
    return is_root ? wider(widest, TYPE_REAL) : widest;
}

enum type signal_type(struct signal_shape shape, uint32_t count, struct signal *const *operands)
{
    switch ((enum signal_kind)shape.kind) {
    case SIGNAL_CONSTANT:
    case SIGNAL_STATE: return (enum type)shape.type;
    case SIGNAL_INPUT:
    case SIGNAL_CONTROL:
    case SIGNAL_METER: return TYPE_REAL;
    case SIGNAL_SAMPLE_RATE:
    case SIGNAL_CLOCK:
    case SIGNAL_BLOCK_SIZE: return TYPE_INT;
    case SIGNAL_ENTER: return operands[0]->operands[shape.index]->type;
    case SIGNAL_OPERATION: return operation_type(shape, operands);
    case SIGNAL_FOREIGN: return shape.foreign->result == 'i' ? TYPE_INT : TYPE_REAL;
    case SIGNAL_SOUND: return shape.index < 0 ? TYPE_INT : TYPE_REAL;
    case SIGNAL_WAVEFORM:
    case SIGNAL_TABLE:
        if (shape.waveform)
            return shape.waveform->is_int ? TYPE_INT : TYPE_REAL;
        return count ? operands[0]->type : (enum type)shape.type;
    case SIGNAL_FEEDBACK:
    case SIGNAL_DELAY:
    case SIGNAL_WRITE:
    case SIGNAL_HOLD:
    case SIGNAL_RELEASE:
    case SIGNAL_RUNNING:
    case SIGNAL_CONVOLUTION:
    case SIGNAL_LOCAL:
    case SIGNAL_EXIT:
    case SIGNAL_READ: return operands[0]->type;
    }
    return TYPE_REAL;
}

static enum rate least_rate(const struct signal *signal)
{
    switch ((enum signal_kind)signal->is.kind) {
    case SIGNAL_CONSTANT: return RATE_CONSTANT;
    case SIGNAL_SAMPLE_RATE:
    case SIGNAL_OPERATION:
    case SIGNAL_TABLE:
    case SIGNAL_READ: return RATE_INIT;
    case SIGNAL_BLOCK_SIZE:
    case SIGNAL_CONTROL:
    case SIGNAL_METER:
    case SIGNAL_STATE:
    case SIGNAL_SOUND: return RATE_CONTROL;
    case SIGNAL_FOREIGN:
        if (signal->is.foreign->kind == FOREIGN_FUNCTION && !signal->count)
            return RATE_AUDIO;
        return signal->is.foreign->kind == FOREIGN_VARIABLE ? RATE_CONTROL : RATE_INIT;
    case SIGNAL_INPUT:
    case SIGNAL_FEEDBACK:
    case SIGNAL_DELAY:
    case SIGNAL_WAVEFORM:
    case SIGNAL_HOLD:
    case SIGNAL_RELEASE:
    case SIGNAL_RUNNING:
    case SIGNAL_CONVOLUTION:
    case SIGNAL_CLOCK:
    case SIGNAL_ENTER:
    case SIGNAL_LOCAL:
    case SIGNAL_EXIT:
    case SIGNAL_WRITE: break;
    }
    return RATE_AUDIO;
}

static enum rate rate_of(const struct signal *signal)
{
    enum rate rate = least_rate(signal);
    // A table's filler runs at init, and what is attached runs at its own rate.
    uint32_t counted = signal_is(signal, PRIMITIVE_ATTACH) ? 1 : signal->count;
    for (uint32_t i = 0; signal->is.kind != SIGNAL_TABLE && i < counted; i++)
        rate = signal->operands[i]->rate > rate ? signal->operands[i]->rate : rate;
    return rate;
}

static struct signal *domain_of(const struct signal *signal)
{
    if (signal->is.kind == SIGNAL_EXIT)
        return signal->operands[1]->domain;
    for (uint32_t i = 0; signal->is.kind != SIGNAL_TABLE && i < signal->count; i++) {
        struct signal *operand = signal->operands[i];
        if (operand->is.kind == SIGNAL_CLOCK || operand->domain)
            return operand->is.kind == SIGNAL_CLOCK ? operand : operand->domain;
    }
    return NULL;
}

static struct signal *allocate(struct graph *graph, struct signal_shape shape, uint32_t count)
{
    struct signal *signal =
        context_alloc(graph->context, sizeof *signal + count * sizeof(struct signal *));
    signal->is = shape;
    signal->id = graph->count++;
    signal->rank = graph->ranks++;
    signal->origin = graph->origin;
    signal->name = graph->name;
    signal->count = count;
    return signal;
}

static bool is_same(const struct signal *signal, const struct signal_shape *shape, uint32_t count,
                    struct signal *const *operands)
{
    if (signal->count != count ||
        memcmp((const char *)&signal->is, (const char *)shape, sizeof *shape) != 0)
        return false;
    while (count && signal->operands[count - 1] == operands[count - 1])
        count--;
    return !count;
}

struct signal *signal_make(struct graph *graph, struct signal_shape shape, uint32_t count,
                           struct signal *const *operands)
{
    uint32_t hash =
        map_hash(&shape, sizeof shape) ^ map_hash(operands, count * sizeof(struct signal *));
    for (struct intern_link *link = intern_chain(&graph->interned, hash); link; link = link->next)
        if (link->hash == hash && is_same((struct signal *)link, &shape, count, operands))
            return (struct signal *)link;
    struct signal *signal = allocate(graph, shape, count);
    intern_add(graph->context, &graph->interned, &signal->link, hash);
    for (uint32_t i = 0; i < count; i++)
        signal->operands[i] = operands[i];
    signal->domain = graph->has_clocks ? domain_of(signal) : NULL;
    if (!shape.is_raw) {
        signal->type = signal_type(shape, count, signal->operands);
        signal->rate = rate_of(signal);
        signal_bound(signal);
    }
    if (graph->log)
        PUSH(graph->context, *graph->log, signal);
    return signal;
}

struct signal *signal_constant(struct graph *graph, enum type type, double value)
{
    value = type == TYPE_INT ? primitive_truncate(value) : value;
    return signal_make(graph, (struct signal_shape){SIGNAL_CONSTANT, .type = type, .value = value},
                       0, NULL);
}

struct signal *signal_feedback(struct graph *graph, enum type type, bool is_raw)
{
    struct signal *signal =
        allocate(graph, (struct signal_shape){SIGNAL_FEEDBACK, .is_raw = is_raw}, 1);
    signal->type = type;
    signal->rate = RATE_AUDIO;
    signal->domain = graph->domain;
    signal_bound(signal);
    return signal;
}

void signal_define(struct graph *graph, struct signal *feedback, struct signal *definition)
{
    feedback->operands[0] =
        feedback->is.is_raw ? definition
                            : signal_local(graph, signal_cast(graph, definition, feedback->type));
    feedback->rank = graph->ranks++;
    if (!feedback->is.is_raw)
        signal_bound(feedback);
    if (graph->log)
        PUSH(graph->context, *graph->log, feedback);
}

bool signal_is_discontinuous(const struct signal *signal)
{
    if (signal->is.kind != SIGNAL_OPERATION)
        return false;
    switch (signal->is.primitive) {
    case PRIMITIVE_INT:
    case PRIMITIVE_FLOOR:
    case PRIMITIVE_CEIL:
    case PRIMITIVE_RINT:
    case PRIMITIVE_ROUND:
    case PRIMITIVE_FRACTION:
    case PRIMITIVE_FMOD:
    case PRIMITIVE_REMAINDER: return true;
    default: return primitives[signal->is.primitive].typing == TYPING_COMPARE;
    }
}

bool signal_keeps_exact(const struct signal *signal)
{
    switch (signal->is.kind) {
    case SIGNAL_DELAY:
    case SIGNAL_METER:
    case SIGNAL_FEEDBACK:
    case SIGNAL_HOLD:
    case SIGNAL_RELEASE:
    case SIGNAL_CLOCK:
    case SIGNAL_ENTER:
    case SIGNAL_LOCAL:
    case SIGNAL_EXIT: return true;
    case SIGNAL_OPERATION: break;
    default: return false;
    }
    enum typing typing = primitives[signal->is.primitive].typing;
    return typing == TYPING_PROMOTE || typing == TYPING_OWN || signal_is(signal, PRIMITIVE_DIVIDE);
}
