// Arithmetic with exactly defined results: signs, extremes, division, roots, rounding, remainders.
// It also holds what the transcendental functions of the vector_math_*.h files share.

//: URF_FRACTION_BITS URF_BIAS URF_SMALLEST URF_LARGEST URF_WHOLE
// The format of a real: from URF_WHOLE up, every number is an integer.
#define URF_FRACTION_BITS URF_PICK(23, 52)
#define URF_BIAS URF_PICK(127, 1023)
#define URF_SMALLEST URF_PICK(1.17549435e-38f, 2.2250738585072014e-308)
#define URF_LARGEST URF_PICK(3.40282347e38f, 1.7976931348623157e308)
#define URF_WHOLE URF_PICK(8388608.0f, 4503599627370496.0)

//: URF_SIGN
#define URF_SIGN ((urf_word)1 << URF_PICK(31, 63))

//: urf_vabs
URF_INLINE urf_vreal urf_vabs(urf_vreal x)
{
    return (urf_vreal)((urf_vbits)x & ~URF_SIGN);
}

//: urf_vflip
// Negates x in the lanes where the top bit of `signs` is set.
URF_INLINE urf_vreal urf_vflip(urf_vreal x, urf_vbits signs)
{
    return (urf_vreal)((urf_vbits)x ^ (signs & URF_SIGN));
}

//: urf_vabsi
URF_INLINE urf_vint urf_vabsi(urf_vint x)
{
    urf_vunsigned negative = (urf_vunsigned)(x >> 31);
    return (urf_vint)(((urf_vunsigned)x ^ negative) - negative);
}

//: urf_vdiv
// The operator would become an estimate of the reciprocal under -ffast-math.
URF_INLINE urf_vreal urf_vdiv(urf_vreal a, urf_vreal b)
{
    URF_BINARY("div", "fdiv", a, a, b);
    return a;
}

//: urf_vsqrt
URF_INLINE urf_vreal urf_vsqrt(urf_vreal x)
{
    URF_UNARY("sqrt", "fsqrt", x, x);
    return x;
}

//: urf_vmin_number
// For a b that is not NaN.
URF_INLINE urf_vreal urf_vmin_number(urf_vreal a, urf_vreal b)
{
    URF_BINARY("min", "fminnm", a, a, b);
    return a;
}

//: urf_vmin
URF_INLINE urf_vreal urf_vmin(urf_vreal a, urf_vreal b)
{
#if URF_LEVEL >= 4
    __asm__(URF_X86("range") "{$4, %2, %1, %0|%0, %1, %2, 4}" : "=v"(a) : "v"(a), "v"(b));
    return a;
#else
    return URF_LEVEL ? urf_vchoose((urf_vbits)(b != b), a, urf_vmin_number(a, b))
                     : urf_vmin_number(a, b);
#endif
}

//: urf_vmax_number
// For a b that is not NaN.
URF_INLINE urf_vreal urf_vmax_number(urf_vreal a, urf_vreal b)
{
    URF_BINARY("max", "fmaxnm", a, a, b);
    return a;
}

//: urf_vmax
URF_INLINE urf_vreal urf_vmax(urf_vreal a, urf_vreal b)
{
#if URF_LEVEL >= 4
    __asm__(URF_X86("range") "{$5, %2, %1, %0|%0, %1, %2, 5}" : "=v"(a) : "v"(a), "v"(b));
    return a;
#else
    return URF_LEVEL ? urf_vchoose((urf_vbits)(b != b), a, urf_vmax_number(a, b))
                     : urf_vmax_number(a, b);
#endif
}

//: urf_vcap urf_vclamp
// These two keep a NaN in x.
URF_INLINE urf_vreal urf_vcap(urf_vreal x, urf_real high)
{
    URF_BINARY("min", "fmin", x, urf_splat(high), x);
    return x;
}
URF_INLINE urf_vreal urf_vclamp(urf_vreal x, urf_real limit)
{
    URF_BINARY("max", "fmax", x, urf_splat(-limit), x);
    return urf_vcap(x, limit);
}

//: urf_vmini
URF_INLINE urf_vint urf_vmini(urf_vint a, urf_vint b)
{
#if URF_LEVEL >= 3 && URF_WIDTH > 2
    __asm__("vpminsd {%2, %1, %0|%0, %1, %2}" : "=v"(a) : "v"(a), "v"(b));
    return a;
#else
    return urf_vblendi(a < b, a, b);
#endif
}

//: urf_vmaxi
URF_INLINE urf_vint urf_vmaxi(urf_vint a, urf_vint b)
{
#if URF_LEVEL >= 3 && URF_WIDTH > 2
    __asm__("vpmaxsd {%2, %1, %0|%0, %1, %2}" : "=v"(a) : "v"(a), "v"(b));
    return a;
#else
    return urf_vblendi(a > b, a, b);
#endif
}

//: URF_ROUND
#if defined(__aarch64__)
#define URF_ROUND(mode, arm, x) URF_UNARY("", arm, x, x)
#elif URF_LEVEL >= 4
#define URF_ROUND(mode, arm, x)                                                                    \
    __asm__(URF_X86("rndscale") "{%2, %1, %0|%0, %1, %2}" : "=v"(x) : "v"(x), "n"(mode))
