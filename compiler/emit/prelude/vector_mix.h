// Voices in lanes: their cells, their sums, and their wide values.

//: urf_collect urf_distribute
// Outside a loop, these keep the code short.
URF_OUTLINE urf_vreal urf_collect(const urf_real *base, urf_vint index)
{
    return urf_vgather(base, index);
}
URF_OUTLINE void urf_distribute(urf_real *base, urf_vint index, urf_vreal v)
{
    urf_vscatter(base, index, v);
}

//: urf_collecti urf_distributei
URF_OUTLINE urf_vint urf_collecti(const int *base, urf_vint index)
{
    return urf_vgatheri(base, index);
}
URF_OUTLINE void urf_distributei(int *base, urf_vint index, urf_vint v)
{
    urf_vscatteri(base, index, v);
}

//: urf_vwide urf_vwide_bits urf_splatw urf_vloadw urf_vblendw
// These are macros, because no register holds such a vector.
typedef urf_wide urf_vwide __attribute__((vector_size(URF_WIDTH * 8), aligned(8), may_alias));
typedef long long urf_vwide_bits __attribute__((vector_size(URF_WIDTH * 8)));
#define urf_splatw(x) ((x) - (urf_vwide){0})
#define urf_vloadw(from) (*(const urf_vwide *)(from))
#define urf_vblendw(mask, if_set, if_clear)                                                        \
    ({                                                                                             \
        const urf_vwide_bits set = __builtin_convertvector(mask, urf_vwide_bits);                  \
        (urf_vwide)((set & (urf_vwide_bits)(if_set)) | (~set & (urf_vwide_bits)(if_clear)));       \
    })

//: urf_vgatherw urf_vscatterw urf_collectw urf_distributew
#define urf_vgatherw(base, places)                                                                 \
    ({                                                                                             \
        const urf_vint index = places;                                                             \
        const urf_wide *const cells = base;                                                        \
        (urf_vwide){URF_EACH(URF_FETCH, cells)};                                                   \
    })
#define urf_vscatterw(base, places, stored)                                                        \
    ({                                                                                             \
        const urf_vint index = places;                                                             \
        const urf_vwide v = stored;                                                                \
        urf_wide *const cells = base;                                                              \
        URF_EACH(URF_DEPOSIT, cells);                                                              \
    })
#define urf_collectw urf_vgatherw
#define urf_distributew urf_vscatterw

//: urf_vlisten
// Adds what so many cells hold, in whole vectors, to what is known of each lane.
URF_INLINE void urf_vlisten(const urf_real *cells, int count, urf_vbits *loud, urf_vbits *blown)
{
    for (int i = 0; i < count; i += URF_WIDTH) {
        const urf_vbits bits = (urf_vbits)urf_vload(cells + i);
        *loud |= URF_BEYOND(URF_SILENCE, bits);
        *blown |= URF_BEYOND(URF_LAST_FINITE, bits);
    }
}

//: urf_mix_lanes
// A tile has a vector for each frame. Its first lanes are those of the voices with these numbers.
URF_OUTLINE void urf_mix_lanes(struct urf_allocation *allocation, const int *voices, int count,
                               urf_real *const *sums, urf_real *const *tiles, int channels,
                               int frames)
{
    urf_vbits loud = {0}, blown = {0}, is_heard = {0};
    for (int c = 0; c < channels; c++)
        urf_vlisten(tiles[c], frames * URF_WIDTH, &loud, &blown);
    for (int lane = 0; lane < count; lane++) {
        const enum urf_loudness sound = urf_sound_of(loud[lane], blown[lane]);
        is_heard[lane] = sound == URF_BLOWN_UP ? 0 : (urf_bits)-1;
        for (int c = 0; c < channels; c++)
            urf_fade(allocation, voices[lane], tiles[c] + lane, URF_WIDTH, frames);
        urf_allocation_account(allocation, voices[lane], frames, sound);
    }
    for (int c = 0; c < channels; c++) {
        urf_real totals[URF_VOICE_BLOCK] URF_ALIGNED;
        for (int i = 0; urf_vsigns(~is_heard) && i < frames * URF_WIDTH; i += URF_WIDTH)
            urf_vstore(tiles[c] + i, (urf_vreal)((urf_vbits)urf_vload(tiles[c] + i) & is_heard));
        urf_total(totals, tiles[c], frames);
        for (int i = 0; i < frames; i += URF_WIDTH)
            urf_vstore(sums[c] + i, urf_vload(sums[c] + i) + urf_vload(totals + i));
    }
}
