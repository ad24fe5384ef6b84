// The urfaust program: picks a command by the first argument. Anything else is a compilation, so
// that `urfaust` can stand where `faust` stood.
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/options.h"
#include "cli/output.h"
#include "cli/stand_in.h"
#include "cli/terminal.h"

struct command {
    const char *name;
    int (*run)(int argc, char **argv);
    const char *summary;
};

static const struct command commands[] = {
    {"render", command_render, "run a program into a sound file, or print its samples"},
    {"svg", command_svg, "draw the block diagram"},
    {"plot", command_plot, "plot the frequency response, spectrum or waveform"},
    {"play", command_play, "play a program live, with its controls, MIDI and edits"},
    {"explain", command_explain, "show what runs at which rate, the schedule and the memory"},
    {"check", command_check, "report errors only"},
    {"doc", command_doc, "describe the functions of the bundled library"},
};

enum { COMMAND_COUNT = sizeof commands / sizeof *commands };

void commands_print(FILE *stream)
{
    fputs("Commands (`urfaust COMMAND --help` says more):\n", stream);
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        fprintf(stream, "  %-9s %s\n", commands[i].name, commands[i].summary);
}

static const struct command *find_command(const char *name)
{
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        if (strcmp(name, commands[i].name) == 0)
            return &commands[i];
    return NULL;
}

bool commands_include(const char *name)
{
    return find_command(name) != NULL;
}

static bool looks_like_command(const char *word)
{
    return *word && !word[strspn(word, "abcdefghijklmnopqrstuvwxyz")] && access(word, F_OK) != 0;
}

static int run(int argc, char **argv)
{
    if (argc <= 0) {
        fputs("Usage: urfaust FILE [-o OUT.c], or urfaust COMMAND FILE\n\n", stderr);
        commands_print(stderr);
        return EXIT_USAGE;
    }
    if (strcmp(argv[0], "help") == 0) {
        const struct command *topic = argc > 1 ? find_command(argv[1]) : NULL;
        return (topic ? topic->run : command_compile)(1, (char *[]){"--help", NULL});
    }
    const struct command *command = find_command(argv[0]);
    if (command)
        return command->run(argc - 1, argv + 1);
    if (looks_like_command(argv[0])) {
        terminal_error("'%s' is neither a command nor a file", argv[0]);
        commands_print(stderr);
        return EXIT_USAGE;
    }
    return command_compile(argc, argv);
}

int main(int argc, char **argv)
{
    // A file past the size limit is then a failed write, which gets a message.
    signal(SIGXFSZ, SIG_IGN);
    stand_in_detect(argv[0]);
    int status = run(argc - 1, argv + 1);
    if (status == EXIT_SUCCESS && !output_flush_standard())
        return EXIT_FAILURE;
    return status;
}
