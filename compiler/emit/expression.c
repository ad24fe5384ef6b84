// The values of the loop language as C expressions. A primitive's spelling comes from its table.
//
// A comparison of vectors gives -1 where C's gives 1. One that has a name holds that mask.
#include "compiler/emit/emitter.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static void add(struct emitter *emitter, const char *text)
{
    text_add(&emitter->out, text);
}

static bool is_primitive(const struct instruction *it, enum primitive primitive)
{
    return it->op == OP_PRIMITIVE && it->primitive == primitive;
}

static bool is_comparison(const struct instruction *it)
{
    return it->op == OP_PRIMITIVE && primitives[it->primitive].typing == TYPING_COMPARE;
}

static void write_operand(struct emitter *emitter, const struct instruction *it, bool as_vector)
{
    bool splats = as_vector && !is_vector(it);
    if (splats)
        text_print(&emitter->out, "$splat%s(", type_suffix(it->type));
    write_value(emitter, it, BINDS_LOOSELY);
    add(emitter, splats ? ")" : "");
}

static void write_arguments(struct emitter *emitter, struct instruction *const *operands,
                            uint32_t count, bool as_vectors)
{
    for (uint32_t i = 0; i < count; i++) {
        add(emitter, i ? ", " : "");
        write_operand(emitter, operands[i], as_vectors);
    }
    add(emitter, ")");
}

// Slow work and tables get the C library's functions, and audio the quick ones.
static bool is_audio(const struct emitter *emitter)
{
    return emitter->function->role == ROLE_CHUNKS || emitter->function->role == ROLE_FRAMES;
}

// The base's logarithm, if the power can be an exponential. In double, the logarithm must be exact.
static bool has_constant_base(const struct emitter *emitter, const struct instruction *it,
                              double *logarithm)
{
    const struct instruction *base = it->operands[0];
    bool is_double = emitter->context->options.double_precision;
    if (it->primitive != PRIMITIVE_POWER || it->type != TYPE_REAL || !is_audio(emitter) ||
        base->op != OP_CONSTANT || !(base->number > 1e-30 && base->number < 1e30))
        return false;
    *logarithm = log2(is_double ? base->number : (float)base->number);
    return !is_double || (is_vector(it) && exp2(round(*logarithm)) == base->number);
}

// An operator, or a function's name.
static const char *form_of(const struct emitter *emitter, const struct instruction *it)
{
    const struct primitive_info *info = &primitives[it->primitive];
    const struct instruction *last = it->operands[it->count - 1];
    bool is_by_number = last->op == OP_CONSTANT && !isnan(last->number);
    if (it->operands[0]->type == TYPE_INT) {
        if (it->primitive == PRIMITIVE_MODULO && is_by_number && last->number >= 1)
            return info->spelling;
        if (it->stays_in_int && it->primitive <= PRIMITIVE_MULTIPLY)
            return info->c.real;
        return is_vector(it) ? info->c.vector_integer : info->c.integer;
    }
    if (it->primitive == PRIMITIVE_MIN && is_by_number)
        return is_vector(it) ? "urf_vmin_number" : "urf_min_number";
    if (it->primitive == PRIMITIVE_MAX && is_by_number)
        return is_vector(it) ? "urf_vmax_number" : "urf_max_number";
    if (is_vector(it))
        return info->c.vector_real;
    // What is left of such divisions has to be exact: see regroup.c.
    if (it->primitive == PRIMITIVE_DIVIDE && it->type == TYPE_REAL &&
        (is_by_number || (it->varies && !last->varies)))
        return "urf_divide";
    return info->c.quick && is_audio(emitter) && it->varies ? info->c.quick : info->c.real;
}

static enum binding binding_of_form(const char *form)
{
    if (isalpha((unsigned char)*form))
        return BINDS_ATOM;
    return strchr("*/%", *form) ? BINDS_PRODUCT : strchr("+-", *form) ? BINDS_SUM : BINDS_LOOSELY;
}

