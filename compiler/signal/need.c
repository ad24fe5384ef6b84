// A signal is needed when one of its users is, and the user's condition holds if it is a `control`.
// The formulas share their parts, so their size follows the graph and not the paths through it.
//
// Needs flow from users to operands, in sweeps. What comes back round a feedback loop usually
// implies what is there already, and then one sweep is enough. A loop that is entered at k places
// under unrelated conditions takes k more, since no path need return to a place twice.
#include "compiler/signal/need.h"

enum { PROOF_STEPS = 64 }; // A proof that is given up leaves a longer formula of the same meaning.

struct finder {
    struct context *context;
    struct map interned;
    signal_list order; // Users before their operands, except round a loop.
    struct finding {
        bool is_listed, is_new, has_returned;
        uint32_t place; // Among those listed, from the end of the order.
    } * findings;
    const struct need **needs, *always;
    int returns; // The places at which a need that came round a loop has been news.
};

static bool mentions(const struct need *need, const struct signal *condition)
{
    for (int step = 0; need->depth && step < PROOF_STEPS; step++, need = need->outer)
        if (need->kind == NEED_WHILE && need->condition == condition)
            return true;
    return false;
}

static const struct need *common_outer(const struct need *a, const struct need *b)
{
    while (a != b && a->depth && b->depth) {
        if (a->depth > b->depth)
            a = a->outer;
        else
            b = b->outer;
    }
    return a->depth ? b : a;
}

static bool implies(const struct need *narrow, const struct need *wide, int *steps_left)
{
    if (common_outer(narrow, wide) == wide)
        return true;
    if (--*steps_left < 0)
        return false;
    if (wide->kind == NEED_WHILE && mentions(narrow, wide->condition))
        return implies(narrow, wide->outer, steps_left);
    if (wide->kind == NEED_EITHER && (implies(narrow, wide->either[1], steps_left) ||
                                      implies(narrow, wide->either[0], steps_left)))
        return true;
    if (narrow->kind == NEED_WHILE)
        return implies(narrow->outer, wide, steps_left);
    return narrow->kind == NEED_EITHER && implies(narrow->either[1], wide, steps_left) &&
           implies(narrow->either[0], wide, steps_left);
}

static const struct need *intern(struct finder *finder, const void *first, const void *second,
                                 struct need need)
{
    const void *key[] = {first, second};
    void **slot = map_slot(finder->context, &finder->interned, key, sizeof key);
    need.depth = (need.outer ? need.outer->depth : 0) + 1;
    if (!*slot)
        *slot = context_copy(finder->context, &need, sizeof need);
    return *slot;
}

static const struct need *narrowed(struct finder *finder, const struct need *outer,
                                   struct signal *condition)
{
    if (mentions(outer, condition))
        return outer;
    return intern(finder, outer, condition,
                  (struct need){NEED_WHILE, outer, .condition = condition});
}

static const struct need *either(struct finder *finder, const struct need *a, const struct need *b)
{
    if (!a || implies(a, b, &(int){PROOF_STEPS}))
        return a && implies(b, a, &(int){PROOF_STEPS}) ? a : b;
    if (implies(b, a, &(int){PROOF_STEPS}))
        return a;
    return intern(finder, a, b, (struct need){NEED_EITHER, common_outer(a, b), .either = {a, b}});
}

// A table's filler is a program by itself.
static uint32_t running_operands(const struct signal *signal)
{
    return signal->is.kind == SIGNAL_TABLE ? 0 : signal->count;
}

static void list(struct finder *finder, struct signal *signal)
{
    struct finding *finding = &finder->findings[signal->position];
    if (finding->is_listed)
        return;
    context_step(finder->context);
    finding->is_listed = true;
    for (uint32_t i = 0; i < running_operands(signal); i++)
        list(finder, signal->operands[i]);
    finding->place = (uint32_t)finder->order.count;
    PUSH(finder->context, finder->order, signal);
}

