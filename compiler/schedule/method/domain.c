// Clock domains. The flow inside one is a region whose frames are the domain's steps.
//
// Frame by frame, it runs in a loop of its own inside the turn. In a chunk, the inputs of all steps
// are first laid out in rows, the region runs on those with any of its bodies, and each frame then
// takes the outputs of its latest step. With a constant period, the frames of the steps are known
// without a look at each.
#include "compiler/schedule/method/methods.h"

#include <math.h>

enum { MOST_CHUNKED_STEPS = 16, SHORTEST_PERIOD = 4, LONGEST_PERIOD = 1 << 20 };

// How the flow inside reaches the outside.
struct ports {
    const value *operands;        // Frame by frame: the values of the domain's operands.
    struct row *inputs, *outputs; // In a chunk: by operand, and by exit.
};

struct variable *domain_held(struct unit *unit, struct domain *domain, int exit)
{
    if (!domain->held)
        domain->held = NEW_ARRAY(unit->context, struct variable *, domain->exits.count);
    if (!domain->held[exit])
        domain->held[exit] =
            unit_variable(unit, HOME_STATE, domain->exits.items[exit]->type, "held");
    return domain->held[exit];
}

static int operand_of(const struct node *input)
{
    return input->channel - CLOCK_COUNT;
}

static value at_step(struct pen *pen, const struct node *input, value outside, value step,
                     value count)
{
    if (!input->signal->is.primitive)
        return outside;
    value is_last = put_binary(pen, PRIMITIVE_EQUAL, put_offset(pen, step, 1), count);
    return put_select(pen, is_last, put_number(pen, input->type, 0), outside);
}

value domain_input(struct turn *turn, const struct node *input)
{
    const struct ports *ports = turn->writer->ports;
    if (ports->operands)
        return at_step(&turn->top, input, ports->operands[operand_of(input)], turn->frame,
                       turn->writer->end);
    struct row row = ports->inputs[operand_of(input)];
    return put_load(&turn->top, row.array, row_index(&turn->top, row, turn->frame),
                    turn->is_vector);
}

void domain_output(struct turn *turn, struct pen *pen, const struct node *output, value given)
{
    struct writer *writer = turn->writer;
    if (writer->ports->operands) {
        put_store(pen,
                  domain_held(writer->unit, (struct domain *)writer->flow->domain, output->channel),
                  NULL, given);
        return;
    }
    struct row row = writer->ports->outputs[output->channel];
    put_store(pen, row.array, row_index(pen, row, turn->frame),
              turn->is_vector ? put_vector(pen, given) : given);
}

static struct writer inner_writer(const struct writer *outer, const struct domain *domain,
                                  const struct plan *plan, const struct ports *ports,
                                  struct pen *pen, value steps)
{
    struct writer writer = writer_new(outer->unit, domain->flow, plan, outer->stage);
    writer.ports = ports;
    writer.first = put_int(pen, 0);
    writer.end = steps;
    return writer;
}

void domain_write_frame(struct turn *turn, struct pen *outer, const struct node *node,
                        const value *operands)
{
    const struct ports ports = {.operands = operands};
    struct pen pen = pen_if(outer, operands[0]);
    value steps = node->signal->is.index == 1 ? put_int(&pen, 1) : operands[0];
    struct writer writer = inner_writer(turn->writer, node->domain, NULL, &ports, &pen, steps);
    body_write(&writer, &pen, body_plain(writer.context, &writer.flow->nodes));
    lines_advance(&writer, &pen, steps);
}

// 0 unless the count is still just the test of the phase: a `control` may have come between.
static int period_of(const struct signal *clock)
{
    const struct signal *count = clock->operands[CLOCK_COUNT];
    if (clock->is.primitive != CLOCK_DOWNSAMPLING || !signal_is(count, PRIMITIVE_EQUAL) ||
        count->operands[0] != clock->operands[clock->count - 1] || count->rate != RATE_AUDIO)
        return 0;
    double period = round(1 / clock->is.value);
    return period >= SHORTEST_PERIOD && period <= LONGEST_PERIOD ? (int)period : 0;
}

static bool offer(struct draft *draft, struct part *part)
{
    struct domain *domain = part_domain(part);
    if (!domain || domain->clock->is.index > MOST_CHUNKED_STEPS)
        return false;
    if (!domain->plan) {
        struct plan *plan = plan_new(domain->flow);
        plan_chunks(plan);
        domain->plan = plan;
    }
    double steps = domain->clock->is.value,
           ports = (double)(domain->exits.count + domain->clock->count - 1 - CLOCK_INPUTS);
    double moves = period_of(domain->clock) ? steps : fmax(1, steps);
    part->cost = 2 * costs.transfer * ports * moves + steps * domain->plan->top->cost;
    (void)draft;
    return true;
}

