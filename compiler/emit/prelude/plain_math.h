// The scalar functions for one-sample feedback loops, and choices between reals without a branch.

//: URF_QUICK
#if URF_VECTOR && !URF_DOUBLE
#define URF_QUICK(ours, name) ours
#else
#define URF_QUICK(ours, name) URF_MATH(name)
#endif

//: urf_exp
#define urf_exp URF_QUICK(urf_fast_exp, exp)

//: urf_log
#define urf_log URF_QUICK(urf_fast_log, log)

//: urf_log10
#define urf_log10 URF_QUICK(urf_fast_log10, log10)

//: urf_pow
#define urf_pow URF_QUICK(urf_fast_pow, pow)

//: urf_sin
#define urf_sin URF_QUICK(urf_fast_sin, sin)

//: urf_cos
#define urf_cos URF_QUICK(urf_fast_cos, cos)

//: urf_tan
#define urf_tan URF_QUICK(urf_fast_tan, tan)

//: urf_atan
#define urf_atan URF_QUICK(urf_fast_atan, atan)

//: urf_pow_of
// A power of a positive constant.
#if URF_VECTOR && !URF_DOUBLE
#define urf_pow_of(base, log2_of_base, y) urf_fast_pow_base(log2_of_base, y)
#else
#define urf_pow_of(base, log2_of_base, y) URF_MATH(pow)(base, y)
#endif

//: urf_tanh
#if URF_VECTOR
#define urf_tanh urf_fast_tanh
#else
#define urf_tanh URF_MATH(tanh)
#endif

//: urf_min_number
// For a b that is not NaN.
URF_INLINE urf_real urf_min_number(urf_real a, urf_real b)
{
#if URF_VECTOR && URF_LEVEL
    URF_ON_SCALARS("min" URF_SCALAR, a, b);
    return a;
#else
    return a < b ? a : b;
#endif
}

//: urf_min
// As fmin, but inline.
URF_INLINE urf_real urf_min(urf_real a, urf_real b)
{
#if URF_VECTOR && URF_LEVEL
    if (__builtin_expect(b == b, 1))
        return urf_min_number(a, b);
    __asm__ __volatile__(""); // Or the branch would be turned into a select.
    return a;
#else
    return b != b ? a : a < b ? a : b;
#endif
}

//: urf_max_number
// For a b that is not NaN.
URF_INLINE urf_real urf_max_number(urf_real a, urf_real b)
{
#if URF_VECTOR && URF_LEVEL
    URF_ON_SCALARS("max" URF_SCALAR, a, b);
    return a;
#else
    return a > b ? a : b;
#endif
}

//: urf_max
// As fmax, but inline.
URF_INLINE urf_real urf_max(urf_real a, urf_real b)
{
#if URF_VECTOR && URF_LEVEL
    if (__builtin_expect(b == b, 1))
        return urf_max_number(a, b);
    __asm__ __volatile__(""); // Or the branch would be turned into a select.
    return a;
#else
    return b != b ? a : a > b ? a : b;
#endif
}

//: URF_CHOOSE
// The body of a choice by a comparison of a and b. gcc would make a branch, which noise defeats.
#if !URF_VECTOR || !URF_LEVEL
#define URF_CHOOSE(name, operator) return a operator b ? if_true : if_false
#elif URF_VEX
#define URF_CHOOSE(name, operator)                                                                 \
    URF_ON_SCALARS("cmp" name URF_SCALAR, a, b);                                                   \
    __asm__("vblendvps {%3, %2, %1, %0|%0, %1, %2, %3}"                                            \
            : "=x"(a)                                                                              \
            : "x"(if_false), "x"(if_true), "x"(a));                                                \
    return a
#else
#define URF_CHOOSE(name, operator)                                                                 \
    URF_ON_SCALARS("cmp" name URF_SCALAR, a, b);                                                   \
    URF_ON_SCALARS("andps", if_true, a);                                                           \
    URF_ON_SCALARS("andnps", a, if_false);                                                         \
    URF_ON_SCALARS("orps", a, if_true);                                                            \
    return a
#endif

//: urf_choose_lt
URF_INLINE urf_real urf_choose_lt(urf_real a, urf_real b, urf_real if_true, urf_real if_false)
{
    URF_CHOOSE("lt", <);
}

//: urf_choose_le
URF_INLINE urf_real urf_choose_le(urf_real a, urf_real b, urf_real if_true, urf_real if_false)
{
    URF_CHOOSE("le", <=);
}
