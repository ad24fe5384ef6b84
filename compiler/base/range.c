#include "compiler/base/range.h"

#include <math.h>
#include <stdint.h>

struct range range_all(void)
{
    return (struct range){-INFINITY, INFINITY};
}

static struct range between(double a, double b)
{
    return isnan(a) || isnan(b) ? range_all() : (struct range){fmin(a, b), fmax(a, b)};
}

struct range range_join(struct range a, struct range b)
{
    return (struct range){fmin(a.low, b.low), fmax(a.high, b.high)};
}

static double magnitude(struct range range)
{
    return fmax(fabs(range.low), fabs(range.high));
}

// For a function whose extremes lie at the corners of its operands' ranges.
static struct range corners(double (*function)(double, double), struct range a, struct range b)
{
    return range_join(between(function(a.low, b.low), function(a.low, b.high)),
                      between(function(a.high, b.low), function(a.high, b.high)));
}

struct range range_add(const struct range *operands)
{
    return between(operands[0].low + operands[1].low, operands[0].high + operands[1].high);
}

struct range range_subtract(const struct range *operands)
{
    return between(operands[0].low - operands[1].high, operands[0].high - operands[1].low);
}

static double times(double a, double b)
{
    return a == 0 || b == 0 ? 0 : a * b;
}

struct range range_multiply(const struct range *operands)
{
    return corners(times, operands[0], operands[1]);
}

static double over(double a, double b)
{
    return a == 0 || (isinf(a) && isinf(b)) ? 0 : a / b;
}

struct range range_divide(const struct range *operands)
{
    struct range divisor = operands[1];
    if (divisor.low < 0 && divisor.high >= 0)
        return range_all();
    divisor.low += 0.0; // A bound of -0 would turn the quotient's sign.
    return corners(over, operands[0], divisor);
}

struct range range_fmod(const struct range *operands)
{
    double bound = nextafter(magnitude(operands[1]), 0);
    return (struct range){fmin(0, fmax(operands[0].low, -bound)),
                          fmax(0, fmin(operands[0].high, bound))};
}

struct range range_remainder(const struct range *operands)
{
    double bound = magnitude(operands[1]) / 2;
    return (struct range){-bound, bound};
}

struct range range_power(const struct range *operands)
{
    struct range base = operands[0], exponent = operands[1];
    if (base.low >= 0)
        return corners(pow, base, exponent);
    struct range size = corners(pow, range_abs(&base), exponent);
    if (exponent.low == exponent.high && fmod(exponent.low, 2) == 0)
        return size;
    return (struct range){-size.high, size.high};
}

static struct range all_integers(void)
{
    return (struct range){INT32_MIN, INT32_MAX};
}

struct range range_and(const struct range *operands)
{
    struct range a = operands[0], b = operands[1];
    if (a.low < 0 && b.low < 0)
        return all_integers();
    return (struct range){0, fmin(a.low < 0 ? INFINITY : a.high, b.low < 0 ? INFINITY : b.high)};
}

struct range range_or(const struct range *operands)
{
    struct range both = range_join(operands[0], operands[1]);
    if (both.low < 0 || both.high > INT32_MAX)
        return all_integers();
    return (struct range){0, exp2(ceil(log2(both.high + 1))) - 1};
}

static struct range shift_factor(struct range count)
{
    if (count.low < 0 || count.high > 31)
        count = (struct range){0, 31};
    return (struct range){exp2(count.low), exp2(count.high)};
}

struct range range_shift_left(const struct range *operands)
{
    return corners(times, operands[0], shift_factor(operands[1]));
}

struct range range_shift_right(const struct range *operands)
{
    struct range exact = corners(over, operands[0], shift_factor(operands[1]));
    return (struct range){floor(exact.low), floor(exact.high)};
}

struct range range_truth(const struct range *operands)
{
    (void)operands;
    return (struct range){0, 1};
}

struct range range_min(const struct range *operands)
{
    return corners(fmin, operands[0], operands[1]);
}

struct range range_max(const struct range *operands)
{
    return corners(fmax, operands[0], operands[1]);
}

struct range range_abs(const struct range *operands)
{
    return (struct range){fmax(0, fmax(operands[0].low, -operands[0].high)),
                          magnitude(operands[0])};
}

struct range range_unit(const struct range *operands)
{
    (void)operands;
    return (struct range){-1, 1};
}

struct range range_angle(const struct range *operands)
{
    (void)operands;
    return (struct range){-M_PI, M_PI};
}

struct range range_tan(const struct range *operands)
{
    return magnitude(operands[0]) < M_PI / 2 ? between(tan(operands[0].low), tan(operands[0].high))
                                             : range_all();
}

struct range range_select(const struct range *operands)
{
    return range_join(operands[1], operands[2]);
}

struct range range_monotonic(double (*function)(double), struct range operand, struct range domain)
{
    return between(function(fmin(fmax(operand.low, domain.low), domain.high)),
                   function(fmax(fmin(operand.high, domain.high), domain.low)));
}