struct stepper {
    struct writer *writer;
    const struct node *node;
    struct ports ports;
    value first, end;        // The frames of this pass.
    struct row steps_so_far; // By frame.
    int period;              // If it has one, the next stands in for that row:
    value first_step;        // the frame of the first step, which may lie past the end.
};

static struct row row_new(struct writer *writer, enum type type, const char *hint)
{
    return (struct row){scratch_new(writer, type, hint, 0), MOST_LANES};
}

static value operand_at(struct stepper *stepper, struct pen *pen, int operand, value frame)
{
    const struct node *node = stepper->node->operands[operand];
    if (node_is_slow(node))
        return slow_value(stepper->writer, pen, node->signal, NULL);
    struct row row = row_of(stepper->writer, node);
    return put_load(pen, row.array, row_index(pen, row, frame), false);
}

// Returns the number of steps. Where there is at most one a frame, its inputs are stored in any
// case, and overwritten if it is not taken: that needs no branch.
static value lay_out_steps(struct stepper *stepper, struct pen *pen)
{
    const node_list *nodes = &stepper->node->domain->flow->nodes;
    value frame = NULL, step = put_int(pen, 0);
    pen->hint = "steps";
    struct variable *steps = put_local(pen, TYPE_INT, false, 0, step);
    struct pen each = pen_for(pen, stepper->first, stepper->end, put_int(pen, 1), &frame);
    value count = operand_at(stepper, &each, 0, frame),
          before = put_load(&each, steps, NULL, false);
    struct pen outside = pen_leave_room(&each);
    struct pen inside = stepper->node->signal->is.index > 1
                            ? pen_for(&each, step, count, put_int(pen, 1), &step)
                            : pen_leave_room(&each);
    for (size_t i = 0; i < nodes->count; i++) {
        const struct node *input = nodes->items[i];
        if (input->kind != NODE_INPUT)
            continue;
        struct row row = stepper->ports.inputs[operand_of(input)] =
            row_new(stepper->writer, input->type, "step_input");
        value taken = at_step(&inside, input,
                              operand_at(stepper, &outside, operand_of(input), frame), step, count);
        put_store(&inside, row.array,
                  row_index(&inside, row, put_index(&inside, PRIMITIVE_ADD, before, step)), taken);
    }
    value after = put_index(&each, PRIMITIVE_ADD, before, count);
    put_store(&each, steps, NULL, after);
    put_store(&each, stepper->steps_so_far.array, row_index(&each, stepper->steps_so_far, frame),
              after);
    pen->hint = "steps";
    return put_load(pen, steps, NULL, false);
}

static value lay_out_periodic_steps(struct stepper *stepper, struct pen *pen)
{
    const node_list *nodes = &stepper->node->domain->flow->nodes;
    value frame = NULL, period = put_int(pen, stepper->period);
    value phase = operand_at(stepper, pen, (int)stepper->node->count - 1, stepper->first);
    value wait =
        put_index(pen, PRIMITIVE_MODULO, put_index(pen, PRIMITIVE_SUBTRACT, period, phase), period);
    stepper->first_step = put_index(pen, PRIMITIVE_ADD, stepper->first, wait);
    pen->hint = "steps";
    struct variable *steps = put_local(pen, TYPE_INT, false, 0, put_int(pen, 0));
    struct pen each = pen_for(pen, stepper->first_step, stepper->end, period, &frame);
    value step = put_load(&each, steps, NULL, false);
    for (size_t i = 0; i < nodes->count; i++) {
        const struct node *input = nodes->items[i];
        if (input->kind != NODE_INPUT)
            continue;
        struct row row = stepper->ports.inputs[operand_of(input)] =
            row_new(stepper->writer, input->type, "step_input");
        value taken = operand_at(stepper, &each, operand_of(input), frame);
        put_store(&each, row.array, row_index(&each, row, step), taken);
    }
    put_store(&each, steps, NULL, put_offset(&each, step, 1));
    return put_load(pen, steps, NULL, false);
}

