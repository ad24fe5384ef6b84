// The scheduler's first two passes: the flow, and its plans.
#include "compiler/schedule/scheduler.h"

#include "compiler/base/diagnostic.h"
#include "compiler/schedule/plan/cost.h"

#include <math.h>

enum { LARGEST_CHUNKED_FLOW = 40000 }; // Beyond this, the C would take too long to compile twice.
enum { FEWEST_FRAMES = 4 };            // Of a block that is worth a look at the chunks.

// The share of the time that a body may take, to be worth its code.
static const double WORTH_CHUNKS = 0.95, WORTH_SETTLING = 0.85;

void schedule_claim(struct scheduler *scheduler, const struct signal *owner,
                    const struct variable *array)
{
    int copies = array->is_per_voice ? scheduler->context->options.voices : 1;
    scheduler->state_bytes +=
        (double)copies * array->length.roomy * type_bytes(scheduler->context, owner->type);
    if (scheduler->state_bytes > LIMIT_STATE_BYTES)
        diagnostic_fail(scheduler->context, owner->origin,
                        "the delay lines and tables together need more than the limit of %d MB",
                        LIMIT_STATE_BYTES / MEGABYTE);
}

struct function *schedule_function(struct scheduler *scheduler, enum role role, const char *name,
                                   const char *purpose)
{
    struct function *function = NEW(scheduler->context, struct function);
    *function =
        (struct function){role, name, .purpose = purpose,
                          .is_per_voice = scheduler->schedule->program->part == PART_VOICE &&
                                          scheduler->schedule->code.functions.count > ROLE_UPDATE};
    PUSH(scheduler->context, scheduler->schedule->code.functions, function);
    return function;
}

struct subject *subject_new(struct scheduler *scheduler, const struct program *program)
{
    struct subject *subject = NEW(scheduler->context, struct subject);
    subject->state =
        (struct state){program->graph, program, &scheduler->estimates, .find_table = table_find};
    subject->unit =
        (struct unit){scheduler->context, &scheduler->schedule->code, .state = &subject->state};
    subject->scheduler = scheduler;
    state_survey(&subject->state);
    return subject;
}

// A voice's own init and k-rate work follow those that are done once for all voices.
static void start_voice(struct scheduler *scheduler)
{
    struct code *code = &scheduler->schedule->code;
    scheduler->shared_update =
        pen_function(code, schedule_function(scheduler, ROLE_UPDATE, "update",
                                             "K-rate: what all voices share."));
    scheduler->voice_init =
        pen_function(code, schedule_function(scheduler, ROLE_INIT, "init", NULL));
    scheduler->main->fills = &scheduler->voice_init;
    scheduler->main->unit.shared_update = &scheduler->shared_update;
    scheduler->main->unit.note = scheduler->schedule->voices.note =
        variable_new(code, HOME_SLOW, TYPE_REAL, "note", "", NOTE_VELOCITY);
    scheduler->main->unit.note->is_per_voice = true;
}

static void start_over(struct scheduler *scheduler, const struct program *program)
{
    struct context *context = program->graph->context;
    struct schedule *schedule = scheduler->schedule;
    *schedule = (struct schedule){program, .code = {.context = context}};
    *scheduler = (struct scheduler){context, .schedule = schedule};
    scheduler->class_init = pen_function(
        &schedule->code,
        schedule_function(
            scheduler, ROLE_CLASS_INIT, "class init",
            "Init: the tables that all instances share, whatever their sample rates."));
    scheduler->init = pen_function(
        &schedule->code, schedule_function(scheduler, ROLE_INIT, "init",
                                           "Init: all that follows from the sample rate."));
    scheduler->main = subject_new(scheduler, program);
    scheduler->main->fills = &scheduler->init;
    if (program->part == PART_VOICE)
        start_voice(scheduler);
    schedule->flow = flow_build(&scheduler->main->state, NULL);
    if (schedule->flow->nodes.count <= LARGEST_CHUNKED_FLOW)
        scheduler->plan = plan_new(schedule->flow);
}

