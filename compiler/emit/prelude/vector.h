// The vector types of generated code, and the moves, comparisons and conversions on them.
//
// The vector_*.h files build on this one. prelude.c describes their sections, and
// docs/vector-math.md has the rules.
//
// Where the exact instruction matters it is written as inline assembly: that needs no header,
// outlives the compilers' builtins, and cannot be rewritten by -ffast-math.

//: URF_PICK
#if URF_DOUBLE
#define URF_PICK(for_float, for_double) for_double
#else
#define URF_PICK(for_float, for_double) for_float
#endif

//: URF_WIDTH URF_BYTES
// Define URFAUST_MAX_LANES as 4, 8 or 16 for vectors of at most so many floats.
#ifndef URFAUST_MAX_LANES
#define URFAUST_MAX_LANES 16
#endif
#if URF_LEVEL >= 4 && URFAUST_MAX_LANES >= 16
#define URF_BYTES 64
#define URF_WIDTH URF_PICK(16, 8)
#elif URF_LEVEL >= 3 && URFAUST_MAX_LANES >= 8
#define URF_BYTES 32
#define URF_WIDTH URF_PICK(8, 4)
#else
#define URF_BYTES 16
#define URF_WIDTH URF_PICK(4, 2)
#endif

//: URF_UNROLL
#ifdef __clang__
#define URF_UNROLL _Pragma("unroll")
#else
#define URF_UNROLL _Pragma("GCC unroll 16")
#endif

//: URF_HINTED
// A call spills every vector, so it is inlined until the C compiler finds the code too large.
#define URF_HINTED static inline __attribute__((unused))

//: URF_OUTLINE URF_RARE
#ifdef __clang__
#define URF_OUTLINE static __attribute__((unused, noinline))
#else
#define URF_OUTLINE static __attribute__((unused, noinline, noclone))
#endif
#define URF_RARE URF_OUTLINE __attribute__((cold))

//: urf_vreal urf_vint urf_vunsigned urf_word urf_vbits
typedef URF_PICK(unsigned, unsigned long long) urf_word;
typedef urf_real urf_vreal __attribute__((vector_size(URF_BYTES)));
typedef urf_word urf_vbits __attribute__((vector_size(URF_BYTES)));
typedef int urf_vint __attribute__((vector_size(URF_WIDTH * 4)));
typedef unsigned urf_vunsigned __attribute__((vector_size(URF_WIDTH * 4)));

//: URF_EACH
// The list f(a, 0), f(a, 1), ... with one item a lane.
#if URF_WIDTH == 16
#define URF_EACH(f, a)                                                                             \
    f(a, 0), f(a, 1), f(a, 2), f(a, 3), f(a, 4), f(a, 5), f(a, 6), f(a, 7), f(a, 8), f(a, 9),      \
        f(a, 10), f(a, 11), f(a, 12), f(a, 13), f(a, 14), f(a, 15)
#elif URF_WIDTH == 8
#define URF_EACH(f, a) f(a, 0), f(a, 1), f(a, 2), f(a, 3), f(a, 4), f(a, 5), f(a, 6), f(a, 7)
#elif URF_WIDTH == 4
#define URF_EACH(f, a) f(a, 0), f(a, 1), f(a, 2), f(a, 3)
#else
#define URF_EACH(f, a) f(a, 0), f(a, 1)
#endif

//: URF_SAME URF_PLUS
#define URF_SAME(a, lane) a
#define URF_PLUS(a, lane) ((a) + (lane))

//: URF_REGISTER URF_X86 URF_UNARY URF_BINARY
// One instruction on vectors of reals, by its x86 and its ARM name.
#ifdef __aarch64__
#define URF_REGISTER "w"
#define URF_UNARY(x86, arm, result, a)                                                             \
    __asm__(arm URF_PICK(" %0.4s, %1.4s", " %0.2d, %1.2d") : "=w"(result) : "w"(a))
