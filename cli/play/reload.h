// --watch: compiling the program again when one of its files is saved, and handing it over.
#ifndef URFAUST_CLI_PLAY_RELOAD_H
#define URFAUST_CLI_PLAY_RELOAD_H

#include "cli/play/player.h"

// Compiles, reports, and watches the files that were read. Free the patch even if it fails.
bool reload_compile(struct player *player, struct patch *patch);

void reload_tend(struct player *player);

#endif
