// Compares the vector functions of a subject with libm's long double ones, on seeded arguments.
// Usage: accuracy BATCHES. Prints the worst error of each function in units of the last place.
#include "tests/vector/subject.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef long double exact;
enum { BATCH = 1024 };

struct batch {
    double x[BATCH], y[BATCH], result[BATCH];
};

#define REFERENCE(name, expression)                                                                \
    static exact exact_##name(exact x, exact y)                                                    \
    {                                                                                              \
        (void)y;                                                                                   \
        return expression;                                                                         \
    }

static uint32_t truncated(exact x)
{
    return fabsl(x) < 0x1p31L ? (uint32_t)(int32_t)x : 0x80000000U;
}

static double narrowed(exact x)
{
    return subject_is_double ? (double)x : (double)(float)x;
}

// A name, its bound in ulp (0: the correctly rounded result), and its definition.
// clang-format off
#define FUNCTIONS(f)                                                                               \
    f(abs, 0, fabsl(x)) f(floor, 0, floorl(x)) f(ceil, 0, ceill(x)) f(rint, 0, rintl(x))           \
    f(round, 0, roundl(x)) f(sqrt, 0, sqrt((double)x)) f(div, 0, (double)x / (double)y)            \
    f(min, 0, fminl(x, y)) f(max, 0, fmaxl(x, y)) f(fmod, 0, fmodl(x, y))                          \
    f(trunc_low, 0, truncated(x) & 0xffff) f(trunc_high, 0, truncated(x) >> 16)                    \
    f(lt, 0, -(x < y)) f(le, 0, -(x <= y)) f(gt, 0, -(x > y)) f(ge, 0, -(x >= y))                  \
    f(eq, 0, -(x == y)) f(ne, 0, -(x != y))                                                        \
    f(sin, 3, sinl(x)) f(cos, 3, cosl(x)) f(tan, 5, tanl(x)) f(atan, 2, atanl(x))                  \
    f(exp, 2, expl(x)) f(log, 2, logl(x)) f(log10, 3, log10l(x)) f(pow, 3, powl(x, y))             \
    f(pow_of_two, 2, exp2l(x)) f(pow_of_one, 0, powl(1, x))                                        \
    f(pow_of_ten, 2, exp2l(x * 3.321928094887362)) f(pow_of_small, 2, exp2l(x * -0.3))             \
    f(tanh, 3, tanhl(x)) f(asin, 3, asinl(x)) f(acos, 2, acosl(x)) f(atan2, 3, atan2l(x, y))       \
    f(choose_lt, 0, x < y ? -y : x) f(choose_le, 0, x <= y ? -y : x)                               \
    f(choose_eq, 0, x == y ? -y : x)                                                               \
    f(fast_tanh, 6, tanhl(x)) f(fast_exp, 3, expl(x)) f(fast_log, 4, logl(x))                      \
    f(fast_log10, 4, log10l(x)) f(fast_pow, 6, powl(x, y)) f(fast_sin, 3, sinl(x))                 \
    f(fast_cos, 3, cosl(x)) f(fast_tan, 5, tanl(x)) f(fast_atan, 3, atanl(x))                      \
    f(fast_pow_of_two, 3, exp2l(x)) f(fast_pow_of_one, 0, powl(1, x))                              \
    f(fast_pow_of_ten, 3, exp2l(x * 3.321928094887362)) f(fast_pow_of_small, 4, exp2l(x * -0.3))   \
    f(fast_min, 0, fminl(x, y)) f(fast_max, 0, fmaxl(x, y)) f(fast_choose_lt, 0, x < y ? -y : x)   \
    f(fast_choose_le, 0, x <= y ? -y : x)
// clang-format on

#define DEFINE(name, bound, expression) REFERENCE(name, expression)
#define ENTRY(name, bound, expression) {#name, bound, exact_##name},
FUNCTIONS(DEFINE)

static const struct reference {
    const char *name;
    double bound;
    exact (*value)(exact x, exact y);
} references[] = {FUNCTIONS(ENTRY)};

static double smallest(void)
{
    return subject_is_double ? DBL_MIN : FLT_MIN;
}

static uint64_t random_bits(uint64_t *state)
{
    *state ^= *state << 13;
    *state ^= *state >> 7;
    *state ^= *state << 17;
    return *state;
}

// Between -1 and 1.
static double uniform(uint64_t *state)
{
    return (double)(random_bits(state) >> 10) * 0x1p-53 - 1;
}

static double any_size(uint64_t *state, double octaves)
{
    double size = exp2(octaves * uniform(state));
    return size * uniform(state);
}

static double nudged(uint64_t *state, exact x)
{
    int steps = (int)(random_bits(state) % 5) - 2;
    return narrowed(x * (1 + steps * (exact)(subject_is_double ? DBL_EPSILON : FLT_EPSILON) / 2));
}