// A vector of frames starts with the latest output, and each step in it takes the lanes from its
// own on. What is read past the last step is in no lane.
static void spread_outputs(struct stepper *stepper, struct pen *pen, struct row outputs,
                           struct row row)
{
    value frame = NULL, zero = put_int(pen, 0);
    pen->hint = "step";
    struct variable *latest = put_local(pen, TYPE_INT, false, 0, zero),
                    *next = put_local(pen, TYPE_INT, false, 0, stepper->first_step);
    struct pen each = pen_for(pen, stepper->first, stepper->end, put_width(pen), &frame);
    value step = put_load(&each, latest, NULL, false), passed = zero,
          due = put_load(&each, next, NULL, false), lanes = put(&each, OP_RAMP, 0, NULL);
    value spread =
        put_vector(&each, put_load(&each, outputs.array, row_index(&each, outputs, step), false));
    for (int i = 0; i * stepper->period < MOST_LANES; i++) {
        value lane = put_offset(&each, put_index(&each, PRIMITIVE_SUBTRACT, due, frame),
                                i * stepper->period);
        value output = put_load(&each, outputs.array,
                                row_index(&each, outputs, put_offset(&each, step, i + 1)), false);
        spread = put_select(&each, put_binary(&each, PRIMITIVE_LESS, lanes, lane), output, spread);
        passed = put_index(&each, PRIMITIVE_ADD, passed,
                           put_binary(&each, PRIMITIVE_LESS, lane, put_width(&each)));
    }
    put_store(&each, row.array, row_index(&each, row, frame), spread);
    put_store(&each, latest, NULL, put_index(&each, PRIMITIVE_ADD, step, passed));
    value advance = put_index(&each, PRIMITIVE_MULTIPLY, passed, put_int(&each, stepper->period));
    put_store(&each, next, NULL, put_index(&each, PRIMITIVE_ADD, due, advance));
}

// What is held lies just before the first step's output.
static void take_outputs(struct stepper *stepper, struct pen *pen, const struct node *exit,
                         value steps)
{
    struct writer *writer = stepper->writer;
    struct variable *held = domain_held(writer->unit, stepper->node->domain, exit->channel);
    struct row outputs = stepper->ports.outputs[exit->channel];
    value frame = NULL;
    outputs.offset--;
    put_store(pen, outputs.array, put_int(pen, outputs.offset), put_load(pen, held, NULL, false));
    put_store(pen, held, NULL, put_load(pen, outputs.array, row_index(pen, outputs, steps), false));
    if (!row_is_wanted(writer, exit))
        return;
    if (stepper->period) {
        spread_outputs(stepper, pen, outputs, row_of(writer, exit));
        return;
    }
    struct pen each = pen_for(pen, stepper->first, stepper->end, put_int(pen, 1), &frame);
    value latest = put_load(&each, stepper->steps_so_far.array,
                            row_index(&each, stepper->steps_so_far, frame), false);
    struct row row = row_of(writer, exit);
    put_store(&each, row.array, row_index(&each, row, frame),
              put_load(&each, outputs.array, row_index(&each, outputs, latest), false));
}

// A pass takes as many frames as surely fit a chunk with their steps.
static void write(struct turn *turn, const struct part *part)
{
    struct writer *writer = turn->writer;
    struct context *context = writer->context;
    const struct domain *domain = part_domain(part);
    struct stepper stepper = {writer, .period = period_of(domain->clock)};
    if (!stepper.period)
        stepper.steps_so_far = row_new(writer, TYPE_INT, "steps");
    stepper.node = part->nodes.items[0];
    if (stepper.node->kind == NODE_EXIT)
        stepper.node = stepper.node->operands[0];
    stepper.ports.inputs = NEW_ARRAY(context, struct row, stepper.node->count);
    stepper.ports.outputs = NEW_ARRAY(context, struct row, domain->exits.count);
    for (size_t i = 0; i < domain->exits.count; i++)
        stepper.ports.outputs[i] = row_new(writer, domain->exits.items[i]->type, "step_output");

    struct pen *outer = &turn->before;
    value frames = put_binary(outer, PRIMITIVE_SHIFT_RIGHT, put_extent(outer, &writer->unit->chunk),
                              put_int(outer, (int)ceil(log2(fmax(1, domain->clock->is.index)))));
    outer->hint = "pass";
    struct pen pen = pen_for(outer, writer->first, writer->end, frames, &stepper.first);
    stepper.end = put_binary(&pen, PRIMITIVE_MIN,
                             put_index(&pen, PRIMITIVE_ADD, stepper.first, frames), writer->end);
    value steps = (stepper.period ? lay_out_periodic_steps : lay_out_steps)(&stepper, &pen);

    struct writer inner = inner_writer(writer, domain, domain->plan, &stepper.ports, &pen, steps);
    struct body *bodies[] = {domain->plan->top, body_plain(context, &domain->flow->nodes)};
    region_write(&inner, &pen,
                 &(struct region){NULL, domain->flow->nodes, {bodies, COUNT_OF(bodies), 0}});
    lines_advance(&inner, &pen, steps);
    for (size_t i = 0; i < part->nodes.count; i++)
        if (part->nodes.items[i]->kind == NODE_EXIT)
            take_outputs(&stepper, &pen, part->nodes.items[i], steps);
}

static const char *describe(struct context *context, const struct part *part)
{
    return text_format(context, "the steps of %s, a chunk of them at a time",
                       clock_names[part_domain(part)->clock->is.primitive]);
}

const struct method method_domain = {"domain", PACE_ALONE, .keeps_state = true,
                                     offer,    write,      describe};
