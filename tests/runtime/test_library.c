// The embedding interface: controls, both precisions, errors, instances, and the change of tier.
#include <math.h>
#include <string.h>

#include "runtime/urfaust.h"
#include "tests/check.h"

static urfaust_program *compile(const char *source, bool double_precision)
{
    // All but the first are for hosts that build the C themselves, and must do no harm here.
    const urfaust_options options = {
        .double_precision = double_precision, .cpp = true, .dispatch = true, .external_bytes = 1};
    return urfaust_program_new("test.dsp", source, strlen(source), &options);
}

static void describes_controls(bool double_precision)
{
    urfaust_program *program =
        compile("declare author \"A\"; level = hslider(\"level[unit:dB]\", 0.1, -1, 0.7, 0.01);"
                "process = vgroup(\"top\", hgroup(\"a[x:y]\", level) + hgroup(\"b\", level)"
                "                          + button(\"c\") : hbargraph(\"d\", -2, 3));",
                double_precision);
    CHECK(!urfaust_program_error(program) && urfaust_control_count(program) == 4);
    CHECK(strcmp(urfaust_program_metadata(program, "author"), "A") == 0);
    CHECK(!urfaust_program_metadata(program, "unit"));
    const urfaust_control *level = urfaust_control_at(program, 0);
    CHECK(level->kind == URFAUST_SLIDER && strcmp(level->path, "/top/a/level") == 0);
    CHECK(level->initial == 0.1 && level->minimum == -1 && level->maximum == 0.7);
    CHECK(level->step == 0.01 && strcmp(level->group->parent->label, "top") == 0);
    CHECK(level->metadata_count == 1 && strcmp(level->metadata->value, "dB") == 0);
    CHECK(urfaust_control_at(program, 3)->kind == URFAUST_METER);
    CHECK(!urfaust_control_at(program, 4) && !urfaust_control_at(program, -1));
    CHECK(urfaust_control_find(program, "B/Level") == 1);
    CHECK(urfaust_control_find(program, "level") == URFAUST_AMBIGUOUS);
    CHECK(urfaust_control_find(program, "e") == URFAUST_UNKNOWN);

    urfaust_instance *instance = urfaust_instance_new(program, 48000);
    CHECK(urfaust_set(instance, 0, 0.25) && urfaust_set(instance, 1, 2));
    CHECK(!urfaust_set(instance, URFAUST_UNKNOWN, 1) && !urfaust_set(instance, 4, 1));
    float sample = 0;
    urfaust_compute(instance, 1, NULL, (float *[]){&sample});
    CHECK(sample == 2.25F && urfaust_get(instance, 3) == 2.25);
    urfaust_instance_free(instance);
    urfaust_program_free(program);
}

static void computes_in_place_for_either_host(bool double_precision)
{
    enum { FRAMES = 1001 };
    urfaust_program *program = compile("process(a, b) = b, (a : + ~ _);", double_precision);
    urfaust_instance *instance = urfaust_instance_new(program, 48000);
    float narrow[2][FRAMES];
    double wide[2][FRAMES];
    for (int i = 0; i < FRAMES; i++) {
        wide[0][i] = narrow[0][i] = 1;
        wide[1][i] = narrow[1][i] = (float)-i;
    }
    float *narrow_channels[] = {narrow[0], narrow[1]};
    double *wide_channels[] = {wide[0], wide[1]};
    urfaust_compute(instance, FRAMES, narrow_channels, narrow_channels);
    urfaust_clear(instance);
    urfaust_compute_double(instance, FRAMES, wide_channels, wide_channels);
    for (int i = 0; i < FRAMES; i++)
        CHECK(narrow[0][i] == -i && narrow[1][i] == i + 1 && wide[0][i] == -i &&
              wide[1][i] == i + 1);
    urfaust_instance_free(instance);
    urfaust_program_free(program);
}

static void reports_errors(void)
{
    urfaust_program *program = compile("process = nothing;", false);
    CHECK(strstr(urfaust_program_error(program), "test.dsp:1:11: error"));
    CHECK(!urfaust_program_result(program)->ok && urfaust_control_count(program) == 0);
    CHECK(!urfaust_instance_new(program, 48000));
    urfaust_native_start(program);
    CHECK(urfaust_native_poll(program, true) == URFAUST_NATIVE_UNASKED);
    urfaust_program_free(program);
}

static void run(urfaust_instance *instance, double *samples, int frames)
{
    urfaust_compute_double(instance, frames, NULL, &samples);
}

// One instance changes tier halfway; its twin, of a program that never does, must agree.
static void changes_tier_with_the_state_kept(void)
{
    enum { HALF = 777 };
    const char *source = "count = +(1) ~ _; rate = fconstant(int fSamplingFreq, <math.h>);"
                         "tone = rdtable(100, sin(count * 0.0628), count * 3 % 100) + rdtable(2, "
                         "float(rate), count % 2) / 1e5;"
                         "stored = rwtable(64, 0.0, count % 64, tone, (count + 9) % 64);"
                         "process = stored : + ~ (@(hslider(\"delay\", 200, 1, 500, 1)) * 0.7)"
                         "        <: sum(i, 8, + ~ *(0.5 + i / 20)) : @(3);";
    urfaust_program *changing = compile(source, true), *staying = compile(source, true);
    urfaust_instance *first = urfaust_instance_new(changing, 44100);
    urfaust_instance *second = urfaust_instance_new(staying, 44100);
    double changed[2 * HALF], stayed[2 * HALF];
    run(second, stayed, 2 * HALF);
    urfaust_native_start(changing);
    run(first, changed, HALF);
    CHECK(urfaust_native_poll(changing, true) == URFAUST_NATIVE_RUNNING);
    CHECK(!urfaust_native_error(changing));
    run(first, changed + HALF, HALF);
    CHECK(fabs(stayed[HALF]) > 1);
    for (int i = 0; i < 2 * HALF; i++)
        CHECK(fabs(changed[i] - stayed[i]) < 1e-9);
    urfaust_instance_free(first);
    urfaust_instance_free(second);
    urfaust_program_free(changing);
    urfaust_program_free(staying);
}

int main(void)
{
    for (int double_precision = 0; double_precision < 2; double_precision++) {
        describes_controls(double_precision);
        computes_in_place_for_either_host(double_precision);
    }
    reports_errors();
    changes_tier_with_the_state_kept();
    return 0;
}
