// The scheduler's last pass writes the functions that `compute` runs, and settles the memory.
#include "compiler/schedule/scheduler.h"

#include "compiler/schedule/plan/cost.h"

enum {
    SCRATCH_BYTES = 26 << 10, // It should fit the first-level cache, and a small thread's stack.
    LINE_ROOM_BYTES = 12 << 10
};

static struct pen start(struct scheduler *scheduler, struct function *function)
{
    return pen_function(&scheduler->schedule->code, function);
}

static value invoke(struct pen *pen, const struct function *function, uint32_t count,
                    const value *arguments)
{
    pen->hint = "done";
    value call =
        put_instruction(pen, OP_INVOKE, function->role == ROLE_CHUNKS ? SHAPE_SCALAR : SHAPE_NONE,
                        TYPE_INT, count, arguments);
    call->function = function;
    return call;
}

static const struct function *write_chunks(struct scheduler *scheduler, const struct plan *plan,
                                           enum stage stage)
{
    if (!plan)
        return NULL;
    bool is_settled = stage == STAGE_SETTLED;
    struct function *function =
        schedule_function(scheduler, ROLE_CHUNKS, is_settled ? "settled" : "chunks",
                          is_settled ? "A-rate, in chunks, while the smoothed controls stand still."
                                     : "A-rate, in chunks.");
    function->is_brief = plan->top->cost < costs.brief_body;
    struct pen pen = start(scheduler, function);
    struct writer writer = writer_new(&scheduler->main->unit, plan->flow, plan, stage);
    if (is_settled)
        put_text(&pen, OP_TRACE, "settling");
    pen.hint = "done";
    struct variable *done = put_local(&pen, TYPE_INT, false, 0, put_parameter(&pen, "done"));
    body_write_top(&writer, &pen, done, put_parameter(&pen, "count"));
    put_instruction(&pen, OP_RETURN, SHAPE_NONE, TYPE_INT,
                    VALUES(put_load(&pen, done, NULL, false)));
    return function;
}

static const struct function *write_frames(struct scheduler *scheduler)
{
    struct flow *flow = scheduler->schedule->flow;
    struct function *function =
        schedule_function(scheduler, ROLE_FRAMES, "frames", "A-rate, one frame at a time.");
    struct pen pen = start(scheduler, function);
    struct writer writer = writer_new(&scheduler->main->unit, flow, NULL, STAGE_ALWAYS);
    writer.done = put_parameter(&pen, "done");
    writer.first = put_int(&pen, 0);
    pen.hint = "n";
    writer.end = put_index(&pen, PRIMITIVE_SUBTRACT, put_parameter(&pen, "count"), writer.done);
    body_write(&writer, &pen, body_plain(scheduler->context, &flow->nodes));
    lines_advance(&writer, &pen, writer.end);
    return function;
}

static void ask_for_slow_sinks(struct unit *unit, const struct program *program)
{
    for (size_t i = 0; i < program->meters.count; i++)
        if (program->meters.items[i].value->rate != RATE_AUDIO)
            slow_sink(unit, program->meters.items[i].value, program->meters.items[i].control);
    for (size_t i = 0; i < program->effects.count; i++)
        if (program->effects.items[i]->rate != RATE_AUDIO)
            slow_sink(unit, program->effects.items[i], NULL);
}

// The slow work of one stage. `pending` gathers the causes that it has yet to hear of.
struct preparation {
    struct function *function;
    struct variable *pending;
};

static void add_causes(struct pen *pen, struct variable *pending, value causes)
{
    put_store(pen, pending, NULL,
              put_binary(pen, PRIMITIVE_OR, put_load(pen, pending, NULL, false), causes));
}

// Returns the causes.
static value catch_up(struct pen *pen, const struct preparation *stage, struct variable *next)
{
    pen->hint = "changed";
    value causes = put_load(pen, stage->pending, NULL, false);
    struct pen behind = pen_if(pen, causes);
    invoke(&behind, stage->function, 1, &causes);
    if (next)
        add_causes(&behind, next, causes);
    put_store(&behind, stage->pending, NULL, put_int(pen, 0));
    return causes;
}

