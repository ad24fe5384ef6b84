// The loop language as text. Scalars are named s1, s2... and vectors v1, v2...
#include "compiler/loops/loops.h"

#include <ctype.h>

struct dumper {
    struct text *out;
    int *numbers, count; // By instruction.
};

static void dump_variable(const struct dumper *dumper, const struct variable *variable)
{
    static const char *const homes[] = {"local",  "scratch",  "state", "slow",   "table",
                                        "shared", "constant", "input", "output", "meter"};
    bool is_channel = variable->home == HOME_INPUT || variable->home == HOME_OUTPUT;
    text_print(dumper->out, "%s%d", homes[variable->home],
               is_channel ? variable->channel : (int)variable->id);
}

static void dump_expression(const struct dumper *dumper, const struct instruction *it);

static void dump_value(const struct dumper *dumper, const struct instruction *it)
{
    if (it->is_inline)
        dump_expression(dumper, it);
    else
        text_print(dumper->out, "%s%d", is_vector(it) ? "v" : "s", dumper->numbers[it->id]);
}

static void dump_list_of(const struct dumper *dumper, const struct instruction *it,
                         const char *separator)
{
    text_add(dumper->out, it->count ? "(" : "");
    for (uint32_t i = 0; i < it->count; i++) {
        text_add(dumper->out, i ? separator : "");
        dump_value(dumper, it->operands[i]);
    }
    text_add(dumper->out, it->count ? ")" : "");
}

// The operands from `first` on are an index and maybe an address.
static void dump_place(const struct dumper *dumper, const struct instruction *it, uint32_t first,
                       bool as_vector)
{
    if (it->count > first + 1)
        dump_value(dumper, it->operands[first + 1]);
    else
        dump_variable(dumper, it->variable);
    if (it->count == first)
        return;
    text_add(dumper->out, "[");
    dump_value(dumper, it->operands[first]);
    text_add(dumper->out, as_vector && !it->variable->holds_vectors ? "...]" : "]");
}

static void dump_expression(const struct dumper *dumper, const struct instruction *it)
{
    struct text *out = dumper->out;
    const char *spelling = primitives[it->primitive].spelling;
    switch (it->op) {
    case OP_CONSTANT: text_print(out, "%.9g", it->number); return;
    case OP_EXTENT: text_add_integer(out, it->extent->roomy); return;
    case OP_PARAMETER: text_add(out, it->text); return;
    case OP_NOTE: text_print(out, "// %s", it->text); return;
    case OP_TRACE: text_print(out, "trace %s", it->text); return;
    case OP_ADDRESS: text_add(out, "&"); // Falls through.
    case OP_LOAD: dump_place(dumper, it, 0, is_vector(it)); return;
    case OP_STORE:
        dump_place(dumper, it, 1, is_vector(it->operands[0]));
        text_add(out, " <- ");
        dump_value(dumper, it->operands[0]);
        return;
    case OP_DECLARE:
        text_add(out, "declare ");
        dump_variable(dumper, it->variable);
        break;
    case OP_PRIMITIVE:
        if (!isalpha((unsigned char)*spelling)) {
            dump_list_of(dumper, it, text_format(out->context, " %s ", spelling));
            return;
        }
        text_add(out, spelling);
        break;
    case OP_SIGNAL: text_add(out, signal_kind_name(out->context, it->signal)); break;
    case OP_INVOKE: text_add(out, it->function->name); break;
    default: text_add(out, ops[it->op].name);
    }
    dump_list_of(dumper, it, ", ");
}

static void dump_list(struct dumper *dumper, const struct instruction *list, int indent)
{
    for (const struct instruction *it = list; it; it = it->next) {
        if (it->is_inline || it->op == OP_NOTHING || it->op == OP_TRACE)
            continue;
        text_print(dumper->out, "%*s", indent, "");
        if (it->shape != SHAPE_NONE) {
            dumper->numbers[it->id] = ++dumper->count;
            dump_value(dumper, it);
            text_add(dumper->out, " = ");
        }
        dump_expression(dumper, it);
        text_add_char(dumper->out, '\n');
        if (op_has_body(it->op))
            dump_list(dumper, it->body, indent + 2);
    }
}

void code_dump(const struct code *code, struct text *out)
{
    struct dumper dumper = {out, .numbers = NEW_ARRAY(code->context, int, code->instructions)};
    for (size_t i = 0; i < code->functions.count; i++) {
        const struct function *function = code->functions.items[i];
        dumper.count = 0;
        if (function->body) {
            text_print(out, "%s:\n", function->name);
            dump_list(&dumper, function->body, 2);
        }
    }
}
