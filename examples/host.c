// A C program around generated code. It plucks the string of karplus_strong.dsp on three notes,
// and writes the sound to standard output as raw 32-bit floats at 48 kHz:
//
//     urfaust examples/karplus_strong.dsp -cn Pluck -o pluck.h
//     cc -O2 -I. examples/host.c -o host -lm
//     ./host | aplay -f FLOAT_LE -r 48000
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "pluck.h"

enum { RATE = 48000, BLOCK = 240, BLOCKS_A_NOTE = 100 };

// The generated code describes its controls through callbacks. Each comes with its zone: the
// variable that the host writes between two blocks.
struct controls {
    FAUSTFLOAT *freq, *gate;
};

static void add_button(void *host, const char *label, FAUSTFLOAT *zone)
{
    if (strcmp(label, "gate") == 0)
        ((struct controls *)host)->gate = zone;
}

static void add_slider(void *host, const char *label, FAUSTFLOAT *zone, FAUSTFLOAT initial,
                       FAUSTFLOAT minimum, FAUSTFLOAT maximum, FAUSTFLOAT step)
{
    (void)initial, (void)minimum, (void)maximum, (void)step;
    if (strcmp(label, "freq") == 0)
        ((struct controls *)host)->freq = zone;
}

static void open_group(void *host, const char *label)
{
    (void)host, (void)label;
}

static void close_group(void *host)
{
    (void)host;
}

static void declare(void *host, FAUSTFLOAT *zone, const char *key, const char *value)
{
    (void)host, (void)zone, (void)key, (void)value;
}

static void play_note(Pluck *string, const struct controls *controls, FAUSTFLOAT freq)
{
    FAUSTFLOAT samples[BLOCK];
    FAUSTFLOAT *outputs[] = {samples};
    *controls->freq = freq;
    for (int block = 0; block < BLOCKS_A_NOTE; block++) {
        *controls->gate = block == 0 ? 1 : 0;
        computePluck(string, BLOCK, NULL, outputs);
        fwrite(samples, sizeof *samples, BLOCK, stdout);
    }
}

int main(void)
{
    Pluck *string = newPluck();
    if (!string)
        return EXIT_FAILURE;
    initPluck(string, RATE);

    // Only the callbacks for the kinds of control that this program has are needed.
    struct controls controls = {0};
    UIGlue glue = {.uiInterface = &controls,
                   .openVerticalBox = open_group,
                   .closeBox = close_group,
                   .addButton = add_button,
                   .addHorizontalSlider = add_slider,
                   .declare = declare};
    buildUserInterfacePluck(string, &glue);

    play_note(string, &controls, 200);
    play_note(string, &controls, 250);
    play_note(string, &controls, 300);
    deletePluck(string);
    return fflush(stdout) == 0 && !ferror(stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}
