// Divides a draft's parts into the loops of its body.
//
// Time is counted in rounds. A round is some vector loops and then one frame-by-frame loop, in
// which all cycles that are ready run together, so that their latencies overlap. A cycle that is
// only a few operations behind the last such loop joins it, and takes those operations along.
#include "compiler/schedule/plan/draft.h"

#include <math.h>

enum { ROUND = 1 << 20 }; // Times in a round. The last is that of the frame-by-frame loop.

struct stager {
    struct draft *draft;
    int64_t *times;  // By place.
    double *chains;  // By place: how many cycles into its vector loop's turn a part is ready.
    uint32_t *marks; // By place: the cycle that last tried to take the part along.
    int64_t last;
};

static bool is_by_frame(int64_t time)
{
    return time % ROUND == ROUND - 1;
}

// The first time at which `user` can have what `needed` gives.
static int64_t ready_time(const struct stager *stager, const struct part *needed,
                          const struct part *user)
{
    int64_t time = stager->times[needed->place];
    if (is_by_frame(time))
        return time +
               (user->pace != PACE_FRAME || part_transposes(user) || part_transposes(needed));
    // A vector loop reads a line only when all of the chunk is in it.
    return time + (needed->pace == PACE_ALONE || needed->nodes.items[0]->kind == NODE_APPEND);
}

static int64_t earliest_time(const struct stager *stager, const struct part *part)
{
    int64_t time = 0;
    for (size_t i = 0; i < part->needs.count; i++) {
        int64_t ready = ready_time(stager, part->needs.items[i], part);
        time = ready > time ? ready : time;
    }
    return time;
}

// The phases of an unrolled domain fill the registers with pasts, all of which a call would spill.
// So there, calls keep to loops of their own.
static bool parts_at_call(const struct stager *stager, const struct part *part, int64_t time)
{
    if (!stager->draft->flow->state->graph->unrolled.count || part->pace != PACE_VECTOR)
        return false;
    for (size_t i = 0; i < part->needs.count; i++) {
        const struct part *needed = part->needs.items[i];
        if (stager->times[needed->place] == time && needed->pace == PACE_VECTOR &&
            fmax(part->latency, needed->latency) >= costs.long_chain)
            return true;
    }
    return false;
}

static int64_t vector_time(struct stager *stager, const struct part *part)
{
    int64_t time = earliest_time(stager, part);
    double chain = 0;
    for (size_t i = 0; part->pace == PACE_VECTOR && i < part->needs.count; i++)
        if (stager->times[part->needs.items[i]->place] == time)
            chain = fmax(chain, stager->chains[part->needs.items[i]->place]);
    bool starts_loop = (chain >= costs.long_chain && part->latency >= costs.long_chain) ||
                       parts_at_call(stager, part, time);
    // Short latencies mostly hide behind each other.
    stager->chains[part->place] =
        (part->latency < costs.load_latency ? part->latency / 2 : part->latency) +
        (starts_loop ? 0 : chain);
    return time + starts_loop;
}

struct catch_up {
    int64_t time; // Of the loop to be joined.
    double budget;
    uint32_t mark;
    part_list parts;
};

// Gathers what the part needs from after that time. Fails if that is too much.
static bool take_along(struct stager *stager, struct catch_up *catch_up, const struct part *part)
{
    for (size_t i = 0; i < part->needs.count; i++) {
        struct part *needed = part->needs.items[i];
        int64_t time = stager->times[needed->place];
        if (time == catch_up->time && part_transposes(needed))
            return false;
        if (time <= catch_up->time || stager->marks[needed->place] == catch_up->mark)
            continue;
        context_step(stager->draft->context);
        stager->marks[needed->place] = catch_up->mark;
        catch_up->budget -= cost_of_frames(&needed->nodes);
        PUSH(stager->draft->context, catch_up->parts, needed);
        if (catch_up->budget < 0 || needed->pace != PACE_VECTOR ||
            (needed->method && !needed->cycle) || !take_along(stager, catch_up, needed))
            return false;
    }
    return true;
}

static int64_t frame_time(struct stager *stager, const struct part *part)
{
    int64_t ready = earliest_time(stager, part), start = ready - ready % ROUND;
    struct catch_up catch_up = {start - 1, part->latency + 4 * costs.transfer,
                                .mark = part->place + 1};
    if (!start || is_by_frame(ready) || part_transposes(part) ||
        !take_along(stager, &catch_up, part))
        return start + ROUND - 1;
    for (size_t i = 0; i < catch_up.parts.count; i++) {
        struct part *taken = catch_up.parts.items[i];
        stager->times[taken->place] = catch_up.time;
        taken->method = NULL;
        taken->pace = PACE_FRAME;
        taken->cost = cost_of_frames(&taken->nodes);
        taken->latency =
            taken->cycle ? cost_cycle_latency(stager->draft->context, taken->cycle) : 0;
    }
    return catch_up.time;
}

