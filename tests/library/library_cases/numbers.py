"""Mathematics and conversions: ma, and the first part of ba."""

import math
import sys

from .case import PLAIN, RATE, Case, Source, pointwise, wave
from .linear import delay, gain, pole, run

SIGNED = [(0.3,), (-0.8,), (wave(0.1, depth=0.9),)]
POSITIVE = [(1.7,), (523.25,), (wave(0.1, 30.0, 28.0),)]
FRACTIONS = [(0.25,), (0.9,), (wave(0.1, 0.5, 0.4),)]
PAIRS = [(7.5, 2.0), (-3.25, 4.5), (wave(0.1, depth=9.0), -1.5)]

# Made while the program runs: a compiler refuses them as constants.
ROOTS = Source(f"sqrt({wave(0.1).text})", [math.nan if x < 0 else 0 for x in wave(0.1).value])
HUGE = Source(f"exp(2000 * {wave(0.1).text})", [2000 * x for x in wave(0.1).value])


def constant(name, value):
    return Case(name, PLAIN, lambda: value, tolerance=0)


def function(name, settings, formula):
    return Case(name, settings, pointwise(formula))


CASES = [
    constant("ma.SR", RATE),
    constant("ma.T", 1 / RATE),
    Case("ma.BS", PLAIN, None),
    constant("ma.PI", math.pi),
    constant("ma.E", math.e),
    constant("ma.EPSILON", sys.float_info.epsilon),
    constant("ma.MIN", sys.float_info.min),
    constant("ma.MAX", sys.float_info.max),
    constant("ma.INFINITY", sys.float_info.max),
    function("ma.neg", SIGNED, lambda x: -x),
    function("ma.inv", POSITIVE, lambda x: 1 / x),
    function("ma.sub", PAIRS, lambda x, y: y - x),
    function("ma.cbrt", SIGNED, lambda x: math.copysign(abs(x) ** (1 / 3), x)),
    function("ma.hypot", PAIRS, math.hypot),
    function("ma.log2", POSITIVE, math.log2),
    function("ma.expm1", SIGNED + [(1e-20,)], math.expm1),
    function("ma.log1p", SIGNED + [(1e-20,)], math.log1p),
    function("ma.sinh", SIGNED, math.sinh),
    function("ma.cosh", SIGNED, math.cosh),
    function("ma.tanh", SIGNED, math.tanh),
    function("ma.asinh", SIGNED, math.asinh),
    function("ma.acosh", POSITIVE, math.acosh),
    function("ma.atanh", SIGNED, math.atanh),
    function("ma.decimal", SIGNED + POSITIVE, lambda x: x % 1),
    function("ma.frac", SIGNED + POSITIVE, lambda x: x % 1),
    function("ma.modulo", [(-7, 3), (7, -3), *PAIRS[2:]], lambda x, n: x % n),
    function("ma.signum", SIGNED + [(0,)], lambda x: x and x / abs(x)),
    function("ma.copysign", PAIRS, math.copysign),
    function("ma.isnan", [(ROOTS,), (1.5,)], math.isnan),
    function("ma.isinf", [(HUGE,), (1.5,)], lambda x: x > math.log(sys.float_info.max)),
    function("ma.nextpow2", POSITIVE + [(1024,)], lambda x: (math.ceil(x) - 1).bit_length()),
    Case("ma.zc", PLAIN, lambda x: [a * b < 0 for a, b in zip(x, delay(1, x))], 1),
    Case(
        "ma.chebychev",
        [(0,), (1,), (2,), (7,)],
        pointwise(lambda n, x: math.cos(n * math.acos(x))),
        1,
    ),
    Case("ma.diffn", PLAIN, lambda x: run([-1, 1], [1], x), 1),
    function("ba.samp2sec", POSITIVE, lambda n: n / RATE),
    function("ba.sec2samp", POSITIVE, lambda seconds: seconds * RATE),
    function("ba.db2linear", [(-6.0,), (12.0,), *SIGNED[2:]], gain),
    function("ba.linear2db", POSITIVE + [(0,)], lambda x: 20 * math.log10(x or sys.float_info.min)),
    function("ba.lin2LogGain", FRACTIONS, lambda x: x * x),
    function("ba.log2LinGain", FRACTIONS, math.sqrt),
    function("ba.tau2pole", [(0.0001,), (0.02,), (0,)], pole),
    function("ba.pole2tau", FRACTIONS, lambda p: 1 / (RATE * math.log(1 / p))),
    function("ba.midikey2hz", [(60.0,), (81.5,)], lambda key: 440 * 2 ** ((key - 69) / 12)),
    function("ba.hz2midikey", POSITIVE, lambda freq: 69 + 12 * math.log2(freq / 440)),
    function("ba.semi2ratio", [(7.0,), (-12.0,)], lambda semitones: 2 ** (semitones / 12)),
    function("ba.ratio2semi", POSITIVE, lambda ratio: 12 * math.log2(ratio)),
    function("ba.pianokey2hz", [(1.0,), (88.0,)], lambda key: 27.5 * 2 ** ((key - 1) / 12)),
    function("ba.tempo", [(120.0,), (77.0,)], lambda bpm: RATE / (bpm / 60)),
]
