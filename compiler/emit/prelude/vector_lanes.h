// Moves between lanes: broadcasts, short delays, sums and transposition.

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

//: URF_BACK
#define URF_BACK(indices, previous, current, k)                                                    \
    URF_SHUFFLE(indices, previous, current, URF_EACH(URF_PLUS, URF_WIDTH - (k)))

//: URF_ALIGN urf_moved
// gcc would load indices for a general permutation, and clang would take an `expand`, which waits
// for its destination on AMD processors. Here k is from 1 to URF_WIDTH.
#define URF_ALIGN(instruction, type, previous, current, k)                                         \
    __extension__({                                                                                \
        type urf_moved;                                                                            \
        __asm__(instruction " {%3, %2, %1, %0|%0, %1, %2, %3}"                                     \
                : "=v"(urf_moved)                                                                  \
                : "v"(current), "v"(previous), "n"(-(k) & (URF_WIDTH - 1)));                       \
        urf_moved;                                                                                 \
    })

//: urf_vpast urf_vseam
// Lane j gets the value k lanes earlier, for a constant k from 0 to URF_WIDTH.
#if URF_LEVEL >= 4 && URF_BYTES > 16
#define urf_vpast(previous, current, k)                                                            \
    ((k) ? URF_ALIGN(URF_PICK("valignd", "valignq"), urf_vreal, previous, current, k) : (current))
#elif URF_LEVEL == 1 && !URF_DOUBLE
// Two shuffles, where gcc would take six.
URF_INLINE urf_vreal urf_vseam(urf_vreal previous, urf_vreal current, int k)
{
    const urf_vreal seam = URF_SHUFFLE(urf_vbits, previous, current, 3, 3, 4, 4);
    return k == 1 ? URF_SHUFFLE(urf_vbits, seam, current, 0, 2, 5, 6)
                  : URF_SHUFFLE(urf_vbits, previous, seam, 1, 2, 4, 6);
}
#define urf_vpast(previous, current, k)                                                            \
    ((k) % 2 ? urf_vseam(previous, current, k) : URF_BACK(urf_vbits, previous, current, k))
#else
#define urf_vpast(previous, current, k) URF_BACK(urf_vbits, previous, current, k)
#endif

//: urf_vpasti [float]
#define urf_vpasti(previous, current, k)                                                           \
    ((urf_vint)urf_vpast((urf_vreal)(previous), (urf_vreal)(current), k))

//: urf_vpasti [double]
#if URF_BYTES == 64 && !defined(__clang__)
#define urf_vpasti(previous, current, k)                                                           \
    ((k) ? URF_ALIGN("valignd", urf_vint, previous, current, k) : (current))
#else
#define urf_vpasti(previous, current, k) URF_BACK(urf_vint, previous, current, k)
#endif

//: URF_AT_MOST_WIDTH
#define URF_AT_MOST_WIDTH(k) ((k) < URF_WIDTH ? (k) : URF_WIDTH)

//: urf_vlater
// Each lane moves k lanes later, and zeros come in. The constant k is not negative.
#if URF_BYTES == 16
#define urf_vlater(v, k) URF_BACK(urf_vbits, urf_splat(0), v, URF_AT_MOST_WIDTH(k))
#else
#define urf_vlater(v, k) urf_vpast(urf_splat(0), v, URF_AT_MOST_WIDTH(k))
#endif

//: urf_vlateri [float]
#define urf_vlateri(v, k) ((urf_vint)urf_vlater((urf_vreal)(v), k))

//: urf_vlateri [double]
#define urf_vlateri(v, k) urf_vpasti(urf_splati(0), v, URF_AT_MOST_WIDTH(k))

//: URF_ACROSS
#define URF_ACROSS(distance, lane) (((lane) ^ (distance)) & (URF_WIDTH - 1))

//: URF_ROLLED
#ifdef __clang__
#define URF_ROLLED _Pragma("nounroll")
#else
#define URF_ROLLED _Pragma("GCC unroll 1")
#endif

//: URF_BLOCK
// The lanes in 16 bytes, among which shuffles are quickest.
#define URF_BLOCK URF_PICK(4, 2)

//: URF_ZIP URF_DEAL URF_WEAVE URF_INWARDS URF_OUTWARDS URF_ALL_SQUARES
// Two shuffles of one instruction each: the lower or upper halves of all blocks, interleaved; and
// the even or odd blocks.
#define URF_ZIP(upper, lane)                                                                       \
    (((lane) & -URF_BLOCK) + ((lane) % URF_BLOCK + (upper)*URF_BLOCK) / 2 + (lane) % 2 * URF_WIDTH)
