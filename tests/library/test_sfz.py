"""The SFZ filters against the formulas of the Audio EQ Cookbook."""

import cmath
import math
import re

from support import assert_close, each, render, urfaust, write

RATE = 48000
EQUALISERS = ["Lsh", "Hsh", "Peq"]
ONE_POLES = ["Lpf1p", "Hpf1p", "Bpf1p", "Brf1p", "Apf1p"]
RESONANT = [f"{kind}{poles}p" for kind in ("Lpf", "Hpf", "Bpf") for poles in (2, 4, 6)]
RESONANT += ["Brf2p", "Lpf2pSv", "Hpf2pSv", "Bpf2pSv", "Brf2pSv"]
TUNED = ONE_POLES + RESONANT + EQUALISERS
TYPES = TUNED + ["Pink"]


def bank(types, source="_"):
    return f'import("sfz.lib"); process = {source} <: {", ".join("sfz" + name for name in types)};'


def sliders(cutoff, resonance, gain, when=""):
    values = {"Cutoff": cutoff, "Resonance": resonance, "Gain": gain}
    return [word for name, value in values.items() for word in ("--set", f"{name}={value}{when}")]


def response(coefficients, freq):
    delay, total = cmath.exp(-2j * math.pi * freq / RATE), 0
    for coefficient in reversed(coefficients):
        total = total * delay + coefficient
    return total


def decibels(gain):
    return 20 * math.log10(abs(gain) or 1e-30)


def cookbook(cutoff, resonance, gain, freq):
    angle = 2 * math.pi * cutoff / RATE
    q, a = 10 ** (resonance / 20), 10 ** (gain / 40)
    c, alpha = math.cos(angle), math.sin(angle) / (2 * q)
    slope = 2 * math.sqrt(a) * alpha

    def ratio(numerator, denominator=(1 + alpha, -2 * c, 1 - alpha)):
        return response(numerator, freq) / response(denominator, freq)

    def shelf_side(lean, middle):
        return a + 1 + lean * (a - 1) * c + slope, middle, a + 1 + lean * (a - 1) * c - slope

    plus, minus = a - 1 + (a + 1) * c, a - 1 - (a + 1) * c
    s = 1j * math.tan(math.pi * freq / RATE) / math.tan(angle / 2)
    result = {
        "Lpf1p": 1 / (s + 1),
        "Hpf1p": s / (s + 1),
        "Bpf1p": 2 * s / (s + 1) ** 2,
        "Brf1p": (s * s + 1) / (s + 1) ** 2,
        "Apf1p": (1 - s) / (1 + s),
        "Lpf2p": ratio(((1 - c) / 2, 1 - c, (1 - c) / 2)),
        "Hpf2p": ratio(((1 + c) / 2, -1 - c, (1 + c) / 2)),
        "Bpf2p": ratio((alpha, 0, -alpha)),
        "Brf2p": ratio((1, -2 * c, 1)),
        "Bpf2pSv": ratio((q * alpha, 0, -q * alpha)),
        "Peq": ratio(
            (1 + alpha * a, -2 * c, 1 - alpha * a), (1 + alpha / a, -2 * c, 1 - alpha / a)
        ),
        "Lsh": a * ratio(shelf_side(-1, 2 * minus), shelf_side(1, -2 * plus)),
        "Hsh": a * ratio(shelf_side(1, -2 * plus), shelf_side(-1, 2 * minus)),
    }
    result.update({f"{kind}2pSv": result[f"{kind}2p"] for kind in ("Lpf", "Hpf", "Brf")})
    for kind in "Lpf", "Hpf", "Bpf":
        result.update({f"{kind}{2 * n}p": result[f"{kind}2p"] ** n for n in (2, 3)})
    return result


def impulse_responses(program, *flags):
    return list(zip(*render(program, "--input", "impulse", "--frames", 8192, *flags)))


def test_resonance_is_the_gain_at_the_cutoff():
    (samples,) = impulse_responses(bank(["Lpf2p"]), *sliders(1000, 10, 0)[:4])
    assert abs(decibels(response(samples, 1000)) - 10) < 0.1


