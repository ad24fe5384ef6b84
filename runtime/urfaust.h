// The urfaust runtime: compile Faust source in memory, list and set its controls, and compute.
//
// A program is compiled code; an instance is one running copy of it, with its own state and
// control values. Different programs and different instances may be used from different threads at
// once. Functions marked "real time" never allocate, lock or do input or output.
#ifndef URFAUST_H
#define URFAUST_H

#include "compiler/urfaust_compiler.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct urfaust_program urfaust_program;
typedef struct urfaust_instance urfaust_instance;

// Programs

// Compiles `length` bytes of `text`, or the file at `path` if `text` is NULL, makes the code ready
// to run, and loads its sound files. `options` may be NULL; its products and the fields that
// shape the C for a host are ignored. Returns NULL only if memory ran out; the caller frees any
// other program.
urfaust_program *urfaust_program_new(const char *path, const char *text, size_t length,
                                     const urfaust_options *options);

// Free the program's instances first. NULL is allowed.
void urfaust_program_free(urfaust_program *program);

// NULL if the program can run. Otherwise the reason, as whole lines of text ready to show.
// `program` may be NULL. What this and the next functions return belongs to the program.
const char *urfaust_program_error(const urfaust_program *program);

// The channel counts, the diagnostics (warnings too) and the files read.
const urfaust_result *urfaust_program_result(const urfaust_program *program);

// The value that the program gives `key` with `declare`, or NULL.
const char *urfaust_program_metadata(const urfaust_program *program, const char *key);

// Controls

enum urfaust_control_kind {
    URFAUST_BUTTON,
    URFAUST_CHECKBOX,
    URFAUST_SLIDER,
    URFAUST_ENTRY,
    URFAUST_METER // A bargraph: the program writes it.
};

typedef struct urfaust_metadata {
    const char *key, *value;
} urfaust_metadata;

typedef struct urfaust_group {
    const char *label;
    const struct urfaust_group *parent; // NULL for the outermost group.
    const urfaust_metadata *metadata;   // From the label, as for a control.
    size_t metadata_count;
} urfaust_group;

typedef struct urfaust_control {
    enum urfaust_control_kind kind;
    const char *label; // "freq"
    const char *path;  // "/Karplus Strong/String/freq"
    const urfaust_group *group;
    double initial, minimum, maximum, step;
    const urfaust_metadata *metadata; // From the label: [unit:Hz] has key "unit" and value "Hz".
    size_t metadata_count;
} urfaust_control;

// Controls are numbered from 0, in the order of the user interface. NULL past the last.
const urfaust_control *urfaust_control_at(const urfaust_program *program, int index);
int urfaust_control_count(const urfaust_program *program);

enum { URFAUST_UNKNOWN = -1, URFAUST_AMBIGUOUS = -2 };

// The number of the control with this label, path or end of a path, in any letter case; or
// URFAUST_UNKNOWN or URFAUST_AMBIGUOUS.
int urfaust_control_find(const urfaust_program *program, const char *name);

// Instances. One thread at a time may use an instance.

// Returns NULL if the program has an error, the rate is not positive or memory ran out.
urfaust_instance *urfaust_instance_new(const urfaust_program *program, int sample_rate);
void urfaust_instance_free(urfaust_instance *instance); // NULL is allowed.

// Real time. The value is not held to the control's range. For a number that names no control,
// `set` returns false and `get` returns 0.
bool urfaust_set(urfaust_instance *instance, int control, double value);
double urfaust_get(const urfaust_instance *instance, int control);

// Real time. Empties the delay lines and feedback paths; controls and tables stay as they are.
void urfaust_clear(urfaust_instance *instance);

// Real time. Computes `frames` frames, with one buffer a channel; outputs may be the inputs. Both
// work with programs of either precision, and the one that matches saves a conversion.
void urfaust_compute(urfaust_instance *instance, int frames, float *const *inputs,
                     float *const *outputs);
void urfaust_compute_double(urfaust_instance *instance, int frames, double *const *inputs,
                            double *const *outputs);

// The native tier. A program starts on libtcc's code, which is ready at once but slow. The system's
// C compiler (URFAUST_CC, or else cc, gcc or clang) can build a fast copy, which every instance
// takes up at its next block with its state kept. One thread at a time may call these functions for
// a program, while others compute.

enum urfaust_native_state {
    URFAUST_NATIVE_UNASKED,
    URFAUST_NATIVE_BUILDING,
    URFAUST_NATIVE_RUNNING,
    URFAUST_NATIVE_FAILED // The program goes on with libtcc's code.
};

// Starts the C compiler as a child process and returns at once. Later calls do nothing.
void urfaust_native_start(urfaust_program *program);

// Switches to the native code if it is built. With `wait`, first waits for the compiler to end.
enum urfaust_native_state urfaust_native_poll(urfaust_program *program, bool wait);

// One line that says why the native tier failed, or NULL.
const char *urfaust_native_error(const urfaust_program *program);

#ifdef __cplusplus
}
#endif

#endif
