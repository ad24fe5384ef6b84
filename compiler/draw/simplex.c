// The network simplex method, as Gansner and others used it to draw directed graphs.
//
// Bounds that hold with no slack form a tree over the variables. When moving a subtree as a whole
// would lower the cost, it moves until another bound stops it, and hangs from that one instead.
#include "compiler/draw/simplex.h"

#include <limits.h>

enum { NONE = -1, WORK_PER_ITEM = 60 };

struct node {
    int parent, first_child, next_sibling, previous_sibling;
    bool is_upper; // It is the upper end of the bound that it hangs from.
    int pull;      // Of its whole subtree.
    int first_end, end_count;
    int mark;
};

struct solver {
    const struct simplex_bound *bounds;
    struct node *nodes;
    int *values;
    int *ends;    // The bounds at each node.
    int *members; // Of the subtree at hand.
    int count;    // Of variables. The root of the tree is an extra node after them.
    int mark;
    long work_left;
};

int simplex_variable(struct simplex *simplex)
{
    PUSH(simplex->context, simplex->pulls, 0);
    return (int)simplex->pulls.count - 1;
}

void simplex_require(struct simplex *simplex, int lower, int upper, int gap, int weight)
{
    PUSH(simplex->context, simplex->bounds, (struct simplex_bound){lower, upper, gap});
    simplex->pulls.items[lower] -= weight;
    simplex->pulls.items[upper] += weight;
}

void simplex_attract(struct simplex *simplex, int a, int b, int difference, int weight)
{
    int lesser = simplex_variable(simplex);
    simplex_require(simplex, lesser, a, 0, weight);
    simplex_require(simplex, lesser, b, difference, weight);
}

static void hang(struct node *nodes, int child, int parent, bool is_upper)
{
    int next = nodes[parent].first_child;
    nodes[child].parent = parent;
    nodes[child].is_upper = is_upper;
    nodes[child].previous_sibling = NONE;
    nodes[child].next_sibling = next;
    if (next != NONE)
        nodes[next].previous_sibling = child;
    nodes[parent].first_child = child;
}

static void unhang(struct node *nodes, int child)
{
    const struct node *node = &nodes[child];
    if (node->previous_sibling == NONE)
        nodes[node->parent].first_child = node->next_sibling;
    else
        nodes[node->previous_sibling].next_sibling = node->next_sibling;
    if (node->next_sibling != NONE)
        nodes[node->next_sibling].previous_sibling = node->previous_sibling;
}

static void index_bounds(struct solver *solver, size_t bound_count)
{
    struct node *nodes = solver->nodes;
    for (size_t i = 0; i < bound_count; i++) {
        nodes[solver->bounds[i].lower].end_count++;
        nodes[solver->bounds[i].upper].end_count++;
    }
    for (int i = 0, total = 0; i <= solver->count; i++) {
        total += nodes[i].end_count;
        nodes[i].first_end = total;
        nodes[i].first_child = nodes[i].parent = NONE;
    }
    for (size_t i = 0; i < bound_count; i++) {
        solver->ends[--nodes[solver->bounds[i].lower].first_end] = (int)i;
        solver->ends[--nodes[solver->bounds[i].upper].first_end] = (int)i;
    }
}

// Gives every variable the least value that its bounds allow, and hangs it from the tightest.
static void plant_tree(struct solver *solver, const struct simplex *simplex)
{
    struct node *nodes = solver->nodes;
    int *waiting = NEW_ARRAY(simplex->context, int, solver->count), *ready = solver->members;
    int ready_count = 0;
    for (size_t i = 0; i < simplex->bounds.count; i++)
        waiting[solver->bounds[i].upper]++;
    for (int i = 0; i < solver->count; i++) {
        nodes[i].pull = simplex->pulls.items[i];
        nodes[i].parent = solver->count;
        if (!waiting[i])
            ready[ready_count++] = i;
    }
    for (int i = 0; i < ready_count; i++) {
        const struct node *node = &nodes[ready[i]];
        hang(nodes, ready[i], node->parent, true);
        for (int end = node->first_end; end < node->first_end + node->end_count; end++) {
            struct simplex_bound bound = solver->bounds[solver->ends[end]];
            if (bound.lower != ready[i])
                continue;
            if (solver->values[bound.lower] + bound.gap >= solver->values[bound.upper]) {
                solver->values[bound.upper] = solver->values[bound.lower] + bound.gap;
                nodes[bound.upper].parent = bound.lower;
            }
            if (--waiting[bound.upper] == 0)
                ready[ready_count++] = bound.upper;
        }
    }
    for (int i = ready_count - 1; i >= 0; i--)
        nodes[nodes[ready[i]].parent].pull += nodes[ready[i]].pull;
}

