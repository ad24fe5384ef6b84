"""Work runs at the slowest rate that it can, and shared work runs once."""

import re

from expectations import FOLDER
from support import ROOT, build_c, each, run, urfaust, write

CALL = re.compile(r"\b(?:mydsp_v?)?(sin|cos|pow)f?\(")


def loop_bodies(code):
    for loop in re.finditer(r"\b(for|while) \(.*\{", code):
        depth, end = 1, loop.end()
        while depth:
            depth += {"{": 1, "}": -1}.get(code[end], 0)
            end += 1
        yield code[loop.end() : end]


def calls(path, *flags):
    """Which of sin, cos and pow the program's C calls at all, and which it calls inside a loop."""
    code = urfaust(path, *flags).stdout.split("} mydsp;")[1]
    return set(CALL.findall(code)), set(CALL.findall("".join(loop_bodies(code))))


@each(["-single", "-double", "--scalar"])
def test_biquad_coefficients_stay_out_of_the_sample_loops(flag):
    everything = {"sin", "cos", "pow"}
    assert calls(ROOT / "bench/biquad.dsp", flag) == (everything, set())
    assert calls(write("a.dsp", "process = sin, cos, pow;"), flag) == (everything, everything)


@each(
    [
        ("init", "fconstant(int fSamplingFreq, <math.h>)"),
        ("init", 'ffunction(float cbrt(float), <math.h>, "")(2)'),
        ("k-rate", 'button("b")'),
        ("k-rate", "fvariable(int count, <math.h>)"),
        ("k-rate", 'button("b") + fconstant(int fSamplingFreq, <math.h>)'),
        ("k-rate", '0, 0 : soundfile("s", 1) : _, !, !'),
        ("k-rate", '0, 0 : soundfile("s", 1) : !, _, !'),
        ("a-rate", "_"),
        ("a-rate", '_ + button("b")'),
        ("a-rate", "waveform{1, 2} : !, _"),
        ("a-rate", "+(1) ~ _"),
        ("a-rate", "1'"),
        ("a-rate", "button(\"b\")'"),
        ("a-rate", 'ffunction(int rand(), <stdlib.h>, "")'),
    ]
)
def test_variability(case):
    explanation = urfaust("explain", write("a.dsp", f"process = {case[1]} : atan;")).stdout
    assert re.findall(r"^  (init|k-rate|a-rate) .*\b1 atan\b", explanation, re.MULTILINE) == [case[0]], explanation


def test_running_sums_share_their_additions():
    explanation = urfaust("explain", FOLDER / "cases/running_sums.dsp").stdout
    assert sum(map(int, re.findall(r"(\d+) \+", explanation))) == 23, explanation


TWO_RATES = """#include <stdio.h>
#include "table.h"
int main(void)
{
    mydsp *both[] = {newmydsp(), newmydsp()};
    initmydsp(both[0], 44100);
    initmydsp(both[1], 96000);
    for (int i = 0; i < 2; i++) {
        float sample, *outputs[] = {&sample};
        computemydsp(both[i], 1, NULL, outputs);
        printf("%g ", sample);
        deletemydsp(both[i]);
    }
}
"""


def test_tables_follow_the_rate_of_each_instance():
    urfaust(FOLDER / "cases/table_uses_rate.dsp", "-o", "table.h")
    assert run(build_c("host", write("host.c", TWO_RATES))).stdout == "44100 96000 "
