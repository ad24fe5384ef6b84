// Shortening. Where nothing can run ahead, a cycle waits for its longest chain of operations. Any
// run of sums and products on that chain is one product and one sum of the value that comes latest;
// the factor and the rest are ready earlier. And a select between two coefficients can come last,
// once both outcomes have been computed. That is more work, but the processor was idle.
#include "compiler/schedule/method/equations.h"

#include <math.h>

enum { LARGEST_CYCLE = 96 };
// The latencies of a product with a sum, and of a choice.
static const double FUSED = 4, CHOICE = 2;
static const double MORE_WORK = 1.5; // Than the cycle as it is written.
static const double WORTH_IT = 0.88; // The share of the latency that may be left.
static const double BUSIEST = 0.75;  // The share of the old latency that the new work may fill.

// factor * latest + rest. Without `latest`, it does not depend on the cycle's state.
struct form {
    value latest;
    struct term factor;
    value rest;
};

// When a step's value is there, as the plan sees it.
struct timing {
    double latest;  // The arrival of the value that its form is built on.
    double arrival; // Its own.
    bool is_free;   // It depends on the state only through a choice.
    int choice;     // The step whose outcome it has two forms for, or 0.
    bool is_form;   // It is not computed as it is written.
};

static const struct timing FROM_OUTSIDE = {-INFINITY, -INFINITY, true, 0, false};

static bool compares_reals(const struct node *node)
{
    return node_primitive(node) && node->signal->is.primitive >= PRIMITIVE_LESS &&
           node->signal->is.primitive <= PRIMITIVE_GREATER_EQUAL &&
           node->operands[0]->type == TYPE_REAL;
}

static struct timing time_step(const struct cycle *cycle, const struct timing *timings, int index)
{
    const struct step *step = &cycle->steps[index];
    const struct node *node = step->node;
    struct timing operands[3] = {FROM_OUTSIDE, FROM_OUTSIDE, FROM_OUTSIDE};
    double arrival = -INFINITY;
    for (uint32_t i = 0; i < node->count; i++) {
        operands[i] = step->operands[i] == OUTSIDE ? FROM_OUTSIDE : timings[step->operands[i]];
        arrival = fmax(arrival, operands[i].arrival);
    }
    arrival += cost_latency(node);
    const struct timing *a = &operands[0], *b = &operands[1];
    if (node->type == TYPE_REAL && node_is(node, PRIMITIVE_SELECT2) &&
        compares_reals(node->operands[0]) && step->operands[1] == OUTSIDE &&
        step->operands[2] == OUTSIDE)
        return (struct timing){-INFINITY, arrival, true, step->operands[0], true};
    bool is_linear =
        node_is_sum(node) || (node_is(node, PRIMITIVE_MULTIPLY) && (a->is_free || b->is_free));
    if (node->type != TYPE_REAL || !is_linear || (a->choice && b->choice && a->choice != b->choice))
        return (struct timing){arrival, .arrival = arrival};
    struct timing timing = {fmax(a->latest, b->latest), 0, a->is_free && b->is_free,
                            a->choice ? a->choice : b->choice, true};
    timing.arrival = timing.latest + FUSED;
    if (timing.choice)
        timing.arrival = fmax(timing.arrival, timings[timing.choice].arrival) + CHOICE;
    return timing;
}

// A phase is all sums, and keeps their rounding.
static bool can_shorten(const struct cycle *cycle)
{
    bool multiplies = false;
    for (int i = cycle->order; i < cycle->count; i++) {
        const struct node *node = cycle->steps[i].node;
        if (!node_primitive(node) || node->guard != cycle->steps->node->guard)
            return false;
        multiplies |= node_is(node, PRIMITIVE_MULTIPLY);
    }
    return multiplies && cycle->non_linear;
}

static bool offer(struct draft *draft, struct part *part)
{
    const struct cycle *cycle = part->cycle;
    if (!cycle || !cycle->order || cycle->count > LARGEST_CYCLE || !can_shorten(cycle))
        return false;
    struct timing *timings = NEW_ARRAY(draft->context, struct timing, (size_t)cycle->count);
    double latency = 0;
    for (int i = 0; i < cycle->count; i++) {
        double arrival = i < cycle->order && cycle_source(cycle, i) < i ? -costs.load_latency : 0;
        timings[i] = i < cycle->order ? (struct timing){arrival, .arrival = arrival}
                                      : time_step(cycle, timings, i);
    }
    for (int i = 0; i < cycle->order; i++)
        latency = fmax(latency, timings[cycle_source(cycle, i)].arrival);
    if (latency > WORTH_IT * part->latency || latency > part->latency - FUSED ||
        part->cost * MORE_WORK > BUSIEST * part->latency)
        return false;
    part->latency = latency;
    part->cost *= MORE_WORK;
    part->detail = timings;
    return true;
}

struct shortener {
    struct turn *turn;
    struct pen *pen;
    const struct timing *timings;
    struct equations equations;
    struct form (*forms)[2]; // By step: if its choice is 0, and if not.
    value *values;
};

static value form_value(struct pen *pen, struct form form)
{
    if (!form.latest)
        return form.rest;
    bool is_whole = form.factor.constant == 1;
    form.factor.constant -= is_whole;
    value sum = put_multiply_add(pen, form.latest, put_keep(pen, term_value(pen, form.factor)),
                                 put_keep(pen, form.rest));
    return is_whole ? put_add(pen, put_keep(pen, sum), form.latest) : sum;
}

