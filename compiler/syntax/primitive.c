#include "compiler/syntax/primitive.h"

#include <math.h>
#include <stddef.h>

int32_t primitive_truncate(double value)
{
    return value > INT32_MIN && value < -(double)INT32_MIN ? (int32_t)value : INT32_MIN;
}

// clang-format off
static double add(double a, double b) { return a + b; }
static double subtract(double a, double b) { return a - b; }
static double multiply(double a, double b) { return a * b; }
static double divide(double a, double b) { return a / b; }
static double less(double a, double b) { return a < b; }
static double less_equal(double a, double b) { return a <= b; }
static double greater(double a, double b) { return a > b; }
static double greater_equal(double a, double b) { return a >= b; }
static double equal(double a, double b) { return a == b; }
static double not_equal(double a, double b) { return a != b; }
static double same(double a) { return a; }
static double fraction(double a) { return a - floor(a); }

static int32_t add_int(int32_t a, int32_t b) { return (int32_t)((uint32_t)a + (uint32_t)b); }
static int32_t subtract_int(int32_t a, int32_t b) { return (int32_t)((uint32_t)a - (uint32_t)b); }
static int32_t multiply_int(int32_t a, int32_t b) { return (int32_t)((uint32_t)a * (uint32_t)b); }
static int32_t modulo_int(int32_t a, int32_t b) { return b == -1 ? 0 : a % b; }
static int32_t and_int(int32_t a, int32_t b) { return a & b; }
static int32_t or_int(int32_t a, int32_t b) { return a | b; }
static int32_t xor_int(int32_t a, int32_t b) { return a ^ b; }
static int32_t shift_left(int32_t a, int32_t b) { return (int32_t)((uint32_t)a << (b & 31)); }
static int32_t shift_right(int32_t a, int32_t b) { return a >> (b & 31); }
static int32_t abs_int(int32_t a, int32_t b) { return a < 0 ? subtract_int(b, a) : a; }
// clang-format on

static int32_t power_int(int32_t base, int32_t exponent)
{
    int32_t result = 1;
    for (; exponent > 0; exponent /= 2, base = multiply_int(base, base))
        if (exponent % 2)
            result = multiply_int(result, base);
    return result;
}

// clang-format off
#define INFIX(spelling, typing, fold, integer, rule, cost_, latency_, ...) \
    {spelling, 2, typing, NULL, fold, integer, rule, .c = {.real = __VA_ARGS__}, .cost = (cost_), \
     .latency = (latency_), .binds_second = true}
#define BINARY(spelling, typing, fold, rule, cost_, latency_, ...) \
    {spelling, 2, typing, NULL, fold, NULL, rule, .c = {.real = __VA_ARGS__}, .cost = (cost_), \
     .latency = (latency_)}
#define COMPARISON(operator, fold, vector) \
    INFIX(operator, TYPING_COMPARE, fold, NULL, range_truth, 1, 3, operator, operator, vector, operator)
#define BITWISE(spelling, fold, rule, plain, vector) \
    INFIX(spelling, TYPING_INT, NULL, fold, rule, 1, 1, NULL, plain, NULL, vector)
#define MATH(name, rule, plain, vector, quick, cost_, latency_, ...) \
    {#name, 1, TYPING_REAL, name, .range = (rule), .c = {plain, NULL, vector, NULL, quick}, \
     .cost = (cost_), .latency = (latency_), __VA_ARGS__}
#define OWN(spelling, inputs, second) {spelling, inputs, TYPING_OWN, .binds_second = (second)}

