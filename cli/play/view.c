// Draws the panel. From the top: a title, the state of the sound, the list of controls, the errors
// of the last edit, a line for remarks, and the keys.
#include "cli/play/view.h"

#include <math.h>
#include <string.h>

#include "cli/play/widget.h"
#include "cli/program.h"
#include "runtime/base/clock.h"
#include "runtime/control.h"

#define REMARK_SECONDS 4.0

enum {
    HEADER_ROWS = 3,
    FOOTER_ROWS = 3,
    READING_WIDTH = 16,
    LEVEL_WIDTH = 14,
    LEVEL_RANGE_DB = 60,
    LINE_BYTES = 512,
};

struct view {
    struct panel *panel;
    struct screen *screen;
    int rows, columns;
};

static void write_line(const struct view *view, int row, enum style style, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

static void write_line(const struct view *view, int row, enum style style, const char *format, ...)
{
    char line[LINE_BYTES];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    screen_write(view->screen, row, 0, view->columns, style, line);
}

static void draw_header(const struct view *view, const struct engine_status *status)
{
    const struct player *player = view->panel->player;
    write_line(view, 0, STYLE_REVERSED, " %s%s   %s %s, %d Hz",
               program_base_name(player->request->common.operand),
               player->request->watch ? " (watched)" : "", player->device.system,
               player->device.name, player->rate);
    double decibels = 20 * log10(view->panel->level);
    char level[32] = "silent", voices[32] = "";
    if (atomic_load(&player->deck->broken))
        strcpy(level, "MUTED");
    else if (decibels > 0.05)
        strcpy(level, "LIMITED");
    else if (view->panel->level > SILENCE)
        snprintf(level, sizeof level, "%.1f dB", decibels);
    if (player->deck->patch.voices > 0)
        snprintf(voices, sizeof voices, "voices %d/%d", status->voices, player->deck->patch.voices);
    write_line(view, 1, STYLE_PLAIN, " out %s %-8s  DSP %2.0f%%  dropouts %d  tier %s  %s",
               widget_meter(1 + decibels / LEVEL_RANGE_DB, LEVEL_WIDTH).text, level,
               100 * status->load, status->dropouts,
               player->tier == URFAUST_NATIVE_RUNNING ? "native" : "tcc", voices);
}

static void draw_row(const struct view *view, int line, int index)
{
    const struct panel *panel = view->panel;
    const struct row *row = &panel->rows.row[index];
    int label_end = view->columns * 2 / 5;
    int indent = 2 + (int)fmin(2 * row->depth, label_end / 3.0);
    if (row->control < 0) {
        screen_write(view->screen, line, indent, view->columns, STYLE_BOLD, row->label);
        return;
    }
    struct deck *deck = panel->player->deck;
    const urfaust_control *control = patch_control(&deck->patch, row->control);
    double value = deck_get(deck, row->control);
    int width = view->columns - label_end - READING_WIDTH - 2;
    bool selected = index == panel->selected;
    screen_write(view->screen, line, 0, 1, STYLE_BOLD, selected ? ">" : " ");
    screen_write(view->screen, line, indent, label_end - indent,
                 selected ? STYLE_REVERSED : STYLE_PLAIN, row->label);
    screen_write(view->screen, line, label_end + 1, width, STYLE_PLAIN,
                 widget_picture(control, value, width).text);
    screen_write(view->screen, line, view->columns - READING_WIDTH, READING_WIDTH, STYLE_PLAIN,
                 widget_reading(control, value).text);
}

// The headings just above the selected control come into view with it.
static void scroll(struct panel *panel)
{
    int first = panel->selected;
    while (first > 0 && panel->rows.row[first - 1].control < 0)
        first--;
    if (panel->top > panel->rows.count - panel->page_rows)
        panel->top = panel->rows.count - panel->page_rows;
    if (panel->top > first)
        panel->top = first;
    if (panel->top <= panel->selected - panel->page_rows)
        panel->top = panel->selected - panel->page_rows + 1;
    if (panel->top < 0)
        panel->top = 0;
}

// The list has a row above and below it, which tell how much is out of sight.
static void draw_list(const struct view *view, int end)
{
    struct panel *panel = view->panel;
    panel->page_rows = end - 1 - HEADER_ROWS > 1 ? end - 1 - HEADER_ROWS : 1;
    scroll(panel);
    for (int i = 0; i < panel->page_rows && panel->top + i < panel->rows.count; i++)
        draw_row(view, HEADER_ROWS + i, panel->top + i);
    int below = panel->rows.count - panel->top - panel->page_rows;
    if (panel->rows.count == 0)
        write_line(view, HEADER_ROWS, STYLE_PLAIN, "  This program has no controls.");
    if (panel->top > 0)
        write_line(view, HEADER_ROWS - 1, STYLE_PLAIN, "  ^ %d more", panel->top);
    if (below > 0)
        write_line(view, HEADER_ROWS + panel->page_rows, STYLE_PLAIN, "  v %d more", below);
}

// The start of the line after `text`, where a long line counts as several.
static const char *next_line(const char *text, int columns)
{
    for (int used = 0; *text && *text != '\n'; text++)
        if ((*text & 0xc0) != 0x80 && used++ == columns)
            return text;
    return *text ? text + 1 : text;
}

// Draws them to end above the row `end`, and returns their first row.
static int draw_errors(const struct view *view, int end)
{
    const char *errors = view->panel->player->notices.errors;
    int count = 0;
    for (const char *at = errors; at && *at && count < view->rows / 3; count++)
        at = next_line(at, view->columns);
    for (int row = end - count; errors && row < end; row++) {
        screen_write(view->screen, row, 0, view->columns, STYLE_BOLD, errors);
        errors = next_line(errors, view->columns);
    }
    return end - count;
}

static void draw_footer(const struct view *view, int row)
{
    const struct panel *panel = view->panel;
    const struct player *player = panel->player;
    const char *tooltip = NULL;
    if (panel->selected >= 0)
        tooltip = control_metadata(
            patch_control(&player->deck->patch, panel->rows.row[panel->selected].control),
            "tooltip");
    if (player->notices.latest && clock_now() < player->notices.latest_time + REMARK_SECONDS)
        write_line(view, row, STYLE_BOLD, " %s", player->notices.latest);
    else if (tooltip)
        write_line(view, row, STYLE_PLAIN, " %s", tooltip);
    write_line(view, row + 1, STYLE_REVERSED,
               " arrows: choose, move   , . fine   < > coarse   backspace: default   q: quit");
    char notes[64] = "";
    if (player->deck->patch.voices > 0)
        snprintf(notes, sizeof notes, "awsedftgyhujk: notes from C%d   z x: octave",
                 panel->keyboard.octave);
    write_line(view, row + 2, STYLE_REVERSED, " space: push   enter: hold   %s", notes);
}

void view_draw(struct panel *panel, const struct engine_status *status)
{
    struct view view = {.panel = panel, .screen = panel->screen};
    screen_begin(view.screen, &view.rows, &view.columns);
    int footer = view.rows - FOOTER_ROWS;
    draw_footer(&view, footer);
    draw_list(&view, draw_errors(&view, footer));
    draw_header(&view, status);
    screen_show(view.screen);
}
