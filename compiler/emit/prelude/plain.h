// The scalar helpers of generated code. prelude.c describes the sections that these files consist
// of. Files whose names start with "plain" serve every C compiler; the rest need vector support.
//
// Some helpers are macros because tcc inlines nothing.

//: URF_INLINE URF_STATIC URF_ALIGNED
#if defined(__GNUC__) && !defined(__TINYC__)
#define URF_INLINE static inline __attribute__((always_inline, unused))
#define URF_STATIC static __attribute__((unused))
#define URF_ALIGNED __attribute__((aligned(64)))
#else
#define URF_INLINE static inline
#define URF_STATIC static
#endif

//: URF_VECTOR
// Define URFAUST_NO_VECTORS to run the plain loop only.
#if !defined(URFAUST_NO_VECTORS) && !defined(__TINYC__) && (defined(__clang__) || __GNUC__ >= 9)
#if (defined(__x86_64__) && defined(__SSE2__)) || (defined(__aarch64__) && defined(__ARM_NEON))
#define URF_VECTOR 1
#endif
#endif
#ifndef URF_VECTOR
#define URF_VECTOR 0
#endif

//: URF_RESTRICT
// With it gcc copies a large state to the stack and back, for which a board has no room.
#if URF_VECTOR
#define URF_RESTRICT __restrict__
#else
#define URF_RESTRICT
#endif

//: URF_TRACE
// Define URFAUST_TRACE(method) to hear of each method that a loop uses as it runs.
#ifdef URFAUST_TRACE
#define URF_TRACE(method) URFAUST_TRACE(method)
#else
#define URF_TRACE(method) ((void)0)
#endif

//: URF_LEVEL URF_FUSED URF_VEX
// What the processor offers: the level of x86-64, from 1 to 4, or 0 for any other. The compilers'
// macros do not follow a target pragma, so code under one defines the level first.
#ifndef URF_LEVEL
#if !defined(__x86_64__)
#define URF_LEVEL 0
#elif defined(__AVX512VL__) && defined(__AVX512DQ__) && defined(__AVX512BW__)
#define URF_LEVEL 4
#elif defined(__AVX2__)
#define URF_LEVEL 3
#elif defined(__SSE4_1__)
#define URF_LEVEL 2
#else
#define URF_LEVEL 1
#endif
#if URF_LEVEL == 3 && !defined(__FMA__)
#define URF_FUSED 0
#endif
#endif
#ifndef URF_FUSED
#if URF_LEVEL >= 3 || defined(__FMA__) || defined(__aarch64__)
#define URF_FUSED 1
#else
#define URF_FUSED 0
#endif
#endif
// Whether instructions have the encoding of AVX, which is slow to mix with the older one.
#if URF_LEVEL >= 3 || defined(__AVX__)
#define URF_VEX 1
#else
#define URF_VEX 0
#endif

//: URF_DISPATCHES urf_processor_level
// Whether there is a copy of the loops for this level, and the highest that the processor can run.
#define URF_DISPATCHES(level) (URF_VECTOR && URF_LEVEL && URF_LEVEL < (level))
URF_STATIC int urf_processor_level(void)
{
#if URF_DISPATCHES(4)
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
        __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2"))
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                       __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw")
                   ? 4
                   : 3;
#endif
    return 1;
}

//: urf_real URF_DOUBLE URF_MATH [float]
typedef float urf_real;
#define URF_DOUBLE 0
#define URF_MATH(name) name##f

//: urf_real URF_DOUBLE URF_MATH [double]
typedef double urf_real;
#define URF_DOUBLE 1
#define URF_MATH(name) name

//: urf_add urf_sub urf_mul urf_shl urf_shr
// Integers wrap.
#define urf_add(a, b) ((int)((unsigned)(a) + (unsigned)(b)))
#define urf_sub(a, b) ((int)((unsigned)(a) - (unsigned)(b)))
#define urf_mul(a, b) ((int)((unsigned)(a) * (unsigned)(b)))
#define urf_shl(a, b) ((int)((unsigned)(a) << ((b)&31)))
#define urf_shr(a, b) ((a) >> ((b)&31))

