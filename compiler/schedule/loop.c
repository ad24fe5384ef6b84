// Turns the nodes that are placed in a loop into its steps, operands first. Along the way it finds
// what the loop loads from buffers, which histories it keeps, and which stretches of rings it
// reads.
//
// Every loop keeps a history of its own for what it looks back at, so no loop has to know which
// one moves the state on. Only the plain loop has to keep all the copies alike.
#include "compiler/schedule/planner.h"

enum { WIDEST_SPAN = 128 };

struct assembler {
    struct planner *planner;
    struct loop *loop;
    int number;
    uint32_t mark;
    struct map histories, spans;
};

bool node_is_view(const struct node *node)
{
    if (node->kind == NODE_TAP)
        return !node->count || node->operands[0]->rate != RATE_AUDIO;
    return node->kind == NODE_INPUT || node->kind == NODE_PAST || node->kind == NODE_LANE;
}

static struct history *history_of(struct assembler *assembler, struct node *source, int depth)
{
    struct context *context = assembler->planner->context;
    void **slot = map_slot(context, &assembler->histories, &source, sizeof(struct node *));
    if (!*slot) {
        struct history *history = *slot = NEW(context, struct history);
        *history = (struct history){source, .loop = assembler->loop};
        PUSH(context, assembler->loop->histories, history);
    }
    struct history *history = *slot;
    history->depth = depth > history->depth ? depth : history->depth;
    return history;
}

// Taps of one ring that lie close together share a stretch.
static struct span_read *span_of(struct assembler *assembler, const struct node *tap)
{
    struct context *context = assembler->planner->context;
    struct node *amount = tap->count ? tap->operands[0] : NULL;
    const uintptr_t key[] = {(uintptr_t)tap->ring, (uintptr_t)amount,
                             (uintptr_t)(tap->index / WIDEST_SPAN)};
    void **slot = map_slot(context, &assembler->spans, key, sizeof key);
    if (!*slot) {
        struct span_read span = {tap->ring, amount, tap->index, tap->index, NULL};
        *slot = context_copy(context, &span, sizeof span);
        PUSH(context, assembler->loop->spans, *slot);
    }
    struct span_read *span = *slot;
    span->farthest = tap->index > span->farthest ? tap->index : span->farthest;
    span->nearest = tap->index < span->nearest ? tap->index : span->nearest;
    return span;
}

// Loops are assembled in order, so the first to touch a buffer is the one that fills it.
static void touch(struct assembler *assembler, struct buffer **buffer, enum type type, int rows,
                  int first_loop)
{
    if (!*buffer) {
        *buffer = NEW(assembler->planner->context, struct buffer);
        **buffer = (struct buffer){type, rows, .first_loop = first_loop};
    }
    (*buffer)->last_loop = assembler->number;
}

static void assemble_bank(struct assembler *assembler, struct bank *bank)
{
    node_list exported = {0};
    if (bank->passed_on)
        PUSH(assembler->planner->context, exported, bank->passed_on);
    for (size_t i = 0; i < bank->columns.count; i++) {
        struct node *column = bank->columns.items[i];
        struct buffer *buffers[] = {column->buffer, column->totals};
        for (size_t j = 0; j < COUNT_OF(buffers); j++) {
            if (!buffers[j])
                continue;
            buffers[j]->last_loop = assembler->number;
            if (column->kind != NODE_ROWS) {
                buffers[j]->first_loop = assembler->number;
                PUSH(assembler->planner->context, exported, column);
            } else {
                buffers[j]->rows = bank->handover ? 1 : bank->padded;
            }
        }
    }
    loop_assemble(assembler->planner, &bank->body, &exported, assembler->number);
    if (bank->passed_on)
        bank->body.steps.items[bank->passed_on->id].uses++;
    PUSH(assembler->planner->context, assembler->planner->plan->banks, bank);
}

static bool must_follow(const struct node *node)
{
    if (node->kind == NODE_TAP)
        return !node->is_cut && !node->index && node->signal->operands[1]->proved.low == 0;
    return node->kind == NODE_READ && node->after;
}

static void visit(struct assembler *assembler, struct node *node, int uses);