// The state that may have settled is watched as the controls are.
static void watch_state(struct writer *writer, struct pen *pen, struct variable *pending)
{
    const node_list *pasts = &writer->unit->settling->pasts;
    value has_moved = put_int(pen, 0);
    for (size_t i = 0; i < pasts->count; i++) {
        const struct node *past = pasts->items[i];
        struct variable *seen = unit_variable(writer->unit, HOME_SLOW, past->type, node_hint(past));
        seen->suffix = "seen";
        value now = cell_load(writer, pen, past), before = put_load(pen, seen, NULL, false);
        seen->is_for_vectors = true;
        has_moved =
            put_add(pen, has_moved,
                    past->type == TYPE_INT ? put_binary(pen, PRIMITIVE_NOT_EQUAL, now, before)
                                           : put(pen, OP_DIFFERS, VALUES(now, before)));
        put_store(pen, seen, NULL, now);
    }
    struct pen moved = pen_if(pen, has_moved);
    add_causes(&moved, pending, put_int(pen, CAUSE_STATE));
}

// Vectors round differently, so a smoother may come to rest where a single frame would not leave
// it. That shows when a whole block has changed nothing.
static value has_settled(struct writer *writer, struct pen *pen, value causes)
{
    const struct settling *settling = writer->unit->settling;
    value stood_still = put_binary(pen, PRIMITIVE_EQUAL, causes, put_int(pen, 0));
    value is_stuck = put_binary(pen, PRIMITIVE_AND, stood_still,
                                slow_value(writer, pen, settling->is_near_rest, NULL));
    return put_binary(pen, PRIMITIVE_OR, is_stuck,
                      slow_value(writer, pen, settling->has_settled, NULL));
}

static struct pen if_frames_left(struct pen *pen, struct variable *done, int fewest)
{
    value left = put_index(pen, PRIMITIVE_SUBTRACT, put_parameter(pen, "count"),
                           put_load(pen, done, NULL, false));
    return pen_if(pen, put_binary(pen, PRIMITIVE_GREATER_EQUAL, left, put_int(pen, fewest)));
}

static void take_frames(struct pen *pen, const struct function *body, struct variable *done)
{
    value taken = invoke(pen, body, VALUES(put_load(pen, done, NULL, false)));
    if (body->role == ROLE_CHUNKS)
        put_store(pen, done, NULL, taken);
}

// `bodies` has the function of each stage.
static void write_run(struct scheduler *scheduler, const struct function *const *bodies,
                      const struct preparation *stages)
{
    struct unit *unit = &scheduler->main->unit;
    struct writer writer = {scheduler->context, unit, .stage = STAGE_CHUNKS};
    struct pen pen = start(scheduler, schedule_function(scheduler, ROLE_RUN, "run", NULL));
    int shortest = scheduler->schedule->shortest_block;
    pen.hint = "done";
    struct variable *done = put_local(&pen, TYPE_INT, false, 0, put_int(&pen, 0));
    if (stages[STAGE_CHUNKS].function) {
        struct pen vectors = pen_block(&pen, OP_WITH_VECTORS),
                   chunks = if_frames_left(&vectors, done, shortest);
        if (unit->settling)
            watch_state(&writer, &chunks, stages[STAGE_CHUNKS].pending);
        value causes = catch_up(&chunks, &stages[STAGE_CHUNKS], stages[STAGE_SETTLED].pending);
        if (unit->settling && stages[STAGE_SETTLED].function) {
            struct pen settled = pen_if(&chunks, has_settled(&writer, &chunks, causes));
            catch_up(&settled, &stages[STAGE_SETTLED], NULL);
            take_frames(&settled, bodies[STAGE_SETTLED], done);
            chunks = if_frames_left(&chunks, done, shortest);
        }
        if (bodies[STAGE_CHUNKS])
            take_frames(&chunks, bodies[STAGE_CHUNKS], done);
    }
    struct pen rest = if_frames_left(&pen, done, 1);
    take_frames(&rest, bodies[STAGE_ALWAYS], done);
}

