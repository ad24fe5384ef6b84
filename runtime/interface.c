// Reads a generated class's description of itself through Faust's callbacks. The class is asked
// twice: first to count, then to fill arrays that never move.
#include "runtime/interface.h"

#include <stdlib.h>
#include <string.h>

struct reader {
    struct interface *interface;
    const char *state;
    bool filling, out_of_memory;
    const urfaust_group *group;
    int first_pending; // Metadata comes before the control or group that it describes.
};

// Faust's UIGlue. The widgets with a range take their numbers in the program's precision.
struct control_glue {
    struct reader *reader;
    void (*open[3])(struct reader *, const char *label);
    void (*close)(struct reader *);
    void (*button)(struct reader *, const char *label, void *zone);
    void (*checkbox)(struct reader *, const char *label, void *zone);
    void (*sliders[2])(void), (*entry)(void), (*meters[2])(void);
    void (*sound)(struct reader *, const char *label, const char *url, void *zone);
    void (*declare)(struct reader *, void *zone, const char *key, const char *value);
};

// Faust's MetaGlue.
struct metadata_glue {
    struct reader *reader;
    void (*declare)(struct reader *, const char *key, const char *value);
};

static void declare(struct reader *reader, const char *key, const char *value)
{
    int index = reader->interface->metadata_count++;
    if (reader->filling)
        reader->interface->metadata[index] = (urfaust_metadata){key, value};
}

static void declare_for_zone(struct reader *reader, void *zone, const char *key, const char *value)
{
    (void)zone;
    declare(reader, key, value);
}

// Gives what has been declared since the last control or group, and returns how much that is.
static size_t take_metadata(struct reader *reader, const urfaust_metadata **metadata)
{
    int first = reader->first_pending;
    reader->first_pending = reader->interface->metadata_count;
    *metadata = reader->interface->metadata + first;
    return (size_t)(reader->first_pending - first);
}

static void open_group(struct reader *reader, const char *label)
{
    int index = reader->interface->group_count++;
    if (reader->filling) {
        urfaust_group *group = &reader->interface->groups[index];
        *group = (urfaust_group){.label = label, .parent = reader->group};
        group->metadata_count = take_metadata(reader, &group->metadata);
        reader->group = group;
    }
}

static void close_group(struct reader *reader)
{
    if (reader->group)
        reader->group = reader->group->parent;
}

static char *prepend(char *start, const char *name)
{
    size_t length = strlen(name);
    start -= length + 1;
    start[0] = '/';
    for (size_t i = 0; i < length; i++)
        start[i + 1] = name[i];
    return start;
}

static char *make_path(const urfaust_group *innermost, const char *label)
{
    size_t length = 1 + strlen(label);
    for (const urfaust_group *group = innermost; group; group = group->parent)
        length += 1 + strlen(group->label);
    char *path = calloc(length + 1, 1);
    if (!path)
        return NULL;
    char *start = prepend(path + length, label);
    for (const urfaust_group *group = innermost; group; group = group->parent)
        start = prepend(start, group->label);
    return path;
}

static void add(struct reader *reader, const void *zone, urfaust_control control)
{
    struct interface *interface = reader->interface;
    int index = interface->control_count++;
    if (!reader->filling)
        return;
    control.group = reader->group;
    control.path = make_path(reader->group, control.label);
    control.metadata_count = take_metadata(reader, &control.metadata);
    reader->out_of_memory |= !control.path;
    interface->controls[index] =
        (struct interface_control){control, (size_t)((const char *)zone - reader->state)};
}

static urfaust_control ranged(enum urfaust_control_kind kind, const char *label, double initial,
                              double minimum, double maximum, double step)
{
    return (urfaust_control){.kind = kind,
                             .label = label,
                             .initial = initial,
                             .minimum = minimum,
                             .maximum = maximum,
                             .step = step};
}

static void add_button(struct reader *reader, const char *label, void *zone)
{
    add(reader, zone, ranged(URFAUST_BUTTON, label, 0, 0, 1, 1));
}

static void add_checkbox(struct reader *reader, const char *label, void *zone)
{
    add(reader, zone, ranged(URFAUST_CHECKBOX, label, 0, 0, 1, 1));
}