// Gives each part the first time at which it can run.
static void time_early(struct stager *stager)
{
    const part_list *parts = &stager->draft->parts;
    bool ends_alone = false; // The last time has a part that no vector loop can share.
    for (size_t i = 0; i < parts->count; i++) {
        const struct part *part = parts->items[i];
        int64_t time = stager->times[i] =
            (part->pace == PACE_FRAME ? frame_time : vector_time)(stager, part);
        if (time > stager->last) {
            stager->last = time;
            ends_alone = false;
        }
        ends_alone |= time == stager->last && part->pace != PACE_VECTOR;
    }
    // The outputs may be the inputs, so none is written before every input has been read.
    stager->last += ends_alone;
    for (size_t i = 0; stager->draft->flow->state->program->inputs && i < parts->count; i++)
        if (parts->items[i]->nodes.items[0]->kind == NODE_OUTPUT)
            stager->times[i] = stager->last;
}

// By place: whether a part follows from the inputs and the lines by vector loops alone.
static bool *find_unhindered(const struct draft *draft)
{
    bool *is_unhindered = NEW_ARRAY(draft->context, bool, draft->parts.count);
    for (size_t i = 0; i < draft->parts.count; i++) {
        const struct part *part = draft->parts.items[i];
        is_unhindered[i] = part->pace == PACE_VECTOR;
        bool is_read = part->nodes.count == 1 && node_is_in_memory(part->nodes.items[0]);
        for (size_t j = 0; !is_read && j < part->needs.count; j++)
            is_unhindered[i] &= is_unhindered[part->needs.items[j]->place];
    }
    return is_unhindered;
}

// What is quick and unhindered moves to just before its first use, which saves its row.
static void time_late(struct stager *stager)
{
    struct context *context = stager->draft->context;
    const part_list *parts = &stager->draft->parts;
    const bool *is_unhindered = find_unhindered(stager->draft);
    int64_t *wanted = NEW_ARRAY(context, int64_t, parts->count);
    int64_t *last_vector = NEW_ARRAY(context, int64_t, (size_t)(stager->last / ROUND + 1));
    for (size_t i = 0; i < parts->count; i++) {
        int64_t time = stager->times[i];
        wanted[i] = INT64_MAX;
        if (parts->items[i]->pace == PACE_VECTOR &&
            !node_is_in_memory(parts->items[i]->nodes.items[0]) &&
            time % ROUND > last_vector[time / ROUND])
            last_vector[time / ROUND] = time % ROUND;
    }
    for (size_t i = parts->count; i-- > 0;) {
        const struct part *part = parts->items[i];
        int64_t *time = &stager->times[i];
        if (is_unhindered[i] && part->nodes.items[0]->kind != NODE_APPEND &&
            stager->chains[i] < costs.long_chain && wanted[i] != INT64_MAX && wanted[i] > *time)
            *time = wanted[i];
        // What a frame-by-frame loop needs is due in the last vector loop of its round.
        int64_t round = *time / ROUND;
        int64_t due = is_by_frame(*time) ? round * ROUND + last_vector[round] : *time;
        for (size_t j = 0; j < part->needs.count; j++) {
            int64_t *other = &wanted[part->needs.items[j]->place];
            *other = due < *other ? due : *other;
        }
    }
}

struct placement {
    int64_t time;
    struct part *part;
};

// A part with loops of its own follows the vector loop of its time.
static int by_time(const void *left, const void *right)
{
    const struct placement *a = left, *b = right;
    if (a->time != b->time)
        return a->time > b->time ? 1 : -1;
    return (a->part->pace == PACE_ALONE) - (b->part->pace == PACE_ALONE);
}

static double usual_chunk(const struct draft *draft)
{
    const struct body *body = draft->body;
    double chunk = body->longest;
    for (size_t i = 0; i < body->cuts.count; i++) {
        const struct node *tap = body->cuts.items[i];
        if (tap->count > 1)
            chunk = fmin(chunk,
                         tap->lag + typical_value(draft->flow, tap->operands[1], SETTING_INITIAL));
    }
    return chunk >= SHORTEST_CHUNK ? chunk : LONGEST_CHUNK / 2.0;
}

bool loop_is_idle(const struct loop *loop)
{
    for (size_t i = 0; i < loop->parts.count; i++)
        if (loop->parts.items[i]->nodes.count > 1 ||
            !node_is_in_memory(loop->parts.items[i]->nodes.items[0]))
            return false;
    return true;
}

void stage_into_loops(struct draft *draft)
{
    struct context *context = draft->context;
    struct body *body = draft->body;
    size_t count = draft->parts.count;
    struct stager stager = {draft, NEW_ARRAY(context, int64_t, count),
                            NEW_ARRAY(context, double, count),
                            .marks = NEW_ARRAY(context, uint32_t, count)};
    time_early(&stager);
    time_late(&stager);
    ARRAY(struct placement) placements = {0};
    for (size_t i = 0; i < count; i++)
        PUSH(context, placements, (struct placement){stager.times[i], draft->parts.items[i]});
    SORT(context, placements, by_time);
    for (size_t end = 0; end < count;) {
        const struct placement *first = &placements.items[end];
        struct loop loop = {.pace = first->part->pace};
        do
            PUSH(context, loop.parts, placements.items[end++].part);
        while (end < count && loop.pace != PACE_ALONE && !by_time(first, &placements.items[end]));
        double entry = cost_loop(draft->plan, &loop);
        body->entry += loop_is_idle(&loop) ? 0 : entry;
        body->cost += loop.cost;
        PUSH(context, body->loops, loop);
    }
    body->cost += body->entry / usual_chunk(draft);
}
