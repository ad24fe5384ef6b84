// Forms banks. One starts from cycles of one shape that do not depend on each other, grows over the
// work that follows them in every lane, and is kept if that is quicker than the methods they have.
#include "compiler/schedule/method/bank.h"

#include <math.h>

enum { FEWEST_LANES = 2, LARGEST_BANK = 128, MOST_TRIES = 4096 };
static const double VECTOR_LATENCY = 1.25; // A vector's mathematics has no quick cases.

// Cycles of one shape, each by the past at which its shape was read, upstream ones first.
struct family {
    int depth;
    node_list anchors;
};

typedef ARRAY(struct family *) family_list;

static int anchor_of(const struct cycle *cycle)
{
    int anchor = 0;
    for (int i = 1; i < cycle->order; i++)
        if (cycle_source(cycle, i) >= cycle->order &&
            past_rank(cycle->steps[i].node) < past_rank(cycle->steps[anchor].node))
            anchor = i;
    return anchor;
}

// Appends a text that is the same for cycles of one shape. Fails if a step cannot be in lanes.
// `order` says when each step was reached, from 1.
static bool read_shape(const struct cycle *cycle, int index, int *order, int *count,
                       struct text *shape)
{
    const struct step *step = &cycle->steps[index];
    const struct node *node = step->node;
    context_step(shape->context);
    order[index] = ++*count;
    if (!node_fits_lanes(node))
        return false;
    const int fields[] = {(int)node->kind, (int)node->type,
                          node->kind == NODE_OPERATION ? node->signal->is.primitive : 0};
    text_append(shape, (const char *)fields, sizeof fields);
    for (uint32_t i = 0; i < node->count; i++) {
        int inner = step->operands[i];
        int reference = inner == OUTSIDE ? -1 - node_is_slow(node->operands[i]) : order[inner];
        text_append(shape, (const char *)&reference, sizeof reference);
        if (!reference && !read_shape(cycle, inner, order, count, shape))
            return false;
    }
    return true;
}

static int by_depth(const void *left, const void *right)
{
    return (*(struct family *const *)left)->depth - (*(struct family *const *)right)->depth;
}

// With `one_depth_each`, no cycle of a family depends on another, and shallow families come first.
static family_list sort_into_families(const struct banker *banker, bool one_depth_each)
{
    struct context *context = banker->draft->context;
    const part_list *parts = &banker->draft->parts;
    struct map by_shape = {0};
    family_list families = {0};
    for (size_t i = 0; i < parts->count; i++) {
        const struct cycle *cycle = parts->items[i]->cycle;
        struct text shape = {.context = context};
        if (!cycle || !cycle->order || parts->items[i]->method == &method_grid ||
            !read_shape(cycle, anchor_of(cycle), NEW_ARRAY(context, int, (size_t)cycle->count),
                        &(int){0}, &shape))
            continue;
        int depth = one_depth_each ? banker->depths[i] : 0;
        text_append(&shape, (const char *)&depth, sizeof depth);
        void **slot = map_slot(context, &by_shape, shape.bytes, shape.length);
        if (!*slot) {
            *slot = context_copy(context, &(struct family){.depth = depth}, sizeof(struct family));
            PUSH(context, families, *slot);
        }
        PUSH(context, ((struct family *)*slot)->anchors, cycle->steps[anchor_of(cycle)].node);
    }
    SORT(context, families, by_depth);
    return families;
}

static struct node *sum_of_lane(const struct banker *banker, const struct node *node)
{
    const struct user_list *users = &banker->draft->flow->users[node->id];
    for (uint32_t i = 0; i < users->count; i++)
        if (!seat_of(banker, users->items[i]))
            return total_root(banker, users->items[i]);
    return NULL;
}

static bool leaves_bank(const struct banker *banker, const struct bank *bank,
                        const struct node *node)
{
    const struct user_list *users = &banker->draft->flow->users[node->id];
    for (uint32_t i = 0; i < users->count; i++) {
        const struct seat *seat = seat_of(banker, users->items[i]);
        if (!seat || seat->bank != bank)
            return true;
    }
    return false;
}

// A column that is used outside costs a transposition for each of its vectors. A sum over all its
// lanes costs just one, which other columns in that sum share.
static double count_transpositions(const struct banker *banker, const struct bank *bank)
{
    double vectors = ceil((double)bank->lanes / banker->draft->plan->width), count = 0;
    const struct node *last_sum = NULL;
    for (size_t i = 0; i < bank->columns.count; i++) {
        const struct column *column = bank->columns.items[i];
        const struct node *first = column->nodes[0], *last = column->nodes[bank->lanes - 1];
        if (!column->owns_nodes ||
            !(leaves_bank(banker, bank, first) || leaves_bank(banker, bank, last))) {
            count += column->kind == COLUMN_ROWS ? vectors : 0;
            continue;
        }
        const struct node *sum = sum_of_lane(banker, first);
        bool is_summed = sum && sum == sum_of_lane(banker, last);
        count += !is_summed ? vectors : sum != last_sum;
        last_sum = is_summed ? sum : last_sum;
    }
    return count;
}

part_list bank_parts(const struct draft *draft, const struct bank *bank)
{
    part_list parts = {0};
    for (size_t i = 0; i < bank->columns.count; i++) {
        const struct column *column = bank->columns.items[i];
        for (int lane = 0; column->owns_nodes && lane < column->count; lane++) {
            struct part *part = draft_part(draft, column->nodes[lane]);
            if (part->nodes.items[0] == column->nodes[lane])
                PUSH(draft->context, parts, part);
        }
    }
    return parts;
}