#define URF_DEAL(odd, lane) (((lane) / URF_BLOCK * 2 + (odd)) * URF_BLOCK + (lane) % URF_BLOCK)
// Replaces every two rows that lie `apart` by their two shuffles.
#define URF_WEAVE(indices, shuffle, apart)                                                         \
    URF_UNROLL for (int i = 0; i < URF_WIDTH; i++) if ((i ^ (apart)) > i && (apart) < URF_WIDTH)   \
    {                                                                                              \
        const int j = (i + (apart)) % URF_WIDTH;                                                   \
        spare = URF_SHUFFLE(indices, row[i], row[j], URF_EACH(shuffle, 0));                        \
        row[j] = URF_SHUFFLE(indices, row[i], row[j], URF_EACH(shuffle, 1));                       \
        row[i] = spare;                                                                            \
    }
// A tile holds each frame's lanes, padded to a multiple of 16. On the way there, the lanes beyond
// the last repeat it.
#define URF_ALL_SQUARES(vector, indices, get, put)                                                 \
    const __PTRDIFF_TYPE__ stride = (lanes + 15) & -16;                                            \
    URF_ROLLED for (int lane = 0; lane < lanes; lane += URF_WIDTH)                                 \
        URF_ROLLED for (int frame = 0; frame < frames; frame += URF_WIDTH)                         \
    {                                                                                              \
        vector spare, row[URF_WIDTH];                                                              \
        URF_UNROLL for (int k = 0; k < URF_WIDTH; k++) row[k] = get;                               \
        URF_WEAVE(indices, URF_DEAL, URF_BLOCK)                                                    \
        URF_WEAVE(indices, URF_DEAL, 2 * URF_BLOCK)                                                \
        URF_WEAVE(indices, URF_ZIP, URF_BLOCK / 2)                                                 \
        URF_WEAVE(indices, URF_ZIP, URF_BLOCK / 4)                                                 \
        URF_UNROLL for (int k = 0; k < URF_WIDTH; k++) put;                                        \
    }
#define URF_INWARDS(vector, indices, load, store)                                                  \
    URF_ALL_SQUARES(vector, indices, load(rows + offsets[urf_mini(lane + k, lanes - 1)] + frame),  \
                    store(tile + (frame + k) * stride + lane, row[k]))
#define URF_OUTWARDS(vector, indices, load, store)                                                 \
    URF_ALL_SQUARES(vector, indices, load(tile + (frame + k) * stride + lane),                     \
                    if (lane + k < lanes) store(rows + offsets[lane + k] + frame, row[k]))

//: urf_to_lanes
URF_OUTLINE void urf_to_lanes(urf_real *tile, const urf_real *rows, const int *offsets, int lanes,
                              int frames){URF_INWARDS(urf_vreal, urf_vbits, urf_vload, urf_vstore)}

//: urf_to_lanesi
URF_OUTLINE void urf_to_lanesi(int *tile, const int *rows, const int *offsets, int lanes,
                               int frames){URF_INWARDS(urf_vint, urf_vint, urf_vloadi, urf_vstorei)}

//: urf_from_lanes
URF_OUTLINE
    void urf_from_lanes(urf_real *rows, const int *offsets, const urf_real *tile, int lanes,
                        int frames){URF_OUTWARDS(urf_vreal, urf_vbits, urf_vload, urf_vstore)}

//: urf_from_lanesi
URF_OUTLINE
    void urf_from_lanesi(int *rows, const int *offsets, const int *tile, int lanes,
                         int frames){URF_OUTWARDS(urf_vint, urf_vint, urf_vloadi, urf_vstorei)}

//: urf_total URF_EVERY_OTHER
// Adds the even lanes of two vectors to their odd ones, until each lane holds one vector's sum.
#define URF_EVERY_OTHER(odd, lane) (2 * (lane) + (odd))
URF_OUTLINE void urf_total(urf_real *sums, const urf_real *tile, int frames)
{
    URF_ROLLED for (int i = 0; i < frames; i += URF_WIDTH, tile += URF_WIDTH * URF_WIDTH)
    {
        urf_vreal row[2 * URF_WIDTH];
        URF_UNROLL for (int j = 0; j < URF_WIDTH; j++) row[j] = urf_vload(tile + j * URF_WIDTH);
        URF_UNROLL for (int j = 0; j < URF_WIDTH - 1; j++) row[URF_WIDTH + j] =
            URF_SHUFFLE(urf_vbits, row[2 * j], row[2 * j + 1], URF_EACH(URF_EVERY_OTHER, 0)) +
            URF_SHUFFLE(urf_vbits, row[2 * j], row[2 * j + 1], URF_EACH(URF_EVERY_OTHER, 1));
        urf_vstore(sums + i, row[2 * URF_WIDTH - 2]);
    }
}