#define URF_BINARY(x86, arm, result, a, b)                                                         \
    __asm__(arm URF_PICK(" %0.4s, %1.4s, %2.4s", " %0.2d, %1.2d, %2.2d")                           \
            : "=w"(result)                                                                         \
            : "w"(a), "w"(b))
#else
#define URF_REGISTER "v"
#if URF_VEX
#define URF_X86(name) "v" name URF_PICK("ps ", "pd ")
#define URF_BINARY(x86, arm, result, a, b)                                                         \
    __asm__(URF_X86(x86) "{%2, %1, %0|%0, %1, %2}" : "=v"(result) : "v"(a), "v"(b))
#else
#define URF_X86(name) name URF_PICK("ps ", "pd ")
#define URF_BINARY(x86, arm, result, a, b)                                                         \
    __asm__(URF_X86(x86) "{%2, %0|%0, %2}" : "=x"(result) : "0"(a), "x"(b))
#endif
#define URF_UNARY(x86, arm, result, a)                                                             \
    __asm__(URF_X86(x86) "{%1, %0|%0, %1}" : "=v"(result) : "v"(a))
#endif

//: urf_vkeep
// Hides how a value was computed, so that it is not regrouped with what follows.
URF_INLINE urf_vreal urf_vkeep(urf_vreal v)
{
    __asm__("" : "+" URF_REGISTER(v));
    return v;
}

//: urf_vload urf_vstore urf_vloose
typedef urf_vreal urf_vloose __attribute__((aligned(sizeof(urf_real))));
URF_INLINE urf_vreal urf_vload(const urf_real *from)
{
    return *(const urf_vloose *)from;
}
URF_INLINE void urf_vstore(urf_real *to, urf_vreal v)
{
    *(urf_vloose *)to = v;
}

//: urf_vloadi urf_vstorei urf_vloosei
typedef urf_vint urf_vloosei __attribute__((aligned(4)));
URF_INLINE urf_vint urf_vloadi(const int *from)
{
    return *(const urf_vloosei *)from;
}
URF_INLINE void urf_vstorei(int *to, urf_vint v)
{
    *(urf_vloosei *)to = v;
}

//: urf_vinput urf_voutput urf_vhost
typedef FAUSTFLOAT urf_vhost
    __attribute__((vector_size(URF_WIDTH * sizeof(FAUSTFLOAT)), aligned(sizeof(FAUSTFLOAT))));
URF_INLINE urf_vreal urf_vinput(const FAUSTFLOAT *from)
{
    return __builtin_convertvector(*(const urf_vhost *)from, urf_vreal);
}
URF_INLINE void urf_voutput(FAUSTFLOAT *to, urf_vreal v)
{
    *(urf_vhost *)to = __builtin_convertvector(v, urf_vhost);
}

//: urf_splat
URF_INLINE urf_vreal urf_splat(urf_real x)
{
    urf_vreal v = {URF_EACH(URF_SAME, x)};
    return v;
}

//: urf_splati
URF_INLINE urf_vint urf_splati(int x)
{
    urf_vint v = {URF_EACH(URF_SAME, x)};
    return v;
}

//: urf_vramp
URF_INLINE urf_vint urf_vramp(void)
{
    urf_vint v = {URF_EACH(URF_PLUS, 0)};
    return v;
}

//: urf_vnarrow urf_vwiden [float]
// Between masks as wide as a real and masks as wide as an int.
#define urf_vnarrow(mask) ((urf_vint)(mask))
#define urf_vwiden(mask) ((urf_vbits)(mask))

