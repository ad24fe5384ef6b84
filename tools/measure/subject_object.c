// A subject loaded from a shared object, through Faust's C interface. The interface is declared
// here afresh, as any host would have it, so that a slip in the compiler's own declaration shows.
#include "tools/measure/subject.h"

#include <dlfcn.h>

typedef void open_function(void *subject, const char *label);
typedef void switch_function(void *subject, const char *label, FAUSTFLOAT *zone);
typedef void slider_function(void *subject, const char *label, FAUSTFLOAT *zone, FAUSTFLOAT initial,
                             FAUSTFLOAT minimum, FAUSTFLOAT maximum, FAUSTFLOAT step);
typedef void meter_function(void *subject, const char *label, FAUSTFLOAT *zone, FAUSTFLOAT minimum,
                            FAUSTFLOAT maximum);

struct interface {
    void *subject;
    open_function *open_tabs, *open_horizontal, *open_vertical;
    void (*close)(void *subject);
    switch_function *button, *checkbox;
    slider_function *vertical_slider, *horizontal_slider, *entry;
    meter_function *horizontal_meter, *vertical_meter;
    void (*soundfile)(void *subject, const char *label, const char *url, void *zone);
    void (*declare)(void *subject, FAUSTFLOAT *zone, const char *key, const char *value);
};

static void print(struct subject *subject, const char *what, const char *first, const char *second)
{
    if (subject->tree)
        fprintf(subject->tree, "%s\t%s\t%s\n", what, first, second);
}

#define OPEN(name)                                                                                 \
    static void name(void *subject, const char *label)                                             \
    {                                                                                              \
        print(subject, #name, label, "");                                                          \
    }
#define SWITCH(name, kind)                                                                         \
    static void name(void *subject, const char *label, FAUSTFLOAT *zone)                           \
    {                                                                                              \
        subject_add_control(subject, label,                                                        \
                            (struct subject_control){kind, 0, 0, 1, 1, .zone = zone});             \
    }
#define SLIDER(name, kind)                                                                         \
    static void name(void *subject, const char *label, FAUSTFLOAT *zone, FAUSTFLOAT initial,       \
                     FAUSTFLOAT minimum, FAUSTFLOAT maximum, FAUSTFLOAT step)                      \
    {                                                                                              \
        print(subject, #name, "", "");                                                             \
        subject_add_control(                                                                       \
            subject, label,                                                                        \
            (struct subject_control){kind, initial, minimum, maximum, step, .zone = zone});        \
    }
#define METER(name)                                                                                \
    static void name(void *subject, const char *label, FAUSTFLOAT *zone, FAUSTFLOAT minimum,       \
                     FAUSTFLOAT maximum)                                                           \
    {                                                                                              \
        print(subject, #name, "", "");                                                             \
        subject_add_control(                                                                       \
            subject, label,                                                                        \
            (struct subject_control){URFAUST_METER, 0, minimum, maximum, 0, .zone = zone});        \
    }

OPEN(open_tabs)
OPEN(open_horizontal)
OPEN(open_vertical)
SWITCH(button, URFAUST_BUTTON)
SWITCH(checkbox, URFAUST_CHECKBOX)
SLIDER(vertical_slider, URFAUST_SLIDER)
SLIDER(horizontal_slider, URFAUST_SLIDER)
SLIDER(entry, URFAUST_ENTRY)
METER(horizontal_meter)
METER(vertical_meter)

static void close_group(void *subject)
{
    print(subject, "close", "", "");
}

static void soundfile(void *subject, const char *label, const char *url, void *zone)
{
    (void)zone; // Left empty, which urfaust's code takes for silence.
    print(subject, "soundfile", label, url);
}

static void declare(void *subject, FAUSTFLOAT *zone, const char *key, const char *value)
{
    print(subject, zone ? "declare" : "declare_group", key, value);
}

void *subject_find(void *object, const char *function, const char *class_name)
{
    char name[128];
    snprintf(name, sizeof name, "%s%s", function, class_name);
    void *symbol = dlsym(object, name);
    if (!symbol)
        measure_fail("the generated code lacks", name);
    return symbol;
}

void subject_open_object(struct subject *subject, const char *path, const char *class_name,
                         int rate)
{
    void *object = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!object)
        measure_fail("cannot load", dlerror());
    void *(*create)(void) = subject_find(object, "new", class_name);
    void (*initialise)(void *, int) = subject_find(object, "init", class_name);
    int (*count_inputs)(void *) = subject_find(object, "getNumInputs", class_name);
    int (*count_outputs)(void *) = subject_find(object, "getNumOutputs", class_name);
    void (*build_interface)(void *, struct interface *) =
        subject_find(object, "buildUserInterface", class_name);
    unsigned long (*instance_bytes)(void) = subject_find(object, "instance_bytes_", class_name);
    subject->compute = subject_find(object, "compute", class_name);
    subject->clear = subject_find(object, "instanceClear", class_name);
    subject->destroy = subject_find(object, "delete", class_name);

    subject->instance = create();
    if (!subject->instance)
        measure_fail("cannot make an instance", path);
    initialise(subject->instance, rate);
    subject->inputs = count_inputs(subject->instance);
    subject->outputs = count_outputs(subject->instance);
    subject->bytes = instance_bytes();
    struct interface interface = {subject,           open_tabs, open_horizontal,  open_vertical,
                                  close_group,       button,    checkbox,         vertical_slider,
                                  horizontal_slider, entry,     horizontal_meter, vertical_meter,
                                  soundfile,         declare};
    build_interface(subject->instance, &interface);
}