const struct primitive_info primitives[PRIMITIVE_COUNT] = {
    [PRIMITIVE_ADD] = INFIX("+", TYPING_PROMOTE, add, add_int, range_add, 1, 3, "+", "urf_add", "+", "urf_vadd"),
    [PRIMITIVE_SUBTRACT] = INFIX("-", TYPING_PROMOTE, subtract, subtract_int, range_subtract, 1, 3, "-", "urf_sub", "-", "urf_vsub"),
    [PRIMITIVE_MULTIPLY] = INFIX("*", TYPING_PROMOTE, multiply, multiply_int, range_multiply, 1, 3, "*", "urf_mul", "*", "urf_vmul"),
    [PRIMITIVE_DIVIDE] = INFIX("/", TYPING_REAL, divide, NULL, range_divide, 6, 11, "/", NULL, "urf_vdiv", NULL),
    [PRIMITIVE_MODULO] = INFIX("%", TYPING_PROMOTE, fmod, modulo_int, range_fmod, 5, 9, "urf_fmod", "urf_mod", "urf_vfmod", NULL),
    [PRIMITIVE_POWER] = INFIX("pow", TYPING_PROMOTE, pow, power_int, range_power, 50, 70, "pow", "urf_powi", "urf_vpow", NULL, "urf_pow"),
    [PRIMITIVE_AND] = BITWISE("&", and_int, range_and, "&", "&"),
    [PRIMITIVE_OR] = BITWISE("|", or_int, range_or, "|", "|"),
    [PRIMITIVE_XOR] = BITWISE("xor", xor_int, range_or, "^", "^"),
    [PRIMITIVE_SHIFT_LEFT] = BITWISE("<<", shift_left, range_shift_left, "urf_shl", "urf_vshl"),
    [PRIMITIVE_SHIFT_RIGHT] = BITWISE(">>", shift_right, range_shift_right, "urf_shr", "urf_vshr"),
    [PRIMITIVE_LESS] = COMPARISON("<", less, "urf_vlt"),
    [PRIMITIVE_LESS_EQUAL] = COMPARISON("<=", less_equal, "urf_vle"),
    [PRIMITIVE_GREATER] = COMPARISON(">", greater, "urf_vgt"),
    [PRIMITIVE_GREATER_EQUAL] = COMPARISON(">=", greater_equal, "urf_vge"),
    [PRIMITIVE_EQUAL] = COMPARISON("==", equal, "urf_veq"),
    [PRIMITIVE_NOT_EQUAL] = COMPARISON("!=", not_equal, "urf_vne"),
    [PRIMITIVE_MIN] = BINARY("min", TYPING_PROMOTE, fmin, range_min, 1, 2, "urf_min", "urf_mini", "urf_vmin", "urf_vmini"),
    [PRIMITIVE_MAX] = BINARY("max", TYPING_PROMOTE, fmax, range_max, 1, 2, "urf_max", "urf_maxi", "urf_vmax", "urf_vmaxi"),
    [PRIMITIVE_FMOD] = BINARY("fmod", TYPING_REAL, fmod, range_fmod, 16, 25, "urf_fmod", NULL, "urf_vfmod", NULL),
    [PRIMITIVE_REMAINDER] = BINARY("remainder", TYPING_REAL, remainder, range_remainder, 50, 60, "remainder", NULL, NULL, NULL),
    [PRIMITIVE_ATAN2] = BINARY("atan2", TYPING_REAL, atan2, range_angle, 40, 80, "atan2", NULL, "urf_vatan2", NULL),
    [PRIMITIVE_INT] = {"int", 1, TYPING_OWN, trunc, .c = {.real = "urf_trunc", NULL, "urf_vtrunc", NULL}, .cost = 1, .latency = 6},
    [PRIMITIVE_FLOAT] = {"float", 1, TYPING_OWN, same, .c = {.vector_integer = "urf_vfloat"}, .cost = 1, .latency = 5},
    [PRIMITIVE_ABS] = {"abs", 1, TYPING_PROMOTE, fabs, NULL, abs_int, range_abs, .c = {.real = "fabs", "urf_absi", "urf_vabs", "urf_vabsi"}, .cost = 1, .latency = 1},
    [PRIMITIVE_FLOOR] = MATH(floor, NULL, "urf_floor", "urf_vfloor", NULL, 1, 4, .domain = {0}),
    [PRIMITIVE_CEIL] = MATH(ceil, NULL, "ceil", "urf_vceil", NULL, 1, 4, .domain = {0}),
    [PRIMITIVE_RINT] = MATH(rint, NULL, "rint", "urf_vrint", NULL, 1, 4, .domain = {0}),
    [PRIMITIVE_ROUND] = MATH(round, NULL, "round", "urf_vround", NULL, 3, 8, .is_unreserved = true),
    [PRIMITIVE_SQRT] = MATH(sqrt, NULL, "sqrt", "urf_vsqrt", NULL, 8, 15, .domain = {0, INFINITY}),
    [PRIMITIVE_EXP] = MATH(exp, NULL, "exp", "urf_vexp", "urf_exp", 18, 28, .domain = {0}),
    [PRIMITIVE_LOG] = MATH(log, NULL, "log", "urf_vlog", "urf_log", 16, 26, .domain = {0, INFINITY}),
    [PRIMITIVE_LOG10] = MATH(log10, NULL, "log10", "urf_vlog10", "urf_log10", 18, 28, .domain = {0, INFINITY}),
    [PRIMITIVE_SIN] = MATH(sin, range_unit, "sin", "urf_vsin", "urf_sin", 20, 32, .domain = {0}),
    [PRIMITIVE_COS] = MATH(cos, range_unit, "cos", "urf_vcos", "urf_cos", 22, 36, .domain = {0}),
    [PRIMITIVE_TAN] = MATH(tan, range_tan, "tan", "urf_vtan", "urf_tan", 30, 56, .domain = {0}),
    [PRIMITIVE_ASIN] = MATH(asin, NULL, "asin", "urf_vasin", NULL, 25, 50, .domain = {-1, 1}),
    [PRIMITIVE_ACOS] = MATH(acos, NULL, "acos", "urf_vacos", NULL, 25, 50, .domain = {-1, 1}),
    [PRIMITIVE_ATAN] = MATH(atan, NULL, "atan", "urf_vatan", "urf_atan", 22, 32, .domain = {0}),
    // Programs reach tanh as a foreign function of that name.
    [PRIMITIVE_TANH] = MATH(tanh, NULL, "tanh", "urf_vtanh", "urf_tanh", 22, 24, .is_unreserved = true),
    // What `x - floor(x)` becomes.
    [PRIMITIVE_FRACTION] = MATH(fraction, range_truth, "urf_fraction", "urf_vfraction", NULL, 3, 4, .is_unreserved = true),
    [PRIMITIVE_SELECT2] = {"select2", 3, TYPING_OWN, .range = range_select, .cost = 2, .latency = 2},
    [PRIMITIVE_SELECT3] = OWN("select3", 4, false),
    [PRIMITIVE_MEM] = OWN("mem", 1, false),
    [PRIMITIVE_DELAY] = OWN("@", 2, true),
    [PRIMITIVE_PREFIX] = OWN("prefix", 2, false),
    [PRIMITIVE_ATTACH] = OWN("attach", 2, true),
    [PRIMITIVE_ENABLE] = OWN("enable", 2, true),
    [PRIMITIVE_CONTROL] = OWN("control", 2, true),
    [PRIMITIVE_RDTABLE] = OWN("rdtable", 3, false),
    [PRIMITIVE_RWTABLE] = OWN("rwtable", 5, false),
    [PRIMITIVE_LOWEST] = OWN("lowest", 1, false),
    [PRIMITIVE_HIGHEST] = OWN("highest", 1, false),
    [PRIMITIVE_ASSERTBOUNDS] = OWN("assertbounds", 3, false),
};
// clang-format on

