// Scalar exponentials, logarithms, powers and tanh of low latency. Rare arguments go to libm.

//: URF_EIGHTHS_ROUNDER urf_exp2_parts [float]
// 2^(n + r) (1 + small), for a multiple n of 1/8 that comes as n + URF_EIGHTHS_ROUNDER.
#define URF_EIGHTHS_ROUNDER (URF_ROUNDER / 8)
URF_INLINE float urf_exp2_parts(float rounded, float r, float small)
{
    float scale;
#if URF_LEVEL >= 3
    typedef float eight __attribute__((vector_size(32), aligned(4)));
    __asm__("vpermps {%2, %t1, %t0|%t0, %t1, %2}"
            : "=x"(scale)
            : "x"(rounded), "x"(*(const eight *)urf_eighths));
#else
    scale = urf_eighths[urf_bits_of(rounded) & 7];
#endif
    URF_SHIFT_BITS("pslld", "shl", rounded, URF_FRACTION_BITS - 3);
    URF_ON_BITS("paddd", "add", "2s", scale, scale, rounded);
    const float *c = urf_exp2_terms;
    const float rest = urf_step(urf_step(small, r, c[0]), urf_keep(r * r), urf_step(c[1], r, c[2]));
    return urf_step(scale, scale, rest);
}

//: urf_is_tame [float]
// Whether a rounded exponent is so small that no step of the power overflows or loses digits.
#define urf_is_tame(rounded)                                                                       \
    URF_LIKELY(urf_is_between(rounded, URF_EIGHTHS_ROUNDER - 100, URF_EIGHTHS_ROUNDER + 100))

//: urf_upper_half [float]
// The upper halves of the digits of two numbers have an exact product.
#define urf_upper_half(x) urf_and_bits(x, ~0xfffU)

//: urf_fast_pow_base urf_pow_base_rest [float]
URF_RARE float urf_pow_base_rest(double log2_of_base, float y)
{
    return log2_of_base == 0 ? 1 : (float)__builtin_exp2(log2_of_base * y);
}
URF_INLINE float urf_fast_pow_base(double log2_of_base, float y)
{
    const float high = (float)log2_of_base;
    const float rounded = urf_step(URF_EIGHTHS_ROUNDER, y, high);
    if (!urf_is_tame(rounded))
        return urf_pow_base_rest(log2_of_base, y);
    const float minus_n = urf_keep(URF_EIGHTHS_ROUNDER - rounded);
    if (log2_of_base == 1)
        return urf_exp2_parts(rounded, urf_keep(y + minus_n), -0.0f);
#if URF_FUSED
    const float lacking = urf_keep(y * (float)((log2_of_base - high) * URF_LN2));
    return urf_exp2_parts(rounded, urf_step(minus_n, y, high), lacking);
#else
    const float upper = urf_upper_half(high), y_upper = urf_upper_half(y);
    const float small =
        urf_step(urf_keep(y * (float)(log2_of_base - upper)), urf_keep(y - y_upper), upper);
    return urf_exp2_parts(rounded, urf_keep(urf_keep(y_upper * upper + minus_n) + small), -0.0f);
#endif
}

//: urf_fast_exp [float]
URF_INLINE float urf_fast_exp(float x)
{
    return urf_fast_pow_base((double)URF_LOG2_E + (double)URF_LOG2_E_LOW, x);
}

//: urf_log_split [float]
// For a positive normal x = 2^e (1 + f): gives e, and returns f, which is from -1/4 to 1/2.
URF_INLINE float urf_log_split(float x, float *e)
{
    float exponent, mantissa;
    URF_ON_BITS("psubd", "sub", "2s", exponent, x, 0.75f);
#if URF_LEVEL >= 4
    __asm__("vgetmantss {$3, %1, %1, %0|%0, %1, %1, 3}" : "=v"(mantissa) : "v"(x));
#else
    URF_ON_BITS("psubd", "sub", "2s", mantissa, x, urf_and_bits(exponent, ~0x7fffffU));
#endif
    URF_SHIFT_BITS("psrad", "sshr", exponent, URF_FRACTION_BITS);
#if !URF_LEVEL
    __asm__("scvtf %s0, %s1" : "=w"(*e) : "w"(exponent));
#elif URF_VEX
    __asm__("vcvtdq2ps {%1, %0|%0, %1}" : "=x"(*e) : "x"(exponent));
#else
    __asm__("cvtdq2ps {%1, %0|%0, %1}" : "=x"(*e) : "x"(exponent));
#endif
    return urf_keep(mantissa - 1);
}

//: urf_is_normal [float]
#define urf_is_normal(x) URF_LIKELY(urf_is_between(x, URF_SMALLEST, URF_LARGEST))