//: urf_truth
// As a call, so that compilers do not warn about arithmetic on a truth value.
#ifdef __TINYC__
#define urf_truth(condition) (condition)
#else
URF_INLINE int urf_truth(int condition)
{
    return condition;
}
#endif

//: urf_one_if
#define urf_one_if(condition) ((condition) ? (urf_real)1 : (urf_real)0)

//: urf_mod
URF_INLINE int urf_mod(int a, int b)
{
    return b == 0 || b == -1 ? 0 : a % b;
}

//: urf_powi
URF_STATIC int urf_powi(int base, int exponent)
{
    int result = 1;
    if (exponent < 0 && base != 1 && base != -1)
        return 0;
    for (; exponent; exponent /= 2, base = urf_mul(base, base))
        if (exponent % 2)
            result = urf_mul(result, base);
    return result;
}

//: urf_absi
URF_INLINE int urf_absi(int a)
{
    return a < 0 ? urf_sub(0, a) : a;
}

//: urf_mini urf_maxi
#ifdef __TINYC__
#define urf_mini(a, b)                                                                             \
    ({                                                                                             \
        const int left = (a), right = (b);                                                         \
        left < right ? left : right;                                                               \
    })
#define urf_maxi(a, b)                                                                             \
    ({                                                                                             \
        const int left = (a), right = (b);                                                         \
        left > right ? left : right;                                                               \
    })
#else
URF_INLINE int urf_mini(int a, int b)
{
    return a < b ? a : b;
}
URF_INLINE int urf_maxi(int a, int b)
{
    return a > b ? a : b;
}
#endif

//: URF_SCALAR URF_ON_SCALARS
// One x86 instruction, which leaves its result in a.
#if URF_DOUBLE
#define URF_SCALAR "sd"
#else
#define URF_SCALAR "ss"
#endif
#if URF_VEX
#define URF_ON_SCALARS(name, a, b)                                                                 \
    __asm__("v" name " {%2, %1, %0|%0, %1, %2}" : "=x"(a) : "x"(a), "x"(b))
#else
#define URF_ON_SCALARS(name, a, b) __asm__(name " {%1, %0|%0, %1}" : "+x"(a) : "x"(b))
#endif

//: URF_TRUNCATE
#if URF_VEX
#define URF_TRUNCATE "vcvtt" URF_SCALAR "2si"
#else
#define URF_TRUNCATE "cvtt" URF_SCALAR "2si"
#endif

//: urf_trunc
// Toward zero; the lowest int for NaN and for what does not fit.
#if defined(__TINYC__) && defined(__x86_64__)
#define urf_trunc(x) ((int)(x))
#else
URF_INLINE int urf_trunc(urf_real x)
{
#if URF_VECTOR && URF_LEVEL
    int whole;
    __asm__(URF_TRUNCATE " {%1, %0|%0, %1}" : "=r"(whole) : "x"(x));
    return whole;
#else
    return x > (urf_real)-2147483648.0 && x < (urf_real)2147483648.0 ? (int)x : -2147483647 - 1;
#endif
}
#endif

//: urf_floor
#if URF_VECTOR && URF_LEVEL == 1
URF_INLINE urf_real urf_floor(urf_real x)
{
    if (__builtin_expect(x >= 0 && x < 8388608, 1))
        return (urf_real)(int)x;
    return URF_MATH(floor)(x);
}
#else
#define urf_floor URF_MATH(floor)
#endif

//: urf_fraction
// A phase seldom wraps, and a branch that is predicted keeps the rounding out of its feedback loop.
#ifdef __TINYC__
#define urf_fraction(x)                                                                            \
    ({                                                                                             \
        const urf_real phase = (x);                                                                \
        phase - urf_floor(phase);                                                                  \
    })