// Returns whether a signal that the sweep has passed already has learnt something.
static bool pass_on(struct finder *finder, const struct signal *user)
{
    bool has_news = false;
    for (uint32_t i = 0; i < running_operands(user); i++) {
        uint32_t at = user->operands[i]->position;
        const struct need *need = finder->needs[user->position];
        // A domain is needed or not as a whole, by what leaves it.
        if (user->is.kind == SIGNAL_EXIT && i == 0)
            need = finder->always;
        else if (user->is.kind != SIGNAL_EXIT && user->operands[i]->is.kind == SIGNAL_CLOCK)
            continue;
        if (i == 0 && signal_is(user, PRIMITIVE_CONTROL))
            need = narrowed(finder, need, user->operands[1]);
        need = either(finder, finder->needs[at], need);
        if (need == finder->needs[at])
            continue;
        struct finding *finding = &finder->findings[at];
        finder->needs[at] = need;
        finding->is_new = true;
        if (finding->place >= finder->findings[user->position].place) {
            finder->returns += !finding->has_returned;
            has_news = finding->has_returned = true;
        }
    }
    return has_news;
}

static bool sweep(struct finder *finder)
{
    bool has_news = false;
    for (size_t i = finder->order.count; i-- > 0;) {
        const struct signal *signal = finder->order.items[i];
        struct finding *finding = &finder->findings[signal->position];
        context_step(finder->context);
        if (finding->is_new) {
            finding->is_new = false;
            has_news |= pass_on(finder, signal);
        }
    }
    return has_news;
}

// The past of a slow signal runs while anything needs that signal. In a domain, only what lies in
// the same domain counts, so the needs of the slow signals are found again for each.
static void find_local_needs(struct finder *finder, const struct signal *clock, size_t count)
{
    const struct need **local = NEW_ARRAY(finder->context, const struct need *, count);
    for (size_t i = finder->order.count; i-- > 0;) {
        const struct signal *user = finder->order.items[i];
        const struct need *own = user->rate < RATE_AUDIO ? local[user->position]
                                 : user->domain == clock ? finder->needs[user->position]
                                                         : NULL;
        context_step(finder->context);
        if (user->is.kind == SIGNAL_EXIT)
            own = user->operands[1] == clock ? finder->always : NULL;
        for (uint32_t j = 0; own && user->is.kind != SIGNAL_CLOCK && j < running_operands(user);
             j++) {
            const struct need **need = &local[user->operands[j]->position];
            bool is_gated = j == 0 && signal_is(user, PRIMITIVE_CONTROL);
            if (user->operands[j]->rate < RATE_AUDIO)
                *need = either(finder, *need,
                               is_gated ? narrowed(finder, own, user->operands[1]) : own);
        }
    }
    for (size_t i = 0; i < finder->order.count; i++) {
        const struct signal *signal = finder->order.items[i];
        if (signal->is.kind == SIGNAL_LOCAL && signal->domain == clock &&
            local[signal->operands[0]->position])
            finder->needs[signal->position] = local[signal->operands[0]->position];
    }
}

const struct need **need_find(struct graph *graph, const signal_list *walk,
                              const signal_list *roots)
{
    struct context *context = graph->context;
    struct finder finder = {context, .findings = NEW_ARRAY(context, struct finding, walk->count),
                            .needs = NEW_ARRAY(context, const struct need *, walk->count)};
    finder.always = NEW(context, struct need);
    for (size_t i = 0; i < roots->count; i++) {
        list(&finder, roots->items[i]);
        finder.needs[roots->items[i]->position] = finder.always;
        finder.findings[roots->items[i]->position].is_new = true;
    }
    for (int sweeps = 1; sweep(&finder) && sweeps <= finder.returns;)
        sweeps++;
    bool *is_done = NEW_ARRAY(context, bool, walk->count);
    for (size_t i = 0; i < finder.order.count; i++) {
        const struct signal *signal = finder.order.items[i];
        if (signal->is.kind == SIGNAL_LOCAL && !is_done[signal->domain->position] &&
            finder.needs[signal->position]->kind != NEED_ALWAYS) {
            is_done[signal->domain->position] = true;
            find_local_needs(&finder, signal->domain, walk->count);
        }
    }
    return finder.needs;
}
