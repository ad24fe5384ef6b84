// Command-line parsing. A command describes itself in a table, which also gives its --help (and
// through that, shell completion):
//
//     const char *path = NULL;
//     long long rate = 48000;
//     const struct option options[] = {
//         {"-o --output", "FILE", "write to FILE", .text = &path},
//         {"--rate", "HZ", "the sample rate (48000)", .integer = &rate, .low = 1, .high = 768000},
//         {0}};
//     const struct usage usage = {"render", "FILE", "Runs a program.", options,
//                                 .fewest_operands = 1, .most_operands = 1};
//     struct arguments arguments;
//     options_parse(&arguments, &usage, argc, argv);
//     ...
//     options_free(&arguments);
//
// Every command also gets -I, -pn, -single, -double and --help. Options and operands mix freely,
// `--name=value` works, `-` is an operand, and `--` ends the options.
#ifndef URFAUST_CLI_OPTIONS_H
#define URFAUST_CLI_OPTIONS_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#include "cli/memory.h"
#include "compiler/urfaust_compiler.h"

enum { EXIT_USAGE = 2 };

// Set at most one of the targets; it is left alone when the option is not given.
struct option {
    const char *names; // Its spellings, separated by spaces. NULL ends a table.
    const char *value; // What the help calls its value; NULL if it takes none.
    const char *help;
    bool *flag;               // Becomes true.
    bool *cleared;            // Becomes false.
    const char **text;        // The last value given.
    struct string_list *list; // Every value given; the command frees `items`.
    long long *integer;       // A whole number from `low` to `high`.
    double *real;             // A number from `low` to `high`.
    double low, high;
    const char *refusal;       // The option is known, but refused for this reason; not in the help.
    const struct option *more; // In the entry that ends a table: a table that continues it.
};

// Entries that several commands have.
// clang-format off
#define SCALAR_OPTION(target) \
    {"-scal --scalar", NULL, "use the plain one-loop schedule", .flag = (target)}
#define FOLD_OPTION(target) \
    {"-f --fold", "N", "fold definitions in views of over N elements (25)", .integer = (target), \
     .high = INT_MAX}
// clang-format on

// The compiler's threshold for what --fold was given, or for -1 if it was not. The compiler takes 0
// for its default, and 1 folds as much as 0 would.
static inline int options_fold_threshold(long long given)
{
    return given < 0 ? 0 : given == 0 ? 1 : (int)given;
}

struct usage {
    const char *command;  // NULL for plain `urfaust`.
    const char *operands; // As the help shows them: "FILE...".
    const char *summary;
    const struct option *options;
    size_t fewest_operands, most_operands; // SIZE_MAX for any number.
    void (*print_more_help)(FILE *stream); // Optional.
};

struct arguments {
    struct string_list operands;
    struct string_list import_dirs;
    urfaust_options compiler; // With the shared options filled in.
};

// Ends the program after --help, and with EXIT_USAGE after a mistake.
void options_parse(struct arguments *arguments, const struct usage *usage, int argc, char **argv);

void options_free(struct arguments *arguments);

// Whether `path`, which may be NULL, has one of the space-separated `endings`, in any letter case.
bool options_has_ending(const char *path, const char *endings);

// Reports wrong usage, points to the command's help and ends the program with EXIT_USAGE.
_Noreturn void options_refuse(const struct usage *usage, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
