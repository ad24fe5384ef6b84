"""Delays and filters: de, fi and ve. Most models are a transfer function."""

import math

from .case import PLAIN, RATE, TIME, Case, pointwise, wave
from .linear import add, analog, butterworth, delay, gain, highpass, lowpass, multiply, power
from .linear import read, run, scale, substitute, warp

LENGTHS = [(64, 7.3), (64, 41.9)]
MOVING = LENGTHS + [(64, wave(0.03, 30.0, 20.0))]
COMBS = [(64, 7.3, 0.6), (64, 41.9, -0.8)]
WEIGHTED_COMBS = [(64, 7.3, 0.5, 0.6), (64, 41.9, -1.5, -0.8)]
BIQUADS = [(0.2, 0.3, -0.1, -1.2, 0.7), (1.0, -0.5, 0.25, 0.4, 0.3)]
WEIGHTS = [((0.5, -0.3, 0.2),), ((-1.0, 0.4, 0.9),), ((0.7,),)]
RESONANT = [(700.0, 5.0, 0.5), (2500.0, 0.8, 1.0)]
ORDERS = [(3, 700.0), (3, 2500.0), (1, 300.0), (2, 1000.0), (4, 1500.0), (7, 3000.0)]
BANDS = [(3, 1000.0, 2500.0), (3, 1500.0, 4000.0), (1, 100.0, 300.0), (2, 500.0, 900.0)]
SHELVES = [(6.0, 700.0), (-9.0, 2500.0)]
ORDERED_SHELVES = [(1, 6.0, 700.0), (1, -9.0, 2500.0), (5, 4.0, 2000.0)]
TUNED = [(700.0, 5.0), (2500.0, 0.6)]
EQUALISED = [(700.0, 5.0, 6.0), (2500.0, 0.6, -9.0)]


def transfer(name, settings, ratio):
    """`ratio` gives the numerator and denominator in z^-1."""
    return Case(name, settings, lambda *values: run(*ratio(*values[:-1]), values[-1]), 1)


def prototype(name, settings, ratio):
    """`ratio` gives the numerator and denominator in s, and the frequency of s = j."""
    return Case(name, settings, lambda *values: analog(*ratio(*values[:-1]), values[-1]), 1)


def lagrange(order, longest, length, x):
    """The polynomial through the nearest samples, by Neville's scheme."""

    def sample(n, length):
        first = math.floor(length - (order - 1) / 2)
        values = [x[n - k] if k <= n else 0 for k in range(first, first + order + 1)]
        for span in range(1, order + 1):
            pairs = enumerate(zip(values, values[1:]))
            values = [a + (b - a) * (length - first - k) / span for k, (a, b) in pairs]
        return values[0]

    return pointwise(sample)(list(TIME), length)


def thiran(longest, length):
    whole = round(length) - 1
    a1 = (1 - (length - whole)) / (1 + (length - whole))
    return multiply(power(whole), [a1, 1]), [1, a1]


def faded_in(longest, fade, length, x):
    """A length that never moves is reached by one fade from a delay of 0."""
    pairs = enumerate(zip(x, delay(int(length), x)))
    return [now + min(1, (n + 1) / fade) * (late - now) for n, (now, late) in pairs]


def comb(length, weight):
    return add([1], scale(weight, power(length)))


def allpass(length, weight):
    return add([weight], power(length)), comb(length, weight)


def biquad(b0, b1, b2, a1, a2):
    return [b0, b1, b2], [1, a1, a2]


def dc_blocker(freq):
    return substitute([0, 1], [math.pi * freq / RATE, 1], [1, -1], [1, 1])


def notch(width, freq):
    radius = (2 * RATE - math.pi * width) / (2 * RATE + math.pi * width)
    poles = [1, -(1 + radius**2) * math.cos(2 * math.pi * freq / RATE), radius**2]
    return scale(0.5, add(poles, poles[::-1])), poles


def band_variable(low, high):
    """The lowpass's s, as a ratio of polynomials in z^-1: (s^2 + centre^2) / (width s)."""
    centred, across = [warp(low) * warp(high), 0, 1], [0, warp(high) - warp(low), 0]
    return substitute(centred, across, [1, -1], [1, 1])


def bandpass(order, low, high):
    return substitute([1], butterworth(order), *band_variable(low, high))


