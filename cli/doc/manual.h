// The bundled library's reference, read from its source. stdfaust.lib gives the prefixes. In each
// library a run of `///` lines is one entry: a heading, then text, with an empty line between
// paragraphs. The first entry describes the library, and each other one the definition below it.
#ifndef URFAUST_CLI_DOC_MANUAL_H
#define URFAUST_CLI_DOC_MANUAL_H

#include <stdbool.h>
#include <stddef.h>

struct manual_entry {
    char *name;    // "fi" for a library, "fi.lowpass" for a definition.
    char *heading; // A library's title, or how the definition is used.
    char *text;    // Whole lines.
    const char *file;
    bool is_library;
};

// Each library is followed by its definitions.
struct manual {
    struct manual_entry *entries;
    size_t count;
};

struct manual manual_read(void);
void manual_free(struct manual *manual);

#endif
