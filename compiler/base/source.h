// Source files: finding them, reading them, and turning offsets back into lines.
#ifndef URFAUST_BASE_SOURCE_H
#define URFAUST_BASE_SOURCE_H

#include "compiler/base/context.h"

struct source {
    const char *path; // As messages show it.
    const char *name; // As the first import of it spelled it; of the main file, its base name.
    const char *text; // UTF-8 with \n line ends, followed by a zero byte.
    uint32_t length;
    uint32_t base; // The span offset of the first byte.
    bool on_disk;  // Neither bundled nor handed over as a string.
    bool is_bundled;
    bool is_library; // Bundled, found on the search path, or imported and named *.lib.
    uint64_t device, inode;
    ARRAY(uint32_t) line_starts; // Filled when first needed.
    struct block *declarations;  // Those about the whole file, wherever in it they stand.
    struct block *statements;    // The parser's result, once it has run.
};

struct location {
    const struct source *source;
    int line, column;
    const char *line_start, *at;
};

// The program's main file, from `text` or, if that is NULL, from the disk.
struct source *source_open(struct context *context, const char *path, const char *text,
                           size_t length);

// The file that `name` means where `origin` imports it, or NULL. A file is read only once.
struct source *source_import(struct context *context, const char *name,
                             const struct origin *origin);

// A file of the bundled library, or NULL.
struct source *source_bundled(struct context *context, const char *name);

// The file that holds a span, or NULL for an empty one.
struct source *source_of(const struct context *context, struct span span);

// A span with an offset of 0 stands for the start of the main file.
struct location source_locate(struct context *context, struct span span);

// The innermost link of the chain that lies in the user's own files, failing that the outermost.
const struct origin *source_blame(const struct context *context, const struct origin *origin);

const char *source_base_name(const char *path);

#endif
