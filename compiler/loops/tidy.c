// Removes the instructions that have no effect, and decides which values get a name.
//
// A value with one use is written into its user, if that is in the same list and nothing that the
// value loads is stored in between. A variable that is just read needs no copy on the same terms,
// however often it is used.
#include "compiler/loops/loops.h"

enum { DEEPEST_EXPRESSION = 6 };

struct fact {
    struct instruction *parent;      // Whose body it stands in.
    struct instruction *other_store; // To the same local variable.
    uint32_t uses;
    uint32_t due;  // The last position at which its value is needed.
    uint8_t depth; // In the expression that it would be written into.
    bool is_live;
    bool is_used_inside; // By a list inside its own, or by the head of a loop.
};

struct tidier {
    struct context *context;
    struct fact *facts;               // By id.
    struct instruction **last_stores; // By variable, until the variable is known to be read.
    uint32_t *next_stores;            // By variable: the position, while going backwards.
    uint32_t next_host_store;
    uint32_t position; // Counted from the end.
    ARRAY(struct instruction *) stack;
};

static struct fact *fact_of(const struct tidier *tidier, const struct instruction *instruction)
{
    return &tidier->facts[instruction->id];
}

static bool stores_locally(const struct instruction *instruction)
{
    return (instruction->op == OP_STORE || instruction->op == OP_DECLARE) &&
           instruction->variable->home == HOME_LOCAL;
}

static void survey(struct tidier *tidier, struct instruction *list, struct instruction *parent)
{
    for (struct instruction *it = list; it; it = it->next) {
        fact_of(tidier, it)->parent = parent;
        if (stores_locally(it)) {
            fact_of(tidier, it)->other_store = tidier->last_stores[it->variable->id];
            tidier->last_stores[it->variable->id] = it;
        } else if (it->op == OP_STORE || ops[it->op].has_effect) {
            PUSH(tidier->context, tidier->stack, it);
        } else if (op_has_body(it->op)) {
            survey(tidier, it->body, it);
        }
    }
}

static void find_live(struct tidier *tidier)
{
    while (tidier->stack.count) {
        struct instruction *it = tidier->stack.items[--tidier->stack.count];
        struct fact *fact = fact_of(tidier, it);
        if (fact->is_live)
            continue;
        fact->is_live = true;
        for (uint32_t i = 0; i < it->count; i++) {
            struct fact *operand = fact_of(tidier, it->operands[i]);
            operand->uses++;
            operand->is_used_inside |= operand->parent != fact->parent;
            PUSH(tidier->context, tidier->stack, it->operands[i]);
        }
        if (fact->parent)
            PUSH(tidier->context, tidier->stack, fact->parent);
        if (it->op != OP_LOAD && it->op != OP_ADDRESS)
            continue;
        struct instruction **stores = &tidier->last_stores[it->variable->id];
        for (; *stores; *stores = fact_of(tidier, *stores)->other_store)
            PUSH(tidier->context, tidier->stack, *stores);
    }
}

// The host's buffers may be the same memory, so they count as one variable.
static uint32_t *next_store(struct tidier *tidier, const struct variable *variable)
{
    bool is_host = variable->home == HOME_INPUT || variable->home == HOME_OUTPUT;
    return is_host ? &tidier->next_host_store : &tidier->next_stores[variable->id];
}

// These evaluate an operand more than once in C.
static bool wants_names(const struct instruction *user)
{
    return user->op == OP_PAST || user->op == OP_LATER || user->op == OP_FOR;
}

static bool is_constant(const struct instruction *instruction)
{
    for (uint32_t i = 0; instruction->op == OP_PRIMITIVE && i < instruction->count; i++)
        if (instruction->operands[i]->op > OP_WIDTH)
            return false;
    return instruction->op == OP_PRIMITIVE;
}

static bool can_inline(struct tidier *tidier, const struct instruction *it)
{
    const struct fact *fact = fact_of(tidier, it);
    const struct variable *variable = instruction_variable(it);
    if (it->shape == SHAPE_NONE || op_has_body(it->op) || it->op == OP_INVOKE || it->op == OP_SPAN)
        return false;
    if (is_constant(it))
        return true;
    if (variable && it->op != OP_ADDRESS && *next_store(tidier, variable) > fact->due)
        return false;
    if (it->op == OP_LOAD && it->variable->home == HOME_LOCAL && !it->count &&
        !fact->is_used_inside)
        return true;
    return fact->uses == 1 && !fact->is_used_inside && fact->depth <= DEEPEST_EXPRESSION;
}

static void name_list(struct tidier *tidier, struct instruction **list);

static void decide_name(struct tidier *tidier, struct instruction *it)
{
    if (op_has_body(it->op))
        name_list(tidier, &it->body);
    const struct fact *fact = fact_of(tidier, it);
    uint32_t position = ++tidier->position;
    it->is_inline = can_inline(tidier, it);
    for (uint32_t i = 0; i < it->count; i++) {
        struct fact *operand = fact_of(tidier, it->operands[i]);
        uint32_t due = it->is_inline ? fact->due : position;
        operand->due = !operand->due || due < operand->due ? due : operand->due;
        operand->depth = wants_names(it) ? UINT8_MAX : it->is_inline ? fact->depth + 1 : 1;
        operand->is_used_inside |= it->op == OP_FOR;
    }
    const struct variable *variable = instruction_variable(it);
    if (variable && (it->op == OP_STORE || ops[it->op].has_effect))
        *next_store(tidier, variable) = position;
}

// Goes backwards, so that each value's users are settled before it is.
static void name_list(struct tidier *tidier, struct instruction **list)
{
    size_t base = tidier->stack.count;
    for (struct instruction *it = *list; it; it = it->next)
        if (fact_of(tidier, it)->is_live || it->op == OP_NOTE || it->op == OP_TRACE)
            PUSH(tidier->context, tidier->stack, it);
    *list = NULL;
    while (tidier->stack.count > base) {
        struct instruction *it = tidier->stack.items[--tidier->stack.count];
        it->next = *list;
        *list = it;
        decide_name(tidier, it);
    }
}

void code_tidy(struct code *code)
{
    struct context *context = code->context;
    struct tidier tidier = {context, NEW_ARRAY(context, struct fact, code->instructions),
                            NEW_ARRAY(context, struct instruction *, code->variables.count),
                            .next_stores = NEW_ARRAY(context, uint32_t, code->variables.count)};
    for (size_t i = 0; i < code->functions.count; i++)
        survey(&tidier, code->functions.items[i]->body, NULL);
    find_live(&tidier);
    for (size_t i = 0; i < code->functions.count; i++)
        name_list(&tidier, &code->functions.items[i]->body);
    context_discard(context, tidier.facts, code->instructions * sizeof(struct fact));
    DISCARD(context, tidier.stack);
}
