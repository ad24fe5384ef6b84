// Standing in for Faust: its defaults under its name, and its answers about folders.
#ifndef URFAUST_CLI_STAND_IN_H
#define URFAUST_CLI_STAND_IN_H

#include <stdbool.h>

// Of several that are asked, the first of these is answered.
enum query {
    QUERY_LIBDIR,
    QUERY_INCLUDEDIR,
    QUERY_ARCHDIR,
    QUERY_DSPDIR,
    QUERY_PATHS,
    QUERY_COUNT
};

// main() passes the name by which the program was called.
void stand_in_detect(const char *program);

// Whether that name is `faust`.
bool stand_in_active(void);

struct compile_options;

// Prints the answer. Returns false, with a message, if it needs Faust and that is not installed.
bool stand_in_answer(enum query query, const struct compile_options *options);

#endif
