"""Noises, oscillators and envelopes: no, os and en."""

import math

from .case import FRAMES, GATES, PLAIN, RATE, TIME, Case, scan
from .linear import add, delay, lowpass, pole, run, scale, smooth
from .wiring import hold, rises

TURN = 2 * math.pi

# No sample of these falls on the edge of a period, where rounding would decide.
FREQS = [(441.3719,), (97.1303,)]
DUTIES = [(441.3719, 0.3), (97.1303, 0.85)]


def congruential(count):
    state = 0
    for _ in range(count):
        state = (1103515245 * state + 12345) % 2**32
        yield state


def uniform(state):
    return ((state + 2**31) % 2**32 - 2**31) / (2**31 - 1)


NOISE = [uniform(state) for state in congruential(FRAMES)]


def multinoise(n):
    """The generator with its steps in the other order, dealt out from the last channel."""
    stream = [uniform(1103515245 * state) for state in congruential(n * FRAMES)]
    return tuple(stream[n - 1 - channel :: n] for channel in range(n))


def pink(x):
    numerator = [0.049922035, -0.095993537, 0.050612699, -0.004408786]
    return run(numerator, [1, -2.494956002, 2.017265875, -0.5221894], x)


def sine(freq, first=0, phase=0.0):
    return [math.sin(TURN * freq * (n + first) / RATE + phase) for n in TIME]


def cosine(freq, first=0):
    return sine(freq, first, math.pi / 2)


def steps(rate):
    return hold(rises(sine(rate)), NOISE)


def wander(rate):
    x = steps(rate)
    for _ in range(5):
        x = lowpass(1, rate, x)
    return x


def ramp(freq):
    return [freq * (n + 1) / RATE % 1 for n in TIME]


def shaped(shape):
    """A model from a function of the phase in 0..1 and the other parameters."""
    return lambda freq, *rest: [shape(phase, *rest) for phase in ramp(freq)]


def eased_saw(freq):
    """The fall is spread over the sample that follows it."""
    step = freq / RATE
    return [2 * (2 * p + 1 - p / step if p < 0.9999 * step else p) - 1 for p in ramp(freq)]


def mean_saw(freq):
    """After a first 0, the mean of the ramp from -1 to 1 over each sample, by its integral."""
    step = freq / RATE

    def integral(turns):
        return (turns % 1) ** 2 - turns % 1

    return [0] + [(integral((n + 1) * step) - integral(n * step)) / step for n in TIME[1:]]


def pulse(freq, duty=0.5):
    return add(mean_saw(freq), scale(-1, delay(duty * RATE / freq, mean_saw(freq))))


IMPULSE = [1] + [0] * (FRAMES - 1)


def stages(gate):
    """For each sample, how long the gate has last been open, and how long closed since."""

    def step(state, now, rising):
        opened, closed = state
        return (1 if rising else opened + now), (0 if now else closed + 1)

    return scan(step, (0, 0), gate, rises(gate))


def line(at, *points):
    """The broken line through (seconds, level) points, level after the last; `at` is in samples."""
    for (start, low), (end, high) in zip(points, points[1:]):
        if at / RATE <= end:
            return low + (high - low) * (at / RATE - start) / (end - start)
    return points[-1][1]


def ar(attack, release, gate):
    ages = scan(lambda age, rising: 1 if rising else age and age + 1, 0, rises(gate))
    return [line(age, (0, 0), (attack, 1), (attack + release, 0)) for age in ages]


def asr(attack, sustain, release, gate):
    def level(opened, closed):
        return line(opened, (0, 0), (attack, sustain)) - line(closed, (0, 0), (release, sustain))

    return [max(0, level(*stage)) for stage in stages(gate)]


def adsr(attack, decay, sustain, release, gate):
    held = (0, 0), (attack, 1), (attack + decay, sustain)
    return [
        line(opened, *held) * line(closed, (0, 1), (release, 0)) for opened, closed in stages(gate)
    ]


def approach(plan):
    """An exponential envelope from a target and a time to -60 dB for each sample."""
    return smooth([pole(time / 6.91) for _, time in plan], [target for target, _ in plan])


def two_levels(attack, high, release, low, gate):
    return approach([(high, attack) if is_open else (low, release) for is_open in gate])


def adsre(attack, decay, sustain, release, gate):
    def aim(opened, closed):
        if closed:
            return 0, release
        return (1, attack) if opened == 1 or opened < int(attack * RATE) else (sustain, decay)

    return approach([aim(*stage) for stage in stages(gate)])


def table(name, settings, model):
    """The table's 65,536 points leave an error of up to one step of the phase."""
    return Case(name, settings, model, tolerance=TURN / 65536)


AR = [(0.0031, 0.0072, GATES[0]), (0.0063, 0.0024, GATES[1])]
ASR = [(0.0031, 0.6, 0.0072, GATES[0]), (0.0063, 0.9, 0.0024, GATES[1])]
ADSR = [(0.0031, 0.005, 0.6, 0.0072, GATES[0]), (0.0063, 0.002, 0.2, 0.0024, GATES[1])]

