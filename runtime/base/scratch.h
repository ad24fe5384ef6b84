// Temporary files, for what has to be read back or rewritten and comes from or goes to a stream.
#ifndef URFAUST_RUNTIME_BASE_SCRATCH_H
#define URFAUST_RUNTIME_BASE_SCRATCH_H

#include "runtime/base/problem.h"

// TMPDIR, or else /tmp.
const char *scratch_folder(void);

// The descriptor of an empty file there that has no name, or -1.
int scratch_open(struct problem *problem);

// Copies all that is left in `from`. Returns 0 or an errno value.
int scratch_copy(int to, int from);

#endif
