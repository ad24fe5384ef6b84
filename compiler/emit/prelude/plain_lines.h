// Delay lines in plain code, and what differs on a small processor.

//: URF_ROOM URF_ROOMY
// The instance has room for vector code wherever that could run, whatever this compiler can do: so
// a JIT can hand an instance from one compiler's code to another's.
#if (defined(__x86_64__) || defined(__aarch64__)) && !defined(URFAUST_NO_VECTORS)
#define URF_ROOM 1
#define URF_ROOMY(with_vectors, without) with_vectors
#else
#define URF_ROOM 0
#define URF_ROOMY(with_vectors, without) without
#endif

//: urf_wide
// For ill-conditioned filters: double, unless the processor would have to emulate that.
#if (defined(__arm__) && !(__ARM_FP & 8)) || (defined(__riscv) && __riscv_flen < 64) ||            \
    defined(__XTENSA__) || defined(__AVR__) || defined(__mips_single_float)
typedef urf_real urf_wide;
#else
typedef double urf_wide;
#endif

//: urf_wrap
// An index that is less than a size too low or too high.
#ifdef __TINYC__
#define urf_wrap(index, size)                                                                      \
    ({                                                                                             \
        const int place = (index);                                                                 \
        place < 0 ? place + (size) : place < (size) ? place : place - (size);                      \
    })
#else
URF_INLINE int urf_wrap(int index, int size)
{
    index += index < 0 ? size : 0;
    return index < size ? index : index - size;
}
#endif

//: urf_dot urf_dot_stretch
// The sums do not wait for each other, and a compiler may make vectors of them.
URF_STATIC urf_real urf_dot_stretch(const urf_real *cells, const urf_real *weights, int count)
{
    urf_real a = 0, b = 0, c = 0, d = 0;
    for (; count >= 4; count -= 4, cells += 4, weights += 4) {
        a += cells[0] * weights[0];
        b += cells[1] * weights[1];
        c += cells[2] * weights[2];
        d += cells[3] * weights[3];
    }
    while (count--)
        a += cells[count] * weights[count];
    return (a + c) + (b + d);
}
URF_STATIC urf_real urf_dot(const urf_real *line, int size, int start, const urf_real *weights,
                            int count)
{
    const int first = size - start;
    if (first >= count)
        return urf_dot_stretch(line + start, weights, count);
    return urf_dot_stretch(line + start, weights, first) +
           urf_dot_stretch(line, weights + first, count - first);
}

//: urf_divide
// With -ffast-math the operator would become a product with the reciprocal, which is not exact.
#if URF_VECTOR && URF_LEVEL
URF_INLINE urf_real urf_divide(urf_real a, urf_real b)
{
    URF_ON_SCALARS("div" URF_SCALAR, a, b);
    return a;
}
#else
#define urf_divide(a, b) ((a) / (b))
#endif