static double argument(uint64_t *state, uint64_t kind)
{
    static const double ranges[] = {1, 2, 10, 110, 1100, 7000, 140000, 2e7};
    switch (kind % 14) {
    case 8: return any_size(state, subject_is_double ? 1080 : 150);
    case 9: return any_size(state, 32);
    case 10: return 1 + any_size(state, 25) * 0x1p-25;
    case 11: return nudged(state, rint(any_size(state, 13) * 0x1p13) * acosl(0));
    case 12: return nudged(state, rint(any_size(state, 28) * 0x1p28) / 2);
    case 13: return rint(uniform(state) * 40) / 2;
    default: return ranges[kind % 14] * uniform(state);
    }
}

// Second arguments that also spread a power over the whole range, or nearly divide the first.
static double partner(uint64_t *state, uint64_t kind, double x)
{
    switch (kind % 17) {
    case 14:
    case 15: return uniform(state) * (subject_is_double ? 1080 : 152) / log2(fabs(x));
    case 16: return nudged(state, x / rint(any_size(state, 14) * 0x1p14));
    default: return argument(state, kind % 17);
    }
}

// Runs of one kind take the quick paths; mixed runs put rare lanes beside ordinary ones.
static void fill_at_random(struct batch *batch, uint64_t *state)
{
    uint64_t kind = 0;
    for (int at = 0; at < BATCH; at++) {
        if (at % 16 == 0 || at < BATCH / 4)
            kind = random_bits(state) >> 8;
        batch->x[at] = narrowed(argument(state, kind));
        batch->y[at] = narrowed(partner(state, kind, batch->x[at]));
    }
}

// Every pair of 32 special values.
static void fill_with_specials(struct batch *batch)
{
    double largest = subject_is_double ? DBL_MAX : FLT_MAX;
    double least = subject_is_double ? DBL_TRUE_MIN : FLT_TRUE_MIN;
    double whole = subject_is_double ? 0x1p52 : 0x1p23;
    const double sizes[] = {0, least, smallest(), 0.5,           1,      1.5,     2,        2.5,
                            3, 1e25,  0x1p31,     2 * whole - 1, 0x1p62, largest, INFINITY, NAN};
    for (int at = 0; at < BATCH; at++) {
        batch->x[at] = narrowed(at & 1 ? -sizes[at >> 1 & 15] : sizes[at >> 1 & 15]);
        batch->y[at] = narrowed(at & 32 ? -sizes[at >> 6] : sizes[at >> 6]);
    }
}

// Programs built with -ffast-math run with subnormal numbers flushed.
static void flush_subnormals(bool flush)
{
#ifdef __x86_64__
    __builtin_ia32_ldmxcsr(flush ? 0x9fc0 : 0x1f80);
#else
    (void)flush;
#endif
}

static void apply(const char *name, struct batch *batch)
{
    const struct subject_function *function = subject_functions;
    while (strcmp(function->name, name) != 0)
        function++;
    float x[BATCH], y[BATCH], result[BATCH];
    for (int at = 0; at < BATCH; at++) {
        x[at] = (float)batch->x[at];
        y[at] = (float)batch->y[at];
    }
    flush_subnormals(subject_is_fast_math);
    if (subject_is_double)
        function->apply(batch->x, batch->y, batch->result, BATCH);
    else
        function->apply(x, y, result, BATCH);
    flush_subnormals(false);
    for (int at = 0; at < BATCH && !subject_is_double; at++)
        batch->result[at] = result[at];
}

// Under -ffast-math, only the scalar approximations in float answer for infinities and NaN.
static bool is_specified(const struct reference *reference, exact x)
{
    if (!isfinite(narrowed(x)))
        return !subject_is_double && reference->bound > 0 && strstr(reference->name, "fast_");
    return x == 0 || fabsl(x) >= 2 * smallest();
}

static bool is_in_domain(const struct reference *reference)
{
    if (reference->value == exact_fast_pow_of_ten || reference->value == exact_fast_pow_of_small)
        return !subject_is_double; // There it is the C library's pow.
    return true;
}

static double error_in_ulp(const struct reference *reference, double x, double y, double got)
{
    exact wanted = reference->value(x, y);
    double nearest = narrowed(wanted);
    if (subject_is_fast_math && !(is_specified(reference, x) && is_specified(reference, y) &&
                                  is_specified(reference, wanted)))
        return 0;
    if (!is_in_domain(reference))
        return 0;
    if (isnan(nearest) || isnan(got))
        return isnan(nearest) && isnan(got) ? 0 : INFINITY;
    bool is_extreme = strstr(reference->name, "min") || strstr(reference->name, "max");
    bool any_zero_will_do = subject_is_fast_math || (is_extreme && x == y);
    if (!signbit(got) != !signbit(nearest) && !(got == 0 && any_zero_will_do))
        return INFINITY;
    if (reference->bound == 0 || wanted == 0 || isinf(nearest))
        return got == nearest ? 0 : INFINITY;
    int digits = subject_is_double ? DBL_MANT_DIG : FLT_MANT_DIG;
    exact ulp = ldexpl(1, ilogbl(fmaxl(fabsl(wanted), smallest())) + 1 - digits);
    return (double)(fabsl(got - wanted) / ulp);
}

