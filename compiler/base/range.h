// Interval arithmetic: given bounds on the operands, bounds on the result.
#ifndef URFAUST_BASE_RANGE_H
#define URFAUST_BASE_RANGE_H

// The bounds are included, may be infinite, and are never NaN.
struct range {
    double low, high;
};

struct range range_all(void);
struct range range_join(struct range a, struct range b);

// The rules of the primitives. Each takes as many operands as its primitive.
typedef struct range range_rule(const struct range *operands);
range_rule range_add, range_subtract, range_multiply, range_divide, range_fmod, range_remainder,
    range_power, range_and, range_or, range_shift_left, range_shift_right, range_truth, range_min,
    range_max, range_abs, range_unit, range_angle, range_tan, range_select;

// The image of a range under a function that rises, or falls, wherever it is defined.
struct range range_monotonic(double (*function)(double), struct range operand, struct range domain);

#endif