//: urf_vnarrow urf_vwiden urf_vlow_halves [double]
// Between masks as wide as a real and masks as wide as an int.
#if URF_BYTES == 16 || defined(__clang__)
#define urf_vnarrow(mask) __builtin_convertvector((urf_vbits)(mask), urf_vint)
#define urf_vwiden(mask) __builtin_convertvector(mask, urf_vbits)
#else
// gcc would convert each half by itself.
#define urf_vnarrow(mask) urf_vlow_halves((urf_vbits)(mask))
URF_INLINE urf_vint urf_vlow_halves(urf_vbits mask)
{
    urf_vint narrow;
#if URF_LEVEL >= 4
    __asm__("vpmovqd {%1, %0|%0, %1}" : "=v"(narrow) : "v"(mask));
#else
    __asm__("vextracti128 {$1, %1, %0|%0, %1, 1}\n\tvpackssdw {%0, %x1, %0|%0, %x1, %0}"
            : "=&x"(narrow)
            : "x"(mask));
#endif
    return narrow;
}
URF_INLINE urf_vbits urf_vwiden(urf_vint mask)
{
    urf_vbits wide;
    __asm__("vpmovsxdq {%1, %0|%0, %1}" : "=v"(wide) : "v"(mask));
    return wide;
}
#endif

//: urf_vlt
URF_INLINE urf_vint urf_vlt(urf_vreal a, urf_vreal b)
{
    return urf_vnarrow(a < b);
}

//: urf_vle
URF_INLINE urf_vint urf_vle(urf_vreal a, urf_vreal b)
{
    return urf_vnarrow(a <= b);
}

//: urf_vgt
URF_INLINE urf_vint urf_vgt(urf_vreal a, urf_vreal b)
{
    return urf_vnarrow(a > b);
}

//: urf_vge
URF_INLINE urf_vint urf_vge(urf_vreal a, urf_vreal b)
{
    return urf_vnarrow(a >= b);
}

//: urf_veq
URF_INLINE urf_vint urf_veq(urf_vreal a, urf_vreal b)
{
    return urf_vnarrow(a == b);
}

//: urf_vne
URF_INLINE urf_vint urf_vne(urf_vreal a, urf_vreal b)
{
    return urf_vnarrow(a != b);
}

//: urf_vchoose
// gcc sees a blend only in a mask of the signed type that its comparisons have.
URF_INLINE urf_vreal urf_vchoose(urf_vbits mask, urf_vreal if_set, urf_vreal if_clear)
{
    typedef __typeof__(if_set < if_clear) truths;
    return (urf_vreal)(((truths)mask & (truths)if_set) | (~(truths)mask & (truths)if_clear));
}

//: URF_BLEND_BY
// The body of a choice by a comparison of a and b, which spares the conversions of a mask.
#if URF_BYTES == 64 && !defined(__clang__)
#define URF_BLEND_BY(name, operator)                                                               \
    unsigned short lanes;                                                                          \
    __asm__(URF_X86("cmp" name) "{%2, %1, %0|%0, %1, %2}" : "=Yk"(lanes) : "v"(a), "v"(b));        \
    __asm__(URF_X86("blendm") "{%2, %1, %0%{%3%}|%0%{%3%}, %1, %2}"                                \
            : "=v"(a)                                                                              \
            : "v"(if_false), "v"(if_true), "Yk"(lanes));                                           \
    return a
#else
#define URF_BLEND_BY(name, operator)                                                               \
    return urf_vchoose((urf_vbits)(a operator b), if_true, if_false)
#endif

//: urf_vchoose_lt
URF_INLINE urf_vreal urf_vchoose_lt(urf_vreal a, urf_vreal b, urf_vreal if_true, urf_vreal if_false)
{
    URF_BLEND_BY("lt", <);
}

//: urf_vchoose_le
URF_INLINE urf_vreal urf_vchoose_le(urf_vreal a, urf_vreal b, urf_vreal if_true, urf_vreal if_false)
{
    URF_BLEND_BY("le", <=);
}

//: urf_vchoose_eq
URF_INLINE urf_vreal urf_vchoose_eq(urf_vreal a, urf_vreal b, urf_vreal if_true, urf_vreal if_false)
{
    URF_BLEND_BY("eq", ==);
}