static struct form form_of(struct pen *pen, value whole, bool is_free)
{
    if (is_free)
        return (struct form){NULL, .rest = whole};
    return (struct form){whole, term_constant(pen, TYPE_REAL, 1), put_number(pen, TYPE_REAL, 0)};
}

// `a` is the one whose value comes latest.
static struct form form_sum(struct pen *pen, struct form a, double a_sign, struct form b,
                            double b_sign)
{
    struct term rest = {0, put_number(pen, TYPE_REAL, 0)}, factor = rest;
    rest = term_add(pen, rest, (struct term){0, a.rest}, a_sign);
    rest = term_add(pen, rest, (struct term){0, b.latest == a.latest ? b.rest : form_value(pen, b)},
                    b_sign);
    if (a.latest)
        factor = term_add(pen, factor, a.factor, a_sign);
    if (a.latest && a.latest == b.latest)
        factor = term_add(pen, factor, b.factor, b_sign);
    return (struct form){a.latest, factor, rest.rest};
}

static struct form combine(const struct shortener *shortener, int index, int arm)
{
    const struct step *step = &shortener->equations.cycle->steps[index];
    struct pen *pen = shortener->pen;
    if (node_is(step->node, PRIMITIVE_SELECT2))
        return form_of(pen, shortener->equations.outside[index][1 + arm], true);
    struct form operands[2];
    double times[2];
    for (int i = 0; i < 2; i++) {
        int from = step->operands[i];
        operands[i] = from == OUTSIDE ? form_of(pen, shortener->equations.outside[index][i], true)
                                      : shortener->forms[from][arm];
        times[i] = from == OUTSIDE ? -INFINITY : shortener->timings[from].latest;
    }
    int late = times[1] > times[0];
    struct form a = operands[late], b = operands[!late];
    double sign = node_is(step->node, PRIMITIVE_SUBTRACT) ? -1 : 1;
    if (node_is_sum(step->node))
        return form_sum(pen, a, late ? sign : 1, b, late ? 1 : sign);
    return (struct form){a.latest, a.latest ? term_times(pen, a.factor, b.rest) : a.factor,
                         put_multiply(pen, a.rest, b.rest)};
}

static value operand_value(const struct shortener *shortener, int index, uint32_t operand)
{
    int from = shortener->equations.cycle->steps[index].operands[operand];
    return from == OUTSIDE ? shortener->equations.outside[index][operand] : shortener->values[from];
}

// On noise, a branch would be mispredicted all the time.
static value choose(const struct shortener *shortener, int comparison, value if_not, value if_so)
{
    enum primitive primitive =
        shortener->equations.cycle->steps[comparison].node->signal->is.primitive;
    value a = operand_value(shortener, comparison, 0), b = operand_value(shortener, comparison, 1);
    bool is_strict = primitive == PRIMITIVE_LESS || primitive == PRIMITIVE_GREATER;
    bool is_above = primitive == PRIMITIVE_GREATER || primitive == PRIMITIVE_GREATER_EQUAL;
    return put(shortener->pen, is_strict ? OP_CHOOSE_LESS : OP_CHOOSE_LESS_EQUAL,
               VALUES(is_above ? b : a, is_above ? a : b, if_so, if_not));
}

static value write_step(struct shortener *shortener, int index)
{
    const struct timing *timing = &shortener->timings[index];
    const struct node *node = shortener->equations.cycle->steps[index].node;
    struct form *forms = shortener->forms[index];
    struct pen *pen = shortener->pen;
    pen->hint = node_hint(node);
    if (!timing->is_form) {
        value operands[3] = {0};
        for (uint32_t i = 0; i < node->count; i++)
            operands[i] = operand_value(shortener, index, i);
        value result = put_signal(pen, node->signal, operands);
        forms[0] = forms[1] = form_of(pen, result, false);
        return result;
    }
    forms[0] = forms[1] = combine(shortener, index, 0);
    if (!timing->choice)
        return form_value(pen, forms[0]);
    forms[1] = combine(shortener, index, 1);
    value if_not = form_value(pen, forms[0]);
    return choose(shortener, timing->choice, if_not, form_value(pen, forms[1]));
}

static void write(struct turn *turn, const struct part *part)
{
    const struct cycle *cycle = part->cycle;
    struct context *context = turn->writer->context;
    // In a loop that is busy anyway, the cycle is better off as it is.
    if (turn->loop->work > MORE_WORK * cost_cycle_latency(context, cycle))
        return;
    struct shortener shortener = {
        turn,
        &turn->pen,
        part->detail,
        equations_of_turn(turn, cycle),
        context_alloc(context, (size_t)cycle->count * sizeof *shortener.forms),
        NEW_ARRAY(context, value, (size_t)cycle->count)};
    for (int i = 0; i < cycle->order; i++) {
        shortener.values[i] = turn_value(turn, cycle->steps[i].node);
        shortener.forms[i][0] = shortener.forms[i][1] =
            form_of(&turn->pen, shortener.values[i], false);
    }
    for (int i = cycle->order; i < cycle->count; i++) {
        shortener.values[i] = write_step(&shortener, i);
        turn_define(turn, cycle->steps[i].node, shortener.values[i]);
    }
}

static const char *describe(struct context *context, const struct part *part)
{
    return text_format(context, "a cycle that waits about %.0f ticks a frame, down from %.0f",
                       part->latency, cost_cycle_latency(context, part->cycle));
}

const struct method method_shorten = {"shortening", PACE_FRAME, .offer = offer, write, describe};
