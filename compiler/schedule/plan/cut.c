// Feedback through a delay of at least a chunk is no dependency inside the chunk. Cutting such taps
// opens cycles up for vectors, at the price of a chunk no longer than the shortest of them.
//
// A delay that is long wherever the controls stand limits the top body's chunk. Any other gives its
// cycle a region, which takes shorter chunks, or runs frame by frame while the delay is too short.
#include "compiler/schedule/plan/draft.h"

#include <math.h>

enum { LONG_DELAY = 64 }; // Chunks of this length are nearly as quick as the longest.

// From the most welcome. A cycle is first cut only at its best taps, which may be enough.
enum prospect { SURELY_LONG, SURELY_ENOUGH, LIKELY_ENOUGH, PERHAPS_ENOUGH, TOO_SHORT };

static enum prospect prospect_of(struct draft *draft, const struct node *tap)
{
    const struct part *part = draft_part(draft, tap);
    if (!node_reads_line(tap) || draft->plan->is_cut[tap->id] ||
        draft_part(draft, tap->operands[0]) != part)
        return TOO_SHORT;
    if (tap_least_lag(tap) >= LONG_DELAY)
        return SURELY_LONG;
    if (tap->count == 1 || draft_part(draft, tap->operands[1]) == part)
        return tap->count == 1 && tap->lag >= SHORTEST_CHUNK ? SURELY_ENOUGH : TOO_SHORT;
    const struct node *amount = tap->operands[1];
    double usual = tap->lag + typical_value(draft->flow, amount, SETTING_INITIAL), least = usual;
    for (int setting = 0; setting < SETTING_COUNT; setting++) {
        double lag = tap->lag + typical_value(draft->flow, amount, (enum setting)setting);
        least = lag >= least ? least : lag;
    }
    if (node_is_slow(amount) && least >= SHORTEST_CHUNK)
        return least >= LONG_DELAY ? SURELY_LONG : SURELY_ENOUGH;
    if (tap->lag + tap->signal->operands[1]->proved.high < 2 * SHORTEST_CHUNK)
        return TOO_SHORT;
    return usual < SHORTEST_CHUNK ? PERHAPS_ENOUGH : LIKELY_ENOUGH;
}

// The limit that an a-rate amount sets is found anew in each chunk.
static void cut(struct draft *draft, struct body *body, struct node *tap)
{
    struct graph *graph = draft->flow->state->graph;
    draft->plan->is_cut[tap->id] = true;
    if (tap_least_lag(tap) >= LONGEST_CHUNK)
        return;
    PUSH(draft->context, body->cuts, tap);
    if (tap->count > 1 && node_is_slow(tap->operands[1])) {
        struct signal *lag = signal_binary(graph, PRIMITIVE_ADD, tap->operands[1]->signal,
                                           signal_constant(graph, TYPE_INT, tap->lag));
        body->limit = body->limit ? signal_binary(graph, PRIMITIVE_MIN, body->limit, lag) : lag;
    } else if (tap_least_lag(tap) >= SHORTEST_CHUNK && tap_least_lag(tap) < body->longest) {
        body->longest = tap_least_lag(tap);
    }
}

void cut_long_delays(struct draft *draft)
{
    bool has_opened = false;
    for (size_t i = 0; i < draft->nodes->count; i++) {
        struct node *tap = draft->nodes->items[i];
        bool is_far = tap->kind == NODE_TAP && tap_least_lag(tap) >= LONGEST_CHUNK;
        if (is_far || prospect_of(draft, tap) == SURELY_LONG) {
            cut(draft, draft->body, tap);
            has_opened = true;
        }
    }
    if (has_opened)
        draft_divide(draft);
}

