// What the two kinds of subject share, and the kind that runs under the JIT.
#include "tools/measure/subject.h"

#include <stdlib.h>

void measure_fail(const char *what, const char *detail)
{
    fprintf(stderr, "%s: %s\n", what, detail);
    _Exit(1);
}

void *measure_allocate(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size);
    if (!memory)
        measure_fail("cannot allocate", "out of memory");
    return memory;
}

double measure_random(unsigned long long *state)
{
    *state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
    return (double)(*state >> 40) / (1 << 24);
}

void subject_add_control(struct subject *subject, const char *label, struct subject_control control)
{
    subject->controls = realloc(subject->controls, (subject->control_count + 1) * sizeof control);
    if (!subject->controls)
        measure_fail("cannot allocate", "out of memory");
    control.label = label;
    subject->controls[subject->control_count++] = control;
    if (!subject->tree)
        return;
    // Numbers are rounded to float, so that hosts of either sample type print the same.
    fprintf(subject->tree, "control\t%s\t%d", label, (int)control.kind);
    if (control.kind != URFAUST_BUTTON && control.kind != URFAUST_CHECKBOX)
        fprintf(subject->tree, "\t%.9g\t%.9g", (float)control.minimum, (float)control.maximum);
    if (control.kind == URFAUST_SLIDER || control.kind == URFAUST_ENTRY)
        fprintf(subject->tree, "\t%.9g\t%.9g", (float)control.initial, (float)control.step);
    fputc('\n', subject->tree);
}

double subject_get(const struct subject *subject, int control)
{
    return subject->program ? urfaust_get(subject->instance, control)
                            : *subject->controls[control].zone;
}

void subject_set(struct subject *subject, int control, double value)
{
    if (subject->program)
        urfaust_set(subject->instance, control, value);
    else
        *subject->controls[control].zone = (FAUSTFLOAT)value;
}

void subject_close(struct subject *subject)
{
    subject->destroy(subject->instance);
    urfaust_program_free(subject->program);
    free(subject->controls);
}

static void jit_compute(void *instance, int count, FAUSTFLOAT **inputs, FAUSTFLOAT **outputs)
{
    _Generic(**inputs, float
             : urfaust_compute, double
             : urfaust_compute_double)(instance, count, inputs, outputs);
}

static void jit_clear(void *instance)
{
    urfaust_clear(instance);
}

static void jit_destroy(void *instance)
{
    urfaust_instance_free(instance);
}

void subject_open_jit(struct subject *subject, const char *path, const urfaust_options *options,
                      int rate)
{
    subject->program = urfaust_program_new(path, NULL, 0, options);
    const char *error = urfaust_program_error(subject->program);
    if (error)
        measure_fail("cannot compile", error);
    subject->instance = urfaust_instance_new(subject->program, rate);
    if (!subject->instance)
        measure_fail("cannot make an instance", path);
    subject->inputs = urfaust_program_result(subject->program)->inputs;
    subject->outputs = urfaust_program_result(subject->program)->outputs;
    subject->compute = jit_compute;
    subject->clear = jit_clear;
    subject->destroy = jit_destroy;
    for (int index = 0; index < urfaust_control_count(subject->program); index++) {
        const urfaust_control *control = urfaust_control_at(subject->program, index);
        subject_add_control(subject, control->label,
                            (struct subject_control){control->kind, control->initial,
                                                     control->minimum, control->maximum,
                                                     control->step, .zone = NULL});
    }
}

void subject_go_native(struct subject *subject)
{
    urfaust_native_start(subject->program);
    if (urfaust_native_poll(subject->program, true) != URFAUST_NATIVE_RUNNING)
        measure_fail("no native tier", urfaust_native_error(subject->program));
}