def bandstop(order, low, high):
    """The poles are exact. Each pair of them has the documented flaw in its zeros."""
    zeros, across = band_variable(low, high)
    flaw = scale((warp(low) * warp(high)) ** 2, [-1, 0, 0, 0, 1])
    pair = add(multiply(zeros, zeros), flaw)
    _, poles = substitute([1], butterworth(order), across, zeros)
    return multiply(*[pair] * (order // 2), *[zeros] * (order % 2)), poles


def shelf(order, below, above, freq):
    return [gain(below)] + [0] * (order - 1) + [gain(above)], butterworth(order), freq


def peak(level, freq, width):
    narrow = math.pi * width / RATE / math.sin(2 * math.pi * freq / RATE)
    boost = [1, narrow * gain(abs(level)), 1], [1, narrow, 1]
    return *(boost if level > 0 else boost[::-1]), freq


def state_variable(name, numerator):
    return prototype(f"fi.svf.{name}", TUNED, lambda freq, q: (numerator(q), [1, 1 / q, 1], freq))


def cookbook(name, ratio):
    return prototype(f"fi.svf.{name}", EQUALISED, lambda f, q, db: (*ratio(q, gain(db / 2)), f))


def bell(q, a):
    return [1, a / q, 1], [1, 1 / (a * q), 1]


def low_shelf(q, a):
    return scale(a, [a, math.sqrt(a) / q, 1]), [1, math.sqrt(a) / q, a]


def high_shelf(q, a):
    return [side[::-1] for side in low_shelf(q, a)]


def filter_bank(order, freqs, x):
    if not freqs:
        return (x,)
    top = highpass(order, freqs[-1], x)
    for freq in freqs[:-1]:
        top = add(highpass(order, freq, top), lowpass(order, freq, top))
    return top, *filter_bank(order, freqs[:-1], lowpass(order, freqs[-1], x))


def delayed_ladder(resonance, freq):
    w = 2 * math.pi * freq / RATE
    return [w**4], add(multiply(*[[1, w - 1]] * 4), [0, 4 * resonance * w**4])


def analog_ladder(resonance, freq):
    return [1], add(multiply(*[[1, 1]] * 4), [4 * (0.99999 * resonance) ** 4]), freq


def lagrange_of(order):
    return Case(f"de.fdelay{order}", MOVING, lambda *values: lagrange(order, *values), 1)


CASES = [
    Case(
        "de.delay",
        MOVING + [(16, 40), (16, -3)],
        lambda longest, d, x: read(pointwise(lambda d: int(min(max(d, 0), longest)))(d), x),
        1,
    ),
    Case("de.fdelay", MOVING, lambda longest, length, x: read(length, x), 1),
    Case("de.sdelay", [(64, 100.0, 7.0), (64, 32.0, 41.0)], faded_in, 1),
    Case("de.fdelayltv", [(order, *rest) for order in (2, 7) for rest in MOVING], lagrange, 1),
    *map(lagrange_of, range(1, 6)),
    transfer("de.fdelay1a", LENGTHS, thiran),
    transfer("fi.zero", [(0.5,), (-0.9,)], lambda z: ([1, -z], [1])),
    transfer("fi.pole", [(0.5,), (-0.9,)], lambda p: ([1], [1, -p])),
    transfer("fi.integrator", PLAIN, lambda: ([1], [1, -1])),
    transfer("fi.dcblockerat", [(35.0,), (200.0,)], dc_blocker),
    transfer("fi.dcblocker", PLAIN, lambda: ([1, -1], [1, -0.995])),
    transfer(
        "fi.ff_comb", WEIGHTED_COMBS, lambda _, d, b0, b: (scale(b0, comb(int(d), b / b0)), [1])
    ),
    transfer("fi.ff_fcomb", WEIGHTED_COMBS, lambda _, d, b0, b: (scale(b0, comb(d, b / b0)), [1])),
    transfer("fi.ffcombfilter", COMBS, lambda _, d, g: (comb(int(d), g), [1])),
    transfer("fi.fb_comb", WEIGHTED_COMBS, lambda _, d, b0, a: ([0, b0], comb(int(d), a))),
    transfer("fi.fb_fcomb", WEIGHTED_COMBS, lambda _, d, b0, a: ([0, b0], comb(d, a))),
    transfer("fi.rev1", COMBS, lambda _, d, g: ([0, 1], comb(int(d), -g))),
    transfer("fi.fbcombfilter", COMBS, lambda _, d, g: (power(int(d)), comb(int(d) + 1, -g))),
    transfer("fi.allpass_comb", COMBS, lambda _, d, a: allpass(int(d), a)),
    transfer("fi.allpass_fcomb", COMBS, lambda _, d, a: allpass(d, a)),
    transfer("fi.rev2", COMBS, lambda _, d, g: allpass(int(d), -g)),
    transfer(
        "fi.iir",
        [((0.5, 0.2), (-0.9, 0.4, -0.1)), ((1.0, -0.7), (0.2, 0.1, 0.3)), ((0.3,), (-0.7,))],
        lambda b, a: (b, (1, *a)),
    ),
    transfer("fi.fir", WEIGHTS, lambda b: (b, [1])),
    transfer("fi.conv", WEIGHTS, lambda b: (b, [1])),
    transfer(
        "fi.tf1", [(0.5, 0.2, -0.9), (1.0, -0.7, 0.3)], lambda b0, b1, a1: ([b0, b1], [1, a1])
    ),
    *(transfer(f"fi.{name}", BIQUADS, biquad) for name in ("tf2", "tf21", "tf22", "tf22t", "TF2")),
    transfer("fi.notchw", [(50.0, 700.0), (400.0, 2500.0)], notch),
    prototype(
        "fi.tf1s",
        [(0.5, 1.0, 2.0, 3000.0), (1.0, -0.3, 0.7, 9000.0)],
        lambda b1, b0, a0, w: ([b0, b1], [a0, 1], w / (2 * math.pi)),
    ),
    prototype(
        "fi.tf2s",
        [(0.5, 1.0, 2.0, 0.3, 1.5, 3000.0), (1.0, -0.3, 0.7, 1.4, 0.8, 9000.0)],
        lambda b2, b1, b0, a1, a0, w: ([b0, b1, b2], [a0, a1, 1], w / (2 * math.pi)),
    ),
    prototype("fi.resonlp", RESONANT, lambda f, q, g: ([g], [1, 1 / q, 1], f)),
    prototype("fi.resonhp", RESONANT, lambda f, q, g: ([0, g / q, g], [1, 1 / q, 1], f)),
    prototype("fi.resonbp", RESONANT, lambda f, q, g: ([0, g], [1, 1 / q, 1], f)),
    Case("fi.lowpass", ORDERS, lowpass, 1),
    Case("fi.highpass", ORDERS, highpass, 1),
    transfer("fi.bandpass", BANDS, bandpass),
    transfer("fi.bandstop", BANDS, bandstop),
    prototype("fi.low_shelf", SHELVES, lambda level, f: shelf(3, level, 0, f)),
    prototype("fi.high_shelf", SHELVES, lambda level, f: shelf(3, 0, level, f)),
    prototype("fi.lowshelf", ORDERED_SHELVES, lambda order, level, f: shelf(order, level, 0, f)),
    prototype("fi.highshelf", ORDERED_SHELVES, lambda order, level, f: shelf(order, 0, level, f)),
    prototype("fi.peak_eq", [(6.0, 700.0, 100.0), (-9.0, 2500.0, 800.0)], peak),
    prototype(
        "fi.peak_eq_cq", [(6.0, 700.0, 5.0), (-9.0, 2500.0, 0.8)], lambda l, f, q: peak(l, f, f / q)
    ),
    state_variable("lp", lambda q: [1]),
    state_variable("bp", lambda q: [0, 1]),
    state_variable("hp", lambda q: [0, 0, 1]),
    state_variable("notch", lambda q: [1, 0, 1]),
    state_variable("peak", lambda q: [-1, 0, 1]),
    state_variable("ap", lambda q: [1, -1 / q, 1]),
    cookbook("bell", bell),
    cookbook("ls", low_shelf),
    cookbook("hs", high_shelf),
    Case(
        "fi.filterbank",
        [(3, (500.0, 1500.0, 3000.0)), (3, (800.0, 2000.0, 4000.0)), (3, (900.0,))]
        + [(order, (1500.0, 3000.0)) for order in (1, 2, 5, 7)],
        filter_bank,
        1,
    ),
    transfer("ve.moog_vcf", [(0.3, 500.0), (0.8, 1500.0)], delayed_ladder),
    prototype("ve.moog_vcf_2bn", [(0.3, 500.0), (0.95, 3000.0)], analog_ladder),
]
