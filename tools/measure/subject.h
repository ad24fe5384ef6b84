// A running Faust program as the measuring tools see it, whichever compiler made it: either a
// shared object with Faust's C interface, or source text that urfaust's JIT runs. Any fault ends
// the process.
#ifndef URFAUST_MEASURE_SUBJECT_H
#define URFAUST_MEASURE_SUBJECT_H

#include "runtime/urfaust.h"

#ifndef FAUSTFLOAT
#define FAUSTFLOAT float
#endif

struct subject_control {
    enum urfaust_control_kind kind;
    double initial, minimum, maximum, step;
    FAUSTFLOAT *zone; // NULL under the JIT.
    const char *label;
};

struct subject {
    int inputs, outputs;
    struct subject_control *controls;
    int control_count;
    size_t bytes; // The size of an instance; unknown under the JIT.
    FILE *tree;   // Where the control tree is printed while opening, or NULL.
    void *instance;
    void (*compute)(void *instance, int count, FAUSTFLOAT **inputs, FAUSTFLOAT **outputs);
    void (*clear)(void *instance);
    void (*destroy)(void *instance);
    urfaust_program *program; // NULL for a shared object.
};

void subject_open_object(struct subject *subject, const char *path, const char *class_name,
                         int rate);
void *subject_find(void *object, const char *function, const char *class_name); // After dlopen.
void subject_open_jit(struct subject *subject, const char *path, const urfaust_options *options,
                      int rate);
void subject_go_native(struct subject *subject); // Waits for the JIT's second tier.
void subject_close(struct subject *subject);

void subject_add_control(struct subject *subject, const char *label,
                         struct subject_control control);
double subject_get(const struct subject *subject, int control);
void subject_set(struct subject *subject, int control, double value);

_Noreturn void measure_fail(const char *what, const char *detail);
void *measure_allocate(size_t count, size_t size); // Zeroed.

// The next of a seeded sequence in 0..1, which a float holds exactly.
double measure_random(unsigned long long *state);

#endif
