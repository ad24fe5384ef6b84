// Chooses the columns: signals run the way their parts face, and the nets are as short as can be.
#include "compiler/draw/plan.h"
#include "compiler/draw/simplex.h"

// A net that doubles back behind its driver costs much more: loops then come out as rings.
enum { WEIGHT_AHEAD = 2, WEIGHT_BEHIND = 15, WEIGHT_WIDTH = 4 };

static void constrain_net(struct simplex *simplex, const struct net *net)
{
    const struct part *source = net->driver->part;
    int leftmost = simplex_variable(simplex), rightmost = simplex_variable(simplex);
    int driver = source->strip->variable, shift = pin_faces_right(net->driver);
    simplex_require(simplex, leftmost, driver, -shift,
                    source->backward ? WEIGHT_AHEAD : WEIGHT_BEHIND);
    simplex_require(simplex, driver, rightmost, shift,
                    source->backward ? WEIGHT_BEHIND : WEIGHT_AHEAD);
    for (const struct pin *pin = net->readers; pin; pin = pin->next_reader) {
        int reader = pin->part->strip->variable;
        bool faces_right = pin->place == PIN_AT_SIDE ? pin_faces_right(pin) : source->backward;
        simplex_require(simplex, leftmost, reader, -faces_right, 0);
        simplex_require(simplex, reader, rightmost, faces_right, 0);
        if (pin->part->backward != source->backward || pin->part->kind == PART_DELAY)
            continue;
        if (source->backward)
            simplex_require(simplex, reader, driver, 1, 0);
        else
            simplex_require(simplex, driver, reader, 1, 0);
    }
}

static void add_strip(struct plan *plan, struct simplex *simplex, struct part *part, int first,
                      int last)
{
    struct strip *strip = part->strip = NEW(plan->context, struct strip);
    PUSH(plan->context, plan->strips, strip);
    strip->part = part;
    if (part->kind == PART_INPUT || part->kind == PART_OUTPUT) {
        strip->variable = part->kind == PART_INPUT ? first : last;
        return;
    }
    strip->variable = simplex_variable(simplex);
    simplex_require(simplex, first, strip->variable, 1, 0);
    simplex_require(simplex, strip->variable, last, 1, 0);
}

void columns_assign(struct plan *plan)
{
    struct simplex simplex = {.context = plan->context};
    int first = simplex_variable(&simplex), last = simplex_variable(&simplex);
    simplex_require(&simplex, first, last, 1, WEIGHT_WIDTH);
    for (size_t i = 0; i < plan->sheet->parts.count; i++)
        if (!plan->sheet->parts.items[i]->is_attached)
            add_strip(plan, &simplex, plan->sheet->parts.items[i], first, last);
    for (size_t i = 0; i < plan->strips.count; i++) {
        const struct part *part = plan->strips.items[i]->part;
        for (int output = 0; output < part->output_count; output++)
            constrain_net(&simplex, part->outputs[output].net);
    }
    const int *columns = simplex_solve(&simplex, plan->effort);
    for (size_t i = 0; i < plan->strips.count; i++) {
        struct strip *strip = plan->strips.items[i];
        strip->first = strip->last = columns[strip->variable] - columns[first];
    }
    plan->column_count = columns[last] - columns[first] + 1;
}
