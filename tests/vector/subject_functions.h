// Applies each function of the prelude to arrays. It follows the prelude in one translation unit.
#include "tests/vector/subject.h"

// The upper and lower halves of an int are exact as reals.
static urf_vreal trunc_part(urf_vreal x, int shift)
{
    return urf_vfloat((urf_vtrunc(x) >> shift) & 0xffff);
}

// clang-format off
#define FUNCTIONS(f)                                                                               \
    f(abs, urf_vabs(x)) f(floor, urf_vfloor(x)) f(ceil, urf_vceil(x)) f(rint, urf_vrint(x))        \
    f(round, urf_vround(x)) f(sqrt, urf_vsqrt(x)) f(div, urf_vdiv(x, y)) f(min, urf_vmin(x, y))    \
    f(max, urf_vmax(x, y)) f(fmod, urf_vfmod(x, y)) f(trunc_low, trunc_part(x, 0))                 \
    f(trunc_high, trunc_part(x, 16)) f(lt, urf_vfloat(urf_vlt(x, y)))                              \
    f(le, urf_vfloat(urf_vle(x, y))) f(gt, urf_vfloat(urf_vgt(x, y)))                              \
    f(ge, urf_vfloat(urf_vge(x, y))) f(eq, urf_vfloat(urf_veq(x, y)))                              \
    f(ne, urf_vfloat(urf_vne(x, y))) f(sin, urf_vsin(x)) f(cos, urf_vcos(x)) f(tan, urf_vtan(x))   \
    f(atan, urf_vatan(x)) f(exp, urf_vexp(x)) f(log, urf_vlog(x)) f(log10, urf_vlog10(x))          \
    f(pow, urf_vpow(x, y)) f(pow_of_two, urf_vpow_base(1, x)) f(pow_of_one, urf_vpow_base(0, x))   \
    f(pow_of_ten, urf_vpow_base(3.321928094887362, x)) f(pow_of_small, urf_vpow_base(-0.3, x))     \
    f(tanh, urf_vtanh(x)) f(asin, urf_vasin(x)) f(acos, urf_vacos(x)) f(atan2, urf_vatan2(x, y))   \
    f(choose_lt, urf_vchoose_lt(x, y, -y, x))                     \
    f(choose_le, urf_vchoose_le(x, y, -y, x)) f(choose_eq, urf_vchoose_eq(x, y, -y, x))
#define SCALAR_FUNCTIONS(f)                                                                        \
    f(fast_tanh, urf_tanh(x)) f(fast_exp, urf_exp(x)) f(fast_log, urf_log(x))                      \
    f(fast_log10, urf_log10(x)) f(fast_pow, urf_pow(x, y)) f(fast_sin, urf_sin(x))                 \
    f(fast_cos, urf_cos(x)) f(fast_tan, urf_tan(x)) f(fast_atan, urf_atan(x))                      \
    f(fast_pow_of_two, urf_pow_of(2, 1, x)) f(fast_pow_of_one, urf_pow_of(1, 0, x))                  \
    f(fast_pow_of_ten, urf_pow_of(10, 3.321928094887362, x))                                         \
    f(fast_pow_of_small, urf_pow_of(0.8122523963562355, -0.3, x)) f(fast_min, urf_min(x, y))                         \
    f(fast_max, urf_max(x, y)) f(fast_choose_lt, urf_choose_lt(x, y, -y, x))                       \
    f(fast_choose_le, urf_choose_le(x, y, -y, x))
// clang-format on

#define DEFINE(name, expression)                                                                   \
    static void apply_##name(const void *xs, const void *ys, void *results, int count)             \
    {                                                                                              \
        for (int at = 0; at < count; at += URF_WIDTH) {                                            \
            urf_vreal x = urf_vload((const urf_real *)xs + at);                                    \
            urf_vreal y = urf_vload((const urf_real *)ys + at);                                    \
            (void)y;                                                                               \
            urf_vstore((urf_real *)results + at, expression);                                      \
        }                                                                                          \
    }
// The counter is volatile, or gcc would call the vector forms of libm, which are less exact.
#define DEFINE_SCALAR(name, expression)                                                            \
    static void apply_##name(const void *xs, const void *ys, void *results, int count)             \
    {                                                                                              \
        for (volatile int at = 0; at < count; at = at + 1) {                                       \
            urf_real x = ((const urf_real *)xs)[at], y = ((const urf_real *)ys)[at];               \
            (void)y;                                                                               \
            ((urf_real *)results)[at] = expression;                                                \
        }                                                                                          \
    }
#define ENTRY(name, expression) {#name, apply_##name},

FUNCTIONS(DEFINE)
SCALAR_FUNCTIONS(DEFINE_SCALAR)
const struct subject_function subject_functions[] = {FUNCTIONS(ENTRY)
                                                         SCALAR_FUNCTIONS(ENTRY){0, 0}};
const int subject_is_double = URF_DOUBLE;
#ifdef __FAST_MATH__
const int subject_is_fast_math = 1;
#else
const int subject_is_fast_math = 0;
#endif
