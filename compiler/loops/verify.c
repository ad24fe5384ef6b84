// Checks the loop language's rules: values are in scope, operands fit, vectors stay in the
// functions that may have them, and scratch is written before it is read.
#include "compiler/loops/loops.h"

#include "compiler/base/diagnostic.h"

struct verifier {
    struct context *context;
    const struct function *function;
    bool *is_defined;  // By instruction.
    bool *is_readable; // By variable: a local one that is in scope, or scratch that is written.
};

static void require(const struct verifier *verifier, bool holds, const struct instruction *it,
                    const char *fault)
{
    if (!holds)
        diagnostic_fail(verifier->context, NULL, "internal error: in %s, %s %u %s",
                        verifier->function->name, ops[it->op].name, it->id, fault);
}

static void check_primitive(const struct verifier *verifier, const struct instruction *it)
{
    enum typing typing = primitives[it->primitive].typing;
    bool is_select = it->primitive == PRIMITIVE_SELECT2, has_vector = false;
    for (uint32_t i = 0; i < it->count; i++)
        has_vector |= is_vector(it->operands[i]);
    require(verifier, has_vector == is_vector(it), it, "has the wrong shape");
    require(verifier, (int)it->count == primitives[it->primitive].inputs, it, "lacks operands");
    require(verifier, it->operands[is_select]->type == it->operands[it->count - 1]->type, it,
            "mixes types");
    require(verifier, !is_select || it->operands[0]->type == TYPE_INT, it, "selects by a real");
    require(verifier, typing != TYPING_PROMOTE || it->type == it->operands[0]->type, it,
            "changes the type");
}

static void write_to(struct verifier *verifier, const struct variable *variable)
{
    for (int i = 0; variable->rows && i < variable->length.roomy; i++)
        verifier->is_readable[variable->rows[i].array->id] = true;
    verifier->is_readable[variable->id] = true;
}

static void check_memory(struct verifier *verifier, const struct instruction *it)
{
    const struct variable *variable = it->variable;
    bool is_store = it->op == OP_STORE;
    if (it->op == OP_DECLARE || (is_store && variable->home == HOME_SCRATCH))
        write_to(verifier, variable);
    bool needs_writing =
        variable->home == HOME_LOCAL || (variable->home == HOME_SCRATCH && it->op == OP_LOAD);
    require(verifier, !needs_writing || verifier->is_readable[variable->id], it,
            "uses a variable that is not there yet");
    require(verifier, !variable->is_for_vectors || verifier->function->role != ROLE_FRAMES, it,
            "uses what only vector code has");
    bool is_array =
        variable->length.roomy || variable->home == HOME_INPUT || variable->home == HOME_OUTPUT;
    if (it->op != OP_DECLARE && it->op != OP_ADDRESS)
        require(verifier, is_array == (it->count > is_store), it, "has a wrong index");
    if (is_store && variable->home != HOME_OUTPUT && variable->home != HOME_METER)
        require(verifier, it->operands[0]->type == variable->type, it, "stores the wrong type");
}

static void check(struct verifier *verifier, const struct instruction *it)
{
    enum role role = verifier->function->role;
    for (uint32_t i = 0; i < it->count; i++) {
        const struct instruction *operand = it->operands[i];
        require(verifier, operand->op <= OP_PARAMETER || verifier->is_defined[operand->id], it,
                "uses a value that is not in scope");
        require(verifier, operand->shape != SHAPE_NONE, it, "uses a statement");
        if (ops[it->op].has_effect && operand->shape == SHAPE_ADDRESS &&
            (i == 0 || it->op == OP_FROM_LANES))
            write_to(verifier, operand->variable);
    }
    require(verifier, !is_vector(it) || role == ROLE_CHUNKS || role == ROLE_PREPARE, it,
            "is a vector in plain code");
    require(verifier, !is_vector(it) || it->type != TYPE_WIDE || verifier->function->is_per_voice,
            it, "is a vector of wide values");
    if (it->op == OP_PRIMITIVE)
        check_primitive(verifier, it);
    else if (instruction_variable(it) && !ops[it->op].helper)
        check_memory(verifier, it);
}

static void check_list(struct verifier *verifier, const struct instruction *list)
{
    for (const struct instruction *it = list; it; it = it->next) {
        check(verifier, it);
        verifier->is_defined[it->id] = true;
        if (op_has_body(it->op)) {
            check_list(verifier, it->body);
            verifier->is_defined[it->id] = false;
        }
    }
    for (const struct instruction *it = list; it; it = it->next) {
        verifier->is_defined[it->id] = false;
        if (it->op == OP_DECLARE)
            verifier->is_readable[it->variable->id] = false;
    }
}

void code_verify(const struct code *code)
{
    struct verifier verifier = {code->context, NULL,
                                NEW_ARRAY(code->context, bool, code->instructions),
                                NEW_ARRAY(code->context, bool, code->variables.count)};
    for (size_t i = 0; i < code->functions.count; i++) {
        verifier.function = code->functions.items[i];
        check_list(&verifier, verifier.function->body);
    }
}
