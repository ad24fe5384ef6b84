// Every wire of a drawing joins the ports that the algebra says, and no boxes overlap.
//
// The program is run twice on hashes in place of samples: once by the rules of the algebra, and
// once by following the lines of the picture into every view. Both runs must give the same outputs
// and compute the same values, those that are cut off included.
#include <glob.h>
#include <string.h>

#include "compiler/signal/program.h"
#include "tests/draw/picture.h"
#include "tests/draw/random_diagram.h"

enum { STEPS = 3, RANDOM_PROGRAMS = 1500 };

struct run {
    struct context *context;
    struct map values; // All that any element gave.
    const struct run *expected;
    ARRAY(uint64_t) delays; // In the order in which the algebra meets them.
    size_t next_delay;
    uint64_t *slots;
    struct map pictures;
};

static uint64_t mix(uint64_t a, uint64_t b)
{
    uint64_t hash = (a * 0x9E3779B97F4A7C15U + b + 1) * 0xD6E8FEB86659FD93U;
    return hash ^ hash >> 29;
}

static uint64_t enter_group(uint64_t path, const struct box *group)
{
    return mix(mix(path, (uint64_t)group->is.variant), group->is.label->id);
}

static void run_element(struct run *run, const struct box *box, uint64_t path, const uint64_t *in,
                        uint64_t *out)
{
    uint64_t hash = mix(box->id, box->is.kind == BOX_WIDGET ? path : 0);
    bool is_clock = box->is.kind == BOX_DOMAIN; // The element in which a domain's first input ends.
    for (int i = 0; i < (is_clock ? 1 : box->inputs); i++)
        hash = mix(hash, in[i]);
    for (int i = 0; !is_clock && i < box->outputs; i++)
        out[i] = mix(hash, (uint64_t)i);
    *map_slot(run->context, &run->values, &hash, sizeof hash) = run;
    CHECK(!run->expected || map_find(&run->expected->values, &hash, sizeof hash));
}

// By the algebra

static void run_box(struct run *run, const struct box *box, uint64_t path, const uint64_t *in,
                    uint64_t *out);

static void run_recursion(struct run *run, const struct box *box, uint64_t path, const uint64_t *in,
                          uint64_t *out)
{
    const struct box *a = box->is.left, *b = box->is.right;
    uint64_t late[b->inputs + 1], entering[a->inputs + 1];
    memset(late, 0, sizeof late);
    memset(entering, 0, sizeof entering);
    size_t first = run->next_delay;
    run->next_delay += (size_t)b->inputs;
    while (run->delays.count < run->next_delay)
        PUSH(run->context, run->delays, 0);
    for (int i = 0; i < b->inputs; i++)
        late[i] = mix(run->delays.items[first + i], 0);
    run_box(run, b, path, late, entering);
    for (int i = 0; i < box->inputs; i++)
        entering[b->outputs + i] = in[i];
    run_box(run, a, path, entering, out);
    for (int i = 0; i < b->inputs; i++)
        run->delays.items[first + i] = out[i];
}

static void run_composition(struct run *run, const struct box *box, uint64_t path,
                            const uint64_t *in, uint64_t *out)
{
    const struct box *a = box->is.left, *b = box->is.right;
    if (box->is.variant == COMPOSE_RECURSION) {
        run_recursion(run, box, path, in, out);
    } else if (box->is.variant == COMPOSE_PARALLEL) {
        run_box(run, a, path, in, out);
        run_box(run, b, path, in + a->inputs, out + a->outputs);
    } else {
        uint64_t leaving[a->outputs + 1], entering[b->inputs + 1];
        memset(entering, 0, sizeof entering);
        run_box(run, a, path, in, leaving);
        for (int i = 0; a->outputs && b->inputs && (i < a->outputs || i < b->inputs); i++)
            entering[i % b->inputs] += leaving[i % a->outputs];
        run_box(run, b, path, entering, out);
    }
}

static void run_box(struct run *run, const struct box *box, uint64_t path, const uint64_t *in,
                    uint64_t *out)
{
    switch (box->is.kind) {
    case BOX_WIRE: out[0] = in[0]; break;
    case BOX_CUT: break;
    case BOX_SLOT: out[0] = run->slots[box->is.slot->index]; break;
    case BOX_COMPOSE: run_composition(run, box, path, in, out); break;
    case BOX_GROUP: run_box(run, box->is.left, enter_group(path, box), in, out); break;
    case BOX_DOMAIN:
        run_element(run, box, path, in, out);
        run_box(run, box->is.left, path, in + 1, out);
        break;
    case BOX_ABSTRACTION:
        run->slots[box->is.left->is.slot->index] = in[0];
        run_box(run, box->is.right, path, in + 1, out);
        break;
    case BOX_ROUTE:
        memset(out, 0, (size_t)box->outputs * sizeof *out);
        for (int i = 0; i < box->is.route->count; i++)
            out[box->is.route->wires[i].to] += in[box->is.route->wires[i].from];
        break;
    default: run_element(run, box, path, in, out);
    }
}