static int mark_subtree(struct solver *solver, int top)
{
    int count = 0;
    solver->mark++;
    solver->members[count++] = top;
    for (int i = 0; i < count; i++) {
        struct node *node = &solver->nodes[solver->members[i]];
        node->mark = solver->mark;
        for (int child = node->first_child; child != NONE;
             child = solver->nodes[child].next_sibling)
            solver->members[count++] = child;
    }
    return count;
}

// The bound that first stops the marked subtree. As no weight is negative, one always does.
static struct simplex_bound find_stop(struct solver *solver, int member_count, bool rising)
{
    struct simplex_bound stop = {0};
    int least = INT_MAX;
    for (int i = 0; i < member_count && least > 0; i++) {
        const struct node *node = &solver->nodes[solver->members[i]];
        for (int end = node->first_end; end < node->first_end + node->end_count; end++) {
            struct simplex_bound bound = solver->bounds[solver->ends[end]];
            int slack = solver->values[bound.upper] - solver->values[bound.lower] - bound.gap;
            if (slack < least &&
                solver->nodes[rising ? bound.upper : bound.lower].mark != solver->mark) {
                least = slack;
                stop = bound;
            }
        }
        solver->work_left -= node->end_count;
    }
    return stop;
}

static void add_pull(struct solver *solver, int from, int pull)
{
    for (int node = from; node != NONE; node = solver->nodes[node].parent) {
        solver->nodes[node].pull += pull;
        solver->work_left--;
    }
}

// Takes the subtree under `top` and hangs it, by its member `inside`, from `outside`.
static void rehang(struct solver *solver, int top, int inside, int outside, bool is_upper)
{
    struct node *nodes = solver->nodes;
    int total = nodes[top].pull, pull = total;
    add_pull(solver, nodes[top].parent, -total);
    add_pull(solver, outside, total);
    while (outside != top) {
        struct node before = nodes[inside];
        unhang(nodes, inside);
        hang(nodes, inside, outside, is_upper);
        nodes[inside].pull = pull;
        pull = total - before.pull;
        is_upper = !before.is_upper;
        outside = inside;
        inside = before.parent;
    }
}

static bool improve(struct solver *solver, int top)
{
    bool rising = solver->nodes[top].is_upper;
    if (rising ? solver->nodes[top].pull >= 0 : solver->nodes[top].pull <= 0)
        return false;
    int member_count = mark_subtree(solver, top);
    struct simplex_bound stop = find_stop(solver, member_count, rising);
    int slack = solver->values[stop.upper] - solver->values[stop.lower] - stop.gap;
    for (int i = 0; i < member_count; i++)
        solver->values[solver->members[i]] += rising ? slack : -slack;
    solver->work_left -= member_count;
    if (rising)
        rehang(solver, top, stop.lower, stop.upper, false);
    else
        rehang(solver, top, stop.upper, stop.lower, true);
    return true;
}

const int *simplex_solve(struct simplex *simplex, long *effort)
{
    struct context *context = simplex->context;
    int count = (int)simplex->pulls.count;
    struct solver solver = {
        .bounds = simplex->bounds.items,
        .nodes = NEW_ARRAY(context, struct node, count + 1),
        .values = NEW_ARRAY(context, int, count + 1),
        .ends = NEW_ARRAY(context, int, 2 * simplex->bounds.count),
        .members = NEW_ARRAY(context, int, count + 1),
        .count = count,
        .work_left =
            WORK_PER_ITEM * (count + (long)simplex->bounds.count) + (*effort > 0 ? *effort : 0),
    };
    index_bounds(&solver, simplex->bounds.count);
    plant_tree(&solver, simplex);
    for (int top = 0, idle = 0; idle < count && solver.work_left > 0; top = (top + 1) % count) {
        idle = improve(&solver, top) ? 0 : idle + 1;
        solver.work_left--;
    }
    *effort = solver.work_left < *effort ? solver.work_left : *effort;
    return solver.values;
}