static void start_stages(struct scheduler *scheduler, struct preparation *stages, struct pen *pens)
{
    static const char *const names[] = {"update", "prepare", "prepare_settled"};
    static const char *const purposes[] = {
        "K-rate: each part is redone when a control that it depends on has changed.",
        "K-rate: what only the chunks need.", "K-rate: what follows from settled controls."};
    const struct schedule *schedule = scheduler->schedule;
    int count = schedule->settled ? STAGE_COUNT : schedule->moving ? STAGE_SETTLED : STAGE_CHUNKS;
    for (int i = 0; i < count; i++) {
        stages[i].function =
            schedule_function(scheduler, i ? ROLE_PREPARE : ROLE_UPDATE, names[i], purposes[i]);
        pens[i] = start(scheduler, stages[i].function);
        if (i)
            stages[i].pending =
                unit_variable(&scheduler->main->unit, HOME_SLOW, TYPE_INT, "pending");
    }
}

// A chunk is as long as it can be while the scratch and the lines stay small.
static void settle_memory(struct scheduler *scheduler)
{
    struct schedule *schedule = scheduler->schedule;
    struct unit *unit = &scheduler->main->unit;
    int chunk = schedule->why_plain ? 0 : 2 * LONGEST_CHUNK, bytes = 0;
    while (chunk > USEFUL_CHUNK && (chunk > LONGEST_CHUNK || bytes > SCRATCH_BYTES ||
                                    lines_growth(unit, chunk) > LINE_ROOM_BYTES)) {
        chunk /= 2;
        for (size_t i = 0; i < unit->rows.count; i++)
            unit->rows.items[i]->length = (struct extent){MOST_LANES + chunk, MOST_LANES + chunk};
        bytes = code_place_scratch(&schedule->code);
    }
    schedule->chunk = chunk;
    schedule->code.scratch_on_stack = bytes <= SCRATCH_BYTES;
    unit->chunk = (struct extent){chunk, chunk};
    lines_size(unit, chunk);
    for (size_t i = 0; i < unit->state->line_list.count; i++)
        schedule_claim(scheduler, unit->state->line_list.items[i]->longest_delay,
                       unit->state->line_list.items[i]->cells);
    for (size_t i = 0; i < schedule->code.variables.count; i++) {
        struct variable *array = schedule->code.variables.items[i];
        array->is_external =
            !array->is_per_voice && (array->home == HOME_STATE || array->home == HOME_TABLE) &&
            array->length.lean &&
            schedule_is_external(scheduler->context, array->type, array->length.lean);
    }
}

void schedule_write(struct scheduler *scheduler)
{
    struct schedule *schedule = scheduler->schedule;
    struct unit *unit = &scheduler->main->unit;
    struct preparation stages[STAGE_COUNT] = {{0}};
    struct pen pens[STAGE_COUNT] = {{0}};
    const struct function *bodies[STAGE_COUNT];
    lines_allocate(unit, HOME_STATE, !schedule->why_plain);
    start_stages(scheduler, stages, pens);
    // Lanes choose where their cells lie, so they go before the plain loop.
    bodies[STAGE_CHUNKS] = write_chunks(scheduler, schedule->moving, STAGE_CHUNKS);
    bodies[STAGE_SETTLED] = write_chunks(scheduler, schedule->settled, STAGE_SETTLED);
    bodies[STAGE_ALWAYS] = write_frames(scheduler);
    write_run(scheduler, bodies, stages);
    ask_for_slow_sinks(unit, schedule->program);

    struct function constants = {0};
    struct pen init = start(scheduler, &constants);
    schedule->causes = slow_write(unit, &init, pens);
    pen_take(&scheduler->init, &constants);
    if (stages[STAGE_CHUNKS].pending)
        add_causes(&pens[STAGE_ALWAYS], stages[STAGE_CHUNKS].pending,
                   put_parameter(&init, "changed"));
    if (unit->note)
        voices_write_lanes(scheduler, bodies[STAGE_ALWAYS]);
    code_tidy(&schedule->code);
    settle_memory(scheduler);
}