SETTINGS = [(1000, 10, 6), (50, 0, -12), (10000, 30, 15)]


def assert_transfer_functions(setting, precision, noise):
    """An error of a hundredth is under 0.1 dB, and holds the phase too. `noise` gives the error
    that rounding leaves in a stop band, from the gain at the cutoff."""
    measured = impulse_responses(bank(TUNED), precision, *sliders(*setting))
    at_cutoff = cookbook(*setting, setting[0])
    for freq in 20, 0.7 * setting[0], setting[0], 1.1 * setting[0], 3000, 20000:
        expected = cookbook(*setting, freq)
        for name, samples in zip(TUNED, measured):
            error = abs(response(samples, freq) - expected[name])
            allowed = max(0.01 * abs(expected[name]), noise(abs(at_cutoff[name])))
            assert error < allowed, (name, freq, error)


@each(SETTINGS)
def test_transfer_functions(setting):
    assert_transfer_functions(setting, "-double", lambda peak: 1e-8)


@each(SETTINGS)
def test_transfer_functions_in_single_precision(setting):
    assert_transfer_functions(setting, "-single", lambda peak: max(1e-4, peak * 2**-23))


def test_functions_equal_the_filters_with_sliders():
    def call(name):
        arguments = "700" if name in ONE_POLES else "700, 5" if name in RESONANT else "700, 5, -8"
        return f"sfz.{name[0].lower()}{name[1:]}({arguments})"

    program = f'import("stdfaust.lib"); process = _ <: {", ".join(map(call, TUNED))}, sfz.pink;'
    flags = "-double", "--input", "noise", "--frames", 200
    with_sliders = render(bank(TYPES), *flags, *sliders(700, 5, -8))
    assert_close(sum(render(program, *flags), []), sum(with_sliders, []), 1e-12)


def test_pink_falls_by_three_decibels_an_octave():
    (samples,) = impulse_responses(bank(["Pink"]), "-double")
    levels = [
        decibels(response(samples, freq)) + 10 * math.log10(freq) for freq in (50, 400, 3200, 12800)
    ]
    assert max(levels) - min(levels) < 1, levels


def test_noise_is_uniform_at_a_quarter_of_full_scale():
    (samples,) = zip(*render('import("sfz.lib"); process = sfzNoise;', "--frames", 20000))
    assert 0.249 < max(samples) <= 0.25 and -0.25 <= min(samples) < -0.249
    assert abs(math.sqrt(sum(x * x for x in samples) / len(samples)) - 0.25 / math.sqrt(3)) < 0.002


def test_a_jump_of_the_sliders_makes_no_click():
    tone = "sin(0.03 * (+(1) ~ _))"
    frames = render(
        bank(TUNED, tone), "--frames", 5400, *sliders(200, 0, 0), *sliders(2000, 12, 12, "@0.1")
    )
    for name, y in zip(TUNED, zip(*frames)):
        corner = max(abs(y[n] - 2 * y[n - 1] + y[n - 2]) for n in range(4790, 5400))
        assert corner < 0.04 * max(map(abs, y[4000:])), (name, corner)


def test_cutoff_above_half_the_rate_is_held():
    frames = render(
        bank(TUNED), "--rate", 8000, "--input", "impulse", "--frames", 4000, *sliders(10000, 0, 6)
    )
    assert max(map(abs, frames[-1])) < 1e-6


@each(TYPES)
def test_sliders_and_rates(name):
    path = write("filter.dsp", bank([name]))
    urfaust("render", path, "--frames", 1, *sliders(50, 40, 0)[: 6 if name in EQUALISERS else 4])
    report = urfaust("explain", path).stdout
    assert report.startswith(f"1 input, 1 output, {3 if name in EQUALISERS else 2} controls")
    k_rate, a_rate = (
        re.search(f"^ +{rate} .*", report, re.MULTILINE)[0] for rate in ("k-rate", "a-rate")
    )
    assert ("tan" in k_rate) == (name != "Pink")
    assert not re.search(r"sin|cos|tan|exp|log|pow|sqrt", a_rate), a_rate
