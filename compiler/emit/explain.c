// The plan in words, for `urfaust explain`: the work at each rate, the loops, and the memory.
#include "compiler/emit/emit.h"

#include "compiler/base/diagnostic.h"

#include <string.h>

enum { COSTLY = 6 }; // A primitive's cost from which it is listed: division, and all above.

struct tally {
    const char *name;
    int count;
};

typedef ARRAY(struct tally *) tally_list;

struct explainer {
    struct context *context;
    const struct plan *plan;
    struct text out;
};

static void count(struct context *context, tally_list *list, struct map *places, const char *name)
{
    void **slot = map_slot(context, places, name, strlen(name));
    if (!*slot) {
        *slot = context_copy(context, &(struct tally){name, 0}, sizeof(struct tally));
        PUSH(context, *list, *slot);
    }
    ((struct tally *)*slot)->count++;
}

static const char *plural(long number)
{
    return number == 1 ? "" : "s";
}

static const char *operation_name(const struct node *node)
{
    if (node->kind == NODE_READ || node->kind == NODE_STORE)
        return node->kind == NODE_READ ? "table read" : "table write";
    if (node->kind == NODE_TAP)
        return "delay read";
    if (node->kind != NODE_VALUE)
        return NULL;
    if (node->signal->is.kind == SIGNAL_FOREIGN &&
        node->signal->is.foreign->kind == FOREIGN_FUNCTION)
        return node->signal->is.foreign->name;
    return node->signal->is.kind == SIGNAL_OPERATION
               ? primitives[node->signal->is.primitive].spelling
               : NULL;
}

// Where a signal comes from: the user's line, and the library's definition if it lies in one.
static const char *whereabouts(struct context *context, const struct signal *signal)
{
    const struct origin *blamed = source_blame(context, signal->origin);
    struct location location = source_locate(context, blamed ? blamed->span : (struct span){0, 0});
    struct text text = {.context = context};
    for (const char *at = location.source->path; *at; at++)
        text_add_char(&text, (char)((unsigned char)*at < ' ' ? '?' : *at));
    text_print(&text, ":%d", location.line);
    if (signal->name)
        text_print(&text, ", in %s", signal->name->text);
    return text_string(&text);
}

static int by_count(const void *left, const void *right)
{
    return (*(struct tally *const *)right)->count - (*(struct tally *const *)left)->count;
}

static void explain_rate(struct explainer *explainer, const char *title,
                         const struct loop *const *loops, size_t loop_count)
{
    tally_list operations = {0};
    struct map places = {0};
    int total = 0;
    for (size_t i = 0; i < loop_count; i++) {
        for (size_t j = 0; j < loops[i]->steps.count; j++) {
            const struct step *step = &loops[i]->steps.items[j];
            const char *name = step->is_loaded ? NULL : operation_name(step->node);
            if (name)
                count(explainer->context, &operations, &places, name);
            total += name != NULL;
        }
    }
    SORT(explainer->context, operations, by_count);
    text_print(&explainer->out, "  %-34s", title);
    text_print(&explainer->out, "%d operation%s", total, plural(total));
    for (size_t i = 0; i < operations.count; i++)
        text_print(&explainer->out, "%s %d %s", i ? "," : ":", operations.items[i]->count,
                   operations.items[i]->name);
    text_add_char(&explainer->out, '\n');
}

static void explain_rates(struct explainer *explainer)
{
    const struct plan *plan = explainer->plan;
    const struct loop *const *slow = (const struct loop *const *)plan->slow_loops.items,
                             *frames = &plan->frames;
    size_t at_init = plan->slow_loops.count && !slow[0]->controls;
    text_add(&explainer->out, "Rates\n");
    explain_rate(explainer, "init (once)", slow, at_init);
    explain_rate(explainer, "k-rate (when a control changes)", slow ? slow + at_init : NULL,
                 plan->slow_loops.count - at_init);
    explain_rate(explainer, "a-rate (every frame)", &frames, 1);
}

static void explain_costly_calls(struct explainer *explainer)
{
    struct context *context = explainer->context;
    tally_list calls = {0};
    struct map places = {0};
    for (size_t i = 0; i < explainer->plan->frames.steps.count; i++) {
        const struct step *step = &explainer->plan->frames.steps.items[i];
        const struct signal *signal = step->node->signal;
        if (step->is_loaded || step->node->kind != NODE_VALUE || !operation_name(step->node))
            continue;
        if (signal->is.kind == SIGNAL_FOREIGN || primitives[signal->is.primitive].cost >= COSTLY)
            count(context, &calls, &places,
                  text_format(context, "%-10s %s", operation_name(step->node),
                              whereabouts(context, signal)));
    }
    text_print(&explainer->out, "\nCostly a-rate calls%s\n", calls.count ? "" : ": none");
    for (size_t i = 0; i < calls.count; i++)
        text_print(&explainer->out, "  %3d x %s\n", calls.items[i]->count, calls.items[i]->name);
}

static void explain_bank(struct explainer *explainer, const struct bank *bank)
{
    int operations = 0, sums = 0;
    for (size_t i = 0; i < bank->body.steps.count; i++) {
        operations += operation_name(bank->body.steps.items[i].node) != NULL;
        sums += bank->body.steps.items[i].node->totals != NULL;
    }
    text_print(
        &explainer->out, "       lanes: %d copies of one cycle %s, %d operation%s each%s (%s)\n",
        bank->lanes, bank->handover ? "in series" : "side by side", operations, plural(operations),
        sums ? ", and their sum" : "",
        whereabouts(explainer->context, bank->columns.items[bank->handover != NULL]->signal));
}

