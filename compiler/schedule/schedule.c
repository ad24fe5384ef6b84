// The scheduler, as a list of passes: the plain loop, then the chunk loops if they pay.
#include "compiler/schedule/planner.h"

#include <math.h>

enum { LARGEST_CHUNKED_FLOW = 40000 }; // Beyond this, the C would take too long to compile twice.

static const double SMALL_SPEED_UP = 1.15;
static const double LIGHT_FRAME = 16; // In cycles.

static struct plan *plan_program(struct scheduler *scheduler, const struct program *program,
                                 bool is_main);

static struct plan *filler_of(struct scheduler *scheduler, const struct signal *table)
{
    struct signal *contents = table->operands[0];
    void **slot =
        map_slot(scheduler->context, &scheduler->fillers, &contents->id, sizeof contents->id);
    if (!*slot) {
        struct program program = {scheduler->graph, .outputs = {&contents, 1, 1}};
        *slot = plan_program(scheduler, &program, false);
        PUSH(scheduler->context, scheduler->schedule->fillers, *slot);
    }
    return *slot;
}

struct table *schedule_table(struct planner *planner, const struct signal *table_or_write)
{
    struct scheduler *scheduler = planner->scheduler;
    bool is_written = table_or_write->is.kind == SIGNAL_WRITE;
    void **slot =
        map_slot(planner->context, is_written ? &planner->written_tables : &scheduler->tables,
                 &table_or_write->id, sizeof table_or_write->id);
    struct table *table = *slot;
    if (!table) {
        table = *slot = NEW(planner->context, struct table);
        table->signal = is_written ? table_or_write->operands[0] : table_or_write;
        if (table->signal->count)
            table->filler = filler_of(scheduler, table->signal);
        table->is_written = is_written;
        table->is_shared = !is_written && !(table->filler && table->filler->needs_instance);
        memory_claim(scheduler, table->signal, table->signal->is.index);
        if (is_written)
            PUSH(planner->context, planner->plan->written_tables, table);
        else
            PUSH(planner->context, scheduler->schedule->tables, table);
    }
    planner->plan->needs_instance |= table->filler && table->filler->needs_instance;
    return table;
}

static void plan_frames(struct planner *planner)
{
    struct flow *flow = flow_build(planner);
    struct loop *loop = &planner->plan->frames;
    flow_survey(flow);
    node_list placed = {0};
    for (size_t i = 0; i < flow->nodes.count; i++) {
        flow->nodes.items[i]->loop = loop;
        if (!node_is_view(flow->nodes.items[i]))
            PUSH(planner->context, placed, flow->nodes.items[i]);
    }
    for (size_t i = 0; i < flow->components.list.count; i++)
        loop->cycles += flow->components.list.items[i].is_cycle;
    loop_assemble(planner, loop, &placed, 0);
}

// The plain loop waits for the slowest of the cycles that remain once long delays are cut.
static void time_frames(const struct flow *flow, struct loop *frames)
{
    for (size_t i = 0; i < flow->components.list.count; i++)
        if (flow->components.list.items[i].is_cycle)
            frames->latency =
                fmax(frames->latency, cost_latency(flow, &flow->components.list.items[i]));
    cost_loop(frames);
}

struct attempt {
    struct flow *flow;
    double cost, entry; // Cycles for a frame, and once more for a chunk.
    double speed_up;    // Over the plain loop.
};

static struct attempt try_chunks(struct planner *planner, bool cut_doubtful)
{
    struct plan *plan = planner->plan;
    struct flow *flow = flow_build(planner);
    plan->chunk_loops.count = plan->banks.count = 0;
    flow_survey(flow);
    flow_cut(flow, cut_doubtful);
    flow_survey(flow);
    time_frames(flow, &plan->frames);
    flow_form_banks(flow);
    flow_survey(flow);
    flow_form_cascades(flow);
    flow_survey(flow);
    flow_look_ahead(flow);
    flow_survey(flow);
    flow_stage(flow);
    memory_place_buffers(planner, flow->longest_chunk);

    struct attempt attempt = {.flow = flow};
    for (size_t i = 0; i < plan->chunk_loops.count; i++) {
        attempt.entry += cost_loop(plan->chunk_loops.items[i]);
        attempt.cost += plan->chunk_loops.items[i]->cost;
    }
    attempt.speed_up = plan->frames.cost / (attempt.cost + attempt.entry / plan->chunk);
    return attempt;
}

// Returns why there are none, or NULL.
static const char *plan_chunks(struct planner *planner)
{
    struct plan *plan = planner->plan;
    if (planner->context->options.scalar)
        return "--scalar asks for it";
    if (plan->frames.steps.count > LARGEST_CHUNKED_FLOW)
        return "the program is too large to be written out twice";
    struct attempt attempt = try_chunks(planner, false);
    // With little to gain while the delays are short, plan for when they are not.
    if (attempt.flow->has_doubtful_taps && attempt.speed_up < SMALL_SPEED_UP)
        attempt = try_chunks(planner, true);
    if (attempt.speed_up <= 1) {
        plan->chunk_loops.count = plan->banks.count = 0;
        return "nearly all the work waits on short feedback, so chunks would gain nothing";
    }
    double saved = plan->frames.cost - attempt.cost,
           extra = attempt.entry - cost_loop(&plan->frames);
    // Chunks of one vector read what the last has just stored, and wait longer for it than a light
    // program takes.
    plan->shortest_chunk =
        attempt.flow->limit && plan->rings.count && plan->frames.cost < LIGHT_FRAME
            ? 2 * WIDEST_VECTOR
            : WIDEST_VECTOR;
    while (saved * plan->shortest_chunk < extra)
        plan->shortest_chunk += WIDEST_VECTOR;
    plan->limit = attempt.flow->limit ? flow_node(attempt.flow, attempt.flow->limit) : NULL;
    loop_link_histories(planner);
    return NULL;
}

static struct plan *plan_program(struct scheduler *scheduler, const struct program *program,
                                 bool is_main)
{
    struct planner planner = {scheduler, scheduler->context, scheduler->graph, program,
                              .plan = NEW(scheduler->context, struct plan)};
    flow_find_rings(&planner);
    plan_frames(&planner);
    if (is_main)
        planner.plan->why_plain = plan_chunks(&planner);
    memory_size_rings(&planner);
    slow_plan(&planner);
    return planner.plan;
}

struct schedule *schedule_build(const struct program *program)
{
    struct context *context = program->graph->context;
    struct scheduler scheduler = {context, program->graph,
                                  .schedule = NEW(context, struct schedule)};
    scheduler.schedule->program = program;
    scheduler.schedule->plan = plan_program(&scheduler, program, true);
    return scheduler.schedule;
}
