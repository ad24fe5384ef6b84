// Moves between lanes: broadcasts, short delays, table reads and transposition.

//: URF_SHUFFLE
// Picks lanes of a and then b by constant indices; `indices` is an integer vector type as wide.
#ifdef __clang__
#define URF_SHUFFLE(indices, a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define URF_SHUFFLE(indices, a, b, ...) __builtin_shuffle(a, b, __extension__(indices){__VA_ARGS__})
#endif

//: urf_vlane
URF_INLINE urf_vreal urf_vlane(urf_vreal v, int lane)
{
#ifdef __clang__
    return urf_splat(v[lane & (URF_WIDTH - 1)]);
#else
    urf_vbits indices = {URF_EACH(URF_SAME, (urf_word)lane)};
    return __builtin_shuffle(v, indices);
#endif
}

//: urf_vlanei
URF_INLINE urf_vint urf_vlanei(urf_vint v, int lane)
{
#ifdef __clang__
    return urf_splati(v[lane & (URF_WIDTH - 1)]);
#else
    return __builtin_shuffle(v, urf_splati(lane));
#endif
}

//: urf_vpast1
URF_INLINE urf_vreal urf_vpast1(urf_vreal previous, urf_vreal current)
{
#if URF_WIDTH == 4 && !URF_DOUBLE && defined(__SSE2__) && !defined(__SSSE3__)
    urf_vreal seam = URF_SHUFFLE(urf_vbits, previous, current, 3, 3, 4, 4); // gcc would take six
    return URF_SHUFFLE(urf_vbits, seam, current, 0, 2, 5, 6);
#else
    return URF_SHUFFLE(urf_vbits, previous, current, URF_EACH(URF_PLUS, URF_WIDTH - 1));
#endif
}

//: urf_vpast2
URF_INLINE urf_vreal urf_vpast2(urf_vreal previous, urf_vreal current)
{
    return URF_SHUFFLE(urf_vbits, previous, current, URF_EACH(URF_PLUS, URF_WIDTH - 2));
}

//: urf_vpast1i [float]
URF_INLINE urf_vint urf_vpast1i(urf_vint previous, urf_vint current)
{
    return (urf_vint)urf_vpast1((urf_vreal)previous, (urf_vreal)current);
}

//: urf_vpast1i [double]
URF_INLINE urf_vint urf_vpast1i(urf_vint previous, urf_vint current)
{
    return URF_SHUFFLE(urf_vint, previous, current, URF_EACH(URF_PLUS, URF_WIDTH - 1));
}

//: urf_vpast2i
URF_INLINE urf_vint urf_vpast2i(urf_vint previous, urf_vint current)
{
    return URF_SHUFFLE(urf_vint, previous, current, URF_EACH(URF_PLUS, URF_WIDTH - 2));
}

//: URF_FETCH urf_vint_pairs
// Plain loads beat the gather instructions on many processors. Indices leave the vector in pairs.
typedef long long urf_vint_pairs __attribute__((vector_size(URF_WIDTH * 4)));
#ifdef __x86_64__
#define URF_FETCH(base, lane) base[(int)(((urf_vint_pairs)index)[lane / 2] >> lane % 2 * 32)]
#else
#define URF_FETCH(base, lane) base[index[lane]]
#endif

//: urf_vgather
URF_INLINE urf_vreal urf_vgather(const urf_real *base, urf_vint index)
{
    urf_vreal v = {URF_EACH(URF_FETCH, base)};
    return v;
}

//: urf_vgatheri
URF_INLINE urf_vint urf_vgatheri(const int *base, urf_vint index)
{
    urf_vint v = {URF_EACH(URF_FETCH, base)};
    return v;
}

//: URF_ROLLED
#ifdef __clang__
#define URF_ROLLED _Pragma("nounroll")
#else
#define URF_ROLLED
#endif

