// Planning a body, as a list of passes. Those that make regions plan their bodies in the same way.
#include "compiler/schedule/method/methods.h"

#include <math.h>

struct body *body_new(struct context *context, const char *title)
{
    struct body *body = NEW(context, struct body);
    *body = (struct body){title, .longest = LONGEST_CHUNK};
    return body;
}

struct body *body_plain(struct context *context, const node_list *nodes)
{
    struct body *body = body_new(context, "frame by frame");
    struct part *part = NEW(context, struct part);
    *part = (struct part){NULL, PACE_FRAME, *nodes, .cost = cost_of_frames(nodes)};
    struct loop loop = {PACE_FRAME, .cost = part->cost, .work = part->cost};
    PUSH(context, loop.parts, part);
    PUSH(context, body->loops, loop);
    body->cost = part->cost;
    return body;
}

void body_require(struct graph *graph, struct body *body, struct signal *condition)
{
    if (!signal_equals(condition, 1))
        body->precondition =
            body->precondition ? signal_binary(graph, PRIMITIVE_AND, body->precondition, condition)
                               : condition;
}

struct part *draft_enclose(struct draft *draft, const part_list *parts, struct region *region)
{
    struct part *part = draft_merge(draft, parts);
    region->nodes = part->nodes;
    part->method = &method_region;
    part->pace = PACE_ALONE;
    part->detail = region;
    part->cost = region->bodies.items[0]->cost;
    return part;
}

static void choose_method(struct draft *draft, struct part *part)
{
    const struct part plain = *part;
    double cheapest = part->cycle ? fmax(part->cost + 2 * costs.transfer, part->latency) : INFINITY;
    for (const struct method *const *method = offered_methods; *method; method++) {
        struct part offer = plain;
        offer.method = *method;
        offer.pace = (*method)->pace;
        if (!(*method)->offer(draft, &offer))
            continue;
        double cost = offer.pace == PACE_FRAME ? fmax(offer.cost, offer.latency) : offer.cost;
        if (cost < cheapest) {
            *part = offer;
            cheapest = cost;
        }
    }
}

static bool is_sure(const struct draft *draft, const struct signal *condition)
{
    struct state *state = draft->flow->state;
    for (int setting = 0; setting < SETTING_COUNT; setting++)
        if (signal_estimate(state->graph, state->estimates, condition, (enum setting)setting) != 1)
            return false;
    return true;
}

// A method that may not be able to run gets a region, whose second body is the plain loop. A
// condition that holds wherever the controls stand is left to the top body instead.
static void provide_fallback(struct draft *draft, struct part *part)
{
    struct context *context = draft->context;
    if (!part->granule && (!part->precondition || is_sure(draft, part->precondition))) {
        if (part->precondition)
            body_require(draft->flow->state->graph, draft->plan->top, part->precondition);
        return;
    }
    for (size_t i = 0; part->method->keeps_state && i < part->nodes.count; i++)
        draft->plan->needs_own_row[part->nodes.items[i]->id] = true;
    struct body *body = body_new(context, part->method->name);
    struct loop loop = {.pace = part->pace};
    PUSH(context, loop.parts, part);
    body->entry = cost_loop(draft->plan, &loop);
    body->cost = loop.cost;
    body->precondition = part->precondition;
    body->is_chunked = part->granule;
    body->granule = part->granule;
    body->shortest = part->fewest_frames;
    body->fewest_lanes = part->fewest_lanes;
    PUSH(context, body->loops, loop);
    struct region *region = NEW(context, struct region);
    PUSH(context, region->bodies, body);
    PUSH(context, region->bodies, body_plain(context, &part->nodes));
    draft_enclose(draft, &loop.parts, region);
}

static void plan_body(struct draft *draft)
{
    do
        gate_into_regions(draft);
    while (!cut_into_regions(draft));
    for (size_t i = 0; i < draft->parts.count; i++)
        if (!draft->parts.items[i]->method)
            choose_method(draft, draft->parts.items[i]);
    lanes_form(draft);
    size_t count = draft->parts.count;
    for (size_t i = 0; i < count; i++)
        provide_fallback(draft, draft->parts.items[i]);
    if (draft->parts.count > count)
        draft_order(draft);
    stage_into_loops(draft);
}

static struct draft *draft_new(struct plan *plan, struct body *body, const node_list *nodes)
{
    struct draft *draft = NEW(plan->context, struct draft);
    *draft = (struct draft){plan->context, plan, plan->flow, body, .nodes = nodes};
    draft_divide(draft);
    return draft;
}

void draft_plan_inner(struct draft *draft, struct body *body, const node_list *nodes,
                      const struct guard *gate)
{
    context_step(draft->context);
    struct draft *inner = draft_new(draft->plan, body, nodes);
    inner->gate = gate;
    body->ignores_gates |= draft->body->ignores_gates;
    plan_body(inner);
}

struct plan *plan_new(struct flow *flow)
{
    struct context *context = flow->context;
    struct plan *plan = NEW(context, struct plan);
    flow_find_users(flow);
    *plan = (struct plan){context,
                          flow,
                          .width = context->options.double_precision ? MOST_LANES / 2 : MOST_LANES,
                          .top = body_new(context, "in chunks"),
                          .is_cut = NEW_ARRAY(context, bool, flow->id_count),
                          .needs_own_row = NEW_ARRAY(context, bool, flow->id_count),
                          .parts = NEW_ARRAY(context, struct part *, flow->id_count),
                          .places = NEW_ARRAY(context, uint32_t, flow->id_count)};
    plan->top->is_chunked = true;
    plan->draft = draft_new(plan, plan->top, &flow->nodes);
    cut_long_delays(plan->draft);
    return plan;
}

part_list plan_cycles(const struct plan *plan)
{
    part_list cycles = {0};
    for (size_t i = 0; i < plan->draft->parts.count; i++)
        if (plan->draft->parts.items[i]->cycle)
            PUSH(plan->context, cycles, plan->draft->parts.items[i]);
    return cycles;
}

void plan_chunks(struct plan *plan)
{
    plan_body(plan->draft);
}
