// Logarithms and powers. With x = 2^e (1 + f) and s = f / (2 + f), ln x = e ln 2 + 2 atanh s.

//: urf_vlog_split
// For a positive normal x: returns f and gives e, with 1 + f within a factor of sqrt 2 of 1.
URF_INLINE urf_vreal urf_vlog_split(urf_vreal x, urf_vreal *e)
{
    const urf_vbits lowest = (urf_vbits)urf_splat((urf_real)0.70710678118654752);
    urf_vbits moved = (urf_vbits)x + ((urf_vbits)urf_splat(1) - lowest);
    urf_vbits exponent = moved >> URF_FRACTION_BITS | (urf_vbits)urf_splat(URF_WHOLE);
    urf_vbits fraction = moved & (((urf_word)1 << URF_FRACTION_BITS) - 1);
    *e = urf_vkeep((urf_vreal)exponent - (URF_WHOLE + URF_BIAS));
    return urf_vkeep((urf_vreal)(fraction + lowest) - 1);
}

//: urf_vnormal
// Where x is positive, finite and not subnormal.
URF_INLINE urf_vbits urf_vnormal(urf_vreal x)
{
    return (urf_vbits)(x >= URF_SMALLEST) & (urf_vbits)(x <= URF_LARGEST);
}

//: urf_vlog_correction
// ln(1 + f) - f. As 2s = f - s f, the rounding of s touches only this.
URF_INLINE urf_vreal urf_vlog_correction(urf_vreal f)
{
    urf_vreal s = urf_vdiv(f, f + 2), z = s * s;
    return s * urf_vkeep(z * URF_LOG_FIT(z) - f);
}

//: urf_vlog_rest
// Silence is common, so zero does not go to libm.
URF_RARE urf_vreal urf_vlog_rest(urf_vreal result, urf_vreal x, int decimal)
{
    urf_vbits zero = (urf_vbits)(x == 0), done = urf_vnormal(x) | zero;
    result = urf_vchoose(zero, (urf_vreal)(zero << URF_FRACTION_BITS), result); // minus infinity
    if (urf_vevery(done))
        return result;
    URF_BY_LANE(decimal ? URF_PICK(__builtin_log10f, __builtin_log10)(x[lane])
                        : URF_PICK(__builtin_logf, __builtin_log)(x[lane]));
}

//: URF_WHOLE_LOG urf_vlog_parts [float]
// Gives e and f, and returns the correction. AVX-512 splits every argument, special ones too.
#define URF_WHOLE_LOG (URF_LEVEL >= 4)
#if URF_WHOLE_LOG
URF_INLINE urf_vreal urf_vlog_parts(urf_vreal x, urf_vreal *e, urf_vreal *fraction)
{
    urf_vreal mantissa, below_one; // From 3/4 to 3/2, or NaN for a negative x.
    __asm__("vgetmantps {$15, %1, %0|%0, %1, 15}" : "=v"(mantissa) : "v"(x));
    URF_UNARY("getexp", "", below_one, mantissa);
    URF_UNARY("getexp", "", x, x);
    const urf_real *c = urf_log_terms;
    const urf_vreal f = urf_vkeep(mantissa - 1), z = urf_vkeep(f * f);
    const urf_vreal high = urf_vkeep(c[4] + f * c[5]) + z * urf_vkeep(c[6] + f * c[7]);
    *e = urf_vkeep(x - below_one);
    *fraction = f;
    return z * urf_vkeep(c[0] + f * urf_vkeep(c[1] + f * (urf_vkeep(c[2] + f * c[3]) + z * high)));
}
#else
#define urf_vlog_parts(x, e, f) urf_vlog_correction(*(f) = urf_vlog_split(x, e))
#endif

//: URF_WHOLE_LOG urf_vlog_parts [double]
#define URF_WHOLE_LOG 0
#define urf_vlog_parts(x, e, f) urf_vlog_correction(*(f) = urf_vlog_split(x, e))

//: urf_vlog
URF_HINTED urf_vreal urf_vlog(urf_vreal x)
{
    urf_vreal e, f, correction = urf_vlog_parts(x, &e, &f);
    urf_vreal result = e * URF_LN2 + urf_vkeep(f + correction);
    return URF_WHOLE_LOG || urf_vevery(urf_vnormal(x)) ? result : urf_vlog_rest(result, x, 0);
}

//: urf_vlog10
URF_HINTED urf_vreal urf_vlog10(urf_vreal x)
{
    urf_vreal e, f, correction = urf_vlog_parts(x, &e, &f);
    urf_vreal small = urf_vkeep(e * URF_LOG10_2_LOW + urf_vkeep(correction) * URF_LOG10_E);
    urf_vreal result = e * URF_LOG10_2_HIGH + urf_vkeep(f * URF_LOG10_E + small);
    return URF_WHOLE_LOG || urf_vevery(urf_vnormal(x)) ? result : urf_vlog_rest(result, x, 1);
}

