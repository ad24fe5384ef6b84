// Reads and writes at an index for each lane.

//: URF_FETCH urf_vint_pairs
// Plain loads beat the gather instructions on many processors. Indices leave the vector in pairs.
typedef long long urf_vint_pairs __attribute__((vector_size(URF_WIDTH * 4)));
#if URF_LEVEL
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

//: urf_vlookup urf_vlookupi urf_vpermute
// A gather from a table with a constant count of entries. A short one is read as whole vectors,
// so the memory must reach to a multiple of URF_WIDTH.
#if URF_DOUBLE || URF_BYTES == 16
#define urf_vlookup(base, count, index) urf_vgather(base, index)
#define urf_vlookupi(base, count, index) urf_vgatheri(base, index)
#else
URF_INLINE urf_vint urf_vpermute(const void *table, int count, urf_vint index)
{
    urf_vint found = index, piece;
    URF_UNROLL
    for (int first = 0; first < 4 * URF_WIDTH; first += URF_WIDTH)
        if (first < count) {
            __builtin_memcpy(&piece, (const int *)table + first, sizeof piece);
            __asm__("vpermps {%2, %1, %0|%0, %1, %2}" : "=v"(piece) : "v"(index), "v"(piece));
            found = first ? urf_vblendi(index > first - 1, piece, found) : piece;
        }
    return found;
}
URF_INLINE urf_vreal urf_vlookup(const urf_real *base, int count, urf_vint index)
{
    return count > 4 * URF_WIDTH ? urf_vgather(base, index)
                                 : (urf_vreal)urf_vpermute(base, count, index);
}
URF_INLINE urf_vint urf_vlookupi(const int *base, int count, urf_vint index)
{
    return count > 4 * URF_WIDTH ? urf_vgatheri(base, index) : urf_vpermute(base, count, index);
}
#endif

//: URF_DEPOSIT
// In the order of the lanes: of two with one index, the later stays.
#define URF_DEPOSIT(base, lane) URF_FETCH(base, lane) = v[lane]

//: urf_vscatter
URF_INLINE void urf_vscatter(urf_real *base, urf_vint index, urf_vreal v)
{
    URF_EACH(URF_DEPOSIT, base);
}

//: urf_vscatteri
URF_INLINE void urf_vscatteri(int *base, urf_vint index, urf_vint v)
{
    URF_EACH(URF_DEPOSIT, base);
}
