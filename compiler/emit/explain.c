// The plan in words, for `urfaust explain`: the work at each rate, the loops, and the memory.
#include "compiler/emit/emit.h"

#include "compiler/base/diagnostic.h"
#include "compiler/schedule/plan/cost.h"

#include <string.h>

enum { COSTLY = 6 }; // A primitive's cost from which it is listed: division, and all above.

struct tally {
    const char *name;
    int count;
};

typedef ARRAY(struct tally *) tally_list;

struct explainer {
    struct context *context;
    const struct schedule *schedule;
    const struct flow *flow;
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

static const char *operation_name(const struct signal *signal)
{
    switch (signal->is.kind) {
    case SIGNAL_READ: return "table read";
    case SIGNAL_WRITE: return "table write";
    case SIGNAL_CONVOLUTION: return "convolution";
    case SIGNAL_FOREIGN:
        return signal->is.foreign->kind == FOREIGN_FUNCTION ? signal->is.foreign->name : NULL;
    case SIGNAL_OPERATION: return primitives[signal->is.primitive].spelling;
    default: return NULL;
    }
}

static const char *node_operation(const struct node *node)
{
    switch (node->kind) {
    case NODE_TAP: return "delay read";
    case NODE_OPERATION:
    case NODE_CONVOLUTION:
    case NODE_STORE:
    case NODE_READ: return operation_name(node->signal);
    default: return NULL;
    }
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

static void explain_rate(struct explainer *explainer, const char *title, enum rate rate,
                         const signal_list *walk)
{
    const node_list *nodes = &explainer->flow->nodes;
    tally_list operations = {0};
    struct map places = {0};
    int total = 0;
    for (size_t i = 0; i < (rate == RATE_AUDIO ? nodes->count : walk->count); i++) {
        const char *name = rate == RATE_AUDIO             ? node_operation(nodes->items[i])
                           : walk->items[i]->rate == rate ? operation_name(walk->items[i])
                                                          : NULL;
        if (name)
            count(explainer->context, &operations, &places, name);
        total += name != NULL;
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
    const struct program *program = explainer->schedule->program;
    signal_list roots = program_roots(program), walk = signal_walk(program->graph, &roots, false);
    text_add(&explainer->out, "Rates\n");
    explain_rate(explainer, "init (once)", RATE_INIT, &walk);
    explain_rate(explainer, "k-rate (when a control changes)", RATE_CONTROL, &walk);
    explain_rate(explainer, "a-rate (every frame)", RATE_AUDIO, &walk);
}

static void explain_costly_calls(struct explainer *explainer)
{
    struct context *context = explainer->context;
    tally_list calls = {0};
    struct map places = {0};
    for (size_t i = 0; i < explainer->flow->nodes.count; i++) {
        const struct node *node = explainer->flow->nodes.items[i];
        const struct signal *signal = node->signal;
        if (node->kind != NODE_OPERATION || !operation_name(signal))
            continue;
        if (signal->is.kind == SIGNAL_FOREIGN || primitives[signal->is.primitive].cost >= COSTLY)
            count(context, &calls, &places,
                  text_format(context, "%-10s %s", operation_name(signal),
                              whereabouts(context, signal)));
    }
    text_print(&explainer->out, "\nCostly a-rate calls%s\n", calls.count ? "" : ": none");
    for (size_t i = 0; i < calls.count; i++)
        text_print(&explainer->out, "  %3d x %s\n", calls.items[i]->count, calls.items[i]->name);
}

static void explain_tallies(struct explainer *explainer, const tally_list *list, int indent)
{
    for (size_t i = 0; i < list->count; i++) {
        text_print(&explainer->out, "%*s%s", indent, "", list->items[i]->name);
        text_print(&explainer->out, list->items[i]->count > 1 ? ", %d times\n" : "\n",
                   list->items[i]->count);
    }
}

static void explain_precision(struct explainer *explainer)
{
    tally_list filters = {0};
    struct map places = {0};
    for (size_t i = 0; i < explainer->flow->nodes.count; i++) {
        const struct node *node = explainer->flow->nodes.items[i];
        if (node->kind == NODE_PAST && node->type == TYPE_WIDE &&
            node->operands[0]->kind != NODE_PAST)
            count(explainer->context, &filters, &places,
                  text_format(explainer->context,
                              "an ill-conditioned filter and its coefficients (%s)",
                              whereabouts(explainer->context, node->operands[0]->signal)));
    }
    text_add(&explainer->out,
             filters.count ? "\nKept in double, where the processor has it\n" : "");
    explain_tallies(explainer, &filters, 2);
}

static void explain_clock(struct explainer *explainer, const struct signal *clock, const char *cost)
{
    bool is_fixed = clock->is.primitive == CLOCK_DOWNSAMPLING
                        ? clock->is.value != clock->is.index / 2.0 || clock->is.value == 0.5
                        : clock->operands[CLOCK_COUNT]->rate < RATE_AUDIO;
    text_print(&explainer->out, "  %s (%s): %s%.4g steps for each of %s; %s\n",
               clock_names[clock->is.primitive], whereabouts(explainer->context, clock),
               is_fixed ? "" : "perhaps ", clock->is.value,
               clock->domain ? "the domain around it" : "the frames", cost);
}

static void explain_domains(struct explainer *explainer)
{
    struct context *context = explainer->context;
    const struct state *state = explainer->flow->state;
    const struct graph *graph = state->graph;
    text_add(&explainer->out, graph->unrolled.count || state->domain_list.count
                                  ? "\nClock domains, with the controls at rest\n"
                                  : "");
    for (size_t i = 0; i < graph->unrolled.count; i++)
        explain_clock(explainer, graph->unrolled.items[i].clock,
                      text_format(context, "unrolled into %d operation%s",
                                  graph->unrolled.items[i].operations,
                                  plural(graph->unrolled.items[i].operations)));
    for (size_t i = 0; i < state->domain_list.count; i++) {
        const struct domain *domain = state->domain_list.items[i];
        double plain = cost_of_frames(&domain->flow->nodes);
        explain_clock(
            explainer, domain->clock,
            text_format(
                context, "at most %d at a time, about %.1f ticks a step", domain->clock->is.index,
                domain->plan && domain->plan->top->cost < plain ? domain->plan->top->cost : plain));
    }
}

static const struct signal *signal_of(const struct part *part)
{
    const struct cycle *cycle = part->cycle;
    return (cycle && cycle->order ? cycle->steps->node->operands[0] : part->nodes.items[0])->signal;
}

static void explain_parts(struct explainer *explainer, const struct loop *loop, int indent)
{
    struct context *context = explainer->context;
    tally_list parts = {0};
    struct map places = {0};
    int operations = 0, cycles = 0;
    for (size_t i = 0; i < loop->parts.count; i++) {
        const struct part *part = loop->parts.items[i];
        cycles += part->cycle && !part->method;
        for (size_t j = 0; !part->method && j < part->nodes.count; j++)
            operations += node_operation(part->nodes.items[j]) != NULL;
        if (part->method)
            count(context, &parts, &places,
                  text_format(context, "%s: %s (%s)", part->method->name,
                              part->method->describe(context, part),
                              whereabouts(context, signal_of(part))));
    }
    if (cycles)
        text_print(&explainer->out,
                   "%*s%d feedback cycle%s that cannot run ahead, %d operation%s%s\n", indent, "",
                   cycles, plural(cycles), operations, plural(operations),
                   cycles > 1 ? ", fused so that their waits overlap" : "");
    else if (operations)
        text_print(&explainer->out, "%*s%d operation%s\n", indent, "", operations,
                   plural(operations));
    explain_tallies(explainer, &parts, indent);
}

static void explain_body(struct explainer *explainer, const struct body *body, int indent);

static void explain_region(struct explainer *explainer, const struct region *region, int indent)
{
    if (region->gate)
        text_print(&explainer->out, "a region that is skipped while its condition is 0 (%s)\n",
                   whereabouts(explainer->context, region->gate->selector));
    else
        text_add(&explainer->out, "a region, by the first of these that can run\n");
    for (size_t i = 0; i < region->bodies.count; i++) {
        const struct body *body = region->bodies.items[i];
        if (!region->gate)
            text_print(&explainer->out, "%*s%s\n", indent, "", body->title);
        if (i == 0 || body->loops.items[0].pace != PACE_FRAME)
            explain_body(explainer, body, indent + (region->gate ? 0 : 2));
    }
}

static void explain_body(struct explainer *explainer, const struct body *body, int indent)
{
    tally_list cuts = {0};
    struct map places = {0};
    for (size_t i = 0; i < body->cuts.count; i++)
        count(explainer->context, &cuts, &places,
              text_format(explainer->context,
                          "cutting: a delay of at least a chunk, so nothing waits for it (%s)",
                          whereabouts(explainer->context, body->cuts.items[i]->signal)));
    explain_tallies(explainer, &cuts, indent);
    for (size_t i = 0, number = 1; i < body->loops.count; i++) {
        const struct loop *loop = &body->loops.items[i];
        if (loop_is_idle(loop))
            continue;
        text_print(&explainer->out, "%*s%zu. ", indent, "", number++);
        if (loop->parts.items[0]->method == &method_region) {
            explain_region(explainer, loop->parts.items[0]->detail, indent + 3);
            continue;
        }
        text_print(&explainer->out, "%s, about %.1f ticks a frame\n", loop_title(loop), loop->cost);
        explain_parts(explainer, loop, indent + 3);
        const struct domain *domain =
            loop->pace == PACE_ALONE ? part_domain(loop->parts.items[0]) : NULL;
        if (domain)
            explain_body(explainer, domain->plan->top, indent + 3);
    }
}

static void explain_plan(struct explainer *explainer, const struct plan *plan, const char *when)
{
    int chunk = explainer->schedule->chunk;
    if (!plan)
        return;
    text_print(&explainer->out, "  %s of up to %d frames%s:\n", when,
               plan->top->longest < chunk ? plan->top->longest : chunk,
               plan->top->limit || plan->top->precondition
                   ? ", as far as delays and poles allow at run time"
                   : "");
    explain_body(explainer, plan->top, 4);
}

static void explain_schedule(struct explainer *explainer)
{
    const struct schedule *schedule = explainer->schedule;
    if (schedule->why_plain) {
        text_print(&explainer->out, "\nSchedule\n  One loop, frame by frame: %s.\n",
                   schedule->why_plain);
        return;
    }
    text_add(&explainer->out, "\nSchedule, with estimates in ticks of the processor's clock\n");
    explain_plan(explainer, schedule->settled, "While the smoothed controls stand still, chunks");
    explain_plan(explainer, schedule->moving, schedule->settled ? "Otherwise, chunks" : "Chunks");
    text_print(&explainer->out,
               "  The frames that are left go through one plain loop, about %.1f ticks a frame.\n",
               schedule->plain_cost);
}

static long explain_cells(struct explainer *explainer, const struct signal *signal, int cells,
                          const char *what)
{
    long bytes = (long)cells * type_bytes(explainer->context, signal->type);
    text_print(&explainer->out, "  %10ld bytes  %s (%s)\n", bytes, what,
               whereabouts(explainer->context, signal));
    return bytes;
}

static long explain_table(struct explainer *explainer, const struct table *table)
{
    const char *kind = table->is_written                  ? "read-write"
                       : table->cells->home != HOME_TABLE ? "shared read-only"
                                                          : "read-only";
    return explain_cells(
        explainer, table->signal, table->signal->is.index,
        text_format(explainer->context, "%s table of %d values", kind, table->signal->is.index));
}

static void explain_memory(struct explainer *explainer, const struct schedule *schedule)
{
    const struct state *state = explainer->flow->state;
    long total = 0, short_delays = state->cell_count;
    text_add(&explainer->out, "\nMemory\n");
    for (size_t i = 0; i < state->line_list.count; i++) {
        const struct line *line = state->line_list.items[i];
        total += explain_cells(
            explainer, line->longest_delay, line->cells->length.roomy,
            text_format(explainer->context, "delay line for up to %d samples", line->longest));
    }
    for (size_t i = 0; i < schedule->tables.count; i++)
        total += explain_table(explainer, schedule->tables.items[i]);
    text_print(&explainer->out, "  %10ld bytes  in all, and %ld value%s of short delays\n", total,
               short_delays, plural(short_delays));
}

static void explain_voices(struct explainer *explainer, const struct schedule *whole)
{
    const struct voices *voices = &whole->voices;
    const urfaust_options *options = &explainer->context->options;
    struct text *out = &explainer->out;
    int shared = voices->voice->inputs - whole->program->inputs;
    text_print(out, "%d voice%s%s, with %d smoothed signal%s in common\n", options->voices,
               plural(options->voices), voices->effect ? " and an effect" : "", shared,
               plural(shared));
    if (voices->why_no_lanes)
        text_print(out, "  No lanes: %s.\n", voices->why_no_lanes);
    for (int width = options->double_precision ? 2 : 4, levels = 3; voices->numbers && levels--;
         width *= 2) {
        int fewest = voices->fewest[width];
        if (fewest)
            text_print(out, "  With %d lanes, voices share vectors from %d awake on.\n", width,
                       fewest);
        else
            text_print(out, "  With %d lanes, voices are quicker one by one.\n", width);
    }
    text_add(out, "  What follows is about one voice on its own.\n\n");
}

const char *emit_explanation(const struct schedule *schedule)
{
    const struct schedule *shown = schedule->voices.each ? schedule->voices.each : schedule;
    const struct program *program = schedule->program;
    struct context *context = program->graph->context;
    struct explainer explainer = {context, shown, shown->flow, .out = {.context = context}};
    text_print(&explainer.out, "%d input%s, %zu output%s, %zu control%s\n\n", program->inputs,
               plural(program->inputs), program->outputs.count,
               plural((long)program->outputs.count), program->controls.count,
               plural((long)program->controls.count));
    if (schedule->voices.each)
        explain_voices(&explainer, schedule);
    explain_rates(&explainer);
    explain_costly_calls(&explainer);
    explain_domains(&explainer);
    explain_precision(&explainer);
    explain_schedule(&explainer);
    explain_memory(&explainer, shown);
    return text_string(&explainer.out);
}
