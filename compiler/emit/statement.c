// The statements of the loop language as C.
#include "compiler/emit/emitter.h"

static void write_list(struct emitter *emitter, const struct instruction *list);

static void finish(struct emitter *emitter, const char *text)
{
    text_add(&emitter->out, text);
    text_add_char(&emitter->out, '\n');
}

// A control's value is named after the control.
static const char *name_value(struct emitter *emitter, const struct instruction *it)
{
    bool is_control = it->op == OP_SIGNAL && it->signal->is.kind == SIGNAL_CONTROL;
    const char *hint =
        is_control ? emitter->control_names[it->signal->is.control->index] : it->hint;
    return emitter->value_names[it->id] = fresh_name(emitter, hint, "");
}

static void write_named_value(struct emitter *emitter, const struct instruction *it)
{
    const char *type = type_name(it->type, is_vector(it)), *name = name_value(emitter, it);
    enum home home = it->shape == SHAPE_ADDRESS ? it->variable->home : HOME_LOCAL;
    start_line(emitter);
    if (it->shape == SHAPE_ADDRESS)
        text_print(&emitter->out,
                   "%s%s *const %s = ", home == HOME_INPUT || home == HOME_CONSTANT ? "const " : "",
                   faces_host(emitter, it->variable) ? "FAUSTFLOAT" : type, name);
    else
        text_print(&emitter->out, "const %s %s = ", type, name);
    write_definition(emitter, it);
    finish(emitter, ";");
}

static void write_declaration(struct emitter *emitter, const struct instruction *it)
{
    const struct variable *variable = it->variable;
    start_line(emitter);
    text_print(&emitter->out, "%s %s", type_name(variable->type, variable->holds_vectors),
               variable_name(emitter, variable));
    if (variable->length.roomy)
        text_print(&emitter->out, variable->holds_vectors ? "[$VECTORS(%d)]" : "[%d]",
                   variable->length.roomy);
    if (it->count) {
        text_add(&emitter->out, " = ");
        write_value(emitter, it->operands[0], BINDS_LOOSELY);
    }
    finish(emitter, ";");
}

static void write_body(struct emitter *emitter, const struct instruction *it, const char *opening)
{
    finish(emitter, opening);
    emitter->indent++;
    write_list(emitter, it->body);
    line(emitter, "}");
}

static void write_for(struct emitter *emitter, const struct instruction *it)
{
    static const char *const pragmas[] = {
        [UNROLL_NEVER] = "$ROLLED", [UNROLL_SOME] = "$SHORT_LOOP", [UNROLL_ALL] = "$UNROLL"};
    const char *counter = name_value(emitter, it);
    if (it->unrolling)
        line(emitter, "%s", pragmas[it->unrolling]);
    start_line(emitter);
    text_print(&emitter->out, "for (int %s = ", counter);
    write_value(emitter, it->operands[0], BINDS_LOOSELY);
    text_print(&emitter->out, "; %s < ", counter);
    write_value(emitter, it->operands[1], BINDS_SUM);
    text_print(&emitter->out, "; %s += ", counter);
    write_value(emitter, it->operands[2], BINDS_LOOSELY);
    write_body(emitter, it, ") {");
}

static void write_around(struct emitter *emitter, const char *before, const struct instruction *it,
                         const char *after)
{
    start_line(emitter);
    text_add(&emitter->out, before);
    write_value(emitter, it->operands[0], it->op == OP_RETURN ? BINDS_LOOSELY : BINDS_ATOM);
    finish(emitter, after);
}

static void write_test(struct emitter *emitter, const struct instruction *it)
{
    const struct instruction *condition = it->operands[0];
    bool is_masked = condition->is_inline && condition->op == OP_PRIMITIVE &&
                     condition->primitive == PRIMITIVE_AND;
    start_line(emitter);
    text_add(&emitter->out, "if (");
    if (is_masked)
        write_value(emitter, condition, BINDS_LOOSELY);
    else
        write_condition(emitter, condition);
    if (it->op == OP_LEAVE)
        finish(emitter, ") break;");
    else
        write_body(emitter, it, ") {");
}

static void write_statement(struct emitter *emitter, const struct instruction *it)
{
    switch (it->op) {
    case OP_DECLARE: write_declaration(emitter, it); break;
    case OP_DISCARD: write_around(emitter, "(void)", it, ";"); break;
    case OP_RETURN: write_around(emitter, "return ", it, ";"); break;
    case OP_IF:
    case OP_LEAVE: write_test(emitter, it); break;
    case OP_FOR: write_for(emitter, it); break;
    case OP_NOTE: line(emitter, "// %s", it->text); break;
    case OP_TRACE: line(emitter, "$TRACE(\"%s\");", it->text); break;
    case OP_SCOPE:
    case OP_REPEAT:
        start_line(emitter);
        write_body(emitter, it, it->op == OP_SCOPE ? "{" : "for (;;) {");
        break;
    case OP_WITH_VECTORS:
        line(emitter, "#if $VECTOR");
        write_list(emitter, it->body);
        line(emitter, "#endif");
        break;
    default:
        start_line(emitter);
        write_definition(emitter, it);
        finish(emitter, ";");
    }
}

// Names are unique, so a scope with nothing but another in it needs no braces.
static void write_list(struct emitter *emitter, const struct instruction *list)
{
    if (list && list->op == OP_SCOPE && !list->next)
        list = list->body;
    for (const struct instruction *it = list; it; it = it->next) {
        if (it->is_inline)
            continue;
        if (it->shape == SHAPE_NONE || it->op == OP_FOR)
            write_statement(emitter, it);
        else
            write_named_value(emitter, it);
    }
}

void write_statements(struct emitter *emitter, const struct function *function)
{
    emitter->function = function;
    write_list(emitter, function->body);
}
