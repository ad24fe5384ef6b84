// Every SFZ filter, in single precision, while its sliders jump at random every 16 frames for a
// minute: the output stays bounded, and dies away once the input stops.
#include <math.h>
#include <stdint.h>
#include <string.h>

#include "runtime/urfaust.h"
#include "tests/check.h"

enum { RATE = 48000, BLOCK = 16, TYPES = 23, BLOCKS_A_SECOND = RATE / BLOCK };

static const char source[] =
    "import(\"sfz.lib\");\n"
    "process = _ <: sfzLpf1p, sfzLpf2p, sfzLpf4p, sfzLpf6p, sfzHpf1p, sfzHpf2p, sfzHpf4p,\n"
    "    sfzHpf6p, sfzBpf1p, sfzBpf2p, sfzBpf4p, sfzBpf6p, sfzBrf1p, sfzBrf2p, sfzApf1p, sfzLsh,\n"
    "    sfzHsh, sfzPeq, sfzPink, sfzLpf2pSv, sfzHpf2pSv, sfzBpf2pSv, sfzBrf2pSv;\n";

struct bench {
    urfaust_program *program;
    urfaust_instance *instance;
    uint64_t random;
    float peaks[TYPES]; // A NaN stays in a peak.
};

static double uniform(struct bench *bench)
{
    bench->random = bench->random * 6364136223846793005U + 1442695040888963407U;
    return (double)(bench->random >> 11) / 0x1p53;
}

// Half of the jumps go to an end of the range, where a filter is most likely to fail.
static void jump(struct bench *bench)
{
    for (int i = 0; i < urfaust_control_count(bench->program); i++) {
        const urfaust_control *control = urfaust_control_at(bench->program, i);
        double position = fmin(1, fmax(0, 2 * uniform(bench) - 0.5));
        double range = control->maximum - control->minimum;
        urfaust_set(bench->instance, i, control->minimum + position * range);
    }
}

static void run_block(struct bench *bench, double level)
{
    float input[BLOCK], samples[TYPES][BLOCK];
    float *inputs[] = {input}, *outputs[TYPES];
    for (int frame = 0; frame < BLOCK; frame++)
        input[frame] = (float)(level * (2 * uniform(bench) - 1));
    for (int type = 0; type < TYPES; type++)
        outputs[type] = samples[type];
    urfaust_compute(bench->instance, BLOCK, inputs, outputs);
    for (int type = 0; type < TYPES; type++)
        for (int frame = 0; frame < BLOCK; frame++) {
            float size = fabsf(samples[type][frame]);
            if (size > bench->peaks[type] || isnan(size))
                bench->peaks[type] = size;
        }
}

static void run(struct bench *bench, int seconds, double level)
{
    memset(bench->peaks, 0, sizeof bench->peaks);
    for (int block = 0; block < seconds * BLOCKS_A_SECOND; block++) {
        jump(bench);
        run_block(bench, level);
    }
}

int main(void)
{
    struct bench bench = {urfaust_program_new("sfz.dsp", source, strlen(source), NULL),
                          .random = 1};
    CHECK(!urfaust_program_error(bench.program));
    CHECK(urfaust_program_result(bench.program)->outputs == TYPES);
    CHECK(urfaust_control_count(bench.program) == 3);
    urfaust_native_start(bench.program);
    urfaust_native_poll(bench.program, true);
    bench.instance = urfaust_instance_new(bench.program, RATE);

    // The bound is the largest gain at rest: three sections of 40 dB. A plain direct-form biquad
    // stays finite here too, but passes 1e9.
    run(&bench, 60, 1);
    for (int type = 0; type < TYPES; type++)
        CHECK(bench.peaks[type] > 0.01F && bench.peaks[type] < 1e6F);

    // The sliders go on jumping: that alone must not keep a filter ringing.
    run(&bench, 1, 0);
    run(&bench, 1, 0);
    for (int type = 0; type < TYPES; type++)
        CHECK(bench.peaks[type] < 1e-6F);

    urfaust_instance_free(bench.instance);
    urfaust_program_free(bench.program);
    return 0;
}
