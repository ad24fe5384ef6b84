// `urfaust explain`: what runs at which rate, the schedule and the memory.
#include <stdlib.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/options.h"
#include "cli/program.h"
#include "cli/terminal.h"
#include "compiler/compile.h"

static void check_pass(const struct usage *usage, const char *pass)
{
    char known[128] = "";
    for (const char *const *name = compile_passes; *name; name++) {
        if (!strcmp(*name, pass))
            return;
        size_t length = strlen(known);
        (void)snprintf(known + length, sizeof known - length, "%s%s", length ? ", " : "", *name);
    }
    options_refuse(usage, "there is no pass '%s': the passes are %s", pass, known);
}

int command_explain(int argc, char **argv)
{
    bool scalar = false;
    const char *pass = NULL;
    long long voices = 0;
    const struct option options[] = {
        SCALAR_OPTION(&scalar),
        {"--voices", "N", "explain the class with N voices", .integer = &voices, .low = 1,
         .high = 256},
        {"--pass", "NAME", "show the program as this pass leaves it", .text = &pass},
        {0}};
    const struct usage usage = {
        "explain",
        "FILE",
        "Shows the operations at each rate, each loop and the reason for it, and the memory.",
        options,
        .fewest_operands = 1,
        .most_operands = 1};
    struct arguments arguments;
    options_parse(&arguments, &usage, argc, argv);
    if (pass)
        check_pass(&usage, pass);
    arguments.compiler.explained_pass = pass;
    arguments.compiler.products = URFAUST_EXPLANATION;
    arguments.compiler.scalar = scalar;
    arguments.compiler.voices = (int)voices;
    urfaust_result *result = program_compile(arguments.operands.items[0], &arguments.compiler);
    options_free(&arguments);
    if (!result)
        return EXIT_FAILURE;
    terminal_write(stdout, result->explanation);
    urfaust_result_free(result);
    return EXIT_SUCCESS;
}
