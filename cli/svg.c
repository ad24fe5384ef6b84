// `urfaust svg`: the block diagram, as one file.
#include <stdlib.h>

#include "cli/commands.h"
#include "cli/options.h"
#include "cli/output.h"
#include "cli/program.h"

int command_svg(int argc, char **argv)
{
    const char *path = NULL;
    long long fold = -1;
    const struct option options[] = {
        {"-o --output", "FILE", "write the diagram to FILE, not standard output", .text = &path},
        FOLD_OPTION(&fold),
        {0}};
    const struct usage usage = {
        "svg",
        "FILE",
        "Draws the block diagram as one SVG file, in which folded boxes open on a click.",
        options,
        .fewest_operands = 1,
        .most_operands = 1};
    struct arguments arguments;
    options_parse(&arguments, &usage, argc, argv);
    if (options_has_ending(path, ".png .jpg .jpeg .gif .pdf .ps"))
        options_refuse(&usage, "a diagram is SVG, so %s should end in .svg", path);
    arguments.compiler.products = URFAUST_DIAGRAM;
    arguments.compiler.fold_threshold = options_fold_threshold(fold);
    urfaust_result *result = program_compile(arguments.operands.items[0], &arguments.compiler);
    options_free(&arguments);
    bool ok = result && output_write(path, result->pages[0].text);
    urfaust_result_free(result);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
