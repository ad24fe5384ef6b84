// The constructors of typed signals. Each casts its operands, folds constants and applies the
// identities that need no more than a look at the operands.
#include "compiler/signal/signal.h"

#include <math.h>

enum { HIGHEST_EXPANDED_POWER = 8 };

struct signal *signal_cast(struct graph *graph, struct signal *signal, enum type type)
{
    if (type == TYPE_WIDE && graph->context->options.double_precision)
        type = TYPE_REAL;
    if (signal->type == type)
        return signal;
    if (signal_is_constant(signal))
        return signal_constant(graph, type, signal->is.value);
    // An int that was made real comes back unchanged if it is small enough for a float.
    if (type == TYPE_INT && signal_is(signal, PRIMITIVE_FLOAT) &&
        range_abs(&signal->operands[0]->proved).high <= 1 << 24)
        return signal->operands[0];
    struct signal_shape shape = {SIGNAL_OPERATION,
                                 type == TYPE_INT ? PRIMITIVE_INT : PRIMITIVE_FLOAT, .type = type};
    return signal_make(graph, shape, 1, &signal);
}

struct signal *signal_widen(struct graph *graph, struct signal *signal)
{
    if (graph->context->options.double_precision)
        return signal_cast(graph, signal, TYPE_REAL);
    if (signal_is(signal, PRIMITIVE_FLOAT) && signal->operands[0]->type == TYPE_WIDE)
        return signal->operands[0];
    if (!signal_is_arithmetic(signal))
        return signal_cast(graph, signal, TYPE_WIDE);
    context_step(graph->context);
    void **slot = map_slot(graph->context, &graph->widened, &signal->id, sizeof signal->id);
    if (!*slot) {
        struct signal *left = signal_widen(graph, signal->operands[0]);
        *slot = signal_binary(graph, signal->is.primitive, left,
                              signal_widen(graph, signal->operands[1]));
    }
    return *slot;
}

static struct signal *expand_power(struct graph *graph, struct signal *base, int exponent)
{
    if (exponent == 1)
        return base;
    struct signal *half = expand_power(graph, base, exponent / 2);
    struct signal *square = signal_binary(graph, PRIMITIVE_MULTIPLY, half, half);
    return exponent % 2 ? signal_binary(graph, PRIMITIVE_MULTIPLY, square, base) : square;
}

static struct signal *simplify_power(struct graph *graph, struct signal *base, double exponent)
{
    struct signal *one = signal_constant(graph, base->type, 1);
    if (exponent == 0)
        return one;
    if (exponent == 0.5)
        return signal_unary(graph, PRIMITIVE_SQRT, base);
    if (exponent != trunc(exponent) || !(fabs(exponent) <= HIGHEST_EXPANDED_POWER))
        return NULL;
    struct signal *power = expand_power(graph, base, (int)fabs(exponent));
    return exponent > 0 ? power : signal_binary(graph, PRIMITIVE_DIVIDE, one, power);
}

// Whether `a` is never above `b`, where `limit` is the constant one of the two.
static bool never_above(const struct signal *a, const struct signal *b, const struct signal *limit)
{
    return signal_is_constant(limit) && a->proved.high <= b->proved.low;
}

// An identity of a binary operation on operands of one type, or NULL. A constant stands second.
static struct signal *identity(struct graph *graph, enum primitive primitive, struct signal *a,
                               struct signal *b)
{
    switch (primitive) {
    case PRIMITIVE_SUBTRACT:
    case PRIMITIVE_XOR:
        if (signal_is(b, PRIMITIVE_FLOOR) && b->operands[0] == a)
            return signal_unary(graph, PRIMITIVE_FRACTION, a);
        if (a == b)
            return signal_constant(graph, a->type, 0);
        return signal_equals(b, 0) ? a : NULL;
    case PRIMITIVE_ADD:
    case PRIMITIVE_OR:
    case PRIMITIVE_SHIFT_LEFT:
    case PRIMITIVE_SHIFT_RIGHT: return signal_equals(b, 0) ? a : NULL;
    case PRIMITIVE_MULTIPLY:
    case PRIMITIVE_AND:
        if (signal_equals(b, 0))
            return signal_constant(graph, a->type, 0);
        return signal_equals(b, primitive == PRIMITIVE_AND ? -1 : 1) ? a : NULL;
    case PRIMITIVE_DIVIDE:
        if (signal_equals(b, 0))
            return NULL;
        if (a == b)
            return signal_constant(graph, a->type, 1);
        return signal_equals(b, 1) || signal_equals(a, 0) ? a : NULL;
    case PRIMITIVE_POWER:
        return signal_is_constant(b) ? simplify_power(graph, a, b->is.value) : NULL;
    case PRIMITIVE_MIN: return a == b || never_above(a, b, b) ? a : NULL;
    case PRIMITIVE_MAX: return a == b || never_above(b, a, b) ? a : NULL;
    default: return NULL;
    }
}

