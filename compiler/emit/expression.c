// C expressions for operations, in scalar or vector form, from the table of primitives.
#include "compiler/emit/emitter.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

struct code code_name(const char *text, bool is_vector)
{
    return (struct code){text, BINDS_ATOM, is_vector, .is_simple = true};
}

struct code code_call(const char *text, bool is_vector)
{
    return (struct code){text, BINDS_ATOM, .is_vector = is_vector};
}

static const char *bound(struct emitter *emitter, const struct code *code, enum binding loosest)
{
    return code->binding <= loosest ? code->text : FORMAT(emitter, "(%s)", code->text);
}

const char *operand_text(struct emitter *emitter, const struct node *node)
{
    return bound(emitter, node->code, BINDS_ATOM);
}

const char *vector_text(struct emitter *emitter, const struct node *node)
{
    if (node->code->is_vector)
        return node->code->text;
    return FORMAT(emitter, "$splat%s(%s)", type_suffix(node->type), node->code->text);
}

static const struct signal *constant_of(const struct node *node)
{
    node = node->kind == NODE_SHARED ? node->after : node;
    return node->kind == NODE_VALUE && node->rate == RATE_CONSTANT ? node->signal : NULL;
}

// An operation with its operands' codes, which for one lane of a vector are not the nodes' own.
struct operation {
    struct emitter *emitter;
    const struct node *node;
    const struct code *operands;
    bool is_vector;
};

static const char *arguments(const struct operation *operation)
{
    struct text list = {.context = operation->emitter->context};
    for (uint32_t i = 0; i < operation->node->count; i++) {
        text_add(&list, i ? ", " : "");
        text_add(&list, operation->is_vector
                            ? vector_text(operation->emitter, operation->node->operands[i])
                            : operation->operands[i].text);
    }
    return text_string(&list);
}

static struct code call(const struct operation *operation, const char *form)
{
    struct emitter *emitter = operation->emitter;
    bool is_helper = !strncmp(form, "urf_", strlen("urf_"));
    bool is_single =
        operation->node->type == TYPE_REAL && !emitter->context->options.double_precision;
    const char *text =
        is_helper ? FORMAT(emitter, "$%s(%s)", form + strlen("urf_"), arguments(operation))
                  : FORMAT(emitter, "%s%s(%s)", form, is_single ? "f" : "", arguments(operation));
    return code_call(text, operation->is_vector);
}

static struct code infix(const struct operation *operation, const char *spelling)
{
    enum binding binding = strchr("*/%", *spelling)  ? BINDS_PRODUCT
                           : strchr("+-", *spelling) ? BINDS_SUM
                                                     : BINDS_LOOSELY;
    enum binding left = binding == BINDS_LOOSELY ? BINDS_ATOM : binding;
    enum binding right = binding == BINDS_SUM ? BINDS_PRODUCT : BINDS_ATOM;
    const char *text = FORMAT(operation->emitter, "%s %s %s",
                              bound(operation->emitter, &operation->operands[0], left), spelling,
                              bound(operation->emitter, &operation->operands[1], right));
    return (struct code){text, binding, .is_vector = operation->is_vector};
}

static struct code selection(const struct operation *operation)
{
    struct emitter *emitter = operation->emitter;
    struct node *const *nodes = operation->node->operands;
    const struct code *selector = &operation->operands[0];
    const char *condition = selector->condition
                                ? selector->condition
                                : FORMAT(emitter, "%s != 0", bound(emitter, selector, BINDS_SUM));
    const char *branches[2];
    for (int i = 0; i < 2; i++)
        branches[i] =
            operation->is_vector && (selector->is_vector || !nodes[i + 1]->code->is_vector)
                ? vector_text(emitter, nodes[i + 1])
                : bound(emitter, &operation->operands[i + 1], BINDS_SUM);
    if (selector->is_vector)
        return code_call(FORMAT(emitter, "$vblend%s(%s, %s, %s)",
                                type_suffix(operation->node->type), condition, branches[1],
                                branches[0]),
                         true);
    return (struct code){FORMAT(emitter, "%s ? %s : %s", condition, branches[1], branches[0]),
                         BINDS_LOOSELY, .is_vector = operation->is_vector};
}

// A vector comparison gives -1 where C's gives 1.
static struct code comparison(const struct operation *operation, struct code code)
{
    code.condition = code.text;
    code.text =
        FORMAT(operation->emitter, operation->is_vector ? "-(%s)" : "$truth(%s)", code.text);
    code.binding = operation->is_vector ? BINDS_PRODUCT : BINDS_ATOM;
    return code;
}

// A power of a positive constant is an exponential. In double, the logarithm must be exact.
static const char *constant_power(const struct operation *operation)
{
    struct emitter *emitter = operation->emitter;
    const struct signal *base = constant_of(operation->node->operands[0]);
    if (!base || !(base->is.value > 1e-30 && base->is.value < 1e30))
        return NULL;
    bool is_double = emitter->context->options.double_precision;
    double logarithm = log2(is_double ? base->is.value : (float)base->is.value);
    if (is_double && exp2(round(logarithm)) != base->is.value)
        return NULL;
    return FORMAT(emitter, "$vpow_base(%s, %s)", number_literal(emitter, TYPE_WIDE, logarithm),
                  vector_text(emitter, operation->node->operands[1]));
}

