// The urfaust program: picks a command by the first argument. Anything else is a compilation, so
// that `urfaust` can stand where `faust` stood.
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/output.h"

struct command {
    const char *name;
    int (*run)(int argc, char **argv);
    const char *summary;
};

static const struct command commands[] = {
    {"explain", command_explain, "show what runs at which rate, the schedule and the memory"},
    {"check", command_check, "report errors only"},
};

enum { COMMAND_COUNT = sizeof commands / sizeof *commands };

void commands_print(FILE *stream)
{
    fputs("Commands (`urfaust COMMAND --help` says more):\n", stream);
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        fprintf(stream, "  %-9s %s\n", commands[i].name, commands[i].summary);
}

static int run(int argc, char **argv)
{
    for (size_t i = 0; argc > 0 && i < COMMAND_COUNT; i++)
        if (strcmp(argv[0], commands[i].name) == 0)
            return commands[i].run(argc - 1, argv + 1);
    return command_compile(argc, argv);
}

int main(int argc, char **argv)
{
    // A file past the size limit is then a failed write, which gets a message.
    signal(SIGXFSZ, SIG_IGN);
    int status = run(argc - 1, argv + 1);
    if (status == EXIT_SUCCESS && !output_flush_standard())
        return EXIT_FAILURE;
    return status;
}
