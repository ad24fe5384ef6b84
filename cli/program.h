// The Faust program that an operand names: a file, or `-` for standard input.
#ifndef URFAUST_CLI_PROGRAM_H
#define URFAUST_CLI_PROGRAM_H

#include <stddef.h>

#include "compiler/urfaust_compiler.h"

// The first three arguments of urfaust_compile().
struct program_source {
    const char *path;
    const char *text; // NULL for a file. Standard input is read once and kept for good.
    size_t length;
};

// Ends the program with a message if standard input cannot be read.
struct program_source program_source(const char *operand);

// Its name without the folders.
const char *program_base_name(const char *operand);

// Prints a result's diagnostics, and protects the files that it read from being overwritten.
void program_report(const urfaust_result *result);

// Compiles and reports. Returns NULL if the program has an error; the caller frees any other.
urfaust_result *program_compile(const char *operand, const urfaust_options *options);

#endif