// Fills in what the bank costs, and returns whether that is less than its parts do.
static bool pays(const struct banker *banker, const struct bank *bank, struct part *estimate)
{
    struct draft *draft = banker->draft;
    int width = draft->plan->width;
    double work = 0, ahead = 0, by_frame = 0, waiting = 0;
    for (size_t i = 0; i < bank->columns.count; i++)
        if (bank->columns.items[i]->kind == COLUMN_COMPUTED)
            work += cost_of_vector(bank->columns.items[i]->nodes[0], width) *
                    ceil((double)bank->lanes / width);
    part_list parts = bank_parts(banker->draft, bank);
    for (size_t i = 0; i < parts.count; i++) {
        const struct part *part = parts.items[i];
        if (part->pace == PACE_FRAME) {
            by_frame += part->cost + 2 * costs.transfer;
            waiting = fmax(waiting, part->latency);
        } else {
            ahead += part->cost;
        }
        if (part->cycle && seat_of(banker, part->nodes.items[0])->lane == 0)
            estimate->latency =
                fmax(estimate->latency, cost_cycle_latency(draft->context, part->cycle));
    }
    double transposing = count_transpositions(banker, bank) * costs.transposition;
    estimate->latency =
        estimate->latency * (estimate->latency > costs.long_chain ? VECTOR_LATENCY : 1) +
        transposing;
    estimate->cost = work + transposing;
    return fmax(estimate->cost, estimate->latency) < ahead + fmax(by_frame, waiting);
}

static bool try_bank(struct banker *banker, int depth, struct node **anchors, size_t count,
                     struct part *estimate)
{
    struct bank *bank = NEW(banker->draft->context, struct bank);
    struct attempt attempt = {banker, bank, depth, .tries_left = MOST_TRIES};
    bank->lanes = (int)count;
    *estimate = (struct part){.detail = bank};
    if (!column_add(&attempt, anchors, true))
        return false;
    size_t seed = bank->columns.count;
    double transpositions = count_transpositions(banker, bank);
    columns_grow(&attempt);
    if (count_transpositions(banker, bank) > transpositions)
        columns_undo(&attempt, seed);
    if (pays(banker, bank, estimate))
        return true;
    columns_undo(&attempt, 0);
    return false;
}

typedef ARRAY(struct part) estimate_list;

static void try_family(struct banker *banker, struct family *family, estimate_list *estimates)
{
    size_t count = 0;
    struct part estimate;
    for (size_t i = 0; i < family->anchors.count; i++)
        if (!seat_of(banker, family->anchors.items[i]))
            family->anchors.items[count++] = family->anchors.items[i];
    for (size_t start = 0; start + FEWEST_LANES <= count; start += LARGEST_BANK)
        if (try_bank(banker, family->depth, family->anchors.items + start,
                     count - start < LARGEST_BANK ? count - start : LARGEST_BANK, &estimate))
            PUSH(banker->draft->context, *estimates, estimate);
}

static struct part *merge(struct banker *banker, const struct part *estimate)
{
    part_list parts = bank_parts(banker->draft, estimate->detail);
    struct part *part = draft_merge(banker->draft, &parts);
    part->method = &method_lanes;
    part->pace = PACE_FRAME;
    part->detail = estimate->detail;
    part->cost = estimate->cost;
    part->latency = estimate->latency;
    for (size_t i = 0; i < part->nodes.count; i++)
        banker->draft->plan->needs_own_row[part->nodes.items[i]->id] = true;
    return part;
}

// Returns how many cycles there are.
static int find_depths(struct banker *banker)
{
    const part_list *parts = &banker->draft->parts;
    int cycles = 0;
    banker->depths = NEW_ARRAY(banker->draft->context, int, parts->count);
    for (size_t i = 0; i < parts->count; i++) {
        const struct part *part = parts->items[i];
        for (size_t j = 0; j < part->needs.count; j++)
            if (banker->depths[part->needs.items[j]->place] > banker->depths[i])
                banker->depths[i] = banker->depths[part->needs.items[j]->place];
        banker->depths[i] += part->cycle || part->method == &method_region;
        cycles += part->cycle != NULL;
    }
    return cycles;
}

void lanes_form(struct draft *draft)
{
    struct banker banker = {.draft = draft};
    if (find_depths(&banker) < FEWEST_LANES)
        return;
    family_list families = sort_into_families(&banker, true);
    estimate_list estimates = {0};
    part_list banks = {0};
    for (size_t i = 0; i < families.count; i++)
        try_family(&banker, families.items[i], &estimates);
    for (size_t i = 0; i < estimates.count; i++) {
        struct part *bank = merge(&banker, &estimates.items[i]);
        PUSH(draft->context, banks, bank);
    }
    if (banks.count) {
        totals_form(&banker, &banks);
        draft_order(draft);
    }

    size_t places = draft->parts.count;
    families = sort_into_families(&banker, false);
    for (size_t i = 0; i < families.count; i++)
        cascades_form(draft, &families.items[i]->anchors, places);
    if (draft->parts.count > places) {
        draft_order(draft);
        cascades_fuse(draft);
    }
}
