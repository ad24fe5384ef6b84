// What the chunk loops need beyond plain vector arithmetic: wrapping ints, delay lines and banks.

//: urf_vadd urf_vsub urf_vmul urf_vshl urf_vshr
#define urf_vadd(a, b) ((urf_vint)((urf_vunsigned)(a) + (urf_vunsigned)(b)))
#define urf_vsub(a, b) ((urf_vint)((urf_vunsigned)(a) - (urf_vunsigned)(b)))
#define urf_vmul(a, b) ((urf_vint)((urf_vunsigned)(a) * (urf_vunsigned)(b)))
#define urf_vshl(a, b) ((urf_vint)((urf_vunsigned)(a) << (urf_vunsigned)((b)&31)))
#define urf_vshr(a, b) ((a) >> ((b)&31))

//: urf_vfraction
URF_INLINE urf_vreal urf_vfraction(urf_vreal x)
{
    return x - urf_vfloor(x);
}

//: urf_vshift
#define urf_vshift(previous, current, k) urf_vpast(previous, current, URF_AT_MOST_WIDTH(k))

//: urf_vshifti
#define urf_vshifti(previous, current, k) urf_vpasti(previous, current, URF_AT_MOST_WIDTH(k))

//: urf_vsome
#define urf_vsome(v) urf_vany((v) != 0)

//: urf_vleast
URF_INLINE int urf_vleast(urf_vint v)
{
    v = urf_vmini(v, URF_SHUFFLE(urf_vint, v, v, URF_EACH(URF_ACROSS, 8)));
    v = urf_vmini(v, URF_SHUFFLE(urf_vint, v, v, URF_EACH(URF_ACROSS, 4)));
    v = urf_vmini(v, URF_SHUFFLE(urf_vint, v, v, URF_EACH(URF_ACROSS, 2)));
    return urf_mini(v[0], v[1]);
}

//: urf_differs
// By their bits, because with -ffast-math a NaN may equal anything.
URF_INLINE int urf_differs(urf_real a, urf_real b)
{
    return __builtin_memcmp(&a, &b, sizeof a) != 0;
}

//: urf_voutputi
URF_INLINE void urf_voutputi(FAUSTFLOAT *to, urf_vint v)
{
    *(urf_vhost *)to = __builtin_convertvector(v, urf_vhost);
}

//: urf_vwrap
URF_INLINE urf_vint urf_vwrap(urf_vint index, int size)
{
    index += (index < 0) & size;
    return index - ((index >= size) & size);
}

//: urf_move
URF_OUTLINE void urf_move(void *to, const void *from, unsigned bytes)
{
    memcpy(to, from, bytes);
}

//: urf_span urf_spani urf_mend urf_mendi URF_LINE
// What runs off the end of a line lies in the cells after it while a vector loop reads or writes
// it.
#define URF_LINE(type, span, mend)                                                                 \
    URF_INLINE type *span(type *line, int size, int start, int count)                              \
    {                                                                                              \
        if (__builtin_expect(start + count > size, 0))                                             \
            urf_move(line + size, line, (start + count - size) * sizeof *line);                    \
        return line + start;                                                                       \
    }                                                                                              \
    URF_INLINE void mend(type *line, int size, int start, int count)                               \
    {                                                                                              \
        if (__builtin_expect(start + count > size, 0))                                             \
            urf_move(line, line + size, (start + count - size) * sizeof *line);                    \
    }
URF_LINE(urf_real, urf_span, urf_mend)
URF_LINE(int, urf_spani, urf_mendi)

//: urf_vgather_near
// A slowly moving delay or table index reads from a window of two vectors, which are permuted.
URF_INLINE urf_vreal urf_vgather_near(const urf_real *base, urf_vint index, int size)
{
#if !URF_DOUBLE && URF_BYTES > 16
    const int start = urf_mini(urf_maxi(index[0] - URF_WIDTH / 2, 0), size - 2 * URF_WIDTH);
    const urf_vint offset = index - start;
    if (size >= 2 * URF_WIDTH && urf_vall((offset & -2 * URF_WIDTH) == 0))
        return urf_vlookup(base + start, 2 * URF_WIDTH, offset);
#endif
    (void)size;
    return urf_vgather(base, index);
}

//: urf_convolve
// Taps that lie a vector apart see the same vectors of cells, one output later. So eight vectors of
// sums take only one load for each tap, as long as the C compiler keeps what it has loaded.
URF_OUTLINE void urf_convolve(urf_real *sums, int frames, const urf_real *cells,
                              const urf_real *weights, int count, int adds)
{
    const int phases = urf_mini(count, URF_WIDTH);
    for (; frames >= 8 * URF_WIDTH; frames -= 8 * URF_WIDTH) {
        urf_vreal sum[8], window[8];
        URF_UNROLL for (int j = 0; j < 8; j++) sum[j] =
            adds ? urf_vload(sums + j * URF_WIDTH) : urf_splat(0);
        URF_ROLLED for (int first = 0; first < phases; first++)
        {
            URF_UNROLL for (int j = 0; j < 7; j++) window[j] =
                urf_vkeep(urf_vload(cells + first + j * URF_WIDTH));
            URF_ROLLED for (int tap = first; tap < count; tap += URF_WIDTH)
            {
                const urf_real weight = weights[tap];
                URF_UNROLL for (int j = 0; j < 7; j++) sum[j] += weight * window[j];
                window[7] = urf_vkeep(urf_vload(cells + tap + 7 * URF_WIDTH));
                sum[7] += weight * window[7];
                URF_UNROLL for (int j = 0; j < 7; j++) window[j] = urf_vkeep(window[j + 1]);
            }
        }
        URF_UNROLL for (int j = 0; j < 8; j++) urf_vstore(sums + j * URF_WIDTH, sum[j]);
        sums += 8 * URF_WIDTH, cells += 8 * URF_WIDTH;
    }
    for (int i = 0; i < frames; i += URF_WIDTH) {
        urf_vreal sum[4] = {adds ? urf_vload(sums + i) : urf_splat(0)};
        int tap = 0;
        URF_ROLLED for (; tap + 4 <= count; tap += 4) URF_UNROLL for (int j = 0; j < 4; j++)
            sum[j] += weights[tap + j] * urf_vload(cells + i + tap + j);
        URF_ROLLED for (; tap < count; tap++) sum[0] += weights[tap] * urf_vload(cells + i + tap);
        urf_vstore(sums + i, (sum[0] + sum[1]) + (sum[2] + sum[3]));
    }
}

//: URF_VECTORS URF_VECTOR_OF
#define URF_VECTORS(lanes) (((lanes) + URF_WIDTH - 1) / URF_WIDTH)
#define URF_VECTOR_OF(lane) ((unsigned)(lane) / URF_WIDTH)

//: URF_SHORT_LOOP
// Before a loop whose turns are so short that counting them would be much of its work.
#ifdef __clang__
#define URF_SHORT_LOOP _Pragma("unroll 4")
#else
#define URF_SHORT_LOOP _Pragma("GCC unroll 4")
#endif
