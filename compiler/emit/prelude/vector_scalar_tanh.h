// A scalar tanh for one-sample feedback loops, where only the latency counts. The range is chosen
// by branches, which the processor runs ahead of, and polynomials are summed as shallow trees.

//: urf_keep urf_step
URF_INLINE urf_real urf_keep(urf_real x)
{
    __asm__("" : "+" URF_REGISTER(x));
    return x;
}
// a + z b, as a node of a tree that must keep its shape.
URF_INLINE urf_real urf_step(urf_real a, urf_real z, urf_real b)
{
    return urf_keep(a + z * b);
}

//: urf_cubic_in
// c[0] + c[1] z + c[2] z^2 + c[3] z^3
URF_INLINE urf_real urf_cubic_in(const urf_real *c, urf_real z, urf_real z2)
{
    return urf_step(urf_step(c[0], z, c[1]), z2, urf_step(c[2], z, c[3]));
}

//: urf_fast_tanh [float]
URF_STATIC urf_real urf_fast_tanh(urf_real x)
{
    const urf_real size = __builtin_fabsf(x), z = urf_keep(x * x), z2 = urf_keep(z * z);
    if (__builtin_expect(size < 1, 1)) {
        if (__builtin_expect(size < 1e-5f, 0))
            return x;
        const urf_real *c = urf_tanh_near, x3 = urf_keep(x * z);
        urf_real low = urf_step(x, x3, urf_step(c[0], z, c[1]));
        return urf_step(low, urf_keep(x3 * z2), urf_cubic_in(c + 2, z, z2));
    }
    if (size > 8.7f)
        return __builtin_copysignf(1, x);
    const urf_real *p = urf_tanh_far, *q = p + 5;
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