static bool fold_own(enum primitive primitive, const struct number *operands, struct number *result)
{
    if (primitive == PRIMITIVE_INT) {
        *result = (struct number){primitive_truncate(operands[0].value), true};
    } else if (primitive == PRIMITIVE_FLOAT) {
        *result = (struct number){operands[0].value, false};
    } else if (primitive == PRIMITIVE_SELECT2 && operands[1].is_int == operands[2].is_int) {
        // Between an int and a real, the result is a real as a signal but stays as written for a
        // pattern.
        *result = operands[primitive_truncate(operands[0].value) ? 2 : 1];
    } else {
        return false;
    }
    return true;
}

bool primitive_divides(enum primitive primitive)
{
    return primitive == PRIMITIVE_DIVIDE || primitive == PRIMITIVE_MODULO ||
           primitive == PRIMITIVE_FMOD || primitive == PRIMITIVE_REMAINDER;
}

bool primitive_fold(enum primitive primitive, const struct number *operands, struct number *result)
{
    const struct primitive_info *info = &primitives[primitive];
    if (info->typing == TYPING_OWN)
        return fold_own(primitive, operands, result);
    double a = operands[0].value, b = info->inputs > 1 ? operands[1].value : 0;
    bool ints = operands[0].is_int && operands[info->inputs - 1].is_int;
    if (primitive_divides(primitive) && b == 0)
        return false;
    if (info->domain.low < info->domain.high && (a < info->domain.low || a > info->domain.high))
        return false;
    if (primitive == PRIMITIVE_POWER && b <= 0)
        ints = false;
    if (info->fold_int && (ints || info->typing == TYPING_INT)) {
        *result =
            (struct number){info->fold_int(primitive_truncate(a), primitive_truncate(b)), true};
        return true;
    }
    double value = info->inputs > 1 ? info->fold_binary(a, b) : info->fold_unary(a);
    bool is_int = info->typing == TYPING_COMPARE || (info->typing == TYPING_PROMOTE && ints) ||
                  (primitive == PRIMITIVE_DIVIDE && ints && value == primitive_truncate(value));
    *result = (struct number){is_int ? primitive_truncate(value) : value, is_int};
    return true;
}