static enum binding binding_of(const struct emitter *emitter, const struct instruction *it)
{
    if (is_comparison(it))
        return is_vector(it) ? BINDS_PRODUCT : BINDS_ATOM;
    if (!it->is_inline)
        return BINDS_ATOM;
    if (it->op == OP_ADDRESS)
        return BINDS_SUM;
    if (it->op != OP_PRIMITIVE || it->primitive == PRIMITIVE_FLOAT)
        return BINDS_ATOM;
    if (it->primitive == PRIMITIVE_SELECT2)
        return is_vector(it->operands[0]) ? BINDS_ATOM : BINDS_LOOSELY;
    return binding_of_form(form_of(emitter, it));
}

static void write_form(struct emitter *emitter, const struct instruction *it)
{
    const char *form = form_of(emitter, it);
    enum binding binding = binding_of_form(form);
    if (binding != BINDS_ATOM) {
        write_value(emitter, it->operands[0], binding == BINDS_LOOSELY ? BINDS_ATOM : binding);
        text_print(&emitter->out, " %s ", form);
        write_value(emitter, it->operands[1], binding == BINDS_SUM ? BINDS_PRODUCT : BINDS_ATOM);
        return;
    }
    bool is_single = it->type == TYPE_REAL && !emitter->context->options.double_precision;
    if (!strncmp(form, "urf_", strlen("urf_")))
        text_print(&emitter->out, "$%s(", form + strlen("urf_"));
    else
        text_print(&emitter->out, "%s%s(", form, is_single ? "f" : "");
    write_arguments(emitter, it->operands, it->count, is_vector(it));
}

// For a vector, this is a mask.
void write_condition(struct emitter *emitter, const struct instruction *it)
{
    if (is_comparison(it) && it->is_inline) {
        write_form(emitter, it);
    } else if (is_comparison(it)) {
        add(emitter, emitter->value_names[it->id]);
    } else {
        write_value(emitter, it, BINDS_SUM);
        add(emitter, " != 0");
    }
}

// A comparison of reals and the choice that it makes are quicker as one helper.
static bool write_choice(struct emitter *emitter, const struct instruction *it)
{
    static const struct {
        const char *name;
        bool swaps_operands, swaps_arms;
    } choices[] = {{"lt", false, false}, {"le", false, false}, {"lt", true, false},
                   {"le", true, false},  {"eq", false, false}, {"eq", false, true}};
    const struct instruction *selector = it->operands[0];
    if (!is_comparison(selector) || !selector->is_inline ||
        selector->operands[0]->type != TYPE_REAL || it->type != TYPE_REAL)
        return false;
    int choice = selector->primitive - PRIMITIVE_LESS, first = choices[choice].swaps_operands,
        arm = choices[choice].swaps_arms;
    text_print(&emitter->out, "$vchoose_%s(", choices[choice].name);
    write_arguments(emitter,
                    (value[]){selector->operands[first], selector->operands[!first],
                              it->operands[2 - arm], it->operands[1 + arm]},
                    4, true);
    return true;
}

static void write_select(struct emitter *emitter, const struct instruction *it)
{
    if (is_vector(it->operands[0])) {
        if (write_choice(emitter, it))
            return;
        text_print(&emitter->out, "$vblend%s(", type_suffix(it->type));
        write_condition(emitter, it->operands[0]);
        add(emitter, ", ");
        write_arguments(emitter, (value[]){it->operands[2], it->operands[1]}, 2, true);
        return;
    }
    write_condition(emitter, it->operands[0]);
    for (int arm = 2; arm >= 1; arm--) {
        add(emitter, arm == 2 ? " ? " : " : ");
        if (is_vector(it) && !is_vector(it->operands[arm]))
            write_operand(emitter, it->operands[arm], true);
        else
            write_value(emitter, it->operands[arm], BINDS_SUM);
    }
}

