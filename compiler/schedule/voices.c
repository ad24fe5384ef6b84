// Voices. The class is made of up to three programs, each scheduled on its own: what the voices
// have in common, the voice, and the effect. The voice gets one more body, with a voice in each
// lane.
#include "compiler/schedule/scheduler.h"

#include "compiler/schedule/plan/cost.h"

#include <math.h>

static const double LANES_ENTRY = 0.2; // For a frame: a lane's cell is gathered and scattered.
static const double MIXING = 4;        // For a frame of one output.

// Filters are widened first, or their coefficients would be shared as floats.
const struct program *schedule_share(const struct program *voice, struct program *common)
{
    struct scheduler *scheduler = schedule_flow(voice, NEW(voice->graph->context, struct schedule));
    *common = (struct program){voice->graph, .controls = voice->controls, .part = PART_COMMON};
    return scheduler->plan ? share_smoothing(scheduler->schedule->flow, common) : voice;
}

// For a frame of all lanes.
static double lanes_cost(const struct scheduler *scheduler, int width)
{
    const struct flow *flow = scheduler->schedule->flow;
    double work = MIXING * (double)flow->state->program->outputs.count +
                  LANES_ENTRY * width * flow->state->cell_count;
    for (size_t i = 0; i < flow->nodes.count; i++) {
        const struct node *node = flow->nodes.items[i];
        bool is_in_line = node->kind == NODE_TAP || node->kind == NODE_APPEND;
        if (is_in_line || node->kind == NODE_STORE)
            work += costs.gather * width;
        else
            work += node_fits_vectors(node) ? cost_of_vector(node, width) : 2 * cost_of_frame(node);
    }
    return fmax(work, scheduler->schedule->plain_cost);
}

void voices_write_lanes(struct scheduler *scheduler, const struct function *plain)
{
    struct schedule *schedule = scheduler->schedule;
    struct voices *voices = &schedule->voices;
    if (!schedule->plain_cost) {
        voices->why_no_lanes = schedule->why_plain;
        return;
    }
    double alone =
        MIXING / 4 + (schedule->moving ? schedule->moving->top->cost : schedule->plain_cost);
    const urfaust_options *options = &scheduler->context->options;
    int narrowest = options->double_precision ? 2 : 4;
    bool is_ever_quicker = false;
    for (int width = narrowest; width <= 4 * narrowest; width *= 2) {
        int fewest = (int)fmax(2, ceil(lanes_cost(scheduler, width) / alone));
        bool is_quicker = fewest <= width && fewest <= options->voices;
        voices->fewest[width] = is_quicker ? fewest : 0;
        is_ever_quicker |= is_quicker;
    }
    if (!is_ever_quicker) {
        voices->why_no_lanes = "so many voices are quicker one by one";
        return;
    }
    struct function draft = {0};
    struct pen pen = pen_function(&schedule->code, &draft);
    struct variable *numbers =
        variable_new(&schedule->code, HOME_SLOW, TYPE_INT, "in_lanes", "", MOST_LANES);
    numbers->is_for_vectors = true;
    put_text(&pen, OP_TRACE, "voices");
    if (!put_across(&pen, plain, numbers)) {
        voices->why_no_lanes = "a foreign function or a clock domain has no such form";
        return;
    }
    put_instruction(&pen, OP_RETURN, SHAPE_NONE, TYPE_INT, VALUES(put_parameter(&pen, "count")));
    schedule_function(scheduler, ROLE_CHUNKS, "lanes", "A-rate, with a voice in each lane.")->body =
        draft.body;
    voices->numbers = numbers;
}

static void append(struct function *to, const struct function *from)
{
    struct instruction **end = &to->body;
    while (*end)
        end = &(*end)->next;
    *end = from->body;
}

// What a part does once for the class joins the class's own first three functions.
static void take_part(struct schedule *whole, const struct schedule *part, const char *name)
{
    struct code *code = &whole->code;
    for (size_t i = 0; i < part->code.variables.count; i++) {
        part->code.variables.items[i]->id = (uint32_t)code->variables.count;
        PUSH(code->context, code->variables, part->code.variables.items[i]);
    }
    for (size_t i = 0; i < part->code.functions.count; i++) {
        struct function *function = part->code.functions.items[i];
        function->name = text_format(code->context, "%s_%s", name, function->name);
        if (function->role <= ROLE_UPDATE && !function->is_per_voice)
            append(code->functions.items[function->role], function);
        else
            PUSH(code->context, code->functions, function);
    }
    code->instructions += part->code.instructions;
    code->scratch_on_stack &= part->code.scratch_on_stack;
    whole->causes |= part->causes;
}

struct schedule *schedule_join(const struct program *program, const struct schedule *common,
                               const struct schedule *voice, const struct schedule *effect)
{
    struct context *context = program->graph->context;
    struct schedule *whole = NEW(context, struct schedule);
    *whole = (struct schedule){program, .code = {context, .scratch_on_stack = true},
                               .voices = voice->voices};
    whole->voices.each = voice;
    whole->voices.voice = voice->program;
    whole->voices.effect = effect ? effect->program : NULL;
    for (int role = 0; role <= ROLE_UPDATE; role++) {
        const struct function *model = voice->code.functions.items[role];
        struct function own = {(enum role)role, model->name, .purpose = model->purpose};
        PUSH(context, whole->code.functions, context_copy(context, &own, sizeof own));
    }
    if (common)
        take_part(whole, common, "common");
    take_part(whole, voice, "voice");
    if (effect)
        take_part(whole, effect, "effect");
    return whole;
}
