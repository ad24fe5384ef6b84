// The inverse circular functions. Each reflects its argument into the range of one series.

//: urf_vcomplement
// quarters * pi / 2 - angle
URF_INLINE urf_vreal urf_vcomplement(urf_real quarters, urf_vreal angle)
{
    return urf_vkeep(quarters * URF_QUARTER + urf_vkeep(quarters * URF_QUARTER_LOW - angle));
}

//: urf_vslope_angle
// The angle of a point of the first quadrant, given the ratio t of its lesser and greater
// coordinates.
URF_INLINE urf_vreal urf_vslope_angle(urf_vreal y, urf_vreal x, urf_vreal t)
{
    urf_vreal z = t * t, angle = urf_vkeep(t + urf_vkeep(t * z) * URF_ATAN_FIT(z));
    return urf_vchoose_lt(x, y, urf_vcomplement(1, angle), angle);
}

//: urf_vatan
URF_HINTED urf_vreal urf_vatan(urf_vreal x)
{
    urf_vreal size = urf_vabs(x), one = urf_splat(1);
    urf_vreal t = urf_vdiv(urf_vcap(size, 1), urf_vmax_number(size, one));
    return urf_vflip(urf_vslope_angle(size, one, t), (urf_vbits)x);
}

//: urf_vatan2 urf_vatan2_rest
URF_RARE urf_vreal urf_vatan2_rest(urf_vreal result, urf_vreal y, urf_vreal x)
{
    urf_vbits done = (urf_vbits)(urf_vabs(y) + urf_vabs(x) < URF_LARGEST);
    URF_BY_LANE(URF_PICK(__builtin_atan2f, __builtin_atan2)(y[lane], x[lane]));
}
URF_HINTED urf_vreal urf_vatan2(urf_vreal y, urf_vreal x)
{
    urf_vreal up = urf_vabs(y), along = urf_vabs(x), most = urf_vmax_number(up, along);
    urf_vreal t = urf_vdiv(urf_vmin_number(up, along),
                           urf_vchoose_eq(most, urf_splat(0), urf_splat(1), most));
    urf_vreal angle = urf_vslope_angle(up, along, t);
    angle = urf_vchoose(-((urf_vbits)x >> URF_PICK(31, 63)), urf_vcomplement(2, angle), angle);
    urf_vreal result = urf_vflip(angle, (urf_vbits)y);
    return urf_vall_below(up + along, URF_LARGEST) ? result : urf_vatan2_rest(result, y, x);
}

//: urf_varc
// Up to 1/2, asin(size). Above, half of acos(size), which is asin(sqrt((1 - size) / 2)).
URF_INLINE urf_vreal urf_varc(urf_vreal size)
{
    urf_vreal half = urf_splat(0.5f),
              z = urf_vchoose_lt(half, size, half - half * size, size * size);
    urf_vreal s = urf_vchoose_lt(half, size, urf_vsqrt(z), size);
    return urf_vkeep(s + urf_vkeep(s * z) * URF_ASIN_FIT(z));
}

//: urf_vasin
URF_HINTED urf_vreal urf_vasin(urf_vreal x)
{
    urf_vreal size = urf_vabs(x), arc = urf_varc(size);
    return urf_vflip(urf_vchoose_lt(urf_splat(0.5f), size, urf_vcomplement(1, arc + arc), arc),
                     (urf_vbits)x);
}

//: urf_vacos
URF_HINTED urf_vreal urf_vacos(urf_vreal x)
{
    urf_vreal size = urf_vabs(x), arc = urf_varc(size);
    urf_vreal steep = urf_vchoose_lt(x, urf_splat(0), urf_vcomplement(2, arc + arc), arc + arc);
    return urf_vchoose_lt(urf_splat(0.5f), size, steep,
                          urf_vcomplement(1, urf_vflip(arc, (urf_vbits)x)));
}
