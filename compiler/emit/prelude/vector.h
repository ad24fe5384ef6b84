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

//: URF_WIDTH
#ifdef __AVX2__
#define URF_WIDTH URF_PICK(8, 4)
#else
#define URF_WIDTH URF_PICK(4, 2)
#endif

//: URF_UNROLL
#ifdef __clang__
#define URF_UNROLL _Pragma("unroll")
#else
#define URF_UNROLL _Pragma("GCC unroll 8")
#endif

//: URF_OUTLINE URF_RARE
#ifdef __clang__
#define URF_OUTLINE static __attribute__((unused, noinline))
#else
#define URF_OUTLINE static __attribute__((unused, noinline, noclone))
#endif
#define URF_RARE URF_OUTLINE __attribute__((cold))

//: urf_vreal urf_vint urf_vunsigned urf_word urf_vbits
typedef URF_PICK(unsigned, unsigned long long) urf_word;
typedef urf_real urf_vreal __attribute__((vector_size(URF_WIDTH * sizeof(urf_real))));
typedef urf_word urf_vbits __attribute__((vector_size(URF_WIDTH * sizeof(urf_real))));
typedef int urf_vint __attribute__((vector_size(URF_WIDTH * 4)));
typedef unsigned urf_vunsigned __attribute__((vector_size(URF_WIDTH * 4)));

//: URF_EACH
// The list f(a, 0), f(a, 1), ... with one item a lane.
#if URF_WIDTH == 8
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
#ifdef __AVX__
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

//: urf_vnarrow urf_vwiden [double]
// Between masks as wide as a real and masks as wide as an int.
#define urf_vnarrow(mask) __builtin_convertvector((urf_vbits)(mask), urf_vint)
#define urf_vwiden(mask) __builtin_convertvector(mask, urf_vbits)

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
URF_INLINE urf_vreal urf_vchoose(urf_vbits mask, urf_vreal if_set, urf_vreal if_clear)
{
    return (urf_vreal)((mask & (urf_vbits)if_set) | (~mask & (urf_vbits)if_clear));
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

//: urf_vall
// Whether the mask is set in every lane.
URF_INLINE int urf_vall(urf_vbits mask)
{
#ifdef __aarch64__
    typedef long long halves __attribute__((vector_size(16)));
    return (((halves)mask)[0] & ((halves)mask)[1]) == -1;
#else
    int signs;
    __asm__(URF_X86("movmsk") "{%1, %0|%0, %1}" : "=r"(signs) : "x"(mask));
    return signs == (1 << URF_WIDTH) - 1;
#endif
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
    int whole __attribute__((vector_size(URF_WIDTH == 8 ? 32 : 16)));
    urf_vint result;
#ifdef __AVX__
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
    return __builtin_convertvector(x, urf_vreal);
}
