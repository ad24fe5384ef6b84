// Files that the build places inside the binary (see tools/embed.sh).
#ifndef URFAUST_BASE_EMBEDDED_H
#define URFAUST_BASE_EMBEDDED_H

#include <stddef.h>

struct embedded_file {
    const char *name; // NULL ends a table.
    const char *text; // Followed by a zero byte.
    size_t length;
};

extern const struct embedded_file embedded_library[]; // stdlib/*.lib
extern const struct embedded_file embedded_prelude[]; // compiler/emit/prelude/*.h

#endif
