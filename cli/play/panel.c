// The terminal panel's state, and what the keys do: see panel.h.
#include "cli/play/panel.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/play/view.h"
#include "cli/play/widget.h"
#include "cli/terminal.h"
#include "runtime/base/clock.h"
#include "runtime/control.h"

#define PUSH_SECONDS 0.15
#define DRAW_SECONDS 0.05
#define LEVEL_FALL 0.8 // At each drawing: about 40 dB a second.

static const urfaust_control *control_in(const struct panel *panel, int row)
{
    int control = row >= 0 && row < panel->rows.count ? panel->rows.row[row].control : -1;
    return control < 0 ? NULL : patch_control(&panel->player->deck->patch, control);
}

// -1 if there is none.
static int row_of(const struct panel *panel, const char *path)
{
    for (int row = 0; path && row < panel->rows.count; row++)
        if (control_in(panel, row) && strcmp(control_in(panel, row)->path, path) == 0)
            return row;
    return -1;
}

static void remember(char **path, const urfaust_control *control)
{
    free(*path);
    *path = control ? memory_checked(strdup(control->path)) : NULL;
}

// Goes by `distance` rows, and on to the next that is no heading. The last row never is.
static void move_selection(struct panel *panel, int distance)
{
    int last = panel->rows.count - 1, row = panel->selected + distance;
    row = row > last ? last : row < 0 ? 0 : row;
    while (distance < 0 && row > 0 && !control_in(panel, row))
        row--;
    while (row < last && !control_in(panel, row))
        row++;
    panel->selected = last < 0 ? -1 : row;
    remember(&panel->selected_path, control_in(panel, panel->selected));
}

static void list_rows(struct panel *panel)
{
    free(panel->rows.row);
    panel->rows = rows_list(&panel->player->deck->patch);
    panel->version = panel->player->version;
    int again = row_of(panel, panel->selected_path);
    if (again >= 0)
        panel->selected = again;
    move_selection(panel, 0);
}

struct panel *panel_open(struct player *player)
{
    struct problem problem;
    struct screen *screen = screen_open(&problem);
    if (!screen) {
        terminal_note("playing without the panel: %s", problem.text);
        return NULL;
    }
    struct panel *panel = memory_checked(calloc(1, sizeof *panel));
    panel->player = player;
    panel->screen = screen;
    panel->keyboard = keyboard_new(engine_midi_queue(player->engine, KEYBOARD_QUEUE));
    player->notices.for_panel = true;
    notices_report(&player->notices, &player->deck->patch);
    list_rows(panel);
    return panel;
}

void panel_close(struct panel *panel)
{
    if (!panel)
        return;
    screen_close(panel->screen);
    panel->player->notices.for_panel = false;
    free(panel->rows.row);
    free(panel->selected_path);
    free(panel->pushed_path);
    free(panel);
}

static void release_button(struct panel *panel)
{
    int row = row_of(panel, panel->pushed_path);
    if (row >= 0)
        deck_set(panel->player->deck, panel->rows.row[row].control, 0);
    remember(&panel->pushed_path, NULL);
}

// The value that a key gives a control, which is `value` if the key is not for it.
static double value_after(const urfaust_control *control, double value, int key)
{
    bool is_switch = control_is_switch(control);
    switch (key) {
    case LEFT_KEY: return widget_move(control, value, -1, STRIDE_USUAL);
    case RIGHT_KEY: return widget_move(control, value, 1, STRIDE_USUAL);
    case ',': return widget_move(control, value, -1, STRIDE_FINE);
    case '.': return widget_move(control, value, 1, STRIDE_FINE);
    case SHIFT_LEFT_KEY:
    case '<': return widget_move(control, value, -1, STRIDE_COARSE);
    case SHIFT_RIGHT_KEY:
    case '>': return widget_move(control, value, 1, STRIDE_COARSE);
    case ERASE_KEY: return control->initial;
    case ' ': return control->kind == URFAUST_BUTTON ? 1 : is_switch ? value == 0 : value;
    case '\n': return is_switch ? value == 0 : value;
    default: return value;
    }
}

static void operate(struct panel *panel, int key)
{
    const urfaust_control *control = control_in(panel, panel->selected);
    if (!control || control->kind == URFAUST_METER)
        return;
    if (key == ' ' && control->kind == URFAUST_BUTTON) {
        release_button(panel);
        remember(&panel->pushed_path, control);
        panel->release_frame =
            engine_position(panel->player->engine) + score_frame(PUSH_SECONDS, panel->player->rate);
    }
    struct deck *deck = panel->player->deck;
    int index = panel->rows.row[panel->selected].control;
    double value = deck_get(deck, index), moved = value_after(control, value, key);
    if (moved != value)
        deck_set(deck, index, moved);
}

static void press(struct panel *panel, int key, double now)
{
    switch (key) {
    case UP_KEY: move_selection(panel, -1); break;
    case '\t':
    case DOWN_KEY: move_selection(panel, 1); break;
    case PAGE_UP_KEY: move_selection(panel, -panel->page_rows); break;
    case PAGE_DOWN_KEY: move_selection(panel, panel->page_rows); break;
    case HOME_KEY: move_selection(panel, -panel->rows.count); break;
    case END_KEY: move_selection(panel, panel->rows.count); break;
    default: keyboard_press(&panel->keyboard, key, now); operate(panel, key);
    }
}

bool panel_tend(struct panel *panel, const struct engine_status *status)
{
    double now = clock_now();
    if (panel->version != panel->player->version)
        list_rows(panel);
    if (status->position >= panel->release_frame)
        release_button(panel);
    keyboard_tend(&panel->keyboard, now);
    for (int key = screen_key(panel->screen); key != NO_KEY; key = screen_key(panel->screen)) {
        if (key == 'q' || key == 'Q')
            return false;
        press(panel, key, now);
        panel->next_draw = now;
    }
    panel->level = fmax(panel->level, status->peak);
    if (now >= panel->next_draw) {
        view_draw(panel, status);
        panel->level = fmin(panel->level, 10) * LEVEL_FALL;
        panel->next_draw = now + DRAW_SECONDS;
    }
    return true;
}
