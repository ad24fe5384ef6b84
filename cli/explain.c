// `urfaust explain`: what runs at which rate, the schedule and the memory.
#include <stdlib.h>

#include "cli/commands.h"
#include "cli/options.h"
#include "cli/program.h"
#include "cli/terminal.h"

int command_explain(int argc, char **argv)
{
    bool scalar = false;
    const struct option options[] = {SCALAR_OPTION(&scalar), {0}};
    const struct usage usage = {
        "explain",
        "FILE",
        "Shows the operations at each rate, each loop and the reason for it, and the memory.",
        options,
        .fewest_operands = 1,
        .most_operands = 1};
    struct arguments arguments;
    options_parse(&arguments, &usage, argc, argv);
    arguments.compiler.products = URFAUST_EXPLANATION;
    arguments.compiler.scalar = scalar;
    urfaust_result *result = program_compile(arguments.operands.items[0], &arguments.compiler);
    options_free(&arguments);
    if (!result)
        return EXIT_FAILURE;
    terminal_write(stdout, result->explanation);
    urfaust_result_free(result);
    return EXIT_SUCCESS;
}
