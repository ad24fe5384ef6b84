// Work on rows of frames, which uses vectors where there are any, and so follows their helpers.

//: urf_mix
static void urf_mix(struct urf_allocation *allocation, int voice, urf_real *const *sums,
                    urf_real *const *rows, int channels, int frames)
{
    urf_bits loud = 0, blown = 0;
    int whole = 0;
#if URF_VECTOR
    urf_vbits louds = {0}, blowns = {0};
    whole = frames & -URF_WIDTH;
    for (int c = 0; c < channels; c++)
        urf_vlisten(rows[c], whole, &louds, &blowns);
    loud = urf_vsigns(louds) ? (urf_bits)-1 : 0;
    blown = urf_vsigns(blowns) ? (urf_bits)-1 : 0;
#endif
    for (int c = 0; c < channels; c++) {
        for (int i = whole; i < frames; i++) {
            const union {
                urf_real sample;
                urf_bits bits;
            } cell = {rows[c][i]};
            loud |= URF_BEYOND(URF_SILENCE, cell.bits);
            blown |= URF_BEYOND(URF_LAST_FINITE, cell.bits);
        }
    }
    const enum urf_loudness sound = urf_sound_of(loud, blown);
    for (int c = 0; c < channels && sound != URF_BLOWN_UP; c++) {
        urf_fade(allocation, voice, rows[c], 1, frames);
#if URF_VECTOR
        for (int i = 0; i < whole; i += URF_WIDTH)
            urf_vstore(sums[c] + i, urf_vload(sums[c] + i) + urf_vload(rows[c] + i));
#endif
        for (int i = whole; i < frames; i++)
            sums[c][i] += rows[c][i];
    }
    urf_allocation_account(allocation, voice, frames, sound);
}

//: urf_take_input
static void urf_take_input(urf_real *row, const FAUSTFLOAT *input, int frames)
{
    int i = 0;
#if URF_VECTOR
    for (; i + URF_WIDTH <= frames; i += URF_WIDTH)
        urf_vstore(row + i, urf_vinput(input + i));
#endif
    for (; i < frames; i++)
        row[i] = (urf_real)input[i];
}

//: urf_give_output
static void urf_give_output(FAUSTFLOAT *output, const urf_real *row, int frames)
{
    int i = 0;
#if URF_VECTOR
    for (; i + URF_WIDTH <= frames; i += URF_WIDTH)
        urf_voutput(output + i, urf_vload(row + i));
#endif
    for (; i < frames; i++)
        output[i] = (FAUSTFLOAT)row[i];
}
