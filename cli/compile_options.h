// The flags of `urfaust FILE`, which are those of the reference compiler.
#ifndef URFAUST_CLI_COMPILE_OPTIONS_H
#define URFAUST_CLI_COMPILE_OPTIONS_H

#include <stdbool.h>

#include "cli/architecture.h"
#include "cli/options.h"
#include "cli/stand_in.h"

struct compile_options {
    struct arguments arguments; // One operand, unless `version` or a query is set.
    const char *output, *output_folder;
    struct architecture_options architecture; // Its name is NULL without -a.
    bool version, time, list_files;
    bool queries[QUERY_COUNT];
};

// Ends the program after --help or wrong usage.
void compile_options_parse(struct compile_options *options, int argc, char **argv);

// The first query that was asked, or QUERY_COUNT.
enum query compile_options_query(const struct compile_options *options);

void compile_options_free(struct compile_options *options);

#endif
