// libsndfile, opened on first use.
#ifndef URFAUST_RUNTIME_SOUND_SNDFILE_H
#define URFAUST_RUNTIME_SOUND_SNDFILE_H

#include <sndfile.h>

#include "runtime/base/shared_library.h"

// clang-format off
#define SNDFILE_FUNCTIONS(X) \
    X(sf_open_fd) X(sf_open_virtual) X(sf_close) X(sf_command) X(sf_error) X(sf_strerror) \
    X(sf_format_check) X(sf_readf_double) X(sf_writef_double) X(sf_writef_float)
// clang-format on

struct sndfile {
    SNDFILE_FUNCTIONS(SHARED_FIELD)
};

static inline bool sndfile_open(struct sndfile *library, struct problem *problem)
{
    return shared_library_open("libsndfile.so.1", SNDFILE_FUNCTIONS(SHARED_NAME), library, problem);
}

#endif
