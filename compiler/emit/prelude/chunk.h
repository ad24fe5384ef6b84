// What the chunk loops need beyond plain vector arithmetic: wrapping ints, rings and banks.

//: urf_vadd urf_vsub urf_vmul urf_vshl urf_vshr
#define urf_vadd(a, b) ((urf_vint)((urf_vunsigned)(a) + (urf_vunsigned)(b)))
#define urf_vsub(a, b) ((urf_vint)((urf_vunsigned)(a) - (urf_vunsigned)(b)))
#define urf_vmul(a, b) ((urf_vint)((urf_vunsigned)(a) * (urf_vunsigned)(b)))
#define urf_vshl(a, b) ((urf_vint)((urf_vunsigned)(a) << (urf_vunsigned)((b)&31)))
#define urf_vshr(a, b) ((a) >> ((b)&31))

//: urf_vpast1 urf_vpast2 urf_vpast1i urf_vpast2i
#define urf_vpast1(previous, current) urf_vpast(previous, current, 1)
#define urf_vpast2(previous, current) urf_vpast(previous, current, 2)
#define urf_vpast1i(previous, current) urf_vpasti(previous, current, 1)
#define urf_vpast2i(previous, current) urf_vpasti(previous, current, 2)

//: urf_vfraction
URF_INLINE urf_vreal urf_vfraction(urf_vreal x)
{
    return x - urf_vfloor(x);
}

//: urf_span
// A stretch of a ring, in one piece: what wraps around is copied to the guard cells at the end.
URF_INLINE const void *urf_span(void *ring, unsigned cell, unsigned size, unsigned start,
                                unsigned length)
{
    char *bytes = (char *)ring;
    start &= size - 1;
    if (__builtin_expect(start + length > size, 0))
        urf_move(bytes + size * cell, bytes, (start + length - size) * cell);
    return bytes + start * cell;
}

//: urf_wrap
// After a stretch has been written to a ring: what ran into the guard cells belongs at the start.
URF_INLINE void urf_wrap(void *ring, unsigned cell, unsigned size, unsigned start, unsigned length)
{
    char *bytes = (char *)ring;
    start &= size - 1;
    if (__builtin_expect(start + length > size, 0))
        urf_move(bytes, bytes + size * cell, (start + length - size) * cell);
}

//: urf_move
URF_OUTLINE void urf_move(void *to, const void *from, unsigned bytes)
{
    memcpy(to, from, bytes);
}

//: URF_VECTORS URF_TILED
// A bank's rows are transposed tile by tile, which puts the lanes of frame i at this offset.
#define URF_VECTORS(lanes) (((lanes) + URF_WIDTH - 1) / URF_WIDTH)
#define URF_TILED(i, stride) (((i) & (URF_WIDTH - 1)) * (stride) + ((i) & -URF_WIDTH))

//: urf_vtotal
URF_INLINE urf_vreal urf_vtotal(const urf_real *rows, int stride)
{
    urf_vreal even = urf_vload(rows), odd = urf_vload(rows + stride);
    URF_UNROLL
    for (int row = 2; row < URF_WIDTH; row += 2) {
        even += urf_vload(rows + row * stride);
        odd += urf_vload(rows + (row + 1) * stride);
    }
    return even + odd;
}

//: urf_voutputi
URF_INLINE void urf_voutputi(FAUSTFLOAT *to, urf_vint v)
{
    *(urf_vhost *)to = __builtin_convertvector(v, urf_vhost);
}

//: urf_vsame
URF_INLINE int urf_vsame(urf_vreal a, urf_vreal b)
{
    return urf_vevery((urf_vbits)((urf_vbits)a == (urf_vbits)b));
}

//: urf_vsamei
URF_INLINE int urf_vsamei(urf_vint a, urf_vint b)
{
    return urf_vall(a == b);
}

//: urf_repeat
// Fills the rest of a row with the vector at `from`.
URF_OUTLINE void urf_repeat(urf_real *row, int from, int end)
{
    const urf_vreal v = urf_vload(row + from);
    for (int i = from + URF_WIDTH; i < end; i += URF_WIDTH)
        urf_vstore(row + i, v);
}

//: urf_repeati
URF_OUTLINE void urf_repeati(int *row, int from, int end)
{
    const urf_vint v = urf_vloadi(row + from);
    for (int i = from + URF_WIDTH; i < end; i += URF_WIDTH)
        urf_vstorei(row + i, v);
}

//: URF_SHORT_LOOP
// Before a loop whose turns are so short that counting them would be much of its work.
#ifdef __clang__
#define URF_SHORT_LOOP _Pragma("unroll 4")
#else
#define URF_SHORT_LOOP _Pragma("GCC unroll 4")
#endif