//: urf_vblend
URF_INLINE urf_vreal urf_vblend(urf_vint mask, urf_vreal if_set, urf_vreal if_clear)
{
    return urf_vchoose(urf_vwiden(mask), if_set, if_clear);
}

//: urf_vblendi
URF_INLINE urf_vint urf_vblendi(urf_vint mask, urf_vint if_set, urf_vint if_clear)
{
    return (mask & if_set) | (~mask & if_clear);
}

//: urf_vsigns urf_vevery
// Bit k is the top bit of lane k.
URF_INLINE int urf_vsigns(urf_vbits mask)
{
    int signs = 0;
#if URF_BYTES == 64
    unsigned short lanes;
    __asm__(URF_PICK("vpmovd2m", "vpmovq2m") " {%1, %0|%0, %1}" : "=k"(lanes) : "v"(mask));
    signs = lanes;
#elif URF_LEVEL
    __asm__(URF_X86("movmsk") "{%1, %0|%0, %1}" : "=r"(signs) : "x"(mask));
#else
    for (int lane = 0; lane < URF_WIDTH; lane++)
        signs |= (int)(mask[lane] >> URF_PICK(31, 63)) << lane;
#endif
    return signs;
}
// Whether the mask is set in every lane.
URF_INLINE int urf_vevery(urf_vbits mask)
{
#if URF_LEVEL
    return urf_vsigns(mask) == (1 << URF_WIDTH) - 1;
#else
    typedef long long halves __attribute__((vector_size(16)));
    return (((halves)mask)[0] & ((halves)mask)[1]) == -1;
#endif
}

//: urf_vall_below
// Whether x is below the limit in every lane, which a NaN is not.
URF_INLINE int urf_vall_below(urf_vreal x, urf_real limit)
{
#if URF_BYTES == 64
    unsigned short lanes;
    __asm__(URF_X86("cmpnlt") "{%2, %1, %0|%0, %1, %2}"
            : "=k"(lanes)
            : "v"(x), "v"(urf_splat(limit)));
    return __builtin_expect(!lanes, 1);
#else
    return __builtin_expect(urf_vevery((urf_vbits)(x < limit)), 1);
#endif
}

//: urf_vall
URF_INLINE int urf_vall(urf_vint mask)
{
    return urf_vevery(urf_vwiden(mask));
}

//: urf_vany
URF_INLINE int urf_vany(urf_vint mask)
{
    return URF_LEVEL ? urf_vsigns(urf_vwiden(mask)) != 0 : !urf_vall(~mask);
}

//: urf_vtrunc
// Toward zero; the lowest int for NaN and for what does not fit.
URF_INLINE urf_vint urf_vtrunc(urf_vreal x)
{
#ifdef __aarch64__
    const urf_real limit = 2147483648.0f;
    x = urf_vchoose((urf_vbits)((x > -limit) & (x < limit)), x, urf_splat(-limit));
    return __builtin_convertvector(x, urf_vint);
#else
    int whole __attribute__((vector_size(URF_WIDTH == 2 ? 16 : URF_WIDTH * 4)));
    urf_vint result;
#if URF_VEX
    __asm__(URF_PICK("vcvttps2dq", "vcvttpd2dq") " {%1, %0|%0, %1}" : "=v"(whole) : "v"(x));
#else
    __asm__(URF_PICK("cvttps2dq", "cvttpd2dq") " {%1, %0|%0, %1}" : "=x"(whole) : "x"(x));
#endif
    __builtin_memcpy(&result, &whole, sizeof result);
    return result;
#endif
}

//: urf_vfloat
URF_INLINE urf_vreal urf_vfloat(urf_vint x)
{
#if URF_DOUBLE && URF_BYTES > 16 && !defined(__clang__)
    urf_vreal v; // gcc would convert each half by itself.
    __asm__("vcvtdq2pd {%1, %0|%0, %1}" : "=v"(v) : "v"(x));
    return v;
#else
    return __builtin_convertvector(x, urf_vreal);
#endif
}
