// The sound files behind one `soundfile` primitive, held in memory as its numbered parts.
#ifndef URFAUST_RUNTIME_SOUND_BANK_H
#define URFAUST_RUNTIME_SOUND_BANK_H

#include "runtime/base/problem.h"
#include "runtime/urfaust.h"

// Generated code reads a bank as Faust's `struct Soundfile`.
struct bank;

// `url` is one file name, or {'first';'second'}. Files are sought beside `program_path`, in the
// working directory and in the import folders.
struct bank *bank_load(const char *url, const char *program_path, const urfaust_options *options,
                       struct problem *problem);

void bank_free(struct bank *bank); // NULL is allowed.

// The files read, for `part` from 0 until NULL.
const char *bank_path(const struct bank *bank, int part);

// Calls `visit` for each path at which bank_load() would look for a file.
void bank_visit_places(const char *url, const char *program_path, const urfaust_options *options,
                       void (*visit)(void *context, const char *path), void *context);

#endif
