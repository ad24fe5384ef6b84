// `urfaust FILE`: compiles a program to C.
#include <stdlib.h>

#include "cli/commands.h"
#include "cli/options.h"
#include "cli/output.h"
#include "cli/program.h"

int command_compile(int argc, char **argv)
{
    const char *path = NULL;
    bool scalar = false;
    const struct option options[] = {
        {"-o", "FILE", "write the C to FILE instead of standard output", .text = &path},
        {"-scal --scalar", NULL, "use the plain one-loop schedule", .flag = &scalar},
        {0}};
    const struct usage usage = {NULL, "FILE",        "Compiles a Faust program to C.", options, 1,
                                1,    commands_print};
    struct arguments arguments;
    options_parse(&arguments, &usage, argc, argv);
    arguments.compiler.products = URFAUST_C;
    arguments.compiler.scalar = scalar;
    urfaust_result *result = program_compile(arguments.operands.items[0], &arguments.compiler);
    options_free(&arguments);
    if (!result)
        return EXIT_FAILURE;
    bool written = output_write(path, result->c);
    urfaust_result_free(result);
    return written ? EXIT_SUCCESS : EXIT_FAILURE;
}
