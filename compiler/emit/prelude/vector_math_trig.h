// Circular functions. An angle is reduced by the nearest multiple of pi / 2, and both the sine and
// the cosine of the remainder are taken: this keeps the digits near the peaks and near the zeros.

//: URF_LARGEST_ANGLE
#define URF_LARGEST_ANGLE URF_PICK((URF_FUSED ? 131072.0f : 6400.0f), 16777216.0)

//: urf_vless_quarters
// x - n pi / 2, where n is `step` times the one given.
URF_INLINE urf_vreal urf_vless_quarters(urf_vreal x, urf_vreal n, urf_real step)
{
#if URF_FUSED
    x = urf_vresidual(x, n, urf_splat(step * URF_QUARTER));
    x = urf_vresidual(x, n, urf_splat(step * URF_QUARTER_LOW));
    return urf_vresidual(x, n, urf_splat(step * URF_QUARTER_LOWER));
#else
    x = urf_vkeep(urf_vkeep(x - n * (step * URF_QUARTER_1)) - n * (step * URF_QUARTER_2));
    return urf_vkeep(urf_vkeep(x - n * (step * URF_QUARTER_3)) - n * (step * URF_QUARTER_4));
#endif
}

//: urf_vangle urf_vreduce
typedef struct {
    urf_vreal sine, cosine; // of the remainder
    urf_vbits quarters;     // in the lowest bits
} urf_vangle;
URF_INLINE urf_vangle urf_vreduce(urf_vreal size)
{
    urf_vreal rounded = urf_vkeep(size * URF_TWO_OVER_PI + URF_ROUNDER);
    urf_vreal r = urf_vless_quarters(size, urf_vkeep(rounded - URF_ROUNDER), 1), z = r * r;
    urf_vangle angle = {r + urf_vkeep(r * z) * URF_SIN_FIT(z), 1 + z * URF_COS_FIT(z),
                        (urf_vbits)rounded};
    return angle;
}

//: urf_vif_odd
URF_INLINE urf_vreal urf_vif_odd(urf_vbits count, urf_vreal if_odd, urf_vreal if_even)
{
#if URF_LEVEL >= 4
    unsigned short lanes;
    const urf_vbits one = {URF_EACH(URF_SAME, 1)};
    __asm__(URF_PICK("vptestmd", "vptestmq") " {%2, %1, %0|%0, %1, %2}"
            : "=Yk"(lanes)
            : "v"(count), "v"(one));
    __asm__(URF_X86("blendm") "{%2, %1, %0%{%3%}|%0%{%3%}, %1, %2}"
            : "=v"(if_odd)
            : "v"(if_even), "v"(if_odd), "Yk"(lanes));
    return if_odd;
#elif URF_VEX
    __asm__(URF_X86("blendv") "{%3, %2, %1, %0|%0, %1, %2, %3}"
            : "=x"(if_odd)
            : "x"(if_even), "x"(if_odd), "x"(count << URF_PICK(31, 63)));
    return if_odd;
#else
    return urf_vchoose(-(count & 1), if_odd, if_even);
#endif
}

//: urf_vsine_of
// The sine of the angle, or with `ahead` as 1 its cosine, negated where `signs` has the top bit.
URF_INLINE urf_vreal urf_vsine_of(urf_vangle a, urf_word ahead, urf_vbits signs)
{
    urf_vreal value = ahead ? urf_vif_odd(a.quarters, a.sine, a.cosine)
                            : urf_vif_odd(a.quarters, a.cosine, a.sine);
    return urf_vflip(value, (a.quarters + ahead) << URF_PICK(30, 62) ^ signs);
}

//: urf_vsin_bounded [float]
// The bounded forms are for angles known to lie below URF_LARGEST_ANGLE in size. One series that
// reaches the peak is enough for the sine, whose small arguments lie near a zero.
URF_INLINE urf_vreal urf_vsin_bounded(urf_vreal x)
{
    const urf_real *c = urf_sin_terms;
    urf_vreal size = urf_vabs(x), rounded = urf_vkeep(size * (URF_TWO_OVER_PI / 2) + URF_ROUNDER);
    urf_vreal r = urf_vless_quarters(size, urf_vkeep(rounded - URF_ROUNDER), 2),
              z = urf_vkeep(r * r);
    urf_vreal sine = r + urf_vkeep(r * z) * (c[0] + z * urf_vkeep(c[1] + z * (c[2] + z * c[3])));
    return urf_vflip(urf_vclamp(sine, 1), (urf_vbits)rounded << 31 ^ (urf_vbits)x);
}

//: urf_vsin_bounded [double]
// The bounded forms are for angles known to lie below URF_LARGEST_ANGLE in size.
URF_INLINE urf_vreal urf_vsin_bounded(urf_vreal x)
{
    return urf_vsine_of(urf_vreduce(urf_vabs(x)), 0, (urf_vbits)x);
}

//: urf_vcos_bounded
URF_INLINE urf_vreal urf_vcos_bounded(urf_vreal x)
{
    return urf_vsine_of(urf_vreduce(x), 1, (urf_vbits)urf_splat(0));
}

//: urf_vtan_bounded
URF_INLINE urf_vreal urf_vtan_bounded(urf_vreal x)
{
    urf_vangle a = urf_vreduce(urf_vabs(x));
    urf_vreal ratio = urf_vdiv(urf_vif_odd(a.quarters, a.cosine, a.sine),
                               urf_vif_odd(a.quarters, a.sine, a.cosine));
    return urf_vflip(ratio, a.quarters << URF_PICK(31, 63) ^ (urf_vbits)x);
}

//: urf_vsin urf_vsin_rest
URF_RARE urf_vreal urf_vsin_rest(urf_vreal result, urf_vreal x)
{
    urf_vbits done = (urf_vbits)(urf_vabs(x) < URF_LARGEST_ANGLE);
    URF_BY_LANE(URF_PICK(__builtin_sinf, __builtin_sin)(x[lane]));
}
URF_HINTED urf_vreal urf_vsin(urf_vreal x)
{
    urf_vreal result = urf_vsin_bounded(x);
    return urf_vall_below(urf_vabs(x), URF_LARGEST_ANGLE) ? result : urf_vsin_rest(result, x);
}

//: urf_vcos urf_vcos_rest
URF_RARE urf_vreal urf_vcos_rest(urf_vreal result, urf_vreal x)
{
    urf_vbits done = (urf_vbits)(urf_vabs(x) < URF_LARGEST_ANGLE);
    URF_BY_LANE(URF_PICK(__builtin_cosf, __builtin_cos)(x[lane]));
}
URF_HINTED urf_vreal urf_vcos(urf_vreal x)
{
    urf_vreal result = urf_vcos_bounded(x);
    return urf_vall_below(urf_vabs(x), URF_LARGEST_ANGLE) ? result : urf_vcos_rest(result, x);
}

//: urf_vtan urf_vtan_rest
URF_RARE urf_vreal urf_vtan_rest(urf_vreal result, urf_vreal x)
{
    urf_vbits done = (urf_vbits)(urf_vabs(x) < URF_LARGEST_ANGLE);
    URF_BY_LANE(URF_PICK(__builtin_tanf, __builtin_tan)(x[lane]));
}
URF_HINTED urf_vreal urf_vtan(urf_vreal x)
{
    urf_vreal result = urf_vtan_bounded(x);
    return urf_vall_below(urf_vabs(x), URF_LARGEST_ANGLE) ? result : urf_vtan_rest(result, x);
}
