// The whole terminal as a grid of text, through ncurses. Only one may be open.
#ifndef URFAUST_CLI_PLAY_SCREEN_H
#define URFAUST_CLI_PLAY_SCREEN_H

#include <stdbool.h>

#include "runtime/base/problem.h"

enum style { STYLE_PLAIN, STYLE_BOLD, STYLE_REVERSED };

// Other keys are their ASCII characters.
enum key {
    NO_KEY = -1,
    UP_KEY = 256,
    DOWN_KEY,
    LEFT_KEY,
    RIGHT_KEY,
    SHIFT_LEFT_KEY,
    SHIFT_RIGHT_KEY,
    PAGE_UP_KEY,
    PAGE_DOWN_KEY,
    HOME_KEY,
    END_KEY,
    ERASE_KEY,
    OTHER_KEY,
};

struct screen;

// Whether there is a terminal that is ours to take over.
bool screen_is_available(void);

struct screen *screen_open(struct problem *problem);

// Gives the terminal back as it was. A crash does so too. NULL is allowed.
void screen_close(struct screen *screen);

// Does not wait.
int screen_key(struct screen *screen);

// Starts an empty picture, and gives its size.
void screen_begin(struct screen *screen, int *rows, int *columns);

// Writes up to the first newline, cut or padded to `width` columns. What cannot be shown becomes
// `?`.
void screen_write(struct screen *screen, int row, int column, int width, enum style style,
                  const char *text);

void screen_show(struct screen *screen);

#endif
