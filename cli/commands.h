// The commands, one a file. Each gets the arguments that follow its name, and returns the exit
// status: EXIT_SUCCESS, EXIT_FAILURE for a fault in the input, or EXIT_USAGE.
#ifndef URFAUST_CLI_COMMANDS_H
#define URFAUST_CLI_COMMANDS_H

#include <stdbool.h>
#include <stdio.h>

bool commands_include(const char *name);

// Lists the commands with a line about each.
void commands_print(FILE *stream);

int command_compile(int argc, char **argv);

int command_render(int argc, char **argv);

int command_svg(int argc, char **argv);

int command_plot(int argc, char **argv);

int command_play(int argc, char **argv);

int command_explain(int argc, char **argv);

int command_check(int argc, char **argv);

int command_doc(int argc, char **argv);

#endif
