// Circular functions. An angle is reduced by the nearest multiple of pi / 2, and both the sine and
// the cosine of the remainder are taken: this keeps the digits near the peaks and near the zeros.

//: urf_vangle urf_vreduce
typedef struct {
    urf_vreal sine, cosine; // of the remainder
    urf_vbits odd, half;    // the top bits count a quarter turn and a half turn
    urf_vbits done;         // where the angle was small enough
} urf_vangle;
URF_INLINE urf_vangle urf_vreduce(urf_vreal x, urf_real added_quarters)
{
    urf_vreal size = urf_vabs(x);
    urf_vreal rounded = urf_vkeep(size * URF_TWO_OVER_PI + (URF_ROUNDER + added_quarters));
    urf_vreal n = urf_vkeep(rounded - (URF_ROUNDER + added_quarters));
#if URF_FUSED
    const urf_real limit = URF_PICK(131072, 16777216);
    urf_vreal r = urf_vresidual(size, n, urf_splat(URF_QUARTER));
    r = urf_vresidual(urf_vresidual(r, n, urf_splat(URF_QUARTER_LOW)), n,
                      urf_splat(URF_QUARTER_LOWER));
#else
    const urf_real limit = URF_PICK(6400, 16777216);
    urf_vreal r = urf_vkeep(urf_vkeep(size - n * URF_QUARTER_1) - n * URF_QUARTER_2);
    r = urf_vkeep(urf_vkeep(r - n * URF_QUARTER_3) - n * URF_QUARTER_4);
#endif
    urf_vreal z = r * r;
    urf_vangle angle = {r + urf_vkeep(r * z) * URF_SIN_FIT(z), 1 + z * URF_COS_FIT(z),
                        -((urf_vbits)rounded & 1), (urf_vbits)rounded << URF_PICK(30, 62),
                        (urf_vbits)(size < limit)};
    return angle;
}

//: urf_vsin urf_vsin_rest
URF_RARE urf_vreal urf_vsin_rest(urf_vreal result, urf_vbits done, urf_vreal x)
{
    URF_BY_LANE(URF_PICK(__builtin_sinf, __builtin_sin)(x[lane]));
}
URF_STATIC urf_vreal urf_vsin(urf_vreal x)
{
    urf_vangle a = urf_vreduce(x, 0);
    urf_vreal result = urf_vflip(urf_vchoose(a.odd, a.cosine, a.sine), a.half ^ (urf_vbits)x);
    return urf_vevery(a.done) ? result : urf_vsin_rest(result, a.done, x);
}

//: urf_vcos urf_vcos_rest
URF_RARE urf_vreal urf_vcos_rest(urf_vreal result, urf_vbits done, urf_vreal x)
{
    URF_BY_LANE(URF_PICK(__builtin_cosf, __builtin_cos)(x[lane]));
}
URF_STATIC urf_vreal urf_vcos(urf_vreal x)
{
    urf_vangle a = urf_vreduce(x, 1);
    urf_vreal result = urf_vflip(urf_vchoose(a.odd, a.cosine, a.sine), a.half);
    return urf_vevery(a.done) ? result : urf_vcos_rest(result, a.done, x);
}

//: urf_vtan urf_vtan_rest
URF_RARE urf_vreal urf_vtan_rest(urf_vreal result, urf_vbits done, urf_vreal x)
{
    URF_BY_LANE(URF_PICK(__builtin_tanf, __builtin_tan)(x[lane]));
}
URF_STATIC urf_vreal urf_vtan(urf_vreal x)
{
    urf_vangle a = urf_vreduce(x, 0);
    urf_vbits swap = a.odd & ((urf_vbits)a.sine ^ (urf_vbits)a.cosine);
    urf_vreal ratio =
        urf_vdiv((urf_vreal)((urf_vbits)a.sine ^ swap), (urf_vreal)((urf_vbits)a.cosine ^ swap));
    urf_vreal result = urf_vflip(ratio, a.odd ^ (urf_vbits)x);
    return urf_vevery(a.done) ? result : urf_vtan_rest(result, a.done, x);
}

//: urf_vatan
// Above 1, atan a = pi / 2 - atan(1 / a).
URF_STATIC urf_vreal urf_vatan(urf_vreal x)
{
    urf_vreal size = urf_vabs(x);
    urf_vreal t = urf_vdiv(urf_vcap(size, 1), urf_vmax(size, urf_splat(1))), z = t * t;
    urf_vreal angle = urf_vkeep(t + urf_vkeep(t * z) * URF_ATAN_FIT(z));
    urf_vreal complement = URF_QUARTER + urf_vkeep(URF_QUARTER_LOW - angle);
    return urf_vflip(urf_vchoose((urf_vbits)(size > 1), complement, angle), (urf_vbits)x);
}
