// Prints the first frames of a generated class, one frame a line, for the input that the language
// tests assume. With any argument, the output buffers are the input buffers.
#include <stdio.h>
#include <stdlib.h>

enum { FRAMES = 8, MOST_CHANNELS = 512 };

struct mydsp *newmydsp(void);
void deletemydsp(struct mydsp *dsp);
void initmydsp(struct mydsp *dsp, int sample_rate);
int getNumOutputsmydsp(struct mydsp *dsp);
void computemydsp(struct mydsp *dsp, int count, float **inputs, float **outputs);

int main(int argc, char **argv)
{
    (void)argv;
    float *inputs[MOST_CHANNELS], *outputs[MOST_CHANNELS];
    for (int channel = 0; channel < MOST_CHANNELS; channel++) {
        inputs[channel] = malloc(FRAMES * sizeof(float));
        outputs[channel] = malloc(FRAMES * sizeof(float));
        for (int frame = 0; frame < FRAMES; frame++)
            inputs[channel][frame] = (float)(frame + 1 + 100 * channel);
    }
    float **results = argc > 1 ? inputs : outputs;

    struct mydsp *dsp = newmydsp();
    initmydsp(dsp, 48000);
    computemydsp(dsp, FRAMES, inputs, results);
    int count = getNumOutputsmydsp(dsp);
    for (int frame = 0; frame < FRAMES; frame++)
        for (int channel = 0; channel < count; channel++)
            printf("%.9g%c", results[channel][frame], channel + 1 < count ? '\t' : '\n');
    deletemydsp(dsp);

    for (int channel = 0; channel < MOST_CHANNELS; channel++) {
        free(inputs[channel]);
        free(outputs[channel]);
    }
    return 0;
}
