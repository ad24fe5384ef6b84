// Applies each function of the prelude to arrays. It follows the prelude in one translation unit.
#include "tests/vector/subject.h"

static urf_vreal tanh_by_lane(urf_vreal x)
{
    for (int lane = 0; lane < URF_WIDTH; lane++)
        x[lane] = urf_fast_tanh(x[lane]);
    return x;
}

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
    f(tanh, urf_vtanh(x)) f(fast_tanh, tanh_by_lane(x))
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
#define ENTRY(name, expression) {#name, apply_##name},

FUNCTIONS(DEFINE)
const struct subject_function subject_functions[] = {FUNCTIONS(ENTRY){0, 0}};
const int subject_is_double = URF_DOUBLE;
#ifdef __FAST_MATH__
const int subject_is_fast_math = 1;
#else
const int subject_is_fast_math = 0;
#endif