static const char *form_of(const struct operation *operation)
{
    const struct node *node = operation->node;
    const struct primitive_info *info = &primitives[node->signal->is.primitive];
    if (node->operands[0]->type != TYPE_INT)
        return operation->is_vector ? info->c.vector_real : info->c.real;
    const struct signal *last = constant_of(node->operands[node->count - 1]);
    if (signal_is(node->signal, PRIMITIVE_MODULO) && last && last->is.value >= 1)
        return info->spelling;
    if (operation->is_vector)
        return info->c.vector_integer;
    bool is_arithmetic =
        info->typing == TYPING_PROMOTE && info->c.real && !isalpha((unsigned char)*info->c.real);
    return is_arithmetic && !signal_may_wrap(node->signal) ? info->c.real : info->c.integer;
}

static struct code primitive_code(const struct operation *operation)
{
    struct emitter *emitter = operation->emitter;
    const struct node *node = operation->node;
    if (signal_is(node->signal, PRIMITIVE_SELECT2))
        return selection(operation);
    const char *condition =
        signal_is(node->signal, PRIMITIVE_FLOAT) ? operation->operands->condition : NULL;
    if (condition) // A choice is quicker than a conversion.
        return code_call(
            FORMAT(emitter,
                   operation->is_vector ? "$vblend(%s, $splat(1), $splat(0))" : "$one_if(%s)",
                   condition),
            operation->is_vector);
    if (signal_is(node->signal, PRIMITIVE_FLOAT) && !operation->is_vector)
        return code_call(FORMAT(emitter, "(%s)%s", type_name(node->type, false),
                                bound(emitter, operation->operands, BINDS_ATOM)),
                         false);

    bool is_real_power = signal_is(node->signal, PRIMITIVE_POWER) && operation->is_vector;
    const char *power = is_real_power ? constant_power(operation) : NULL;
    if (power)
        return code_call(power, true);
    const char *form = form_of(operation);
    struct code code =
        isalpha((unsigned char)*form) ? call(operation, form) : infix(operation, form);
    return primitives[node->signal->is.primitive].typing == TYPING_COMPARE
               ? comparison(operation, code)
               : code;
}

static struct code foreign_code(const struct operation *operation)
{
    struct emitter *emitter = operation->emitter;
    const struct foreign *foreign = operation->node->signal->is.foreign;
    const char *type = type_name(operation->node->type, false),
               *name = foreign_name(emitter, foreign);
    if (foreign->kind != FOREIGN_FUNCTION)
        return code_call(FORMAT(emitter, "(%s)(%s)", type, name), false);
    return code_call(FORMAT(emitter, "(%s)%s(%s)", type, name, arguments(operation)), false);
}

static struct code sound_code(const struct operation *operation)
{
    struct emitter *emitter = operation->emitter;
    const struct signal *signal = operation->node->signal;
    const char *zone = emitter->control_names[signal->is.control->index];
    if (signal->is.index < 0)
        return code_call(FORMAT(emitter, "$sound_%s(dsp->%s, %s)",
                                signal->is.index == SOUND_LENGTH ? "length" : "rate", zone,
                                arguments(operation)),
                         false);
    return code_call(FORMAT(emitter, "$sound_frame(dsp->%s, %d, %s)", zone, signal->is.index,
                            arguments(operation)),
                     false);
}

static struct code any_code(const struct operation *operation)
{
    struct emitter *emitter = operation->emitter;
    const struct signal *signal = operation->node->signal;
    switch (signal->is.kind) {
    case SIGNAL_CONSTANT:
        return code_name(number_literal(emitter, signal->type, signal->is.value), false);
    case SIGNAL_SAMPLE_RATE: return code_name("dsp->sample_rate", false);
    case SIGNAL_BLOCK_SIZE: return code_name("dsp->block_size", false);
    case SIGNAL_CONTROL:
        return code_name(FORMAT(emitter, "($real)dsp->seen.%s",
                                emitter->control_names[signal->is.control->index]),
                         false);
    case SIGNAL_FOREIGN: return foreign_code(operation);
    case SIGNAL_SOUND: return sound_code(operation);
    default: return primitive_code(operation);
    }
}

static struct code lane_by_lane(struct operation operation, struct code *operands)
{
    struct emitter *emitter = operation.emitter;
    for (uint32_t i = 0; i < operation.node->count; i++) {
        if (!operands[i].is_vector)
            continue;
        const char *name = operands[i].text;
        if (!operands[i].is_simple) {
            name = fresh_name(emitter, "operand", "");
            line(emitter, "const %s %s = %s;", type_name(operation.node->operands[i]->type, true),
                 name, operands[i].text);
        }
        operands[i] = code_name(FORMAT(emitter, "%s[k]", name), false);
    }
    operation.is_vector = false;
    const char *result = fresh_name(emitter, signal_hint(operation.node->signal), "");
    line(emitter, "%s %s = {0};", type_name(operation.node->type, true), result);
    line(emitter, "for (int k = 0; k < $WIDTH; k++) %s[k] = %s;", result,
         any_code(&operation).text);
    return code_name(result, true);
}

struct code value_code(struct emitter *emitter, const struct node *node, bool in_vector)
{
    struct code few[3] = {{0}};
    struct code *operands =
        node->count <= COUNT_OF(few) ? few : NEW_ARRAY(emitter->context, struct code, node->count);
    for (uint32_t i = 0; i < node->count; i++)
        operands[i] = *node->operands[i]->code;
    struct operation operation = {emitter, node, operands, in_vector};
    if (in_vector && node_lacks_vector_form(node))
        return lane_by_lane(operation, operands);
    return any_code(&operation);
}
