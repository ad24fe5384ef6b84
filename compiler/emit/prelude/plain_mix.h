// Mixing voices. A voice's sound is judged by its bits, because with -ffast-math no comparison can
// be trusted to find a NaN. One that has blown up is left out of the sum.

//: URF_VOICE_BLOCK
#define URF_VOICE_BLOCK 128

//: URF_STRIDE
#define URF_STRIDE(type) (int)(sizeof *voice / sizeof(type))

//: urf_aligned_cells
URF_INLINE urf_real *urf_aligned_cells(urf_real *cells)
{
#if URF_VECTOR
    cells += -(__UINTPTR_TYPE__)cells % 64 / sizeof *cells;
#endif
    return cells;
}

//: urf_bits URF_SILENCE URF_LAST_FINITE [float]
typedef unsigned urf_bits;
#define URF_SILENCE 0x37fba882U // -90 dB
#define URF_LAST_FINITE 0x7f7fffffU

//: urf_bits URF_SILENCE URF_LAST_FINITE [double]
typedef unsigned long long urf_bits;
#define URF_SILENCE 0x3eff75104d551d69ULL // -90 dB
#define URF_LAST_FINITE 0x7fefffffffffffffULL

//: URF_BEYOND urf_sound_of
// The top bit is set if the magnitude is beyond the limit.
#define URF_BEYOND(limit, bits) ((limit) - ((bits) & (urf_bits)-1 / 2))
URF_INLINE enum urf_loudness urf_sound_of(urf_bits loud, urf_bits blown)
{
    return blown > (urf_bits)-1 / 2  ? URF_BLOWN_UP
           : loud > (urf_bits)-1 / 2 ? URF_AUDIBLE
                                     : URF_SILENT;
}

//: urf_note_give
// Sets the values of a voice's note controls, and says whether any has changed.
URF_INLINE int urf_note_give(const struct urf_note *note, urf_real *values)
{
    enum { GATE, FREQUENCY, KEY, GAIN, VELOCITY };
    if (values[GATE] == (urf_real)note->gate && values[KEY] == (urf_real)note->pitch &&
        values[VELOCITY] == (urf_real)note->velocity)
        return 0;
    values[GATE] = (urf_real)note->gate;
    values[FREQUENCY] = (urf_real)(440 * pow(2, (note->pitch - 69) / 12));
    values[KEY] = (urf_real)note->pitch;
    values[GAIN] = (urf_real)note->velocity / 127;
    values[VELOCITY] = (urf_real)note->velocity;
    return 1;
}

//: urf_fade
// A voice's frames lie so many cells apart.
URF_STATIC void urf_fade(const struct urf_allocation *allocation, int voice, urf_real *cells,
                         int apart, int frames)
{
    const struct urf_note *note = &allocation->note[voice];
    for (int i = 0; i < frames && urf_note_fades(allocation, note); i++, cells += apart)
        *cells *= (urf_real)urf_note_gain(allocation, note, i);
}
