// The compiler, as a list of passes.
#include "compiler/compile.h"

#include "compiler/base/diagnostic.h"
#include "compiler/draw/draw.h"
#include "compiler/emit/emit.h"

#include <stdlib.h>
#include <string.h>

struct stopwatch {
    struct context *context;
    urfaust_result *result;
    double last;
    ARRAY(urfaust_pass_time) times;
};

static void lap(struct stopwatch *watch, const char *pass)
{
    double now = context_now();
    PUSH(watch->context, watch->times, (urfaust_pass_time){pass, now - watch->last});
    watch->result->times = watch->times.items;
    watch->result->time_count = watch->times.count;
    watch->last = now;
}

static void check_name(struct context *context, const char *what, const char *name, bool may_nest)
{
    if (name && !text_is_identifier(name, may_nest))
        diagnostic_fail(context, NULL, "the %s '%s' is not a C identifier", what, name);
}

static void list_definitions(struct context *context, const struct block *file,
                             urfaust_result *result)
{
    ARRAY(const char *) names = {0};
    struct map listed = {0};
    for (const struct statement *it = file->first; it; it = it->next) {
        void **slot =
            it->rule ? map_slot(context, &listed, &it->name->id, sizeof it->name->id) : NULL;
        if (slot && !*slot)
            PUSH(context, names, (*slot = it->name, it->name->text));
    }
    result->definitions = names.items;
    result->definition_count = names.count;
}

// What there is to see after a pass. Later fields are set by later passes.
struct stand {
    struct context *context;
    urfaust_result *result;
    struct graph *graph;
    struct stopwatch *watch;
    struct propagator *propagator;
    const signal_list *outputs;
    const struct schedule *schedule;
    bool verifies;
};

enum pass { PROPAGATE, SIMPLIFY, CLOCK, CONDITION, REGROUP, LOWER, FLOW, PLAN, LOOPS };

const char *const compile_passes[] = {"propagate", "simplify", "clock", "condition", "regroup",
                                      "lower",     "flow",     "plan",  "loops",     NULL};

static void dump(const struct stand *stand, enum pass pass, struct text *out)
{
    const struct schedule *schedule = stand->schedule;
    if (pass <= LOWER)
        signal_dump(stand->graph, stand->outputs, out);
    else if (pass == FLOW)
        flow_dump(schedule->flow, out);
    else if (pass == PLAN)
        schedule_dump(schedule, out);
    else
        code_dump(&schedule->code, out);
}

static void verify(const struct stand *stand, enum pass pass)
{
    const struct schedule *schedule = stand->schedule;
    if (pass <= LOWER)
        signal_verify(stand->graph, stand->outputs, pass == PROPAGATE);
    else if (pass == FLOW)
        flow_verify(schedule->flow);
    else if (pass == PLAN)
        schedule_verify(schedule);
    else
        code_verify(&schedule->code);
}

static void after(const struct stand *stand, enum pass pass)
{
    const char *wanted = stand->context->options.explained_pass;
    if (stand->verifies)
        verify(stand, pass);
    if (wanted && !strcmp(wanted, compile_passes[pass])) {
        struct text text = {.context = stand->context};
        dump(stand, pass, &text);
        stand->result->explanation = text_string(&text);
    }
}

static struct program to_program(struct stand *stand, struct box *box, enum part_of_class part,
                                 const control_list *earlier)
{
    struct graph *graph = stand->graph;
    struct program program = {graph, box->inputs, signal_propagate(stand->propagator, box),
                              earlier ? *earlier : (control_list){0}, .part = part};
    signal_list *outputs = &program.outputs;
    stand->outputs = outputs;
    stand->context->is_expanded = true;
    after(stand, PROPAGATE);
    if (!earlier)
        lap(stand->watch, "propagate");
    signal_simplify(graph, outputs);
    signal_check(graph, outputs);
    after(stand, SIMPLIFY);
    signal_clock(graph, outputs);
    signal_unroll(graph, outputs);
    after(stand, CLOCK);
    signal_condition(graph, outputs);
    after(stand, CONDITION);
    signal_regroup(graph, outputs);
    after(stand, REGROUP);
    signal_lower(&program);
    after(stand, LOWER);
    stand->outputs = NULL;
    return program;
}

static const struct schedule *to_schedule(struct stand *stand, const struct program *program)
{
    struct schedule *schedule = NEW(stand->context, struct schedule);
    struct scheduler *scheduler = schedule_flow(program, schedule);
    stand->schedule = schedule;
    after(stand, FLOW);
    schedule_plan(scheduler);
    after(stand, PLAN);
    schedule_write(scheduler);
    after(stand, LOOPS);
    return schedule;
}