// By the picture

// One use of a view.
struct instance {
    const struct picture *picture;
    uint64_t path;
    const uint64_t *inputs;
    int step;
    struct state {
        uint64_t *inputs, *outputs;
        int step;
        struct instance *inner;
    } * states;
};

static struct instance *new_instance(struct run *run, const struct sheet *sheet, uint64_t path)
{
    CHECK(sheet->view != NULL);
    void **picture = map_slot(run->context, &run->pictures, &sheet, sizeof sheet);
    if (!*picture)
        *picture = read_picture(run->context, sheet);
    struct instance *instance = NEW(run->context, struct instance);
    *instance = (struct instance){*picture, .path = path};
    instance->states = NEW_ARRAY(run->context, struct state, instance->picture->shapes.count);
    for (size_t i = 0; i < instance->picture->shapes.count; i++) {
        const struct part *part = instance->picture->shapes.items[i].part;
        instance->states[i].inputs = NEW_ARRAY(run->context, uint64_t, part->input_count + 1);
        instance->states[i].outputs = NEW_ARRAY(run->context, uint64_t, part->output_count + 1);
    }
    return instance;
}

static uint64_t path_through(uint64_t path, const struct group_path *groups)
{
    return groups ? enter_group(path_through(path, groups->outer), groups->group) : path;
}

static void run_view(struct run *run, struct instance *instance, const uint64_t *in, uint64_t *out);
static void run_shape(struct run *run, struct instance *instance, int index);

static void fetch_inputs(struct run *run, struct instance *instance, int index)
{
    const struct shape *shape = &instance->picture->shapes.items[index];
    for (int i = 0; i < shape->part->input_count; i++) {
        struct source_pin source = shape->sources[i];
        run_shape(run, instance, source.shape);
        instance->states[index].inputs[i] = instance->states[source.shape].outputs[source.output];
    }
}

// What goes into the one tag of the same name on the same sheet.
static uint64_t follow_tag(struct run *run, struct instance *instance, const struct shape *tag)
{
    int found = -1;
    for (int i = 0; i < (int)instance->picture->shapes.count; i++) {
        const struct shape *shape = &instance->picture->shapes.items[i];
        if (shape->part->kind == PART_TAG && shape->part->input_count == 1 &&
            shape->sheet == tag->sheet && strcmp(shape->part->label, tag->part->label) == 0) {
            CHECK(found < 0);
            found = i;
        }
    }
    CHECK(found >= 0);
    run_shape(run, instance, found);
    return instance->states[found].inputs[0];
}

static void run_shape(struct run *run, struct instance *instance, int index)
{
    const struct shape *shape = &instance->picture->shapes.items[index];
    const struct part *part = shape->part;
    struct state *state = &instance->states[index];
    if (state->step == instance->step)
        return;
    state->step = instance->step;
    if (part->kind != PART_DELAY)
        fetch_inputs(run, instance, index);
    uint64_t path = path_through(instance->path, shape->groups);
    if (part->kind == PART_DELAY) {
        state->outputs[0] = mix(state->inputs[0], 0);
    } else if (part->kind == PART_INPUT) {
        state->outputs[0] = instance->inputs[index];
    } else if (part->kind == PART_TAG) {
        state->outputs[0] = follow_tag(run, instance, shape);
    } else if (part->kind == PART_FOLDED) {
        state->inner = state->inner ? state->inner : new_instance(run, part->inner, path);
        run_view(run, state->inner, state->inputs, state->outputs);
    } else if (part->box && part->kind != PART_NAME) {
        run_element(run, part->box, path, state->inputs, state->outputs);
    } else {
        state->outputs[0] = 0;
        for (int i = 0; i < part->input_count; i++)
            state->outputs[0] += state->inputs[i];
    }
}

