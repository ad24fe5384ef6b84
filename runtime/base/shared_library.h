// Libraries opened on first use, so that a command which does not need them starts without them.
//
// A module lists the functions it wants once, and gets a typed table from the library's header:
//
//     #define FUNCTIONS(X) X(sf_open) X(sf_close)
//     struct sndfile { FUNCTIONS(SHARED_FIELD) } table;
//     shared_library_open("libsndfile.so.1", FUNCTIONS(SHARED_NAME), &table, problem);
#ifndef URFAUST_RUNTIME_BASE_SHARED_LIBRARY_H
#define URFAUST_RUNTIME_BASE_SHARED_LIBRARY_H

#include "runtime/base/problem.h"

#define SHARED_FIELD(name) __typeof__(name) *(name);
#define SHARED_NAME(name) #name "\0"

// Fills `table` with one pointer for each of `names`. Returns the handle for dlsym(), or NULL.
// The library stays loaded for good.
void *shared_library_open(const char *file, const char *names, void *table,
                          struct problem *problem);

#endif
