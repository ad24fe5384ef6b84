// The panel's list: a program's groups and controls, one a row.
#ifndef URFAUST_CLI_PLAY_ROWS_H
#define URFAUST_CLI_PLAY_ROWS_H

#include "runtime/instrument/patch.h"

// The strings are the patch's.
struct row {
    const char *label;
    int depth;
    int control; // -1 for the heading of a group.
};

struct rows {
    struct row *row; // The caller frees it.
    int count;
};

// Leaves out what is marked [hidden:1], and groups that have no name.
struct rows rows_list(const struct patch *patch);

#endif
