"""Each method of the schedule is chosen where it should be, and computes what the plain loop does."""

import math
import random
from pathlib import Path

from measure import corpus, score, take, toolchain
from support import SANITIZERS, each, run, urfaust, write

PARTS = """
knob = hslider("knob", 0.5, 0, 1, 0.01);
pole(a) = *(1 - a) : + ~ *(a);
loop2(w, r) = + ~ \\(y).(2 * r * cos(w) * y - r * r * y');
biquad(w, r) = *(1 - r) : loop2(w, r) <: _ * 0.5, _' * 0.1, _'' * -0.4 :> _;
direct(w, r) = _ <: _ * 0.1, _' * 0.05, _'' * 0.02 :> loop2(w, r);
shelf(a) = _ <: _ * 0.8, pole(a) * 0.2 :> _;
soft(a) = (+ : \\(x).(x / (1 + abs(x)))) ~ *(a);
turn(w, r, x) = (\\(u, v).(x + r * (cos(w) * u - sin(w) * v), r * (sin(w) * u + cos(w) * v))) ~ (_, _);
third(a) = + ~ \\(y).(a * (0.5 * y - 0.2 * y' + 0.1 * y''));
noise(seed) = (+(seed) ~ *(1103515245)) / 2147483648.0;
counter(step) = (+(step) : %(101)) ~ _;
"""

# A program, and what its explanation must say.
METHODS = {
    "first order": ("process = pole(knob);", "look-ahead: a linear cycle of order 1"),
    "second order": ("process = biquad(knob + 0.1, 0.99);", "look-ahead: a linear cycle of order 2"),
    "two states": ("process = turn(knob, 0.99);", "look-ahead: a linear cycle of order 2"),
    "third order": ("process = third(knob);", "look-ahead: a linear cycle of order 3"),
    "integers": ("process = noise(12345);", "scan: a linear cycle of order 1"),
    "counter": ("process = counter(3);", "wraps afterwards"),
    "swept one-pole": ("process(x) = pole(0.5 + x / 2, x);", "scan: a linear cycle of order 1 with a-rate"),
    "swept third order": ("process(x) = third(0.9 + x / 9, x);", "segments: a linear cycle of order 3"),
    "peak": ("process = max ~ *(knob);", "peak scan"),
    "peak that turns over at times": (
        "process = max ~ *(1.4 - 2.3 * max(knob, 0.3)) : exp;",
        "a region, by the first of these that can run",
    ),
    "reset after infinity": (
        "process(x) = (\\(y).(select2(knob > 0.5, x + y * 9, 0))) ~ _ : atan : exp;",
        "scan: a linear cycle",
    ),
    "undamped at times": (
        "process = *(0.01) : loop2(0.3, min(1, 0.6 + knob / 2)) : exp;",
        "a region, by the first of these that can run",
    ),
    "oscillator": ("process = 1 - 1' : loop2(0.3, 1);", "frame by frame"),
    "running sum that decides": ("process = + ~ _ : int;", "frame by frame"),
    "fixed delay": ("process = + ~ (@(39) : *(0.7));", "up to 40 frames"),
    "delay on a control": ("process = + ~ (@(knob * 80) : *(0.7));", "at least a chunk"),
    "the shortest of three delays": (
        "process = + ~ (_ <: @(150 + knob * 9), @(70 + knob * 7), @(200 + knob * 5) :> *(0.3));",
        "at least a chunk",
    ),
    "delay that starts at zero": ('process = + ~ (@(nentry("d", 0, 0, 99, 1)) / 2);', "at least a chunk"),
    "short delay beside other work": (
        'process = + ~ (@(nentry("d", 0, 0, 99, 1)) / 2) : exp : biquad(knob, 0.9);',
        "in chunks no longer than its delays",
    ),
    "moving delay": ("process(x) = x : + ~ (@(60 + 40 * x) / 2);", "in chunks no longer than its delays"),
    "full line": ("process = @(1023), @(knob * 511), + ~ (@(2046) / 2);", "vectors over time"),
    "lanes": ("process = _ <: par(i, 7, soft(knob * 0.1 * i + 0.1) : soft(0.1 * i + 0.1));", "copies of one cycle side"),
    "integer lanes": ("process = par(i, 24, (+(i + 1) : xor(i + 77) : *(5) : &(255)) ~ _);", "24 copies of one cycle side"),
    "sum of lanes": (
        "process = _ <: _ - sum(i, 19, biquad(0.1 * i + knob, 0.9) * (i - 3));",
        "side by side, and their sum",
    ),
    "cascade": ("process = seq(i, 14, biquad(0.2 * i + knob, 0.2));", "14 copies of one cycle in"),
    "non-linear cascade": ("process = seq(i, 7, soft(0.1 * i + 0.1) * 1.5);", "in series"),
    "two cascades": ("process = par(c, 2, seq(i, 9, biquad(0.2 * i + knob, 0.2)));", "1 more such in the same loop"),
    "settling": (
        "s = pole(0.9, knob); process = *(exp(s)) : +(sin(s') + (int(9.3 * s) <: _ + mem)) : pole(s);",
        "While the smoothed controls stand still",
    ),
    "fusion": ("process = exp <: soft(knob), (+ : atan) ~ *(0.3) : sin, sin;", "2 feedback cycles that cannot"),
    "shortening": (
        "process(x) = (\\(y).(x + (y - x) * select2(x > y, 0.99, knob))) ~ _;",
        "shortening",
    ),
    "convolution": ("process = _ <: sum(i, 300, @(i) * sin(i + knob) / 20);", "300 taps"),
    "grid": (
        "point(i, x) = route(21, 3, i, 1, i + 1, 2, i + 2, 3) : \\(a, u, b).(u * 0.5 - u' * 0.3 + (a + b) * knob / 3 + x * (i == 2));"
        "process(x) = ((_, !, par(i, 20, _)) : par(i, 21, _) <: par(i, 21, point(i, x))) ~ (_, 0, par(i, 20, _)) :> _;",
        "grid: 21 points",
    ),
    "skipping": ("process = control(biquad(1, 0.9) : @(300), knob > 0.2);", "skipped while its condition is 0"),
    "switched strips": (
        "process = _ <: sum(i, 8, control(soft(0.1 * i + 0.1) : @(9), knob * 12 > i));",
        "together, while enough",
    ),
}


