// Draws the panel.
#ifndef URFAUST_CLI_PLAY_VIEW_H
#define URFAUST_CLI_PLAY_VIEW_H

#include "cli/play/panel.h"

// Also scrolls the list, so that the selected control is on the screen.
void view_draw(struct panel *panel, const struct engine_status *status);

#endif
