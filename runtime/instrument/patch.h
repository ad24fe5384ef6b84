// All that one source file compiles to when it is performed: its program, a class of the voices
// that notes use, and the `effect` that they share.
#ifndef URFAUST_RUNTIME_INSTRUMENT_PATCH_H
#define URFAUST_RUNTIME_INSTRUMENT_PATCH_H

#include "compiler/signal/note_role.h"
#include "runtime/base/problem.h"
#include "runtime/urfaust.h"

enum { MOST_VOICES = 256, USUAL_VOICES = 16 };

// What may stand in the place of a number of voices. The first two take [nvoices:N] if it is
// declared, and otherwise the usual number for a program with a `gate` and a `freq` or `key`.
enum {
    VOICES_FOR_NOTES = -1, // Notes are sure to come.
    VOICES_IN_CASE = -2,   // Notes may come. If none were declared, the program also plays as is.
    VOICES_MONO = -3,      // One, which overlapping keys share.
};

struct patch_source {
    const char *path, *text; // As for urfaust_compile().
    size_t length;
    urfaust_options options;
    int voices;
};

struct patch {
    urfaust_program *program, *effect; // The effect may be NULL.
    urfaust_program *voiced;     // The program as a class with `voices`; NULL if there are none.
    const urfaust_program *idle; // A host may name one that it will not play, which saves work.
    int voices;
    bool mono;
    bool always_on;         // One copy of the program sounds all the time, apart from any notes.
    struct problem problem; // A fault that is not in the programs' own diagnostics; or empty.
};

// Returns whether the patch can play. Free it either way.
bool patch_load(struct patch *patch, const struct patch_source *source);
void patch_free(struct patch *patch);

// The program's controls and then the effect's, numbered as one list.
int patch_control_count(const struct patch *patch);
const urfaust_control *patch_control(const struct patch *patch, int index);
enum note_role patch_role(const struct patch *patch, int index);

// Whether a control is bound to MIDI's start, stop or clock.
bool patch_follows_clock(const struct patch *patch);

// Whether a MIDI message can move this control.
bool patch_binds(const struct patch *patch, int index);

int patch_inputs(const struct patch *patch);
int patch_outputs(const struct patch *patch);

// Whether the native tier is likely to save more time than its build takes, over so many frames
// with so many notes in all.
bool patch_repays_native(const struct patch *patch, double frames, int notes);

// The native tier, for all the programs together: see urfaust.h.
void patch_start_native(struct patch *patch);
enum urfaust_native_state patch_poll_native(struct patch *patch);
const char *patch_native_error(const struct patch *patch);

// Calls `visit` for each file that was read: sources, libraries and sounds.
void patch_visit_files(const struct patch *patch, void (*visit)(void *context, const char *path),
                       void *context);

// The same for each path where a new file could change the patch, or mend one that failed to load.
// `path` and `options` are those of its source.
void patch_visit_places(const struct patch *patch, const char *path, const urfaust_options *options,
                        void (*visit)(void *context, const char *path), void *context);

#endif