static void run_view(struct run *run, struct instance *instance, const uint64_t *in, uint64_t *out)
{
    int count = (int)instance->picture->shapes.count;
    instance->inputs = in;
    instance->step++;
    for (int i = 0; i < count; i++)
        run_shape(run, instance, i);
    for (int i = 0; i < count; i++) {
        enum part_kind kind = instance->picture->shapes.items[i].part->kind;
        if (kind == PART_DELAY)
            fetch_inputs(run, instance, i);
        if (kind == PART_OUTPUT)
            *out++ = instance->states[i].inputs[0];
    }
}

// Both

static void compare_runs(struct context *context, const struct diagram *diagram)
{
    const struct box *process = diagram->process;
    struct run algebra = {context, .slots = NEW_ARRAY(context, uint64_t, diagram->slot_count)};
    struct run drawing = {context, .expected = &algebra};
    struct instance *top = new_instance(&drawing, view_all(context, diagram).items[0]->sheet, 0);
    uint64_t in[process->inputs + 1], expected[process->outputs], seen[process->outputs];
    memset(in, 0, sizeof in);
    for (uint64_t step = 0; step < STEPS; step++) {
        for (int i = 0; i < process->inputs; i++)
            in[i] = mix(step, (uint64_t)i);
        algebra.next_delay = 0;
        run_box(&algebra, process, 0, in, expected);
        run_view(&drawing, top, in, seen);
        CHECK(memcmp(expected, seen, sizeof seen) == 0);
        CHECK(algebra.values.count == drawing.values.count);
    }
}

// The program at hand, for the report of a failure.
static const char *current;

static void name_current(void)
{
    if (current)
        fprintf(stderr, "in this program: %s\n", current);
}

// With neither a path nor a text, the program is the random one of that seed.
static void check_program(const char *path, const char *text, uint32_t seed, int fold_threshold)
{
    struct context *context = calloc(1, sizeof *context);
    CHECK(context != NULL);
    context->options =
        (urfaust_options){.process_name = "process", .fold_threshold = fold_threshold};
    if (setjmp(context->escape)) {
        fprintf(stderr, "%s\n", context->diagnostics.items[0].message);
        exit(1);
    }
    text = path || text ? text : random_program(context, seed);
    current = path ? path : text;
    struct source *source =
        source_open(context, path ? path : "random.dsp", text, text ? strlen(text) : 0);
    struct graph graph = {.context = context};
    struct diagram diagram =
        box_evaluate(context, source, signal_oracle(&graph, propagator_new(&graph)));
    compare_runs(context, &diagram);
    current = NULL;
    context_release(context);
    free(context);
}

static size_t check_files(const char *pattern)
{
    char path[4096];
    const char *root = getenv("URFAUST_ROOT");
    snprintf(path, sizeof path, "%s/%s", root ? root : ".", pattern);
    glob_t files = {0};
    glob(path, 0, NULL, &files);
    size_t count = files.gl_pathc;
    for (size_t i = 0; i < count; i++) {
        check_program(files.gl_pathv[i], NULL, 0, 0);
        check_program(files.gl_pathv[i], NULL, 0, 1000);
    }
    globfree(&files);
    return count;
}

// Loops of bare wires, sheets too large to be tidied, and what folds for its size alone.
static const char *const special_programs[] = {
    "process = (_, _) ~ _;",
    "process = (_, _) ~ ((_, _) ~ route(2, 2, 1, 2, 2, 1));",
    "process = par(i, 250, _) : route(250, 250, par(i, 250, (i + 1, i * 7 % 250 + 1)));",
    "process(x) = + ~ /(k) : *(k) : -(k) with { k = sin(x) : cos; };",
    "process(x) = sum(i, 200, x@i * (i + 2));",
    "process = _ <: par(i, 150, + ~ *(i)) :> _, _, _;",
    "twice(f) = f : f; process(x) = x : twice(seq(i, 60, +(x) : sin));"};

// An argument gives the number of random programs.
int main(int argc, char **argv)
{
    static const int fold_thresholds[] = {0, 1, 1000};
    long count = argc > 1 ? strtol(argv[1], NULL, 10) : RANDOM_PROGRAMS;
    CHECK(atexit(name_current) == 0);
    for (uint32_t seed = 0; seed < count; seed++)
        check_program(NULL, NULL, seed, fold_thresholds[seed % 3]);
    for (size_t i = 0; i < COUNT_OF(special_programs); i++)
        check_program(NULL, special_programs[i], 0, 1);
    CHECK(check_files("examples/*.dsp") > 0);
    if (check_files("../shared/programs/*.dsp") == 0)
        puts("skipped ../shared/programs, which is not present");
    return 0;
}