def assert_equals_plain_loop(source, machine):
    program = corpus.Program("program", write("program.dsp", PARTS + source).resolve())
    compiler = ["gcc", machine, *SANITIZERS, "-DFAUSTFLOAT=double"]
    run(*toolchain.build_command(toolchain.by_urfaust(program, "-double"), Path.cwd(), compiler))
    for played in score.MATCH, score.sliders_at(1):
        plain = take.record(program.path, played, "-double", "--scalar")
        take.check_samples(plain, take.record(Path("program.so").resolve(), played), 1e-10)


@each(METHODS)
def test_method(name):
    source, phrase = METHODS[name]
    explanation = urfaust("explain", write("program.dsp", PARTS + source), "-double").stdout
    assert phrase in explanation.split("Schedule")[1], explanation
    assert_equals_plain_loop(source, "-march=native")


STAGES = [
    "pole({k})",
    "biquad({k}, 0.5)",
    "direct({k}, 0.5)",
    "shelf({k})",
    "soft({k})",
    "third({k})",
    "(turn({k}, 0.5) :> *(0.3))",
    "(_ <: _ * {k}, mem * 0.2 :> _)",
    "(_ <: _ * 0.5, @(7) * {k} * 0.5 :> _)",
    "*(pole({k}, knob))",
    "*(cos(pole({k}, knob) : pole(0.5) : mem))",
    "+(noise(int(1000 * {k})) * 0.1)",
    "+(counter(int(20 * {k})) / 500)",
    "(*(0.5) : + ~ (@(20 + 50 * {k}) : pole(0.2) * 0.5))",
]
ARRANGEMENTS = [
    "seq({i}, {n}, {body})",
    "(_ <: sum({i}, {n}, {body}) / {n})",
    "(_ <: _ - sum({i}, {n}, ({body}) * ({i} - 1) / {n} / {n}))",
    "(_ <: par({i}, {n}, {body} <: _, mem) :> _, _ : - : /({n}))",
    "(_ <: par({i}, {n}, {body}) <: (par(j, {n}, _) :> /({n})), (_, par(j, {n} - 1, !)) : *)",
    "(_ <: par({i}, {n}, @({i}) : {body} : abs) :> /({n}))",
]