//: urf_vpair urf_vpair_add urf_vpair_multiply
// A number as the sum of two, for more digits than a real has.
typedef struct {
    urf_vreal high, low;
} urf_vpair;
// (high + low) + b, where high is zero or the larger.
URF_INLINE urf_vpair urf_vpair_add(urf_vreal high, urf_vreal low, urf_vreal b)
{
    urf_vreal sum = urf_vkeep(high + b);
    urf_vpair result = {sum, urf_vkeep(urf_vkeep(high - sum) + b) + low};
    return result;
}
// a * (high + low)
URF_INLINE urf_vpair urf_vpair_multiply(urf_vreal a, urf_vreal high, urf_vreal low)
{
    urf_vreal product = urf_vkeep(a * high);
    urf_vpair result = {product, a * low - urf_vresidual(product, a, high)};
    return result;
}

//: urf_vlog2_tail [float]
// log2((1 + s) / (1 - s)) / s - 2 log2 e
URF_INLINE urf_vpair urf_vlog2_tail(urf_vreal s)
{
    urf_vreal z = urf_vkeep(s * s);
    urf_vpair tail = {urf_vkeep(z * URF_CUBIC + urf_vkeep(z * z) * URF_POW_FIT(z)),
                      z * URF_CUBIC_LOW};
    return tail;
}

//: urf_vlog2_tail [double]
// log2((1 + s) / (1 - s)) / s - 2 log2 e
URF_INLINE urf_vpair urf_vlog2_tail(urf_vreal s)
{
    urf_vreal z = urf_vkeep(s * s), higher = urf_vkeep(z * URF_POW_FIT(z));
    urf_vpair c = urf_vpair_add(urf_splat(URF_CUBIC), urf_splat(URF_CUBIC_LOW), higher);
    urf_vpair tail = urf_vpair_multiply(z, c.high, c.low);
    tail.low -= urf_vresidual(z, s, s) * c.high;
    return tail;
}

//: urf_vlog2_pair
// A power multiplies the error of this logarithm by up to the largest exponent.
URF_INLINE urf_vpair urf_vlog2_pair(urf_vreal x)
{
    urf_vreal e, f = urf_vlog_split(x, &e);
    urf_vreal inverse = urf_vdiv(urf_splat(1), f + 2), s = urf_vkeep(f * inverse);
    // What the rounding of s took from the logarithm, to first order.
    urf_vreal lost = urf_vresidual(f - urf_vkeep(s + s), s, f) * inverse *
                     (2 * URF_LOG2_E + 2 * URF_LOG2_E * (s * s));
    urf_vpair tail = urf_vlog2_tail(s);
    urf_vpair ratio =
        urf_vpair_add(urf_splat(2 * URF_LOG2_E), tail.low + 2 * URF_LOG2_E_LOW, tail.high);
    urf_vpair near_one = urf_vpair_multiply(s, ratio.high, ratio.low);
    return urf_vpair_add(e, near_one.low + lost, near_one.high);
}

//: urf_vpow urf_vpow_rest
// Mends the powers of zero and the whole powers of negative numbers, which audio is full of.
URF_RARE urf_vreal urf_vpow_rest(urf_vreal result, urf_vbits tame, urf_vreal x, urf_vreal y)
{
    urf_vreal half = y * (urf_real)0.5;
    urf_vbits whole = (urf_vbits)(urf_vrint(y) == y);
    urf_vbits odd = whole & (urf_vbits)(urf_vrint(half) != half);
    urf_vbits zero = (urf_vbits)(x == 0) & (urf_vbits)(y > 0);
    urf_vbits done = tame & (zero | urf_vnormal(x) | (whole & urf_vnormal(-x)));
    result = urf_vflip((urf_vreal)((urf_vbits)result & ~zero), (urf_vbits)x & odd);
    if (urf_vevery(done))
        return result;
    URF_BY_LANE(URF_PICK(__builtin_powf, __builtin_pow)(x[lane], y[lane]));
}
URF_OUTLINE urf_vreal urf_vpow(urf_vreal x, urf_vreal y)
{
    urf_vpair logarithm = urf_vlog2_pair(urf_vabs(x));
    urf_vreal rounded = urf_vkeep(urf_vclamp(y * logarithm.high, URF_EXP2_LIMIT) + URF_EXP_ROUNDER);
    urf_vreal r = y * logarithm.low - urf_vresidual(rounded - URF_EXP_ROUNDER, y, logarithm.high);
    r = urf_vclamp(r, 1);
    urf_vreal result = urf_vscale(1 + r * URF_EXP2_FIT(r), rounded);
    urf_vbits tame = (urf_vbits)(urf_vabs(y) < (urf_real)1e20);
    return urf_vevery(tame & urf_vnormal(x)) ? result : urf_vpow_rest(result, tame, x, y);
}