static bool is_same(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

// A result must not depend on its lane or its neighbours, or it would depend on the block size.
static bool ignores_neighbours(const char *name, const struct batch *batch)
{
    struct batch mixed;
    for (int at = 0; at < BATCH; at++) {
        mixed.x[at] = batch->x[at * 37 % BATCH];
        mixed.y[at] = batch->y[at * 37 % BATCH];
    }
    apply(name, &mixed);
    for (int at = 0; at < BATCH; at++)
        if (!is_same(mixed.result[at], batch->result[at * 37 % BATCH]))
            return false;
    return true;
}

static bool is_bounded(const char *name, const struct batch *batch)
{
    bool within_one = strstr(name, "tanh") || !strcmp(name, "sin") || !strcmp(name, "cos") ||
                      !strcmp(name, "fast_sin") || !strcmp(name, "fast_cos");
    for (int at = 0; at < BATCH && within_one; at++)
        if (fabs(batch->result[at]) > 1)
            return false;
    return true;
}

static bool check_function(const struct reference *reference, long batches)
{
    struct batch batch;
    uint64_t state = 0x9e3779b97f4a7c15U;
    double worst = 0, worst_x = 0, worst_y = 0;
    bool sound = true;
    fill_with_specials(&batch);
    for (long round = 0; round < batches; round++) {
        apply(reference->name, &batch);
        sound = sound && ignores_neighbours(reference->name, &batch);
        sound = sound && is_bounded(reference->name, &batch);
        for (int at = 0; at < BATCH; at++) {
            double error = error_in_ulp(reference, batch.x[at], batch.y[at], batch.result[at]);
            if (error > worst) {
                worst = error;
                worst_x = batch.x[at];
                worst_y = batch.y[at];
            }
        }
        fill_at_random(&batch, &state);
    }
    bool passed = sound && worst <= reference->bound;
    (void)fprintf(passed ? stdout : stderr, "%s %.2f at %.17g, %.17g%s\n", reference->name, worst,
                  worst_x, worst_y, sound ? "" : "; it passes 1, or depends on other lanes");
    return passed;
}

static bool gives(const char *name, double x, double y, double wanted)
{
    struct batch batch = {{narrowed(x)}, {narrowed(y)}, {0}};
    apply(name, &batch);
    if (batch.result[0] == narrowed(wanted))
        return true;
    (void)fprintf(stderr, "%s of %g, %g is %.17g, not %g\n", name, x, y, batch.result[0], wanted);
    return false;
}

static bool check_exact_values(void)
{
    bool passed = gives("exp", 0, 0, 1) && gives("cos", 0, 0, 1) && gives("cos", M_PI, 0, -1) &&
                  gives("sin", M_PI / 2, 0, 1) && gives("tanh", 30, 0, 1) &&
                  gives("fast_tanh", -30, 0, -1) && gives("pow_of_ten", 0, 0, 1) &&
                  gives("fast_exp", 0, 0, 1) && gives("fast_cos", 0, 0, 1) &&
                  gives("fast_cos", M_PI, 0, -1) && gives("fast_sin", M_PI / 2, 0, 1) &&
                  gives("fast_pow_of_ten", 0, 0, 1);
    for (int n = -125; n <= 127; n++) {
        passed &= gives("pow", 2, n, ldexp(1, n)) && gives("pow_of_two", n, 0, ldexp(1, n));
        passed &= gives("pow", n * 0.37, 0, 1) && gives("pow", 1, n * 0.37, 1);
        passed &=
            gives("fast_pow", 2, n, ldexp(1, n)) && gives("fast_pow_of_two", n, 0, ldexp(1, n));
        passed &= gives("fast_pow", n * 0.37, 0, 1) && gives("fast_pow", 1, n * 0.37, 1);
    }
    for (int n = 0; n <= 10; n++) {
        passed &= gives("log10", pow(10, n), 0, n) && gives("pow", 10, n, pow(10, n));
        passed &= subject_is_double || gives("pow_of_ten", n, 0, pow(10, n));
    }
    return passed;
}

int main(int count, char **words)
{
    long batches = count == 2 ? strtol(words[1], NULL, 10) : 0;
    if (batches < 1) {
        (void)fputs("usage: accuracy BATCHES\n", stderr);
        return 2;
    }
    int line = subject_check_moves();
    if (line)
        (void)fprintf(stderr, "subject_moves.h:%d failed\n", line);
    bool passed = check_exact_values() && !line;
    for (size_t at = 0; at < sizeof references / sizeof *references; at++)
        passed &= check_function(&references[at], batches);
    return passed ? 0 : 1;
}
