// Plays a chord on a class with voices, and writes the sound to standard output as raw 32-bit
// floats, in stereo at 48 kHz:
//
//     urfaust examples/electric_piano.dsp --voices 8 -cn Piano -o piano.h
//     cc -O2 -I. examples/chord.c -o chord -lm
//     ./chord | aplay -f FLOAT_LE -r 48000 -c 2
#include <stdio.h>
#include <stdlib.h>

#include "piano.h"

enum { RATE = 48000, BLOCK = 240, BLOCKS_A_SECOND = RATE / BLOCK };

static void play(Piano *piano, int blocks)
{
    FAUSTFLOAT left[BLOCK], right[BLOCK];
    FAUSTFLOAT *outputs[] = {left, right};
    for (int block = 0; block < blocks; block++) {
        computePiano(piano, BLOCK, NULL, outputs);
        for (int i = 0; i < BLOCK; i++) {
            const FAUSTFLOAT frame[] = {left[i], right[i]};
            fwrite(frame, sizeof frame, 1, stdout);
        }
    }
}

int main(void)
{
    Piano *piano = newPiano();
    if (!piano)
        return EXIT_FAILURE;
    initPiano(piano, RATE);

    // Keys and velocities are MIDI's. This is A major.
    const int keys[] = {57, 61, 64};
    for (int i = 0; i < 3; i++)
        keyOnPiano(piano, keys[i], 90);
    play(piano, BLOCKS_A_SECOND);
    allNotesOffPiano(piano);
    play(piano, BLOCKS_A_SECOND);

    deletePiano(piano);
    return fflush(stdout) == 0 && !ferror(stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}