#else
URF_INLINE urf_real urf_fraction(urf_real x)
{
#if URF_VECTOR
    if (__builtin_expect(x >= 0 && x < 1, 1))
        return x;
    __asm__ __volatile__(""); // Or the branch would be turned into a select.
#endif
    return x - urf_floor(x);
}
#endif

//: urf_fmod
// A wrapping phase needs at most one subtraction, which is exact.
URF_INLINE urf_real urf_fmod(urf_real a, urf_real b)
{
    if (a >= 0 && a < b)
        return a;
    return a >= b && a < b + b ? a - b : URF_MATH(fmod)(a, b);
}

//: urf_watch
// Takes note of a control's value, and says whether it is new. Bits are compared, because with
// -ffast-math a NaN may equal anything.
URF_INLINE unsigned urf_watch(FAUSTFLOAT *seen, const FAUSTFLOAT *zone)
{
    const FAUSTFLOAT value = *zone;
    const unsigned is_new = memcmp(seen, &value, sizeof value) != 0;
    *seen = value;
    return is_new;
}

//: urf_sound urf_sound_part
// The layout of Faust's Soundfile, which the host owns.
typedef struct {
    urf_real **channels;
    int *lengths, *rates, *offsets;
} urf_sound;
#define urf_sound_part(part) urf_mini(urf_maxi(part, 0), 255)

//: urf_sound_length urf_sound_rate urf_sound_frame
// Until the host has loaded it, a soundfile is a short silence.
URF_INLINE int urf_sound_length(const void *zone, int part)
{
    return zone ? ((const urf_sound *)zone)->lengths[urf_sound_part(part)] : 1024;
}
URF_INLINE int urf_sound_rate(const void *zone, int part)
{
    return zone ? ((const urf_sound *)zone)->rates[urf_sound_part(part)] : 44100;
}
URF_INLINE urf_real urf_sound_frame(const void *zone, int channel, int part, int frame)
{
    const urf_sound *sound = (const urf_sound *)zone;
    part = urf_sound_part(part);
    if (!sound || sound->lengths[part] < 1)
        return 0;
    frame = urf_mini(urf_maxi(frame, 0), sound->lengths[part] - 1);
    return sound->channels[channel][sound->offsets[part] + frame];
}

//: urf_glue
#if !defined(CINTERFACE_H) && !defined(URFAUST_GLUE)
#define URFAUST_GLUE
// As in faust/gui/CInterface.h.
typedef struct {
    void *uiInterface;
    void (*openTabBox)(void *, const char *);
    void (*openHorizontalBox)(void *, const char *);
    void (*openVerticalBox)(void *, const char *);
    void (*closeBox)(void *);
    void (*addButton)(void *, const char *, FAUSTFLOAT *);
    void (*addCheckButton)(void *, const char *, FAUSTFLOAT *);
    void (*addVerticalSlider)(void *, const char *, FAUSTFLOAT *, FAUSTFLOAT, FAUSTFLOAT,
                              FAUSTFLOAT, FAUSTFLOAT);
    void (*addHorizontalSlider)(void *, const char *, FAUSTFLOAT *, FAUSTFLOAT, FAUSTFLOAT,
                                FAUSTFLOAT, FAUSTFLOAT);
    void (*addNumEntry)(void *, const char *, FAUSTFLOAT *, FAUSTFLOAT, FAUSTFLOAT, FAUSTFLOAT,
                        FAUSTFLOAT);
    void (*addHorizontalBargraph)(void *, const char *, FAUSTFLOAT *, FAUSTFLOAT, FAUSTFLOAT);
    void (*addVerticalBargraph)(void *, const char *, FAUSTFLOAT *, FAUSTFLOAT, FAUSTFLOAT);
    void (*addSoundfile)(void *, const char *, const char *, struct Soundfile **);
    void (*declare)(void *, FAUSTFLOAT *, const char *, const char *);
} UIGlue;
typedef struct {
    void *metaInterface;
    void (*declare)(void *, const char *, const char *);
} MetaGlue;
#endif