static void write_cast_to_real(struct emitter *emitter, const struct instruction *it)
{
    const struct instruction *operand = it->operands[0];
    if (is_comparison(operand) && it->type == TYPE_REAL) { // A choice is quicker than a conversion.
        add(emitter, is_vector(it) ? "$vblend(" : "$one_if(");
        write_condition(emitter, operand);
        add(emitter, is_vector(it) ? ", $splat(1), $splat(0))" : ")");
    } else if (is_vector(it) && (it->type == TYPE_WIDE || operand->type == TYPE_WIDE)) {
        add(emitter, "__builtin_convertvector(");
        write_value(emitter, operand, BINDS_LOOSELY);
        text_print(&emitter->out, ", %s)", type_name(it->type, true));
    } else if (is_vector(it)) {
        write_form(emitter, it);
    } else {
        text_print(&emitter->out, "(%s)", type_name(it->type, false));
        write_value(emitter, operand, BINDS_ATOM);
    }
}

static void write_primitive(struct emitter *emitter, const struct instruction *it)
{
    double logarithm = 0;
    if (is_primitive(it, PRIMITIVE_SELECT2)) {
        write_select(emitter, it);
    } else if (is_primitive(it, PRIMITIVE_FLOAT)) {
        write_cast_to_real(emitter, it);
    } else if (has_constant_base(emitter, it, &logarithm)) {
        if (is_vector(it))
            add(emitter, "$vpow_base(");
        else
            text_print(&emitter->out, "$pow_of(%s, ",
                       number_literal(emitter, TYPE_REAL, it->operands[0]->number));
        text_print(&emitter->out, "%s, ", number_literal(emitter, TYPE_WIDE, logarithm));
        write_arguments(emitter, it->operands + 1, 1, is_vector(it));
    } else {
        write_form(emitter, it);
    }
}

static void write_signal(struct emitter *emitter, const struct instruction *it)
{
    const struct signal *signal = it->signal;
    struct text *out = &emitter->out;
    switch (signal->is.kind) {
    case SIGNAL_SAMPLE_RATE: add(emitter, "dsp->sample_rate"); return;
    case SIGNAL_BLOCK_SIZE: add(emitter, "dsp->block_size"); return;
    case SIGNAL_CONTROL:
        text_print(out, "($real)dsp->seen.%s", emitter->control_names[signal->is.control->index]);
        return;
    case SIGNAL_SOUND:
        text_print(out, "$sound_%s(dsp->%s, ",
                   signal->is.index == SOUND_LENGTH ? "length"
                   : signal->is.index == SOUND_RATE ? "rate"
                                                    : "frame",
                   emitter->control_names[signal->is.control->index]);
        if (signal->is.index >= 0)
            text_print(out, "%d, ", signal->is.index);
        break;
    default:
        text_print(out, signal->is.foreign->kind == FOREIGN_FUNCTION ? "(%s)%s(" : "(%s)(%s",
                   type_name(it->type, false), foreign_name(emitter, signal->is.foreign));
    }
    write_arguments(emitter, it->operands, it->count, false);
}

// An array or an address, and an index after the given text.
static void write_indexed(struct emitter *emitter, const struct variable *variable,
                          struct instruction *const *place, uint32_t count, const char *between)
{
    bool is_in_scratch = count == 1 && variable->home == HOME_SCRATCH && variable->offset;
    if (count > 1)
        write_value(emitter, place[1], BINDS_ATOM);
    else
        write_variable(emitter, variable);
    if (!count || (*between != '[' && !is_in_scratch && value_equals(place[0], 0)))
        return;
    add(emitter, between);
    if (is_in_scratch)
        text_print(&emitter->out, "%d + ", variable->offset);
    write_value(emitter, place[0],
                *between == '[' && !is_in_scratch ? BINDS_LOOSELY : BINDS_PRODUCT);
    add(emitter, *between == '[' ? "]" : "");
}

static void write_load(struct emitter *emitter, const struct instruction *it)
{
    const struct variable *variable = it->variable;
    bool is_input = faces_host(emitter, variable);
    if (!is_vector(it) || variable->holds_vectors) {
        add(emitter, is_input ? "($real)" : "");
        write_indexed(emitter, variable, it->operands, it->count, "[");
        return;
    }
    text_print(&emitter->out, is_input ? "$vinput%s(" : "$vload%s(", type_suffix(it->type));
    write_indexed(emitter, variable, it->operands, it->count, " + ");
    add(emitter, ")");
}