//: urf_log_series [float]
// first + factor * (ln(1 + f) - f)
URF_INLINE float urf_log_series(float first, float factor, float f)
{
    const float *c = urf_log_terms;
    const float f2 = urf_keep(f * f), f4 = urf_keep(f2 * f2), f8 = urf_keep(f4 * f4);
    const float middle[] = {factor * c[2], factor * c[3], factor * c[4], factor * c[5]};
    const float low = urf_step(first, f2, urf_step(factor * c[0], f, factor * c[1]));
    const float high = urf_keep(f8 * urf_step(factor * c[6], f, factor * c[7]));
    return urf_keep(urf_step(low, f4, urf_cubic_in(middle, f, f2)) + high);
}

//: urf_scaled_log [float]
// The logarithm of a positive normal x to the base in which e and 2 have those given.
URF_INLINE float urf_scaled_log(float x, float of_e, float of_two)
{
    float e;
    const float f = urf_log_split(x, &e);
    return urf_log_series(urf_step(urf_keep(f * of_e), e, of_two), of_e, f);
}

//: urf_fast_log urf_log_rest [float]
URF_RARE float urf_log_rest(float x)
{
    return __builtin_logf(x);
}
URF_INLINE float urf_fast_log(float x)
{
    return urf_is_normal(x) ? urf_scaled_log(x, 1, URF_LN2) : urf_log_rest(x);
}

//: urf_fast_log10 urf_log10_rest [float]
URF_RARE float urf_log10_rest(float x)
{
    return __builtin_log10f(x);
}
URF_INLINE float urf_fast_log10(float x)
{
    const float of_two = URF_LOG10_2_HIGH + URF_LOG10_2_LOW;
    return urf_is_normal(x) ? urf_scaled_log(x, URF_LOG10_E, of_two) : urf_log10_rest(x);
}

//: urf_fast_pow urf_pow_rest [float]
URF_OUTLINE float urf_pow_rest(float x, float y)
{
    return __builtin_powf(x, y);
}
// The exponent multiplies the error of the logarithm, so only small ones are taken here.
// Without fused multiply-add, libm is quicker.
URF_INLINE float urf_fast_pow(float x, float y)
{
    float e;
    const float f = urf_log_split(x, &e), y_upper = urf_upper_half(y),
                octaves = urf_keep(y_upper * e);
    const float rounder = urf_keep(octaves + URF_EIGHTHS_ROUNDER);
    if (!URF_FUSED || !urf_is_normal(x) || !URF_LIKELY(urf_is_below(y, 3.1f)) ||
        !urf_is_tame(rounder))
        return urf_pow_rest(x, y);
    const float left = urf_step(urf_keep(octaves - urf_keep(rounder - URF_EIGHTHS_ROUNDER)),
                                urf_keep(y - y_upper), e);
    const float exponent = urf_step(left, urf_keep(y * URF_LOG2_E), urf_log_series(f, 1, f));
    const float rounded = urf_keep(exponent + rounder);
    return urf_exp2_parts(rounded, urf_keep(exponent - urf_keep(rounded - rounder)), -0.0f);
}

//: urf_fast_tanh [float]
URF_INLINE urf_real urf_fast_tanh(urf_real x)
{
    if (URF_LIKELY(urf_is_below(x, 1)))
        return URF_LIKELY(!urf_is_below(x, URF_TINY)) ? urf_odd_series(urf_tanh_near, x) : x;
    if (!urf_is_below(x, 8.7f))
        return urf_bits_of(x) << 1 > 0xff000000 ? x : __builtin_copysignf(1, x); // A NaN stays.
    const urf_real *p = urf_tanh_far, *q = p + 5, z = urf_keep(x * x), z2 = urf_keep(z * z);
    urf_real above = urf_step(urf_keep(x * urf_step(p[0], z, p[1])), urf_keep(x * z2),
                              urf_step(urf_step(p[2], z, p[3]), z2, p[4]));
    urf_real below =
        urf_step(urf_step(1, z, q[0]), z2, urf_step(urf_step(q[1], z, q[2]), z2, q[3]));
    urf_real ratio = above / below;
    return __builtin_expect(__builtin_fabsf(ratio) > 1, 0) ? __builtin_copysignf(1, x) : ratio;
}

//: urf_fast_tanh [double]
URF_STATIC urf_real urf_fast_tanh(urf_real x)
{
    const urf_real size = __builtin_fabs(x);
    if (size < 1e-9)
        return x;
    if (size > 20)
        return __builtin_copysign(1, x);
    if (size > 1)
        return __builtin_copysign(1 - 2 / (__builtin_exp(size + size) + 1), x);
    const urf_real *c = urf_tanh_near, z = urf_keep(x * x), z2 = urf_keep(z * z);
    const urf_real x3 = urf_keep(x * z), z4 = urf_keep(z2 * z2),
                   x9 = urf_keep(urf_keep(x3 * z) * z2);
    urf_real low = urf_step(x, x3, urf_step(urf_step(c[0], z, c[1]), z2, c[2]));
    urf_real high = urf_step(urf_cubic_in(c + 7, z, z2), z4, urf_cubic_in(c + 11, z, z2));
    return urf_step(urf_step(low, x9, urf_cubic_in(c + 3, z, z2)), urf_keep(x9 * z4), high);
}
