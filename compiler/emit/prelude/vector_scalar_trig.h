// Scalar circular functions of low latency. Rare arguments go to libm.

//: urf_sine_series [float]
// For r from -pi/2 to pi/2. It has the sign of `signed_r`.
URF_INLINE float urf_sine_series(float r, float signed_r)
{
    const float z = urf_keep(r * r);
    return urf_step(signed_r, urf_keep(signed_r * z),
                    urf_cubic_in(urf_sin_terms, z, urf_keep(z * z)));
}

//: urf_wide_sine urf_wide_sine_rest URF_NEAR_PEAK [float]
URF_RARE float urf_wide_sine_rest(float x, int is_cosine)
{
    return is_cosine ? __builtin_cosf(x) : __builtin_sinf(x);
}
#define URF_NEAR_PEAK 0.9999997f
// The angle is reduced by the nearest zero of the function. libm takes what is very near a zero,
// where that loses digits, or a peak, where the series may pass 1.
URF_INLINE float urf_wide_sine(float x, int is_cosine)
{
    float turns = is_cosine ? urf_keep(urf_step(0.5f, x, URF_TWO_OVER_PI / 2) + URF_ROUNDER)
                            : urf_step(URF_ROUNDER, x, URF_TWO_OVER_PI / 2);
    float n = urf_keep(turns - URF_ROUNDER), signed_r;
    if (is_cosine)
        n = urf_keep(n - 0.5f);
#if URF_FUSED
    const float r =
        urf_keep(urf_step(x, n, -2 * URF_QUARTER) - urf_keep(n * (2 * URF_QUARTER_LOW)));
#else
    const float rough = urf_step(urf_step(x, n, -2 * URF_QUARTER_1), n, -2 * URF_QUARTER_2);
    const float r = urf_step(rough, n, -2 * (URF_QUARTER_3 + URF_QUARTER_4));
#endif
    URF_SHIFT_BITS("pslld", "shl", turns, 31);
    URF_ON_BITS("pxor", "eor", "8b", signed_r, r, turns);
    const float result = urf_sine_series(r, signed_r), size = __builtin_fabsf(x);
    if (URF_LIKELY(urf_is_below(x, URF_LARGEST_ANGLE)) &&
        URF_LIKELY(__builtin_fabsf(r) > size * 2e-7f) &&
        URF_LIKELY(urf_is_below(result, URF_NEAR_PEAK)))
        return result;
    return urf_wide_sine_rest(x, is_cosine);
}

//: urf_fast_sin [float]
URF_INLINE float urf_fast_sin(float x)
{
    if (urf_is_below(x, 1.56f))
        return URF_LIKELY(!urf_is_below(x, URF_TINY)) ? urf_sine_series(x, x) : x;
    return urf_wide_sine(x, 0);
}

//: urf_fast_cos [float]
URF_INLINE float urf_fast_cos(float x)
{
    const float *c = urf_cos_terms, z = urf_keep(x * x);
    if (urf_is_below(x, 0.79f))
        return urf_step(urf_step(1, z, c[0]), urf_keep(z * z), urf_step(c[1], z, c[2]));
    return urf_wide_sine(x, 1);
}

//: urf_fast_tan [float]
URF_INLINE float urf_fast_tan(float x)
{
    if (URF_LIKELY(urf_is_below(x, 0.79f)))
        return URF_LIKELY(!urf_is_below(x, URF_TINY)) ? urf_odd_series(urf_tan_terms, x) : x;
    return urf_keep(urf_keep(urf_wide_sine(x, 0)) / urf_keep(urf_wide_sine(x, 1)));
}

//: urf_fast_atan urf_atan_series [float]
// first + t^3 P(t^2)
URF_INLINE float urf_atan_series(float first, float t)
{
    const float *c = urf_atan_terms, z = urf_keep(t * t), z2 = urf_keep(z * z);
    const float t3 = urf_keep(t * z), t11 = urf_keep(t3 * urf_keep(z2 * z2));
    const float low = urf_step(first, t3, urf_cubic_in(c, z, z2));
    return urf_keep(low + urf_keep(t11 * urf_cubic_in(c + 4, z, z2)));
}
URF_INLINE float urf_fast_atan(float x)
{
    if (URF_LIKELY(urf_is_below(x, 1)))
        return URF_LIKELY(!urf_is_below(x, URF_TINY)) ? urf_atan_series(x, x) : x;
    const float t = urf_keep(-1 / urf_keep(x));
    return urf_atan_series(urf_keep(__builtin_copysignf(URF_QUARTER, x) + t), t);
}