// A comparison of ints that the proved ranges decide, which a C compiler would warn about.
static struct signal *foregone(struct graph *graph, enum primitive primitive,
                               const struct signal *a, const struct signal *b)
{
    const struct primitive_info *info = &primitives[primitive];
    bool are_apart = a->proved.high < b->proved.low || b->proved.high < a->proved.low;
    if (info->typing != TYPING_COMPARE || a->type != TYPE_INT || (a != b && !are_apart))
        return NULL;
    return signal_constant(graph, TYPE_INT, info->fold_binary(a->proved.low, b->proved.low));
}

static bool commutes(enum primitive primitive)
{
    return primitive == PRIMITIVE_ADD || primitive == PRIMITIVE_MULTIPLY ||
           primitive == PRIMITIVE_AND || primitive == PRIMITIVE_OR || primitive == PRIMITIVE_XOR ||
           primitive == PRIMITIVE_MIN || primitive == PRIMITIVE_MAX;
}

static struct signal *fold(struct graph *graph, enum primitive primitive, enum type type,
                           const struct signal *a, const struct signal *b)
{
    struct number operands[] = {{a->is.value, a->type == TYPE_INT},
                                {b->is.value, b->type == TYPE_INT}};
    struct number result;
    return primitive_fold(primitive, operands, &result) ? signal_constant(graph, type, result.value)
                                                        : NULL;
}

static struct signal *arithmetic(struct graph *graph, enum primitive primitive,
                                 struct signal *const *operands)
{
    const struct primitive_info *info = &primitives[primitive];
    struct signal_shape shape = {SIGNAL_OPERATION, .primitive = (uint8_t)primitive};
    struct signal *a = operands[0], *b = operands[info->inputs - 1];
    enum type type = signal_type(shape, (uint32_t)info->inputs, operands), common = type;
    if (info->typing == TYPING_COMPARE)
        common = a->type > b->type ? a->type : b->type;
    a = signal_cast(graph, a, common);
    b = signal_cast(graph, b, common);
    if (primitive == PRIMITIVE_MODULO && type != TYPE_INT)
        shape.primitive = primitive = PRIMITIVE_FMOD;

    bool swap = commutes(primitive) && a->rate < b->rate;
    struct signal *ordered[] = {swap ? b : a, swap ? a : b};
    struct signal *simpler = signal_is_constant(a) && signal_is_constant(b)
                                 ? fold(graph, primitive, type, a, b)
                                 : identity(graph, primitive, ordered[0], ordered[1]);
    simpler = simpler ? simpler : foregone(graph, primitive, a, b);
    return simpler ? simpler : signal_make(graph, shape, (uint32_t)info->inputs, ordered);
}

struct signal *signal_select(struct graph *graph, struct signal *selector, struct signal *if_zero,
                             struct signal *otherwise)
{
    enum type type = if_zero->type > otherwise->type ? if_zero->type : otherwise->type;
    struct signal *operands[] = {signal_cast(graph, selector, TYPE_INT),
                                 signal_cast(graph, if_zero, type),
                                 signal_cast(graph, otherwise, type)};
    if (signal_is_constant(operands[0]) || operands[1] == operands[2])
        return operands[signal_equals(operands[0], 0) ? 1 : 2];
    return signal_make(graph,
                       (struct signal_shape){SIGNAL_OPERATION, .primitive = PRIMITIVE_SELECT2}, 3,
                       operands);
}

struct signal *signal_operation(struct graph *graph, enum primitive primitive,
                                struct signal *const *operands)
{
    if (primitives[primitive].typing != TYPING_OWN)
        return arithmetic(graph, primitive, operands);
    if (primitive == PRIMITIVE_INT || primitive == PRIMITIVE_FLOAT)
        return signal_cast(graph, operands[0], primitive == PRIMITIVE_INT ? TYPE_INT : TYPE_REAL);
    if (primitive == PRIMITIVE_SELECT2)
        return signal_select(graph, operands[0], operands[1], operands[2]);
    if (primitive == PRIMITIVE_CONTROL && signal_is_constant(operands[1]))
        return signal_equals(operands[1], 0) ? signal_constant(graph, operands[0]->type, 0)
                                             : operands[0];
    graph->has_conditions |= primitive == PRIMITIVE_CONTROL;
    return signal_make(graph,
                       (struct signal_shape){SIGNAL_OPERATION, .primitive = (uint8_t)primitive},
                       (uint32_t)primitives[primitive].inputs, operands);
}

struct signal *signal_unary(struct graph *graph, enum primitive primitive, struct signal *operand)
{
    return signal_operation(graph, primitive, (struct signal *[3]){operand, operand, operand});
}

