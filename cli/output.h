// Output files that appear whole or not at all.
//
// A regular file is written under a temporary name beside it and renamed when complete, so a
// failed or interrupted run leaves the old one as it was. Devices and pipes are written directly.
// A function that returns false has printed the reason. For the main thread only.
#ifndef URFAUST_CLI_OUTPUT_H
#define URFAUST_CLI_OUTPUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

// Must stay at one address from opening until it is committed or abandoned.
struct output {
    FILE *stream;     // Write here, or to its fileno(), but leave closing it to this module.
    const char *name; // For messages.
    char *destination, *temporary; // NULL when writing directly.
    struct output *next_pending;
};

// Marks a file as an input, which no output may then overwrite. "-" is standard input.
void output_protect(const char *path);

// NULL and "-" are standard output. `path` must outlive the output.
bool output_open(struct output *output, const char *path);

// Whether all that was written so far has reached the file.
bool output_flush(struct output *output);

// Closes the output and puts it in place, unless any write to it failed.
bool output_commit(struct output *output);

// Closes the output and throws it away.
void output_abandon(struct output *output);

// Opens, writes and commits.
bool output_write(const char *path, const char *text);

// Flushes standard output. main() does this after a command that succeeded.
bool output_flush_standard(void);

#endif
