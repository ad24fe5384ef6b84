"""--dispatch: the C builds everywhere, and runs the best code that the processor can."""

import platform
import shutil
from pathlib import Path

from support import Skip, assert_close, build_c, each, run, urfaust, write

# Vector mathematics, a bank, a scan, a moving delay, a table, a convolution and one-sample loops.
PROGRAM = """
import("stdfaust.lib");
gain = hslider("gain", 0.5, 0, 1, 0.01) : si.smooth(0.9);
bank = _ <: sum(i, 8, fi.tf2(0.01, 0, -0.01, -1.9 * cos(0.1 * (i + 1)), 0.95));
shape(x) = sin(x) + exp(x) + log(2 + x) + floor(x) * x;
chorus(x) = de.fdelay(512, 200 + 9 * x, x);
clip = (+ : ma.tanh : max(-0.5)) ~ *(0.5);
process = no.noise * gain <: bank + shape + chorus + clip + fi.pole(0.9) + ef.echo(1, 0.003, 0.5);
"""
SMALL = 'process = +(1) ~ _ : sin : + ~ *(hslider("pole", 0.5, 0, 1, 0.01));'

# Tracing tells which copy of the loops ran: its functions carry the level in their names.
HOST = """
#include <stdio.h>
#include <string.h>
static int level = 0;
#define URFAUST_TRACE(method) (level |= !strstr(__func__, "chunks") ? 0 : \\
    strstr(__func__, "_v4_") ? 4 : strstr(__func__, "_v3_") ? 3 : 1)
#include "program.c"
int main(void)
{
    mydsp *dsp = newmydsp();
    initmydsp(dsp, 48000);
    FAUSTFLOAT samples[200], *outputs[] = {samples};
    for (int count = 1; count <= 200; count += 9) {
        computemydsp(dsp, count, 0, outputs);
        for (int i = 0; i < count; i++)
            printf("%.17g\\n", (double)samples[i]);
    }
    deletemydsp(dsp);
    fprintf(stderr, "\\n%d", level);
    return 0;
}
"""
LEVELS = {3: "avx2 fma bmi1 bmi2", 4: "avx2 fma bmi1 bmi2 avx512f avx512vl avx512dq avx512bw"}
MODELS = {
    "core2duo": 1,
    "Nehalem": 1,
    "SandyBridge": 1,
    "Opteron_G5": 1,  # FMA without AVX2.
    "Haswell,-fma": 1,
    "Haswell,-bmi2": 1,
    "Haswell,-xsave": 1,  # The system does not save the wide registers.
    "Haswell": 3,
}


def generate(name, source, *flags):
    urfaust(write("program.dsp", source), "-o", name, *flags)
    return name


def play(*command):
    result = run(*command)
    return [float(word) for word in result.stdout.split()], int(result.stderr.split()[-1])


def plain_samples(*flags):
    generate("program.c", PROGRAM, "--scalar", *flags)
    samples, _ = play(build_c("plain", "-DFAUSTFLOAT=double", write("host.c", HOST), compiler="tcc"))
    assert max(samples) > 1
    return samples


def level_here():
    flags = set(Path("/proc/cpuinfo").read_text().split())
    return max([1, *(level for level in LEVELS if set(LEVELS[level].split()) <= flags)])


@each(["gcc -O1 -single", "clang -O0 -double"])
def test_each_processor_gets_its_level_and_the_same_samples(case):
    if platform.machine() != "x86_64":
        raise Skip("the processor is not an x86-64")
    compiler, optimisation, precision = case.split()
    expected = plain_samples(precision)
    tolerance = 1e-4 if precision == "-single" else 1e-11
    generate("program.c", PROGRAM, "--dispatch", precision)
    # Without the sanitizers, which do not run under qemu.
    strict = ["-Wall", "-Wextra", "-Wshadow", "-Werror", "-DFAUSTFLOAT=double"]
    run(compiler, optimisation, *strict, "host.c", "-lm", "-o", "host")
    samples, level = play("./host")
    assert level == level_here()
    assert_close(samples, expected, tolerance)
    if not shutil.which("qemu-x86_64"):
        raise Skip("qemu-user is not installed, so only this processor was tried")
    for model, wanted in MODELS.items():
        samples, level = play("qemu-x86_64", "-cpu", model, "./host")
        assert level == wanted, f"{model} ran level {level}"
        assert_close(samples, expected, tolerance)


C_UNIT = '#include "first.c"\n#include "second.c"\n'
CPP_UNIT = """
struct Meta { void declare(const char *, const char *); };
struct UI {
    void openVerticalBox(const char *), closeBox();
    void addHorizontalSlider(const char *, float *, float, float, float, float);
};
struct dsp { virtual ~dsp() {} };
#include "first.c"
#include "second.c"
dsp *make(bool which) { return which ? (dsp *)new first : new second; }
"""


@each(
    [
        "gcc -std=c99",
        "gcc -march=native",
        "gcc -mavx2 -DURFAUST_MAX_LANES=8",
        "gcc -DURFAUST_NO_VECTORS",
        "clang -std=c99",
        "clang -march=native",
        "g++ -x c++ -std=c++11",
        "clang++ -x c++ -std=c++17 -mavx",
        "tcc",
    ]
)
def test_two_classes_build_without_warnings(compiler):
    if "-mavx" in compiler and platform.machine() != "x86_64":
        raise Skip("the processor is not an x86-64")
    language = ["-lang", "cpp" if "++" in compiler else "c"]
    architecture = write("wrapper.c", "<<includeIntrinsic>>\n<<includeclass>>\n")
    generate("first.c", SMALL, "--dispatch", "-cn", "first", *language)
    generate("second.c", SMALL, "--dispatch", "-cn", "second", "-double", "-a", architecture, *language)
    warnings = ["-Wall", "-Werror"] + ["-Wextra", "-pedantic", "-Wshadow"] * (compiler != "tcc")
    unit = write("unit.c", CPP_UNIT if "++" in compiler else C_UNIT)
    assert not run(*compiler.split(), *warnings, "-c", unit).stderr