def arrangement(chance, index, nested):
    """Copies of a few random stages, side by side or in series: what lanes are made of."""
    count = chance.choice([2, 3] if nested else [3, 4, 8, 9, 13, 17])
    stages = [
        chance.choice(STAGES).format(
            k=chance.choice(["0.4", f"(0.1 + 0.04 * {index})", f"(0.1 + 0.04 * {index} * knob)"])
        )
        for _ in range(chance.choice([1, 1, 2, 3]))
    ]
    if not nested and chance.random() < 0.25:
        stages.append(arrangement(chance, "m", True))
    return chance.choice(ARRANGEMENTS).format(i=index, n=count, body=" : ".join(stages))


def arranged_program(seed):
    chance = random.Random(seed)
    first, second, third = (arrangement(chance, "i", False) for _ in range(3))
    return f"process = _ <: ({first} <: _, ({second} : *(0.5))), {third};"


@each(range(8))
def test_random_arrangements(seed):
    assert_equals_plain_loop(arranged_program(seed), "-march=native" if seed % 2 else "-O0")


@each(["0.7 : \\(x).(\\(y).(y + (x - y) * 0.0003) ~ _)", "0.3 : pole(1 - 1 / 8192)",
       "0.7 * (1 - p) : + ~ *(p) with { p = 0.999 * 1'; }"])
def test_slow_smoother_keeps_single_precision(smoother):
    program = corpus.Program("program", write("program.dsp", f"{PARTS}process = {smoother};").resolve())
    compiler = ["gcc", "-O1", "-march=native", *SANITIZERS, "-DFAUSTFLOAT=double"]
    run(*toolchain.build_command(toolchain.by_urfaust(program), Path.cwd(), compiler))
    exact = take.record(program.path, score.MATCH, "-double").samples
    chunked, plain = (
        math.dist(exact, take.record(subject, score.MATCH, *flags).samples) / math.sqrt(len(exact))
        for subject, flags in [(Path("program.so").resolve(), []), (program.path, ["--scalar"])]
    )
    # The single-precision rule, with the plain loop in the reference's place.
    assert chunked <= max(4 * plain, 1e-6 * max(exact))


@each([1, 3, 20])
def test_a_delay_after_a_closed_gate_runs_on(delay):
    source = f'process = control(+(1) ~ _, 1 - button("off")) @ {delay};'
    samples = take.record(write("program.dsp", source), score.Score("run 30 buttons 1 run 30")).samples
    assert list(samples) == [min(30, max(0, frame + 1 - delay)) for frame in range(60)]


def test_slow_work_behind_a_gate_catches_up_when_it_opens():
    source = PARTS + 'process = control((+(1) ~ _) * sqrt(4 * knob), button("on"));'
    played = score.Score("run 1 place 1 run 1 buttons 1 run 2")
    assert list(take.record(write("program.dsp", source), played).samples) == [0, 0, 2, 4]


def test_deeply_nested_gates():
    source = 'process = seq(i, %d, control(pole(0.1 + i / 999) : exp : -(1), hslider("%%i", 1, 0, 40, 1) > 0.5) : mem);'
    assert_equals_plain_loop(source % 24, "-march=native")
    urfaust(write("deep.dsp", PARTS + source % 300), "-o", "deep.c")
    run("clang", "-fsyntax-only", "deep.c")


def test_a_filter_that_feeds_a_long_delay_is_still_kept_in_double():
    poles = "\\(y).(4 * 0.94 * y - 6 * 0.94 ^ 2 * y' + 4 * 0.94 ^ 3 * y'' - 0.94 ^ 4 * y @ 3)"
    program = write("program.dsp", f"process = 0.06 ^ 4 : + ~ {poles} : @(20);")
    assert abs(take.record(program, score.Score("run 2000")).samples[-1] - 1) < 0.05
    assert "in double" in urfaust("explain", program).stdout


@each([61, 113, 187, 260])
def test_a_low_resonance_has_its_level_in_single_precision(frequency):
    """With its coefficients rounded to floats, the level would be off by up to a thousandth."""
    source = f"""k = tan(3.141592653589793 * hslider("f", {frequency}, 20, 999, 1) / 48000);
    a0 = 1 + 1.4 * k + k * k;
    process = 4 * k * k / a0 : + ~ \\(y).(2 * (1 - k * k) / a0 * y - (1 - 1.4 * k + k * k) / a0 * y');"""
    program = corpus.Program("program", write("program.dsp", source).resolve())
    compiler = ["gcc", "-O1", "-march=native", *SANITIZERS, "-DFAUSTFLOAT=double"]
    run(*toolchain.build_command(toolchain.by_urfaust(program), Path.cwd(), compiler))
    played = score.Score(score.stretches([("", 40 * 256)], [256]))
    assert abs(take.record(Path("program.so").resolve(), played).samples[-1] - 1) < 1e-4


