// Walking the graph, and rebuilding it through a transform.
#include "compiler/signal/signal.h"

static int by_rank(const void *left, const void *right)
{
    const struct signal *a = *(struct signal *const *)left, *b = *(struct signal *const *)right;
    return (a->rank > b->rank) - (a->rank < b->rank);
}

static void gather(struct graph *graph, signal_list *found, struct signal *signal, bool into_tables)
{
    if (signal->walk == graph->walks)
        return;
    context_step(graph->context);
    signal->walk = graph->walks;
    for (uint32_t i = 0; i < signal->count && (into_tables || signal->is.kind != SIGNAL_TABLE); i++)
        gather(graph, found, signal->operands[i], into_tables);
    PUSH(graph->context, *found, signal);
}

signal_list signal_walk(struct graph *graph, const signal_list *roots, bool into_tables)
{
    signal_list found = {0};
    graph->walks++;
    for (size_t i = 0; i < roots->count; i++)
        gather(graph, &found, roots->items[i], into_tables);
    SORT(graph->context, found, by_rank);
    for (size_t i = 0; i < found.count; i++)
        found.items[i]->position = (uint32_t)i;
    return found;
}

struct components signal_components(struct graph *graph, const signal_list *walk, int cut)
{
    struct digraph digraph = {0};
    for (size_t i = 0; i < walk->count; i++) {
        const struct signal *signal = walk->items[i];
        bool is_cut = signal->is.kind == SIGNAL_DELAY && signal->is.index >= cut;
        for (uint32_t j = is_cut; j < signal->count; j++)
            if (signal->operands[j]->walk == graph->walks)
                digraph_add_edge(graph->context, &digraph, signal->operands[j]->position);
        digraph_close_vertex(graph->context, &digraph);
    }
    return components_find(graph->context, &digraph);
}

void rewrite_start(struct rewrite *rewrite, const signal_list *walk)
{
    rewrite->images = NEW_ARRAY(rewrite->graph->context, struct signal *, walk->count);
    rewrite->shells = NEW_ARRAY(rewrite->graph->context, struct signal *, walk->count);
}

void rewrite_finish(struct rewrite *rewrite, const signal_list *walk)
{
    context_discard(rewrite->graph->context, rewrite->images,
                    walk->count * sizeof(struct signal *));
    context_discard(rewrite->graph->context, rewrite->shells,
                    walk->count * sizeof(struct signal *));
    DISCARD(rewrite->graph->context, *walk);
}

struct signal *rewrite_image(struct rewrite *rewrite, struct signal *signal)
{
    struct signal **image = &rewrite->images[signal->position];
    if (*image)
        return *image;
    struct graph *graph = rewrite->graph;
    context_step(graph->context);
    const struct origin *origin = graph->origin;
    const struct symbol *name = graph->name;
    struct signal *domain = graph->domain;
    graph->domain = signal->domain ? rewrite_image(rewrite, signal->domain) : NULL;
    graph->origin = signal->origin;
    graph->name = signal->name;
    *image = rewrite->transform(rewrite, signal);
    // Without a shell nothing has looked back at a feedback signal, and it is just its definition.
    struct signal *shell = rewrite->shells[signal->position];
    if (shell) {
        signal_define(graph, shell, *image);
        *image = shell;
    }
    graph->domain = domain;
    graph->origin = origin;
    graph->name = name;
    return *image;
}

struct signal *rewrite_shell(struct rewrite *rewrite, struct signal *feedback)
{
    if (rewrite->images[feedback->position])
        return rewrite->images[feedback->position];
    struct signal **shell = &rewrite->shells[feedback->position];
    if (!*shell) {
        *shell = signal_feedback(rewrite->graph, feedback->type, false);
        (*shell)->is.index = feedback->is.is_raw ? (int)feedback->id : feedback->is.index;
        (*shell)->origin = feedback->origin;
        (*shell)->name = feedback->name;
        PUSH(rewrite->graph->context, rewrite->waiting, feedback);
    }
    return *shell;
}

struct signal *rewrite_operand(struct rewrite *rewrite, const struct signal *signal, uint32_t index)
{
    return (signal_looks_back(signal, index) ? rewrite_shell
                                             : rewrite_image)(rewrite, signal->operands[index]);
}

struct signal **rewrite_operands(struct rewrite *rewrite, const struct signal *signal)
{
    struct signal **operands = NEW_ARRAY(rewrite->graph->context, struct signal *, signal->count);
    for (uint32_t i = 0; i < signal->count; i++)
        operands[i] = rewrite_operand(rewrite, signal, i);
    return operands;
}

struct signal *rewrite_copy(struct rewrite *rewrite, struct signal *signal)
{
    struct signal *few[4],
        **operands = signal->count <= COUNT_OF(few)
                         ? few
                         : NEW_ARRAY(rewrite->graph->context, struct signal *, signal->count);
    bool is_changed = signal->is.kind == SIGNAL_FEEDBACK;
    for (uint32_t i = 0; i < signal->count; i++) {
        operands[i] = rewrite_operand(rewrite, signal, i);
        is_changed |= operands[i] != signal->operands[i];
    }
    return is_changed ? signal_rebuild(rewrite->graph, signal, operands) : signal;
}

void rewrite_roots(struct rewrite *rewrite, signal_list *roots)
{
    for (size_t i = 0; i < roots->count; i++) {
        roots->items[i] = rewrite_image(rewrite, roots->items[i]);
        while (rewrite->waiting.count)
            rewrite_image(rewrite, rewrite->waiting.items[--rewrite->waiting.count]);
    }
}