// An int goes to the host as it is, and not through a real, which may be narrower than the host's.
static void write_store(struct emitter *emitter, const struct instruction *it)
{
    const struct variable *variable = it->variable;
    const struct instruction *stored = it->operands[0];
    bool is_for_host = faces_host(emitter, variable);
    if (!is_vector(stored) || variable->holds_vectors) {
        write_indexed(emitter, variable, it->operands + 1, it->count - 1, "[");
        add(emitter, is_for_host ? " = (FAUSTFLOAT)" : " = ");
        write_value(emitter, stored, is_for_host ? BINDS_ATOM : BINDS_LOOSELY);
        return;
    }
    text_print(&emitter->out, is_for_host ? "$voutput%s(" : "$vstore%s(",
               type_suffix(stored->type));
    write_indexed(emitter, variable, it->operands + 1, it->count - 1, " + ");
    add(emitter, ", ");
    write_arguments(emitter, it->operands, 1, false);
}

static void write_helper(struct emitter *emitter, const struct instruction *it)
{
    const struct op_info *info = &ops[it->op];
    text_print(&emitter->out, "$%s%s(",
               is_vector(it) && info->vector_helper ? info->vector_helper : info->helper,
               info->gives_int ? "" : type_suffix(it->type));
    write_arguments(emitter, it->operands, it->count, false);
}

static void write_invocation(struct emitter *emitter, const struct instruction *it)
{
    enum role role = it->function->role;
    text_print(&emitter->out, "$%s(dsp, %s", it->function->name,
               it->function->is_per_voice ? "voice, " : "");
    write_value(emitter, it->operands[0], BINDS_LOOSELY);
    add(emitter, role == ROLE_CHUNKS || role == ROLE_FRAMES ? ", count, inputs, outputs)" : ")");
}

void write_definition(struct emitter *emitter, const struct instruction *it)
{
    switch (it->op) {
    case OP_CONSTANT:
        add(emitter, it->type == TYPE_WIDE ? "($wide)" : "");
        add(emitter, number_literal(emitter, it->type, it->number));
        break;
    case OP_EXTENT: add(emitter, extent_text(emitter, *it->extent)); break;
    case OP_WIDTH: add(emitter, "$WIDTH"); break;
    case OP_PARAMETER: add(emitter, it->text); break;
    case OP_PRIMITIVE: write_primitive(emitter, it); break;
    case OP_SIGNAL: write_signal(emitter, it); break;
    case OP_LOAD: write_load(emitter, it); break;
    case OP_ADDRESS:
        add(emitter, it->variable->is_per_voice && !it->variable->length.roomy ? "&" : "");
        write_indexed(emitter, it->variable, it->operands, 1, " + ");
        break;
    case OP_STORE: write_store(emitter, it); break;
    case OP_INVOKE: write_invocation(emitter, it); break;
    case OP_LANE:
        write_value(emitter, it->operands[0], BINDS_ATOM);
        add(emitter, "[");
        write_value(emitter, it->operands[1], BINDS_LOOSELY);
        add(emitter, "]");
        break;
    default: write_helper(emitter, it);
    }
}

void write_value(struct emitter *emitter, const struct instruction *it, enum binding loosest)
{
    bool needs_parentheses = binding_of(emitter, it) > loosest;
    add(emitter, needs_parentheses ? "(" : "");
    if (is_comparison(it) && (is_vector(it) || it->is_inline)) {
        add(emitter, is_vector(it) ? "-(" : "$truth(");
        write_condition(emitter, it);
        add(emitter, ")");
    } else if (it->is_inline) {
        write_definition(emitter, it);
    } else {
        add(emitter, emitter->value_names[it->id]);
    }
    add(emitter, needs_parentheses ? ")" : "");
}
