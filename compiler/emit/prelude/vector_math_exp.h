// Exponentials and the hyperbolic functions. Each splits its result into a power of two and a
// polynomial of a small remainder. None has a branch: decays pass through underflow all the time.

//: URF_EXP_ROUNDER urf_vscale
// x * 2^n, given n + URF_EXP_ROUNDER. Two factors reach what underflows and what overflows.
#define URF_EXP_ROUNDER (URF_ROUNDER + 2 * URF_BIAS)
URF_INLINE urf_vreal urf_vscale(urf_vreal x, urf_vreal rounded)
{
#if URF_LEVEL >= 4
    URF_BINARY("scalef", "", x, x, rounded - URF_EXP_ROUNDER);
    return x;
#else
    urf_vbits first = (urf_vbits)rounded >> 1 << URF_FRACTION_BITS;
    urf_vbits second = ((urf_vbits)rounded << URF_FRACTION_BITS) - first;
    return urf_vkeep(urf_vkeep(urf_vkeep(x) * (urf_vreal)first) * (urf_vreal)second);
#endif
}

//: urf_vexp_remainder
// x - n ln 2.
URF_INLINE urf_vreal urf_vexp_remainder(urf_vreal x, urf_vreal n)
{
    n = urf_vkeep(n);
    return urf_vkeep(urf_vkeep(x - n * URF_LN2_HIGH) - n * URF_LN2_LOW);
}

//: urf_vexp
URF_HINTED urf_vreal urf_vexp(urf_vreal x)
{
    x = urf_vclamp(x, URF_PICK(110, 750));
    urf_vreal rounded = urf_vkeep(x * URF_LOG2_E + URF_EXP_ROUNDER);
    urf_vreal r = urf_vexp_remainder(x, rounded - URF_EXP_ROUNDER);
    return urf_vscale(1 + r * (1 + r * URF_EXP_FIT(r)), rounded);
}

//: URF_EXP2_LIMIT
// Two to this power overflows, and its reciprocal rounds to zero.
#define URF_EXP2_LIMIT URF_PICK(160, 1090)

//: urf_vexp2
URF_HINTED urf_vreal urf_vexp2(urf_vreal y)
{
#if URF_LEVEL >= 4
    urf_vreal r; // What the nearest integer leaves: zero for an infinity.
    __asm__(URF_X86("reduce") "{$8, %1, %0|%0, %1, 8}" : "=v"(r) : "v"(y));
    URF_BINARY("scalef", "", y, 1 + r * URF_EXP2_FIT(r), y - r);
    return y;
#else
    y = urf_vclamp(y, URF_EXP2_LIMIT);
    urf_vreal rounded = urf_vkeep(y + URF_EXP_ROUNDER);
    urf_vreal r = urf_vkeep(y - urf_vkeep(rounded - URF_EXP_ROUNDER));
    return urf_vscale(1 + r * URF_EXP2_FIT(r), rounded);
#endif
}

//: urf_vpow_base urf_vexp2_product
// 2^(y * (high + low)), where y * high is within the limit.
URF_HINTED urf_vreal urf_vexp2_product(urf_vreal y, urf_real high, urf_real low)
{
    urf_vreal rounded = urf_vkeep(y * high + URF_EXP_ROUNDER);
    urf_vreal n = urf_vkeep(rounded - URF_EXP_ROUNDER);
    urf_vreal r = urf_vkeep(y * low - urf_vresidual(n, y, urf_splat(high)));
    return urf_vscale(1 + r * URF_EXP2_FIT(r), rounded);
}
URF_INLINE urf_vreal urf_vpow_base(double log2_of_base, urf_vreal y)
{
    if (log2_of_base == 0)
        return urf_splat(1);
    if (log2_of_base == 1)
        return urf_vexp2(y);
    urf_real high = (urf_real)log2_of_base;
    y = urf_vclamp(y, (urf_real)(URF_EXP2_LIMIT / __builtin_fabs(log2_of_base)));
    return urf_vexp2_product(y, high, (urf_real)(log2_of_base - (double)high));
}

//: urf_vtanh
// tanh a = m / (m + 2), where m = e^2a - 1 is formed without cancellation.
URF_HINTED urf_vreal urf_vtanh(urf_vreal x)
{
    urf_vreal size = urf_vcap(urf_vabs(x), URF_PICK(10, 20)), twice = size + size;
    urf_vreal rounded = urf_vkeep(size * (2 * URF_LOG2_E) + (URF_ROUNDER + URF_BIAS));
    urf_vreal r = urf_vexp_remainder(twice, rounded - (URF_ROUNDER + URF_BIAS));
    urf_vreal power = (urf_vreal)((urf_vbits)rounded << URF_FRACTION_BITS);
    urf_vreal m = urf_vkeep(power * urf_vkeep(r + r * r * URF_EXP_FIT(r)) + urf_vkeep(power - 1));
    return urf_vflip(urf_vdiv(m, m + 2), (urf_vbits)x);
}
