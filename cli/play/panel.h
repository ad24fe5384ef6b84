// The terminal panel of `play`: its state, and what the keys do. view.c draws it.
#ifndef URFAUST_CLI_PLAY_PANEL_H
#define URFAUST_CLI_PLAY_PANEL_H

#include "cli/play/keyboard.h"
#include "cli/play/player.h"
#include "cli/play/rows.h"
#include "cli/play/screen.h"

struct panel {
    struct player *player;
    struct screen *screen;
    struct keyboard keyboard;

    unsigned version; // The player's, when the rows were listed.
    struct rows rows;
    int selected;          // A row with a control; -1 if there is none.
    char *selected_path;   // Finds it again after an edit.
    char *pushed_path;     // A button that is down until `release_frame`.
    int64_t release_frame; // On the sound's clock, so that a slow device cannot miss the push.

    int top, page_rows; // The part of the list that is on the screen.
    double level, next_draw;
};

// Takes over the terminal and the player's notices. Returns NULL after a note if it cannot.
struct panel *panel_open(struct player *player);

// Call it after each player_tend(). Returns false when the user quits.
bool panel_tend(struct panel *panel, const struct engine_status *status);

void panel_close(struct panel *panel); // NULL is allowed.

#endif
