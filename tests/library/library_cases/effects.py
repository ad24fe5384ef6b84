"""Followers, dynamics, reverberators and other effects: an, co, re, dm, ef, pf and sp."""

import math

from .case import PLAIN, RATE, TIME, Case, Source, pointwise, scan, wave
from .filters import allpass, comb
from .linear import add, gain, multiply, pole, power, read, run, scale, smooth
from .wiring import LATE

TIMES = [(0.0004, 0.005), (0.002, 0.02)]
DYNAMICS = [(4.0, -20.0, 0.001, 0.01), (1.5, -8.0, 0.003, 0.004)]
LIMITER = 4, -6, 0.0008, 0.5
DRIVES = [(0.2, 0.0), (0.7, 0.3)]
FREEVERBS = [(0.8, 0.5, 0.3, 23), (0.6, 0.7, 0.1, 0)]
HALVED = Source("*(0.5)", lambda x: (scale(0.5, x),))

product = pointwise(lambda a, b: a * b)


def magnitude(*inputs):
    return add(*([abs(sample) for sample in x] for x in inputs))


def follow(attack, release, x):
    def step(level, target):
        return target + pole(attack if target > level else release) * (level - target)

    return scan(step, 0, magnitude(x))


def window_rms(seconds, x):
    length = round(seconds * RATE)
    return [math.sqrt(sum(a * a for a in x[max(0, n + 1 - length) : n + 1]) / length) for n in TIME]


def compression(ratio, threshold, attack, release, x):
    levels = [20 * math.log10(level) for level in follow(attack, release, x)]
    outputs = [min(level, threshold + (level - threshold) / ratio) for level in levels]
    return [gain(change) for change in smooth(pole(attack / 2), add(outputs, scale(-1, levels)))]


def compressor(ratio, threshold, attack, release, *inputs):
    gains = compression(ratio, threshold, attack, release, magnitude(*inputs))
    return tuple(product(gains, x) for x in inputs)


def freeverb(feedback, diffusion, damping, spread, x):
    def length(samples):
        return samples * RATE // 44100 + spread

    def damped_comb(samples):
        loop = scale(-feedback * (1 - damping), power(length(samples) + 1))
        return run(multiply(power(length(samples)), [1, -damping]), add([1, -damping], loop), x)

    y = add(*map(damped_comb, (1116, 1188, 1277, 1356, 1422, 1491, 1557, 1617)))
    for samples in 556, 441, 341, 225:
        y = run(*allpass(length(samples), -diffusion), y)
    return y


def stereo_freeverb(feedback, diffusion, damping, spread, left, right):
    return tuple(freeverb(feedback, diffusion, damping, s, add(left, right)) for s in (0, spread))


@pointwise
def cubic(drive, offset, x):
    driven = x * 100**drive + offset
    return driven - driven**3 / 3 if abs(driven) < 1 else math.copysign(2 / 3, driven)


def transpose(window, fade, semitones, x):
    lags = [(n + 1) * (1 - 2 ** (semitones / 12)) % window for n in TIME]
    blend = pointwise(lambda lag, near, far: far + min(1, lag / fade) * (near - far))
    return blend(lags, read(lags, x), read([lag + window for lag in lags], x))


def noise_gate(threshold, attack, hold, release, x):
    loud = [level > gain(threshold) for level in smooth(pole(min(attack, release)), magnitude(x))]
    is_open = [any(loud[max(0, n - int(hold * RATE)) : n + 1]) for n in TIME]
    return product(x, follow(attack, release, is_open))


def stereo_width(width, left, right):
    return add(left, scale(1 - width, right)), add(right, scale(1 - width, left))


def flanger(longest, length, depth, feedback, invert, x):
    copy = run(power(length), comb(length + 1, -feedback), x)
    return scale(0.5, add(x, scale(depth if invert else -depth, copy)))