@each([(32, 0), (32, 5), (49, 0)])
def test_a_convolution_may_start_with_the_present_sample(case):
    taps, nearest = case
    source = f"process = sin <: sum(i, {taps}, @(i + {nearest}) * sin(i + 1));"
    assert_equals_plain_loop(source, "-march=native")
    impulse = write("program.dsp", f"process = float(1 - 1') <: sum(i, {taps}, @(i + {nearest}) * (i + 0.5));")
    assert f"{taps} taps" in urfaust("explain", impulse).stdout
    expected = [0] * nearest + [i + 0.5 for i in range(taps)] + [0]
    assert list(take.record(impulse, score.Score(f"run {len(expected)}")).samples) == expected


@each([5, 600])
def test_feedback_through_a_delay_that_starts_at_zero(longest):
    source = f'process = 1 : + ~ @(hslider("delay", 0, 0, {longest}, 1));'
    played = score.Score("run 3 run 700 place 1 run 1500 place 0 run 2 run 40")
    expected = []
    for lag in [1] * 703 + [longest + 1] * 1500 + [1] * 42:
        expected.append(1 + (expected[-lag] if lag <= len(expected) else 0))
    program = corpus.Program("program", write("program.dsp", source).resolve())
    compiler = ["gcc", "-O1", "-march=native", *SANITIZERS, "-DFAUSTFLOAT=double"]
    run(*toolchain.build_command(toolchain.by_urfaust(program), Path.cwd(), compiler))
    for subject, flags in [(Path("program.so").resolve(), []), (program.path, ["--scalar"])]:
        assert list(take.record(subject, played, *flags).samples) == expected


@each([0, 1])
def test_rows_are_filled_beside_a_skipped_arm(arm):
    source = f"""follow(x) = \\(y).(x + (y - x) * select2(x > y, 0.5, 0.3)) ~ _;
    process(x) = select2(nentry("arm", {arm}, 0, 1, 1), x : (+ : sin) ~ *(0.5), cos(cos(x)))
               + sum(i, 9, follow(x @ (3 + 4 * i)));"""
    assert_equals_plain_loop(source, "-march=native")


@each(["ondemand", "upsampling"])
def test_a_filter_in_a_clock_domain_is_kept_in_double(domain):
    poles = "\\(y).(4 * 0.97 * y - 6 * 0.97 ^ 2 * y' + 4 * 0.97 ^ 3 * y'' - 0.97 ^ 4 * y @ 3)"
    program = write("program.dsp", f'process = {domain}(0.03 ^ 4 : + ~ {poles})(nentry("steps", 2, 1, 3, 1));')
    assert abs(take.record(program, score.Score("run 2000")).samples[-1] - 1) < 1e-5


SETTLING_HOST = """#include <string.h>
static int settled;
#define URFAUST_TRACE(method) (settled |= !strcmp(method, "settling"))
#include "program.c"
int main(void)
{
    static mydsp dsp;
    static FAUSTFLOAT samples[256], *rows[] = {samples};
    int missed = 0;
    initmydsp(&dsp, 48000);
    for (int value = 300; value < 9000; value += 317) {
        *(FAUSTFLOAT *)&dsp.controls = (FAUSTFLOAT)value;
        for (int block = 0; block < 400; block++) {
            settled = 0;
            computemydsp(&dsp, 256, rows, rows);
            missed += block == 1 && settled;
        }
        missed += !settled;
    }
    return missed;
}
"""


@each(["-O1", "-march=native"])
def test_a_smoother_settles_at_any_value(machine):
    source = """import("stdfaust.lib");
    process = fi.resonlp(hslider("f", 300, 20, 9000, 1) : si.smoo, 2, 1);"""
    urfaust(write("program.dsp", source), "-o", "program.c")
    run("gcc", machine, *SANITIZERS, write("host.c", SETTLING_HOST), "-lm", "-o", "host")
    run("./host")