static void list_cycles(const struct plan *plan, cycle_list *cycles)
{
    part_list parts = plan_cycles(plan);
    for (size_t i = 0; i < parts.count; i++)
        PUSH(plan->context, *cycles, parts.items[i]->cycle);
}

struct scheduler *schedule_flow(const struct program *program, struct schedule *schedule)
{
    struct context *context = program->graph->context;
    struct scheduler *scheduler = NEW(context, struct scheduler);
    scheduler->schedule = schedule;
    start_over(scheduler, program);
    if (!scheduler->plan || context->options.double_precision)
        return scheduler;
    cycle_list cycles = {0};
    const struct state *state = &scheduler->main->state;
    list_cycles(scheduler->plan, &cycles);
    for (size_t i = 0; i < state->domain_list.count; i++)
        if (state->domain_list.items[i]->flow)
            list_cycles(plan_new(state->domain_list.items[i]->flow), &cycles);
    const struct program *widened = widen_cycles(program, &cycles);
    if (widened)
        start_over(scheduler, widened);
    return scheduler;
}

double schedule_work(const struct schedule *schedule)
{
    return cost_of_frames(&schedule->flow->nodes);
}

// The plain loop waits for the slowest of the cycles, and does most of its other work meanwhile.
static double plain_cost(const struct plan *plan)
{
    double work = cost_of_frames(&plan->flow->nodes), waiting = 0;
    part_list cycles = plan_cycles(plan);
    for (size_t i = 0; i < cycles.count; i++)
        waiting = fmax(waiting, cycles.items[i]->latency);
    return fmax(work, waiting) + costs.not_overlapped * fmin(work, waiting);
}

static const struct plan *plan_settled(struct scheduler *scheduler, const struct settling *settling,
                                       double to_beat)
{
    struct plan *plan = plan_new(flow_build(&scheduler->main->state, settling));
    plan_chunks(plan);
    if (plan->top->cost > WORTH_SETTLING * to_beat)
        return NULL;
    plan->top->title = "in chunks, once the smoothed controls have settled";
    scheduler->main->unit.settling = settling;
    return plan;
}

void schedule_plan(struct scheduler *scheduler)
{
    struct schedule *schedule = scheduler->schedule;
    struct plan *plan = scheduler->plan;
    if (scheduler->context->options.scalar || !plan) {
        schedule->why_plain =
            plan ? "--scalar asks for it" : "the program is too large to be written out twice";
        return;
    }
    schedule->plain_cost = plain_cost(plan);
    const struct settling *settling = settle_find(schedule->flow);
    plan_chunks(plan);
    if (plan->top->cost < WORTH_CHUNKS * schedule->plain_cost)
        schedule->moving = plan;
    if (settling)
        schedule->settled =
            plan_settled(scheduler, settling, fmin(plan->top->cost, schedule->plain_cost));
    const struct plan *slowest = schedule->moving ? schedule->moving : schedule->settled;
    if (!slowest) {
        schedule->why_plain =
            "nearly all the work waits on short feedback, so chunks would gain nothing";
        return;
    }
    // The plain loop has to load and store its state too.
    double entry = slowest->top->entry - costs.state_entry * scheduler->main->state.cell_count;
    schedule->shortest_block =
        (int)fmin(LONGEST_CHUNK / 2.0,
                  fmax(FEWEST_FRAMES, entry / (schedule->plain_cost - slowest->top->cost)));
}

void schedule_dump(const struct schedule *schedule, struct text *out)
{
    if (schedule->settled) {
        text_add(out, "The flow that is left when the smoothed controls have settled:\n");
        flow_dump(schedule->settled->flow, out);
        plan_dump(schedule->settled->top, out);
        text_add(out, "Until then:\n");
    }
    if (schedule->moving)
        plan_dump(schedule->moving->top, out);
    text_add(out, "body, frame by frame\n");
}

void schedule_verify(const struct schedule *schedule)
{
    if (schedule->settled) {
        flow_verify(schedule->settled->flow);
        plan_verify(schedule->settled);
    }
    if (schedule->moving)
        plan_verify(schedule->moving);
}