struct signal *signal_binary(struct graph *graph, enum primitive primitive, struct signal *left,
                             struct signal *right)
{
    return signal_operation(graph, primitive, (struct signal *[3]){left, right, right});
}

struct signal *signal_local(struct graph *graph, struct signal *value)
{
    if (value->domain || !graph->domain)
        return value;
    return signal_make(graph, (struct signal_shape){.kind = SIGNAL_LOCAL}, 2,
                       (struct signal *[]){value, graph->domain});
}

// What is left of the signal when its domain no longer matters.
static struct signal *without_domain(struct signal *signal)
{
    return signal->is.kind == SIGNAL_LOCAL ? signal->operands[0] : signal;
}

struct signal *signal_delay(struct graph *graph, struct signal *source, int samples,
                            struct signal *amount)
{
    if (signal_equals(without_domain(source), 0))
        return without_domain(source);
    // An amount that is out of bounds stays as it is, to be reported if the delay is used.
    if (amount && signal_is_constant(amount) && amount->is.value > -1 &&
        amount->is.value <= LIMIT_CELLS) {
        samples += (int)amount->is.value;
        amount = NULL;
    }
    if (!samples && !amount)
        return without_domain(source);
    source = signal_local(graph, source);
    if (source->is.kind == SIGNAL_DELAY && source->count == 1 && source->is.index <= LIMIT_CELLS) {
        samples += source->is.index;
        source = source->operands[0];
    }
    struct signal *operands[] = {source, amount ? signal_cast(graph, amount, TYPE_INT) : NULL};
    return signal_make(graph, (struct signal_shape){SIGNAL_DELAY, .index = samples}, amount ? 2 : 1,
                       operands);
}

struct signal *signal_hold(struct graph *graph, struct signal *value, struct signal *condition)
{
    if (signal_is_constant(condition))
        return signal_equals(condition, 0) ? signal_constant(graph, value->type, 0) : value;
    return signal_make(graph, (struct signal_shape){.kind = SIGNAL_HOLD}, 2,
                       (struct signal *[]){signal_local(graph, value), condition});
}

struct signal *signal_read(struct graph *graph, struct signal *table, struct signal *index)
{
    return signal_make(graph, (struct signal_shape){.kind = SIGNAL_READ}, 2,
                       (struct signal *[]){table, signal_cast(graph, index, TYPE_INT)});
}

struct signal *signal_clamp(struct graph *graph, struct signal *integer, int low, int high)
{
    integer = signal_binary(graph, PRIMITIVE_MAX, integer, signal_constant(graph, TYPE_INT, low));
    return signal_binary(graph, PRIMITIVE_MIN, integer, signal_constant(graph, TYPE_INT, high));
}

static struct signal *rebuild_delay(struct graph *graph, const struct signal *delay,
                                    struct signal *const *operands)
{
    struct signal *rebuilt =
        signal_delay(graph, operands[0], delay->is.index, delay->count > 1 ? operands[1] : NULL);
    if (rebuilt != operands[0] && rebuilt->longest_amount < delay->longest_amount)
        rebuilt->longest_amount = delay->longest_amount;
    return rebuilt;
}

// Whatever its operands have become, a write or a hold stays in its domain.
static struct signal *rebuild_state(struct graph *graph, const struct signal *signal,
                                    struct signal *const *operands)
{
    struct signal *local[4];
    for (uint32_t i = 0; i < signal->count; i++)
        local[i] =
            i == (signal->is.kind == SIGNAL_WRITE) ? signal_local(graph, operands[i]) : operands[i];
    return signal_make(graph, signal->is, signal->count, local);
}

struct signal *signal_rebuild(struct graph *graph, const struct signal *signal,
                              struct signal *const *operands)
{
    if (signal_is(signal, PRIMITIVE_FLOAT))
        return signal_cast(graph, operands[0], signal->type);
    if (signal->is.kind == SIGNAL_OPERATION)
        return signal_operation(graph, signal->is.primitive, operands);
    if (signal->is.kind == SIGNAL_DELAY)
        return rebuild_delay(graph, signal, operands);
    if (signal->is.kind == SIGNAL_FEEDBACK ||
        (signal->is.kind == SIGNAL_RELEASE && operands[0]->rate != RATE_AUDIO))
        return operands[0];
    if (signal->is.kind == SIGNAL_WRITE || signal->is.kind == SIGNAL_HOLD)
        return rebuild_state(graph, signal, operands);
    if (signal->is.kind == SIGNAL_LOCAL)
        return signal_local(graph, operands[0]);
    bool is_sampled = signal->is.kind == SIGNAL_ENTER && !signal->is.primitive;
    if (is_sampled && operands[0]->operands[signal->is.index]->rate < RATE_AUDIO)
        return operands[0]->operands[signal->is.index];
    struct signal_shape shape = signal->is;
    shape.is_raw = false;
    return signal_make(graph, shape, signal->count, operands);
}