// The effect's controls get a group of their own if one of them has the address of a voice's.
static struct program to_effect(struct stand *stand, const struct diagram *diagram,
                                const struct program *voice)
{
    struct program effect = to_program(stand, diagram->effect, PART_EFFECT, &voice->controls);
    if (!interface_has_clash(&effect))
        return effect;
    for (size_t i = voice->controls.count; i < effect.controls.count; i++)
        effect.controls.items[i]->is_listed = false;
    return to_program(stand, diagram->effect_apart, PART_EFFECT, &voice->controls);
}

// The class as a host sees it. The parts get all its controls.
static struct program class_of(struct stand *stand, const struct diagram *diagram,
                               struct program *first, const struct program *last)
{
    if (first->part == PART_VOICE && !first->has_gate)
        diagnostic_fail(stand->context, diagram->origin,
                        "voices need a control named `gate`, and follow the notes through `freq` "
                        "and `gain`");
    first->controls = last->controls;
    struct program whole = *first;
    whole.outputs = last->outputs;
    whole.part = PART_WHOLE;
    for (size_t i = 0; diagram->effect && i < last->foreigns.count; i++)
        PUSH(stand->context, whole.foreigns, last->foreigns.items[i]);
    return whole;
}

// The voice comes last, so that it is what `explain --pass` shows.
static const struct schedule *schedule_class(struct stand *stand, const struct program *whole,
                                             const struct program *voice,
                                             const struct program *effect)
{
    struct program *common = NEW(stand->context, struct program);
    voice = schedule_share(voice, common);
    const struct schedule *before = common->outputs.count ? to_schedule(stand, common) : NULL;
    const struct schedule *behind = effect ? to_schedule(stand, effect) : NULL;
    return schedule_join(whole, before, to_schedule(stand, voice), behind);
}

void compile(struct context *context, const char *path, const char *text, size_t length,
             urfaust_result *result)
{
    unsigned products = context->options.products;
    struct stopwatch watch = {context, result, .last = context_now()};
    struct source *source = source_open(context, path, text, length);
    check_name(context, "class name", context->options.class_name, false);
    check_name(context, "superclass name", context->options.super_class_name, true);
    check_name(context, "namespace", context->options.namespace_name, true);
    if (context->options.voices < 0 || context->options.voices > LIMIT_VOICES)
        diagnostic_fail(context, NULL, "a class can have up to %d voices, not %d", LIMIT_VOICES,
                        context->options.voices);
    list_definitions(context, syntax_parse(context, source), result);
    lap(&watch, "parse");

    struct graph graph = {.context = context};
    struct propagator *propagator = propagator_new(&graph);
    struct diagram diagram = box_evaluate(context, source, signal_oracle(&graph, propagator));
    result->inputs = diagram.process->inputs;
    result->outputs = diagram.process->outputs;
    lap(&watch, "evaluate");
    if (products & (URFAUST_DIAGRAM | URFAUST_DIAGRAM_PAGES)) {
        result->pages =
            draw_diagram(context, &diagram, products & URFAUST_DIAGRAM, &result->page_count);
        lap(&watch, "draw");
        if (!(products & ~(unsigned)(URFAUST_DIAGRAM | URFAUST_DIAGRAM_PAGES)))
            return;
    }

    struct stand stand = {
        context,    result,
        &graph,     &watch,
        propagator, .verifies = context->options.explained_pass || getenv("URFAUST_VERIFY")};
    struct program program = to_program(&stand, diagram.process,
                                        context->options.voices ? PART_VOICE : PART_WHOLE, NULL);
    struct program effect = diagram.effect ? to_effect(&stand, &diagram, &program) : program;
    struct program whole = class_of(&stand, &diagram, &program, &effect);
    struct interface interface = interface_build(&whole, diagram.declarations);
    result->outputs = (int)whole.outputs.count;
    lap(&watch, "simplify");

    const struct schedule *schedule =
        context->options.voices
            ? schedule_class(&stand, &whole, &program, diagram.effect ? &effect : NULL)
            : to_schedule(&stand, &program);
    result->frame_cost = schedule_work(stand.schedule);
    lap(&watch, "schedule");

    if (products & URFAUST_C)
        result->c = emit_c(schedule, &interface);
    if (products & URFAUST_JSON)
        result->json = emit_json(&whole, &interface);
    if (products & URFAUST_XML)
        result->xml = emit_xml(&whole, &interface);
    if (products & URFAUST_EXPLANATION && !context->options.explained_pass)
        result->explanation = emit_explanation(schedule);
    lap(&watch, "emit");
}
