// Finds the equal recursions that lie inside one larger loop. Under `control` it can be heard
// whether they are one signal, since that runs while any of its users needs it.
//
// All feedback signals of the loop are first taken to be equal. Each round tells apart those whose
// definitions differ on that assumption, until no more can be told apart.
#include "compiler/signal/program.h"

enum { MOST_ROUNDS = 64 }; // A loop that takes more is left as it is.

struct finder {
    struct context *context;
    const uint32_t *component; // By position.
    uint32_t loop;
    struct signal *const *images;
    struct signal **twins; // By position: the first signal that seems equal, or NULL.
    struct map shapes;
    struct text key;
};

static struct signal *twin_of(struct finder *finder, struct signal *signal)
{
    if (finder->component[signal->position] != finder->loop)
        return finder->images[signal->position];
    if (finder->twins[signal->position])
        return finder->twins[signal->position];
    context_step(finder->context);
    for (uint32_t i = 0; i < signal->count; i++)
        twin_of(finder, signal->operands[i]);
    finder->key.length = 0;
    text_append(&finder->key, (const char *)&signal->is, sizeof signal->is);
    for (uint32_t i = 0; i < signal->count; i++) {
        uint32_t id = twin_of(finder, signal->operands[i])->id;
        text_append(&finder->key, (const char *)&id, sizeof id);
    }
    void **slot = map_slot(finder->context, &finder->shapes, finder->key.bytes, finder->key.length);
    return finder->twins[signal->position] = *slot = *slot ? *slot : signal;
}

// Returns how many kinds of feedback signals there are now.
static size_t tell_apart(struct finder *finder, const signal_list *members,
                         const signal_list *feedback, struct signal **next)
{
    struct map kinds = {0};
    finder->shapes = (struct map){0};
    for (size_t i = 0; i < members->count; i++)
        finder->twins[members->items[i]->position] = NULL;
    for (size_t i = 0; i < feedback->count; i++)
        finder->twins[feedback->items[i]->position] = next[i];
    for (size_t i = 0; i < feedback->count; i++) {
        const uint32_t key[] = {next[i]->id, twin_of(finder, feedback->items[i]->operands[0])->id};
        void **slot = map_slot(finder->context, &kinds, key, sizeof key);
        next[i] = *slot = *slot ? *slot : feedback->items[i];
    }
    return kinds.count;
}

static void use_twins(const struct finder *finder, struct signal *user)
{
    for (uint32_t i = 0; i < user->count; i++) {
        const struct signal *operand = user->operands[i];
        if (operand->is.kind == SIGNAL_FEEDBACK &&
            finder->component[operand->position] == finder->loop)
            user->operands[i] = finder->twins[operand->position];
    }
}

void signal_join_twins(const struct rewrite *rewrite, const signal_list *walk,
                       const struct components *components, const struct component *loop,
                       struct signal **twins)
{
    struct context *context = rewrite->graph->context;
    signal_list members = {0}, feedback = {0};
    bool has_conditions = false;
    for (uint32_t i = 0; i < loop->count; i++) {
        const struct signal *signal = walk->items[loop->vertices[i]];
        has_conditions |=
            signal_is(signal, PRIMITIVE_CONTROL) || signal_is(signal, PRIMITIVE_ENABLE);
    }
    for (uint32_t i = 0; has_conditions && i < loop->count; i++) {
        struct signal *signal = walk->items[loop->vertices[i]];
        PUSH(context, members, signal);
        if (signal->is.kind == SIGNAL_FEEDBACK)
            PUSH(context, feedback, signal);
    }
    struct finder finder = {context,
                            components->of_vertex,
                            components->of_vertex[*loop->vertices],
                            rewrite->images,
                            twins,
                            .key = {.context = context}};
    struct signal **next = NEW_ARRAY(context, struct signal *, feedback.count);
    for (size_t i = 0; i < feedback.count; i++)
        next[i] = feedback.items[0];
    for (size_t round = 0, kinds = 1; round < MOST_ROUNDS && kinds < feedback.count; round++) {
        size_t before = kinds;
        kinds = tell_apart(&finder, &members, &feedback, next);
        if (kinds > before)
            continue;
        for (size_t i = 0; i < members.count; i++)
            use_twins(&finder, members.items[i]);
        return;
    }
}