static void add_slider(struct reader *reader, const char *label, void *zone, double initial,
                       double minimum, double maximum, double step)
{
    add(reader, zone, ranged(URFAUST_SLIDER, label, initial, minimum, maximum, step));
}

static void add_entry(struct reader *reader, const char *label, void *zone, double initial,
                      double minimum, double maximum, double step)
{
    add(reader, zone, ranged(URFAUST_ENTRY, label, initial, minimum, maximum, step));
}

static void add_meter(struct reader *reader, const char *label, void *zone, double minimum,
                      double maximum)
{
    add(reader, zone, ranged(URFAUST_METER, label, minimum, minimum, maximum, 0));
}

// The number as it was most likely written: 0.1f gives 0.1, not 0.100000001.
static double widen(float value)
{
    char text[32];
    snprintf(text, sizeof text, "%.6g", value);
    return strtof(text, NULL) == value ? strtod(text, NULL) : value;
}

static void add_float_slider(struct reader *reader, const char *label, void *zone, float initial,
                             float minimum, float maximum, float step)
{
    add_slider(reader, label, zone, widen(initial), widen(minimum), widen(maximum), widen(step));
}

static void add_float_entry(struct reader *reader, const char *label, void *zone, float initial,
                            float minimum, float maximum, float step)
{
    add_entry(reader, label, zone, widen(initial), widen(minimum), widen(maximum), widen(step));
}

static void add_float_meter(struct reader *reader, const char *label, void *zone, float minimum,
                            float maximum)
{
    add_meter(reader, label, zone, widen(minimum), widen(maximum));
}

static void add_sound(struct reader *reader, const char *label, const char *url, void *zone)
{
    int index = reader->interface->sound_count++;
    reader->first_pending = reader->interface->metadata_count;
    if (reader->filling)
        reader->interface->sounds[index] = (struct interface_sound){
            *url ? url : label, (size_t)((const char *)zone - reader->state)};
}

static void ask(struct reader *reader, const struct code *code, void *state, bool double_precision)
{
    typedef void (*any)(void);
    struct interface *interface = reader->interface;
    code->describe_metadata(&(struct metadata_glue){reader, declare});
    reader->first_pending = interface->declared_count = interface->metadata_count;
    any slider = double_precision ? (any)add_slider : (any)add_float_slider;
    any meter = double_precision ? (any)add_meter : (any)add_float_meter;
    struct control_glue glue = {.reader = reader,
                                .open = {open_group, open_group, open_group},
                                .close = close_group,
                                .button = add_button,
                                .checkbox = add_checkbox,
                                .sliders = {slider, slider},
                                .entry = double_precision ? (any)add_entry : (any)add_float_entry,
                                .meters = {meter, meter},
                                .sound = add_sound,
                                .declare = declare_for_zone};
    code->describe_controls(state, &glue);
}

bool interface_read(struct interface *interface, const struct code *code, bool double_precision,
                    struct problem *problem)
{
    void *state = code->create();
    if (!state)
        return problem_no_memory(problem);
    struct interface counts = {0};
    ask(&(struct reader){.interface = &counts, .state = state}, code, state, double_precision);
    *interface = (struct interface){
        .controls = calloc((size_t)counts.control_count + 1, sizeof *interface->controls),
        .sounds = calloc((size_t)counts.sound_count + 1, sizeof *interface->sounds),
        .groups = calloc((size_t)counts.group_count + 1, sizeof *interface->groups),
        .metadata = calloc((size_t)counts.metadata_count + 1, sizeof *interface->metadata)};
    struct reader reader = {.interface = interface, .state = state, .filling = true};
    if (interface->controls && interface->sounds && interface->groups && interface->metadata)
        ask(&reader, code, state, double_precision);
    else
        reader.out_of_memory = true;
    code->destroy(state);
    return !reader.out_of_memory || problem_no_memory(problem);
}

void interface_free(struct interface *interface)
{
    for (int i = 0; i < interface->control_count; i++)
        free((char *)interface->controls[i].described.path);
    free(interface->controls);
    free(interface->sounds);
    free(interface->groups);
    free(interface->metadata);
}
