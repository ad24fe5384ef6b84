// Ticks at round numbers, on linear and logarithmic axes.
#include "cli/plot/axis.h"

#include <math.h>
#include <stdio.h>

double axis_round_step(double span, int parts)
{
    double least = span / parts;
    double decade = pow(10, floor(log10(least)));
    double multiple = least / decade;
    return decade * (multiple <= 1 ? 1 : multiple <= 2 ? 2 : multiple <= 5 ? 5 : 10);
}

static void add_tick(struct axis *axis, double value, bool labelled)
{
    if (axis->tick_count == AXIS_MOST_TICKS)
        return;
    struct tick *tick = &axis->ticks[axis->tick_count++];
    *tick = (struct tick){.value = value};
    bool thousands = axis->logarithmic && value >= 1000;
    if (labelled)
        snprintf(tick->label, sizeof tick->label, "%s%g%s", value < 0 ? "\u2212" : "",
                 fabs(thousands ? value / 1000 : value), thousands ? "k" : "");
}

void axis_linear(struct axis *axis, double low, double high, double step)
{
    axis->low = low;
    axis->high = high;
    double first = ceil(low / step - 1e-9);
    for (int i = 0; i < AXIS_MOST_TICKS && first + i <= high / step + 1e-9; i++)
        add_tick(axis, (first + i) * step, true);
}

void axis_logarithmic(struct axis *axis, double low, double high)
{
    axis->logarithmic = true;
    axis->low = low;
    axis->high = high;
    for (int power = (int)floor(log10(low)); pow(10, power) <= high; power++) {
        for (int digit = 1; digit <= 9; digit++) {
            double value = digit * pow(10, power);
            if (value >= low && value <= high)
                add_tick(axis, value, digit == 1 || digit == 2 || digit == 5);
        }
    }
}

double axis_pixel(const struct axis *axis, double value)
{
    double share = axis->logarithmic ? log(value / axis->low) / log(axis->high / axis->low)
                                     : (value - axis->low) / (axis->high - axis->low);
    return axis->start + share * (axis->end - axis->start);
}
