// How one control looks in the panel, and how keys move it: see widget.h.
#include "cli/play/widget.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/control.h"

enum { MOST_ITEMS = 128 };

// From [style:menu{'Sine':0;'Saw':1}], or the same with `radio`.
struct menu {
    struct {
        const char *name;
        int length;
        double value;
    } items[MOST_ITEMS];
    int count, nearest;
};

// Returns whether the control has a menu.
static bool read_menu(const urfaust_control *control, double value, struct menu *menu)
{
    const char *at = control_metadata(control, "style");
    menu->count = menu->nearest = 0;
    if (!at || (strncmp(at, "menu", 4) != 0 && strncmp(at, "radio", 5) != 0))
        return false;
    while (menu->count < MOST_ITEMS && (at = strchr(at, '\''))) {
        const char *name = at + 1, *end = strchr(name, '\'');
        at = end ? strchr(end, ':') : NULL;
        if (!at)
            break;
        int index = menu->count++;
        menu->items[index].name = name;
        menu->items[index].length = (int)(end - name);
        menu->items[index].value = strtod(at + 1, NULL);
        if (fabs(menu->items[index].value - value) < fabs(menu->items[menu->nearest].value - value))
            menu->nearest = index;
    }
    return menu->count > 0;
}

double widget_move(const urfaust_control *control, double value, int direction, enum stride stride)
{
    static const double shares[] = {
        [STRIDE_FINE] = 0.001, [STRIDE_USUAL] = 0.01, [STRIDE_COARSE] = 0.1};
    struct menu menu;
    if (read_menu(control, value, &menu)) {
        int next = menu.nearest + direction;
        return menu.items[next >= 0 && next < menu.count ? next : menu.nearest].value;
    }
    double one_step = control_snap(control, value + direction * control->step);
    if (stride == STRIDE_FINE && control->step > 0)
        return one_step;
    double position = control_position(control, value) + direction * shares[stride];
    double moved = control_snap(control, control_value(control, position));
    return direction > 0 ? fmax(moved, one_step) : fmin(moved, one_step);
}

static struct widget_text bar(double position, int width, char filled, char tip, char empty)
{
    struct widget_text bar = {""};
    int cells = (int)fmin(width - 2, sizeof bar.text - 3);
    if (cells < 1)
        return bar;
    int full = (int)lround(fmin(fmax(position, 0), 1) * (tip ? cells - 1 : cells));
    bar.text[0] = '[';
    for (int i = 0; i < cells; i++)
        bar.text[i + 1] = (char)(i < full ? filled : i == full && tip ? tip : empty);
    bar.text[cells + 1] = ']';
    return bar;
}

struct widget_text widget_meter(double position, int width)
{
    return bar(position, width, '#', 0, '.');
}

struct widget_text widget_picture(const urfaust_control *control, double value, int width)
{
    struct widget_text picture;
    struct menu menu;
    if (control->kind == URFAUST_METER)
        return widget_meter(control_position(control, value), width);
    if (control->kind == URFAUST_BUTTON)
        strcpy(picture.text, value > 0 ? "( DOWN )" : "( push )");
    else if (control->kind == URFAUST_CHECKBOX)
        strcpy(picture.text, value > 0 ? "[x]" : "[ ]");
    else if (read_menu(control, value, &menu))
        snprintf(picture.text, sizeof picture.text, "< %.*s >", menu.items[menu.nearest].length,
                 menu.items[menu.nearest].name);
    else
        return bar(control_position(control, value), width, '=', '|', '-');
    return picture;
}

// As many decimals as the step has; -1 if it has no sensible number of them.
static int decimals_of(double step)
{
    double scaled = step;
    for (int decimals = 0; step > 0 && decimals <= 6; decimals++) {
        if (fabs(scaled - round(scaled)) < 1e-6 * scaled)
            return decimals;
        scaled *= 10;
    }
    return -1;
}

struct widget_text widget_reading(const urfaust_control *control, double value)
{
    struct widget_text reading = {""};
    const char *unit = control_metadata(control, "unit");
    int decimals = decimals_of(control->step);
    if (!unit)
        unit = "";
    if (control_is_switch(control))
        return reading;
    // A range that starts between two steps, or a value from MIDI, needs more digits.
    double scaled = value * pow(10, decimals);
    if (decimals >= 0 && fabs(value) < 1e9 && fabs(scaled - round(scaled)) < 0.01)
        snprintf(reading.text, sizeof reading.text, "%.*f %s", decimals,
                 round(scaled) == 0 ? 0 : value, unit);
    else
        snprintf(reading.text, sizeof reading.text, "%.5g %s", value, unit);
    return reading;
}