static void prepare_step(struct assembler *assembler, struct step *step)
{
    struct node *node = step->node;
    if (node->kind == NODE_PAST) {
        step->histories[0] = history_of(assembler, node->operands[0], node->index);
        // A vector of the past takes some of its lanes from the present.
        if (assembler->loop->kind == LOOP_VECTOR)
            visit(assembler, node->operands[0], 1);
        return;
    }
    if (must_follow(node) && node->after->loop == assembler->loop)
        visit(assembler, node->after, 0);
    for (uint32_t i = 0; i < node->count; i++)
        if (node->operands[i]->kind != NODE_FEED)
            visit(assembler, node->operands[i], node->kind == NODE_BANK ? 2 : 1);
    if (node->kind == NODE_TAP && assembler->loop->kind == LOOP_VECTOR && node_is_view(node))
        step->span = span_of(assembler, node);
    for (uint32_t i = 0; node->kind == NODE_AHEAD && i < node->count; i++)
        step->histories[i] = history_of(assembler, node->ahead->variables[i],
                                        node->ahead->recurrence == RECURRENCE_SECOND_ORDER ? 2 : 1);
    if (node->kind == NODE_FEED || node->kind == NODE_LANE)
        touch(assembler, &node->column->buffer, node->type, 0, assembler->number);
    if (node->kind == NODE_TOTAL)
        touch(assembler, &node->column->totals, node->type, 0, assembler->number);
    if (node->kind == NODE_BANK)
        assemble_bank(assembler, node->bank);
}

static void visit(struct assembler *assembler, struct node *node, int uses)
{
    struct loop *loop = assembler->loop;
    if (node->mark != assembler->mark) {
        context_step(assembler->planner->context);
        const struct loop *home = node->kind == NODE_RESULT ? node->operands[0]->loop : node->loop;
        struct step step = {node, .is_loaded = node->rate != RATE_AUDIO ||
                                               (home != loop && !node_is_view(node))};
        if (!step.is_loaded)
            prepare_step(assembler, &step);
        else if (node->rate == RATE_AUDIO)
            touch(assembler, &node->buffer, node->type, 1, home->number);
        node->mark = assembler->mark;
        node->id = (uint32_t)loop->steps.count;
        PUSH(assembler->planner->context, loop->steps, step);
    }
    loop->steps.items[node->id].uses += uses;
}

void loop_assemble(struct planner *planner, struct loop *loop, const node_list *placed, int number)
{
    struct assembler assembler = {planner, loop, number, .mark = ++planner->scheduler->marks};
    loop->number = number;
    size_t sourced = 0;
    for (size_t i = 0; i < placed->count; i++) {
        visit(&assembler, placed->items[i], 0);
        // A history's source must have a name by the end of the turn, as if used twice.
        for (; sourced < loop->histories.count; sourced++)
            visit(&assembler, loop->histories.items[sourced]->source, 2);
    }
}

static void link_loop(struct planner *planner, const struct map *plain, const struct loop *loop,
                      int lanes)
{
    for (size_t i = 0; i < loop->histories.count; i++) {
        struct history *copy = loop->histories.items[i];
        for (int lane = 0; lane < lanes; lane++) {
            const struct node *source =
                loop->kind == LOOP_LANES ? copy->source->lanes[lane] : copy->source;
            struct history *history =
                map_find(plain, &source->signal->id, sizeof source->signal->id);
            for (int age = 0; history && age < copy->depth && age < history->depth; age++)
                PUSH(planner->context, history->copies[age], (struct history_copy){copy, lane});
        }
    }
    for (size_t i = 0; i < loop->steps.count; i++) {
        const struct node *node = loop->steps.items[i].node;
        if (node->kind == NODE_BANK)
            link_loop(planner, plain, &node->bank->body, node->bank->padded);
    }
}

void loop_link_histories(struct planner *planner)
{
    struct plan *plan = planner->plan;
    struct map plain = {0};
    for (size_t i = 0; i < plan->frames.histories.count; i++) {
        const uint32_t *id = &plan->frames.histories.items[i]->source->signal->id;
        *map_slot(planner->context, &plain, id, sizeof *id) = plan->frames.histories.items[i];
    }
    for (size_t i = 0; i < plan->chunk_loops.count; i++)
        link_loop(planner, &plain, plan->chunk_loops.items[i], 1);
}