#elif URF_LEVEL >= 2
#define URF_ROUND(mode, arm, x)                                                                    \
    __asm__(URF_X86("round") "{%2, %1, %0|%0, %1, %2}" : "=x"(x) : "x"(x), "n"(mode))
#endif

//: urf_vrint
URF_INLINE urf_vreal urf_vrint(urf_vreal x)
{
#ifdef URF_ROUND
    URF_ROUND(8, "frintn", x);
    return x;
#else
    // Adding a number whose last place is 1 rounds the fraction away.
    urf_vreal size = urf_vabs(x);
    urf_vreal shift = (urf_vreal)((urf_vbits)(size < URF_WHOLE) & (urf_vbits)urf_splat(URF_WHOLE));
    return urf_vflip(urf_vkeep(size + shift) - shift, (urf_vbits)x);
#endif
}

//: urf_vfloor
URF_INLINE urf_vreal urf_vfloor(urf_vreal x)
{
#ifdef URF_ROUND
    URF_ROUND(9, "frintm", x);
    return x;
#else
    urf_vreal nearest = urf_vrint(x);
    return urf_vkeep(nearest - (urf_vreal)((urf_vbits)(nearest > x) & (urf_vbits)urf_splat(1)));
#endif
}

//: urf_vceil
URF_INLINE urf_vreal urf_vceil(urf_vreal x)
{
#ifdef URF_ROUND
    URF_ROUND(10, "frintp", x);
    return x;
#else
    return urf_vkeep(-urf_vfloor(-x));
#endif
}

//: urf_vround
// Halves go away from zero. Adding a full half would also carry up the number just below it.
URF_INLINE urf_vreal urf_vround(urf_vreal x)
{
    urf_vreal size = urf_vabs(x) + URF_PICK(0.49999997f, 0.49999999999999994);
    return urf_vflip(urf_vfloor(size), (urf_vbits)x);
}

//: urf_vresidual
// c - a * b, without the rounding error of the product.
URF_INLINE urf_vreal urf_vresidual(urf_vreal c, urf_vreal a, urf_vreal b)
{
#if !URF_FUSED
    // The upper halves of the digits have an exact product; the rest is small.
    const urf_word upper = ~(urf_word)0 << URF_PICK(12, 27);
    urf_vreal a_high = (urf_vreal)((urf_vbits)a & upper), a_low = urf_vkeep(a - a_high);
    urf_vreal b_high = (urf_vreal)((urf_vbits)b & upper), b_low = urf_vkeep(b - b_high);
    c = urf_vkeep(urf_vkeep(urf_vkeep(c) - a_high * b_high) - (a_high * b_low + a_low * b));
#elif defined(__aarch64__)
    __asm__(URF_PICK("fmls %0.4s, %1.4s, %2.4s", "fmls %0.2d, %1.2d, %2.2d")
            : "+w"(c)
            : "w"(a), "w"(b));
#else
    __asm__(URF_X86("fnmadd231") "{%2, %1, %0|%0, %1, %2}" : "+v"(c) : "v"(a), "v"(b));
#endif
    return c;
}

//: URF_BY_LANE
// The body of a function that leaves to libm the lanes of `result` that are not `done`. The other
// lanes stay as they are, so that no value depends on its neighbours.
#define URF_BY_LANE(call)                                                                          \
    for (int lane = 0; lane < URF_WIDTH; lane++)                                                   \
        if (!done[lane])                                                                           \
            result[lane] = call;                                                                   \
    return result

//: urf_vfmod urf_vfmod_rest
URF_RARE urf_vreal urf_vfmod_rest(urf_vreal result, urf_vbits done, urf_vreal x, urf_vreal y)
{
    URF_BY_LANE(URF_PICK(__builtin_fmodf, __builtin_fmod)(x[lane], y[lane]));
}
// The remainder is exact while the quotient is short enough, and is negative only where the
// division rounded up to an integer.
URF_HINTED urf_vreal urf_vfmod(urf_vreal x, urf_vreal y)
{
    const urf_real longest = URF_FUSED ? URF_WHOLE : URF_PICK(2048, 33554432);
    urf_vreal a = urf_vabs(x), b = urf_vabs(y), ratio = urf_vdiv(a, b);
    urf_vreal rest = urf_vresidual(a, urf_vfloor(ratio), b);
    rest += (urf_vreal)((urf_vbits)(rest < 0) & (urf_vbits)b);
    urf_vreal result = urf_vflip(rest, (urf_vbits)x);
    urf_vbits done = (urf_vbits)(ratio < longest) & (urf_vbits)(b > (urf_real)1e-30) &
                     (urf_vbits)(b < (urf_real)1e30);
    return urf_vevery(done) ? result : urf_vfmod_rest(result, done, x, y);
}

//: URF_ROUNDER
// Added to a number, it leaves the nearest integer in the lowest bits of the sum.
#define URF_ROUNDER (URF_WHOLE + URF_WHOLE / 2)