def stereo_flanger(longest, first, second, depth, feedback, invert, left, right):
    sides = (first, left), (second, right)
    return tuple(flanger(longest, length, depth, feedback, invert, x) for length, x in sides)


def ring(n, turn, distance, x):
    def level(speaker):
        apart = min((turn - speaker / n) % 1, (speaker / n - turn) % 1)
        return (1 + distance) / 2 * math.sqrt(max(0, 1 - n * distance * apart))

    return tuple(product(x, smooth(0.9999, level(speaker))) for speaker in range(n))


CASES = [
    Case("an.amp_follower", [(0.005,), (0.02,)], lambda release, x: follow(0, release, x), 1),
    Case("an.amp_follower_ud", TIMES, lambda up, down, x: smooth(pole(up), follow(0, down, x)), 1),
    Case("an.amp_follower_ar", TIMES, follow, 1),
    Case("an.rms_envelope_rect", [(0.002,), (0.0101,)], window_rms, 1),
    Case("co.compressor_mono", DYNAMICS, compressor, 1),
    Case("co.compressor_stereo", DYNAMICS, compressor, 2),
    Case("co.compression_gain_mono", DYNAMICS, compression, 1),
    Case(
        "co.limiter_1176_R4_mono",
        [(wave(0.1, depth=0.9),), (wave(0.03, depth=4.0),)],
        lambda x: compressor(*LIMITER, x),
    ),
    Case(
        "co.limiter_1176_R4_stereo",
        [(wave(0.1, depth=0.9), wave(0.2, depth=0.1)), (wave(0.03, depth=4.0), wave(0.5))],
        lambda left, right: compressor(*LIMITER, left, right),
    ),
    Case("re.mono_freeverb", FREEVERBS, freeverb, 1),
    Case("re.stereo_freeverb", FREEVERBS, stereo_freeverb, 2),
    Case(
        "re.zita_rev_fdn",
        [(200.0, 6000.0, 3.0, 2.0, 48000), (500.0, 3000.0, 0.8, 1.2, 96000)],
        None,
        8,
    ),
    Case(
        "re.zita_rev1_stereo",
        [(20.01, 200.0, 6000.0, 3.0, 2.0, 48000), (5.01, 500.0, 3000.0, 0.8, 1.2, 96000)],
        None,
        2,
    ),
    Case("dm.zita_light", PLAIN, None, 2),
    Case("ef.cubicnl", DRIVES, cubic, 1),
    Case("ef.cubicnl_nodc", DRIVES, lambda *values: run([1, -1], [1, -0.995], cubic(*values)), 1),
    Case(
        "ef.echo",
        [(1, 0.0031, 0.5), (1, 0.0102, -0.8)],
        lambda longest, time, feedback, x: run([1], comb(int(time * RATE) + 1, -feedback), x),
        1,
    ),
    Case("ef.transpose", [(200.0, 50.0, 7.0), (97.0, 20.0, -5.0)], transpose, 1),
    Case(
        "ef.gate_mono",
        [(-12.5, 0.0003, 0.0011, 0.002), (-11.0, 0.001, 0.0003, 0.0005)],
        noise_gate,
        1,
    ),
    Case("ef.stereo_width", [(0.3,), (1.0,)], stereo_width, 2),
    Case("pf.flanger_mono", [(64, 7.3, 1.0, 0.5, 0), (64, 41.9, 0.6, -0.7, 1)], flanger, 1),
    Case(
        "pf.flanger_stereo",
        [(64, 7.3, 20.5, 1.0, 0.5, 0), (64, 41.9, 3.2, 0.6, -0.7, 1)],
        stereo_flanger,
        2,
    ),
    Case("sp.panner", [(0.2,), (0.9,)], lambda at, x: (scale(1 - at, x), scale(at, x)), 1),
    Case("sp.spat", [(4, 0.1, 1.0), (5, 0.8, 0.3)], ring, 1),
    Case("sp.stereoize", [(LATE,), (HALVED,)], lambda effect, a, b: effect(a) + effect(b), 2),
]