static void explain_parts(struct explainer *explainer, const struct loop *loop)
{
    static const char *const orders[] = {"first-order", "second-order", "two-state"};
    struct context *context = explainer->context;
    tally_list parts = {0};
    struct map places = {0};
    for (size_t i = 0; i < loop->steps.count; i++) {
        const struct node *node = loop->steps.items[i].node;
        if (node->kind == NODE_BANK)
            explain_bank(explainer, node->bank);
        if (node->kind == NODE_AHEAD)
            count(context, &parts, &places,
                  text_format(context, "look-ahead: a linear %s cycle with slow coefficients (%s)",
                              orders[node->ahead->recurrence],
                              whereabouts(context, node->ahead->variables[0]->signal)));
        if (node->kind == NODE_TAP && node->is_cut)
            count(context, &parts, &places,
                  text_format(context, "a delay of at least a chunk, so nothing waits for it (%s)",
                              whereabouts(context, node->signal)));
    }
    for (size_t i = 0; i < parts.count; i++) {
        text_print(&explainer->out, "       %s", parts.items[i]->name);
        text_print(&explainer->out, parts.items[i]->count > 1 ? ", %d times\n" : "\n",
                   parts.items[i]->count);
    }
}

const char *loop_title(const struct loop *loop)
{
    if (loop->settles)
        return "vectors over time, until the smoothed controls stand still";
    if (loop->kind == LOOP_SKEWED)
        return "frame by frame, with skewed lanes";
    return loop->kind == LOOP_VECTOR ? "vectors over time" : "frame by frame";
}

static void explain_loop(struct explainer *explainer, const struct loop *loop)
{
    int operations = 0;
    for (size_t i = 0; i < loop->steps.count; i++)
        operations += !loop->steps.items[i].is_loaded && operation_name(loop->steps.items[i].node);
    text_print(&explainer->out, "  %3d. %s, about %.1f cycles a frame\n", loop->number + 1,
               loop_title(loop), loop->cost);
    if (operations && loop->kind == LOOP_VECTOR)
        text_print(&explainer->out, "       %d operation%s outside any short cycle\n", operations,
                   plural(operations));
    if (loop->cycles)
        text_print(&explainer->out,
                   "       %d cycle%s that cannot run ahead, %d operation%s, in one loop so that "
                   "waits overlap\n",
                   loop->cycles, plural(loop->cycles), operations, plural(operations));
    explain_parts(explainer, loop);
}

static void explain_schedule(struct explainer *explainer)
{
    const struct plan *plan = explainer->plan;
    text_add(&explainer->out, "\nSchedule\n");
    if (!plan->chunk_loops.count) {
        text_print(&explainer->out, "  One loop, frame by frame: %s.\n", plan->why_plain);
        return;
    }
    text_print(&explainer->out, "  Chunks of up to %d frames%s:\n", plan->chunk,
               plan->limit ? ", fewer where a delay or a pole requires it at run time" : "");
    for (size_t i = 0; i < plan->chunk_loops.count; i++)
        explain_loop(explainer, plan->chunk_loops.items[i]);
    text_print(&explainer->out,
               "  Fewer than %d frames go through one plain loop, about %.1f cycles a frame.\n",
               plan->shortest_chunk, plan->frames.cost);
}

static long explain_cells(struct explainer *explainer, const struct signal *signal, int cells,
                          const char *what)
{
    long bytes = (long)cells * schedule_size_of(explainer->context, signal->type);
    text_print(&explainer->out, "  %10ld bytes  %s (%s)\n", bytes, what,
               whereabouts(explainer->context, signal));
    return bytes;
}

static long explain_table(struct explainer *explainer, const struct table *table)
{
    const char *kind = table->is_written  ? "read-write"
                       : table->is_shared ? "shared read-only"
                                          : "read-only";
    return explain_cells(
        explainer, table->signal, table->signal->is.index,
        text_format(explainer->context, "%s table of %d values", kind, table->signal->is.index));
}

static void explain_memory(struct explainer *explainer, const struct schedule *schedule)
{
    const struct plan *plan = explainer->plan;
    long total = 0, short_delays = 0;
    text_add(&explainer->out, "\nMemory\n");
    for (size_t i = 0; i < plan->rings.count; i++) {
        const struct ring *ring = plan->rings.items[i];
        total += explain_cells(
            explainer, ring->delay, ring->size + ring->guard,
            text_format(explainer->context, "delay line for up to %d samples", ring->longest));
    }
    for (size_t i = 0; i < plan->written_tables.count; i++)
        total += explain_table(explainer, plan->written_tables.items[i]);
    for (size_t i = 0; i < schedule->tables.count; i++)
        total += explain_table(explainer, schedule->tables.items[i]);
    for (size_t i = 0; i < plan->frames.histories.count; i++)
        short_delays += plan->frames.histories.items[i]->depth;
    text_print(&explainer->out, "  %10ld bytes  in all, and %ld value%s of short delays\n", total,
               short_delays, plural(short_delays));
}

const char *emit_explanation(const struct schedule *schedule)
{
    const struct program *program = schedule->program;
    struct context *context = program->graph->context;
    struct explainer explainer = {context, schedule->plan, .out = {.context = context}};
    text_print(&explainer.out, "%d input%s, %zu output%s, %zu control%s\n\n", program->inputs,
               plural(program->inputs), program->outputs.count,
               plural((long)program->outputs.count), program->controls.count,
               plural((long)program->controls.count));
    explain_rates(&explainer);
    explain_costly_calls(&explainer);
    explain_schedule(&explainer);
    explain_memory(&explainer, schedule);
    return text_string(&explainer.out);
}