//: URF_WEAVE URF_LIST URF_HALVES URF_ZIP URF_TILE URF_GET_ROW URF_PUT_ROW URF_ALL_TILES
// Replaces rows i and j by two shuffles of them, each of which is one instruction.
#define URF_WEAVE(indices, i, j, first, second)                                                    \
    spare = URF_SHUFFLE(indices, row[i], row[j], URF_LIST first),                                  \
    row[j] = URF_SHUFFLE(indices, row[i], row[j], URF_LIST second), row[i] = spare
#define URF_LIST(...) __VA_ARGS__
#if URF_WIDTH == 8
#define URF_HALVES(t, i, j)                                                                        \
    URF_WEAVE(t, i, j, (0, 1, 2, 3, 8, 9, 10, 11), (4, 5, 6, 7, 12, 13, 14, 15))
#define URF_ZIP(t, i, j)                                                                           \
    URF_WEAVE(t, i, j, (0, 8, 1, 9, 4, 12, 5, 13), (2, 10, 3, 11, 6, 14, 7, 15))
#define URF_TILE(t)                                                                                \
    URF_HALVES(t, 0, 4), URF_HALVES(t, 1, 5), URF_HALVES(t, 2, 6), URF_HALVES(t, 3, 7),            \
        URF_ZIP(t, 0, 2), URF_ZIP(t, 1, 3), URF_ZIP(t, 0, 1), URF_ZIP(t, 2, 3), URF_ZIP(t, 4, 6),  \
        URF_ZIP(t, 5, 7), URF_ZIP(t, 4, 5), URF_ZIP(t, 6, 7)
#elif URF_WIDTH == 4 && URF_DOUBLE
#define URF_HALVES(t, i, j) URF_WEAVE(t, i, j, (0, 1, 4, 5), (2, 3, 6, 7))
#define URF_ZIP(t, i, j) URF_WEAVE(t, i, j, (0, 4, 2, 6), (1, 5, 3, 7))
#define URF_TILE(t) URF_HALVES(t, 0, 2), URF_HALVES(t, 1, 3), URF_ZIP(t, 0, 1), URF_ZIP(t, 2, 3)
#elif URF_WIDTH == 4
#define URF_ZIP(t, i, j) URF_WEAVE(t, i, j, (0, 4, 1, 5), (2, 6, 3, 7))
#define URF_TILE(t) URF_ZIP(t, 0, 2), URF_ZIP(t, 1, 3), URF_ZIP(t, 0, 1), URF_ZIP(t, 2, 3)
#else
#define URF_TILE(t) URF_WEAVE(t, 0, 1, (0, 2), (1, 3))
#endif
#define URF_GET_ROW(load, lane) load(tile + (lane)*step)
#define URF_PUT_ROW(store, lane) store(tile + (lane)*step, row[lane])
#define URF_ALL_TILES(scalar, vector, indices, load, store)                                        \
    const __PTRDIFF_TYPE__ step = stride;                                                          \
    for (int lane = 0; lane < lanes; lane += URF_WIDTH)                                            \
        URF_ROLLED for (int frame = 0; frame < frames; frame += URF_WIDTH)                         \
        {                                                                                          \
            scalar *tile = rows + lane * step + frame;                                             \
            vector spare, row[URF_WIDTH] = {URF_EACH(URF_GET_ROW, load)};                          \
            URF_TILE(indices);                                                                     \
            URF_EACH(URF_PUT_ROW, store);                                                          \
        }

//: urf_transpose
// Transposes in place each square tile of rows[lane * stride + frame].
URF_OUTLINE void urf_transpose(urf_real *rows, int stride, int lanes, int frames){
    URF_ALL_TILES(urf_real, urf_vreal, urf_vbits, urf_vload, urf_vstore)}

//: urf_transposei
URF_OUTLINE void urf_transposei(int *rows, int stride, int lanes, int frames)
{
    URF_ALL_TILES(int, urf_vint, urf_vint, urf_vloadi, urf_vstorei)
}
