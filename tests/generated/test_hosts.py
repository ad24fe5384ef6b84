"""The generated C keeps its promises to a host: how it builds, and how compute may be called."""

from pathlib import Path

from measure import corpus, score, take, toolchain
from support import ROOT, SANITIZERS, Skip, build_c, each, run, urfaust, write

# Something of everything that the emitter prints.
EVERYTHING = """
import("stdfaust.lib");
tone = os.osc(hslider("v:tone/freq [unit:Hz]", 440, 20, 2000, 1)) * button("gate");
bank = _ <: sum(i, 8, fi.tf2(0.01, 0, -0.01, -1.9 * cos(0.1 * (i + 1)), 0.95));
echo = + ~ (@(nentry("delay", 100, 0, 999, 1)) : *(0.5) : + ~ *(0.3));
shape(x) = sin(x) + exp(x) + log(2 + x) + tan(x / 2) + pow(2 + x, x) + ma.tanh(x);
count = (+(1) ~ _) % 50;
looper = rwtable(50, 0.0, count, _, count * 3 % 50);
steps = waveform{1, 2, 3}, count >> 4 : rdtable;
process(x, y) = (y : bank : echo : hbargraph("level", -1, 1)) + tone,
    select2(checkbox("on"), x, shape(x) : looper) + steps;
"""
PROGRAMS = {"everything": EVERYTHING, "wire": "process = _;", "constant": "process = 1;"}
STRICT = ["-Wall", "-Wextra", "-pedantic", "-Wshadow", "-Werror"]
COMPILERS = [
    "gcc -std=c99 -O2",
    "gcc -std=gnu17 -march=native",
    "clang -std=c99",
    "clang -march=native",
    "g++ -x c++ -std=c++11",
    "clang++ -x c++ -std=c++17 -march=native",
    "tcc",
]
OFFICIAL_HEADER = Path("/usr/include/faust/gui/CInterface.h")


def generate(name, *flags, source=EVERYTHING):
    urfaust(write("program.dsp", source), "-o", name, *flags)
    return name


def check_builds(compiler, *files):
    warnings = ["-Wall", "-Werror"] if compiler == "tcc" else STRICT
    for file in files:
        assert not run(*compiler.split(), *warnings, "-c", file, "-o", "unit.o").stderr


@each(COMPILERS)
def test_builds_alone_without_warnings(compiler):
    files = [generate(f"{name}.c", source=source) for name, source in PROGRAMS.items()]
    check_builds(
        compiler, *files, generate("double.c", "-double"), generate("scalar.c", "--scalar")
    )


@each(["gcc -std=c99", "g++ -x c++", "tcc"])
def test_builds_after_the_official_header(compiler):
    if not OFFICIAL_HEADER.exists():
        raise Skip("Debian's faust is not installed")
    includes = f'#include "{OFFICIAL_HEADER}"\n#include "{generate("program.c")}"\n'
    macros = (
        "#define max(a, b) ((a) < (b) ? (b) : (a))\n#define min(a, b) ((a) < (b) ? (a) : (b))\n"
    )
    check_builds(compiler, write("unit.c", includes), write("macros.c", macros + includes))


TWO_CLASSES = """
#include "first.c"
#include "second.c"
#include "third.c"
#include <stdio.h>
#define RUN(name) { \\
    FAUSTFLOAT a[64] = {0.5f}, b[64] = {0.25f}, *buffers[] = {a, b}; \\
    name *dsp = new##name(); \\
    init##name(dsp, 48000); \\
    compute##name(dsp, 64, buffers, buffers); \\
    printf("%.4f %.4f\\n", (double)a[63], (double)b[0]); \\
    delete##name(dsp); }
int main(void) { RUN(first) RUN(second) RUN(third) return 0; }
"""


@each(["gcc", "g++", "clang", "tcc"])
def test_classes_of_both_precisions_share_a_unit(compiler):
    generate("first.c", "-cn", "first")
    generate("second.c", "-cn", "second", "-double")
    generate("third.c", "-cn", "third", source="process = +(1), *(2);")
    first, second, third = run(
        build_c("host", write("host.c", TWO_CLASSES), compiler=compiler)
    ).stdout.splitlines()
    assert first == second and first.endswith(" 1.5000") and third == "1.0000 0.5000"


def load(program, *flags, machine=(), host="double"):
    generated = toolchain.by_urfaust(program, "-double", *flags)
    run(
        *toolchain.build_command(
            generated, Path.cwd(), ["gcc", *machine, *SANITIZERS, f"-DFAUSTFLOAT={host}"]
        )
    )
    return Path("program.so").resolve()


@each(["float -O0", "float -march=native", "double -O0", "double -march=native"])
def test_any_count_alignment_and_aliasing(case):
    host, machine = case.split()
    program = corpus.Program("everything", write("program.dsp", EVERYTHING).resolve())
    counts = [*range(70), 127, 128, 129, 255, 256, 257, 1023, 5000]
    steps = [("buttons 1", 500), ("move 1", sum(counts))]
    expected = take.record(
        program.path, score.Score(score.stretches(steps, [64])), "-double", "--scalar", host=host
    )
    subject = load(program, machine=[machine], host=host)
    for buffers in "offset 0", "offset 1", "offset 3 alias 1":
        text = score.stretches([(buffers, 0), *steps], counts)
        take.check_samples(expected, take.record(subject, score.Score(text), host=host))


def test_clearing_gives_a_fresh_start():
    source = (
        "process = (1 - 1' : + ~ (@(100) : *(0.9)) : + ~ *(0.99) <: sum(i, 8, + ~ *(0.1 * i)));"
    )
    subject = load(corpus.Program("echo", write("program.dsp", source).resolve()))
    samples = take.record(subject, score.Score("run 333 clear 0 run 333")).samples
    assert samples[:333] == samples[333:] and samples[332] > 1


HARD_SCORES = {
    "jumping controls": score.JUMPING_CONTROLS,
    "sliders at minimum": score.sliders_at(0),
    "sliders at maximum": score.sliders_at(1),
}


@each(["hard/short_delays", "hard/low_resonance", "string"])
def test_hard_cases_equal_the_plain_schedule(name):
    program = corpus.Program(name, ROOT / "bench" / f"{name}.dsp")
    subject = load(program, machine=["-march=native"])
    for hard in HARD_SCORES.values():
        take.check_samples(
            take.record(program.path, hard, "-double", "--scalar"), take.record(subject, hard)
        )