CASES = [
    Case("no.noise", PLAIN, lambda: NOISE),
    Case("no.multinoise", [(1,), (4,)], multinoise),
    Case("no.noises", [(3, 0), (4, 2)], lambda n, i: multinoise(n)[i]),
    Case("no.pink_filter", PLAIN, pink, 1),
    Case("no.pink_noise", PLAIN, lambda: pink(NOISE)),
    Case("no.lfnoise0", FREQS, steps),
    Case(
        "no.lfnoiseN", [(2, 441.3719), (3, 97.1303)], lambda n, rate: lowpass(n, rate, steps(rate))
    ),
    Case("no.lfnoise", FREQS, wander),
    Case("no.gnoise", [(2,), (12,)], lambda n: scale(math.sqrt(3 / n), add(*multinoise(n)))),
    Case("os.sinwaveform", [(64,), (100,)], lambda size: sine(RATE / size)),
    Case("os.coswaveform", [(64,), (100,)], lambda size: cosine(RATE / size)),
    Case("os.phasor", [(1.0, 441.3719), (512.0, -97.1303)], lambda size, f: scale(size, ramp(f))),
    Case(
        "os.hs_phasor",
        [(1.0, 441.3719, GATES[0]), (8.0, 97.1303, GATES[1])],
        lambda size, f, reset: scan(
            lambda at, on: 0 if on else (at + size * f / RATE) % size, 0, reset
        ),
    ),
    table("os.oscsin", FREQS, lambda freq: sine(freq, 1)),
    table("os.osccos", FREQS, lambda freq: cosine(freq, 1)),
    table("os.oscp", [(441.3719, 1.0), (97.1303, -2.5)], lambda freq, phase: sine(freq, 1, phase)),
    Case("os.osci", FREQS, lambda freq: sine(freq, 1), tolerance=(TURN / 65536) ** 2 / 4),
    table("os.osc", FREQS, lambda freq: sine(freq, 1)),
    Case(
        "os.lf_imptrain", FREQS, lambda freq: [phase < 0.9999 * freq / RATE for phase in ramp(freq)]
    ),
    Case("os.lf_pulsetrainpos", DUTIES, shaped(lambda phase, duty: phase <= duty)),
    Case("os.lf_pulsetrain", DUTIES, shaped(lambda phase, duty: 1 if phase <= duty else -1)),
    Case("os.lf_squarewavepos", FREQS, shaped(lambda phase: phase <= 0.5)),
    Case("os.lf_squarewave", FREQS, shaped(lambda phase: 1 if phase <= 0.5 else -1)),
    Case("os.lf_trianglepos", FREQS, shaped(lambda phase: 2 * min(phase, 1 - phase))),
    Case("os.lf_triangle", FREQS, shaped(lambda phase: 4 * min(phase, 1 - phase) - 1)),
    Case("os.lf_sawpos", FREQS, ramp),
    Case("os.lf_saw", FREQS, shaped(lambda phase: 2 * phase - 1)),
    Case("os.saw1", FREQS, shaped(lambda phase: 2 * phase - 1)),
    Case("os.saw2", FREQS, eased_saw),
    Case("os.sawtooth", FREQS, eased_saw),
    Case("os.impulse", PLAIN, lambda: IMPULSE),
    Case("os.imptrain", FREQS, lambda freq: add(IMPULSE, run([-0.5, 0.5], [1], mean_saw(freq)))),
    Case("os.pulsetrain", DUTIES, pulse),
    Case("os.square", FREQS, pulse),
    Case("os.triangle", FREQS, lambda freq: run([4 * freq / RATE], [1, -0.999], pulse(freq))),
    Case("os.oscrs", FREQS, sine),
    Case("os.oscrc", FREQS, cosine),
    Case("os.oscrq", FREQS, lambda freq: (sine(freq), cosine(freq))),
    Case("os.quadosc", FREQS, lambda freq: (cosine(freq), sine(freq))),
    Case(
        "en.smoothEnvelope", [(0.002, GATES[0]), (0.01, GATES[1])], lambda t, g: smooth(pole(t), g)
    ),
    Case("en.ar", AR, ar),
    Case(
        "en.arfe",
        [(0.0031, 0.0072, 0.3, GATES[0]), (0.0063, 0.0024, -0.5, GATES[1])],
        lambda attack, release, final, gate: two_levels(attack, 1, release, final, gate),
    ),
    Case("en.are", AR, lambda attack, release, gate: two_levels(attack, 1, release, 0, gate)),
    Case("en.asr", ASR, asr),
    Case("en.adsr", ADSR, adsr),
    Case("en.adsre", ADSR + [(0, 0.002, 0.5, 0, GATES[0])], adsre),
    Case("en.asre", ASR, lambda attack, high, release, g: two_levels(attack, high, release, 0, g)),
]
