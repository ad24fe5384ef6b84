// What the scalar functions for one-sample feedback loops share. There only the latency counts:
// ranges are chosen by branches, which the processor runs ahead of, polynomials are summed as
// shallow trees, and bits are changed without leaving the vector registers.

//: URF_LIKELY
#define URF_LIKELY(condition) __builtin_expect(condition, 1)

//: urf_keep urf_step
URF_INLINE urf_real urf_keep(urf_real x)
{
    __asm__("" : "+" URF_REGISTER(x));
    return x;
}
// a + z b, as a node of a tree that must keep its shape. It is rounded once where URF_FUSED holds.
URF_INLINE urf_real urf_step(urf_real a, urf_real z, urf_real b)
{
#if !URF_FUSED
    a = urf_keep(a + urf_keep(z * b));
#elif URF_LEVEL
    __asm__("vfmadd231" URF_SCALAR " {%2, %1, %0|%0, %1, %2}" : "+v"(a) : "v"(z), "v"(b));
#else
    __asm__(URF_PICK("fmadd %s0, %s1, %s2, %s0", "fmadd %d0, %d1, %d2, %d0")
            : "+w"(a)
            : "w"(z), "w"(b));
#endif
    return a;
}

//: urf_cubic_in
// c[0] + c[1] z + c[2] z^2 + c[3] z^3
URF_INLINE urf_real urf_cubic_in(const urf_real *c, urf_real z, urf_real z2)
{
    return urf_step(urf_step(c[0], z, c[1]), z2, urf_step(c[2], z, c[3]));
}

//: urf_bits_of urf_is_between urf_is_below [float]
// Ranges are tested on the bits: with -ffast-math a NaN or an infinity may pass any comparison.
URF_INLINE unsigned urf_bits_of(float x)
{
    unsigned bits;
    __builtin_memcpy(&bits, &x, sizeof bits);
    return bits;
}
// The bounds are positive, and included.
URF_INLINE int urf_is_between(float x, float low, float high)
{
    return urf_bits_of(x) - urf_bits_of(low) <= urf_bits_of(high) - urf_bits_of(low);
}
// In size.
URF_INLINE int urf_is_below(float x, float limit)
{
    return urf_bits_of(x) << 1 < urf_bits_of(limit) << 1;
}

//: URF_TINY [float]
// Below this an odd function with a slope of 1 is its argument, whose powers might underflow
// slowly.
#define URF_TINY 1e-5f

//: urf_odd_series
// x + x^3 P(x^2), for six coefficients.
URF_INLINE urf_real urf_odd_series(const urf_real *c, urf_real x)
{
    const urf_real z = urf_keep(x * x), z2 = urf_keep(z * z), x3 = urf_keep(x * z);
    const urf_real low = urf_step(x, x3, urf_step(c[0], z, c[1]));
    return urf_step(low, urf_keep(x3 * z2), urf_cubic_in(c + 2, z, z2));
}

//: URF_ON_BITS URF_SHIFT_BITS urf_pattern [float]
// One integer instruction on the lowest 32 bits of scalars, by its x86 and its ARM name.
typedef unsigned urf_pattern __attribute__((vector_size(16)));
#if !URF_LEVEL
#define URF_ON_BITS(x86, arm, lanes, result, a, b)                                                 \
    __asm__(arm " %0." lanes ", %1." lanes ", %2." lanes : "=w"(result) : "w"(a), "w"(b))
#define URF_SHIFT_BITS(x86, arm, x, by) __asm__(arm " %0.2s, %0.2s, %1" : "+w"(x) : "n"(by))
#elif URF_VEX
#define URF_ON_BITS(x86, arm, lanes, result, a, b)                                                 \
    __asm__("v" x86 " {%2, %1, %0|%0, %1, %2}" : "=x"(result) : "x"(a), "x"(b))
#define URF_SHIFT_BITS(x86, arm, x, by)                                                            \
    __asm__("v" x86 " {%2, %1, %0|%0, %1, %2}" : "=x"(x) : "x"(x), "n"(by))
#else
#define URF_ON_BITS(x86, arm, lanes, result, a, b)                                                 \
    __asm__(x86 " {%2, %0|%0, %2}" : "=x"(result) : "0"(a), "x"(b))
#define URF_SHIFT_BITS(x86, arm, x, by) __asm__(x86 " {%1, %0|%0, %1}" : "+x"(x) : "n"(by))
#endif

//: urf_and_bits [float]
URF_INLINE float urf_and_bits(float x, unsigned bits)
{
    const urf_pattern mask = {bits, 0, 0, 0};
    URF_ON_BITS("pand", "and", "8b", x, x, mask);
    return x;
}
