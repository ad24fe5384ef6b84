// Places the scratch arrays. Each lives from its first mention to its last, and through the whole
// of any loop that holds only one of the two. Arrays of one type and length take turns at their
// memory.
#include "compiler/loops/loops.h"

struct loop_range {
    uint32_t start, end;
    const struct loop_range *outer;
};

struct life {
    struct variable *array;
    uint32_t start, end;
    const struct loop_range *first_loop, *last_loop;
};

struct placer {
    struct context *context;
    struct life **lives; // By variable.
    ARRAY(struct life *) list;
    uint32_t position;
};

static void mention(struct placer *placer, struct variable *array, const struct loop_range *loop)
{
    for (int i = 0; array->rows && i < array->length.roomy; i++)
        mention(placer, array->rows[i].array, loop);
    if (array->home != HOME_SCRATCH)
        return;
    struct life **life = &placer->lives[array->id];
    if (!*life) {
        *life = NEW(placer->context, struct life);
        **life = (struct life){array, placer->position, .first_loop = loop};
        PUSH(placer->context, placer->list, *life);
    }
    (*life)->end = placer->position;
    (*life)->last_loop = loop;
}

static void survey(struct placer *placer, const struct instruction *list,
                   const struct loop_range *loop)
{
    for (const struct instruction *it = list; it; it = it->next) {
        placer->position++;
        if (instruction_variable(it))
            mention(placer, it->variable, loop);
        for (uint32_t i = 0; i < it->count; i++)
            if (it->operands[i]->shape == SHAPE_ADDRESS)
                mention(placer, it->operands[i]->variable, loop);
        if (!op_has_body(it->op))
            continue;
        struct loop_range *inner = NEW(placer->context, struct loop_range);
        *inner = (struct loop_range){placer->position, .outer = loop};
        survey(placer, it->body, it->op == OP_FOR || it->op == OP_REPEAT ? inner : loop);
        inner->end = placer->position;
    }
}

static void extend(struct life *life)
{
    for (const struct loop_range *it = life->first_loop; it && it->end < life->end; it = it->outer)
        life->start = it->start;
    for (const struct loop_range *it = life->last_loop; it && it->start > life->start;
         it = it->outer)
        life->end = it->end;
}

static int by_start(const void *left, const void *right)
{
    uint32_t a = (*(struct life *const *)left)->start, b = (*(struct life *const *)right)->start;
    return (a > b) - (a < b);
}

// Whether an array can move into the memory of an earlier one.
static bool can_follow(const struct life *earlier, const struct life *life)
{
    return earlier->end < life->start && earlier->array->type == life->array->type &&
           earlier->array->length.roomy == life->array->length.roomy;
}

static void place(struct placer *placer, struct function *function)
{
    ARRAY(struct life *) tenants = {0}; // The latest of each piece of memory.
    for (int type = 0; type <= TYPE_WIDE; type++)
        function->scratch[type] = 0;
    for (size_t i = 0; i < placer->list.count; i++) {
        struct life *life = placer->list.items[i];
        struct variable *array = life->array;
        size_t piece = 0;
        while (piece < tenants.count && !can_follow(tenants.items[piece], life))
            piece++;
        if (piece < tenants.count) {
            array->offset = tenants.items[piece]->array->offset;
            tenants.items[piece] = life;
        } else {
            array->offset = function->scratch[array->type];
            function->scratch[array->type] += whole_vectors(array->length.roomy);
            PUSH(placer->context, tenants, life);
        }
    }
}

int code_place_scratch(struct code *code)
{
    struct placer placer = {
        code->context, .lives = NEW_ARRAY(code->context, struct life *, code->variables.count)};
    int most = 0;
    for (size_t i = 0; i < code->functions.count; i++) {
        struct function *function = code->functions.items[i];
        if (function->role != ROLE_CHUNKS)
            continue;
        placer.list.count = 0;
        survey(&placer, function->body, NULL);
        for (size_t j = 0; j < placer.list.count; j++)
            extend(placer.list.items[j]);
        SORT(code->context, placer.list, by_start);
        place(&placer, function);
        int bytes = 0;
        for (int type = 0; type <= TYPE_WIDE; type++)
            bytes += function->scratch[type] * type_bytes(code->context, (enum type)type);
        most = bytes > most ? bytes : most;
    }
    return most;
}
