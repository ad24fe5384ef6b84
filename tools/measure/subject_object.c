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
        subject_add_control(subject, label, (struct subject_control){kind, 0, 0, 1, 1, zone});     \
    }
#define SLIDER(name, kind)                                                                         \
    static void name(void *subject, const char *label, FAUSTFLOAT *zone, FAUSTFLOAT initial,       \
                     FAUSTFLOAT minimum, FAUSTFLOAT maximum, FAUSTFLOAT step)                      \
    {                                                                                              \
        print(subject, #name, "", "");                                                             \
        subject_add_control(                                                                       \
            subject, label,                                                                        \
            (struct subject_control){kind, initial, minimum, maximum, step, zone});                \
    }
#define METER(name)                                                                                \
    static void name(void *subject, const char *label, FAUSTFLOAT *zone, FAUSTFLOAT minimum,       \
                     FAUSTFLOAT maximum)                                                           \
    {                                                                                              \
        print(subject, #name, "", "");                                                             \
        subject_add_control(                                                                       \
            subject, label,                                                                        \
            (struct subject_control){URFAUST_METER, 0, minimum, maximum, 0, zone});                \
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
    (void)subject, (void)url, (void)zone;
    measure_fail("this host loads no sound files", label);
}

static void declare(void *subject, FAUSTFLOAT *zone, const char *key, const char *value)
{
    print(subject, zone ? "declare" : "declare_group", key, value);
}

static void *find(void *object, const char *name)
{
    void *symbol = dlsym(object, name);
    if (!symbol)
        measure_fail("the generated code lacks", name);
    return symbol;
}

void subject_open_object(struct subject *subject, const char *path, int rate)
{
    void *object = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!object)
        measure_fail("cannot load", dlerror());
    void *(*create)(void) = find(object, "newmydsp");
    void (*initialise)(void *, int) = find(object, "initmydsp");
    int (*count_inputs)(void *) = find(object, "getNumInputsmydsp");
    int (*count_outputs)(void *) = find(object, "getNumOutputsmydsp");
    void (*build_interface)(void *, struct interface *) = find(object, "buildUserInterfacemydsp");
    unsigned long (*instance_bytes)(void) = find(object, "instance_bytes");
    subject->compute = find(object, "computemydsp");
    subject->clear = find(object, "instanceClearmydsp");
    subject->destroy = find(object, "deletemydsp");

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
