"""A bare `_` as an argument takes an input for each mention in the function's body. Programs count
on how many there are, and on their order."""

from support import assert_close, each, render

PRELUDE = """import("stdfaust.lib");
time = +(1) ~ _;
g = time % 400 < 150;
x = sin(0.1 * time); y = cos(0.03 * time);
a = 0.001; d = 0.002; s = 0.4; r = 0.003;
n = 5 + 9 * g; f = 8;
"""
# The call, what its inputs take, and the call that it then equals.
CALLS = [
    ("en.ar(_, r, g)", "a, a", "en.ar(a, r, g)"),
    ("en.ar(a, r, _)", "g, g, g, g", "en.ar(a, r, g)"),
    ("en.ar(_, _, _)", "g, g, a, g, g, a, r", "en.ar(a, r, g)"),
    ("en.asr(a, _, r, g)", "s, s, s", "en.asr(a, s, r, g)"),
    ("en.asr(_, _, _, g)", "s, a, s, s, r", "en.asr(a, s, r, g)"),
    ("en.asr(a, s, r, _)", "g", "en.asr(a, s, r, g)"),
    ("en.adsr(_, d, s, r, g)", "a, a", "en.adsr(a, d, s, r, g)"),
    ("en.adsr(_, _, _, _, g)", "a, a, s, d, s, r", "en.adsr(a, d, s, r, g)"),
    ("de.sdelay(64, f, _)", "x, par(i, 8, n)", "de.sdelay(64, f, n, x)"),
    ("de.sdelay(64, _, n)", "x, f, f", "de.sdelay(64, f, n, x)"),
    ("de.sdelay(64, _, _)", "x, n, n, f, n, n, f, n, n, n, n", "de.sdelay(64, f, n, x)"),
    (
        "co.compressor_stereo(4, -20, a, r, _, _)",
        "x, y, x, x, y, y",
        "co.compressor_stereo(4, -20, a, r, x, y)",
    ),
    ("co.limiter_1176_R4_stereo(_, y)", "x, x, x", "co.limiter_1176_R4_stereo(x, y)"),
]


@each(CALLS)
def test_inputs_of_a_call(case):
    call, inputs, equal = case
    frames = render(f"{PRELUDE}process = ({inputs} : {call}), {equal};", "-double", "--frames", 900)
    half = len(frames[0]) // 2
    expected = [sample for frame in frames for sample in frame[half:]]
    assert max(expected) > 0.1
    assert_close([sample for frame in frames for sample in frame[:half]], expected, 1e-12)