// Adds the cycle's best taps to the list, and returns the worst prospect among them. They are all
// that are at least likely to be long enough, or if there is none, all that may be.
static enum prospect best_taps(struct draft *draft, const struct part *part, node_list *taps)
{
    enum prospect worst = TOO_SHORT;
    size_t start = taps->count;
    for (size_t i = 0; part->cycle && i < part->nodes.count; i++) {
        enum prospect own = prospect_of(draft, part->nodes.items[i]);
        if (own >= PERHAPS_ENOUGH && (own == TOO_SHORT || worst < own))
            continue;
        if (worst >= PERHAPS_ENOUGH && own < worst) { // It outdoes those that were found so far.
            taps->count = start;
            worst = own;
        }
        PUSH(draft->context, *taps, part->nodes.items[i]);
        worst = own > worst ? own : worst;
    }
    return worst;
}

// Cycles share a region if their delays are safe, or if the same controls put them at risk. The key
// is 0 for a part with nothing to cut.
static uintptr_t key_of(struct draft *draft, const struct part *part)
{
    node_list taps = {0};
    enum prospect prospect = best_taps(draft, part, &taps);
    uintptr_t causes = 0;
    for (size_t i = 0; prospect > SURELY_ENOUGH && i < taps.count; i++) {
        const struct node *amount = taps.items[i]->operands[taps.items[i]->count - 1];
        causes |=
            node_is_slow(amount) ? (uintptr_t)causes_of(draft->flow->state, amount->signal) : 0;
    }
    return taps.count ? causes * TOO_SHORT + prospect + 1 : 0;
}

// A region of its own would cost a cycle more than it could save the little that is around it.
static bool is_nearly_all(const struct draft *draft, const node_list *nodes, const node_list *taps)
{
    for (size_t i = 0; i < taps->count; i++)
        if (tap_is_moving(taps->items[i]))
            return false;
    double inside = cost_of_frames(nodes), outside = cost_of_frames(draft->nodes) - inside;
    return draft->body->is_chunked && outside <= inside / 4 + 4 * costs.transfer;
}

static void try_region(struct draft *draft, const part_list *cycles, const node_list *nodes,
                       const node_list *taps)
{
    struct context *context = draft->context;
    struct body *body = body_new(context, "in chunks no longer than its delays");
    struct body *plain = body_plain(context, nodes);
    body->is_chunked = true;
    for (size_t i = 0; i < taps->count; i++)
        cut(draft, body, taps->items[i]);
    draft_plan_inner(draft, body, nodes, draft->gate);
    for (size_t i = 0; i < taps->count; i++)
        draft->plan->is_cut[taps->items[i]->id] = false;
    for (size_t i = 0; i < cycles->count; i++)
        plain->cost = fmax(plain->cost, cycles->items[i]->latency);
    if (body->cost >= plain->cost) {
        draft_give_back(draft, cycles);
        return;
    }
    struct region *region = NEW(context, struct region);
    PUSH(context, region->bodies, body);
    PUSH(context, region->bodies, plain);
    draft_enclose(draft, cycles, region);
}

// Returns false if it has cut the draft itself instead, which then has to be looked at anew.
static bool make_regions(struct draft *draft, const group_list *groups)
{
    for (size_t i = 0; i < groups->count; i++) {
        node_list nodes = nodes_of(draft->context, &groups->items[i]), taps = {0};
        for (size_t j = 0; j < groups->items[i].count; j++)
            best_taps(draft, groups->items[i].items[j], &taps);
        if (groups->count > 1 || !is_nearly_all(draft, &nodes, &taps)) {
            try_region(draft, &groups->items[i], &nodes, &taps);
            continue;
        }
        for (size_t j = 0; j < taps.count; j++)
            cut(draft, draft->body, taps.items[j]);
        draft_divide(draft);
        return false;
    }
    draft_order(draft);
    return true;
}

bool cut_into_regions(struct draft *draft)
{
    uintptr_t *keys = NEW_ARRAY(draft->context, uintptr_t, draft->parts.count), any = 0;
    for (size_t i = 0; i < draft->parts.count; i++)
        any |= keys[i] = key_of(draft, draft->parts.items[i]);
    if (!any)
        return true;
    group_list groups = draft_group(draft, keys);
    return make_regions(draft, &groups);
}
