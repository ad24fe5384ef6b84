// Architecture files: host code with a line `<<includeclass>>` where the generated C belongs.
#ifndef URFAUST_CLI_ARCHITECTURE_H
#define URFAUST_CLI_ARCHITECTURE_H

#include <stdbool.h>
#include <stdio.h>

#include "cli/memory.h"

struct architecture_options {
    const char *name;             // A path, or a file in one of the folders.
    struct string_list folders;   // Searched before FAUST_ARCH_PATH and the reference's own.
    bool inline_headers;          // Replace each `#include <faust/...>` with the header.
    const char *class_name;       // Replaces `mydsp`.
    const char *super_class_name; // Replaces the word `dsp`, unless NULL.
    const char *namespace_name;   // Encloses the file, unless NULL.
};

struct architecture {
    char *before, *after; // The text on each side of the generated C.
    bool declares_glue;   // Whether `before` brings its own UIGlue and MetaGlue.
};

// The folders that are searched after the given ones, between colons. The caller frees the list.
char *architecture_standard_folders(void);

// Returns false, with a message printed, if a file is missing. Free the result either way.
bool architecture_load(struct architecture *architecture,
                       const struct architecture_options *options);

void architecture_free(struct architecture *architecture);

#endif
