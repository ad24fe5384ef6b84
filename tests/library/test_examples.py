"""Every example runs, and does what its comment says."""

import array
import cmath
import math
import re

from support import ROOT, assert_close, build_c, each, render, run, urfaust
from test_sfz import cookbook, response

EXAMPLES = ROOT / "examples"
RATE = 48000

# What must be pressed for a sound.
PRESSED = {"electric_piano": "gate", "karplus_strong": "gate", "looper": "Record"}


def outputs(name, frames, *flags, **settings):
    sliders = [word for item in settings.items() for word in ("--set", "%s=%s" % item)]
    return list(zip(*render(EXAMPLES / f"{name}.dsp", "--frames", frames, *flags, *sliders)))


def impulse_response(name, frames=4096, **settings):
    return outputs(name, frames, "-double", "--input", "impulse", **settings)


def spikes(samples):
    return {n: round(x, 9) for n, x in enumerate(samples) if abs(x) > 1e-9}


def strength(samples, freq):
    window = [x * math.sin(math.pi * n / len(samples)) ** 2 for n, x in enumerate(samples)]
    return abs(response(window, freq)) * 4 / len(samples)


def has_pitch(samples, freq):
    return strength(samples, freq) > 3 * max(strength(samples, freq * r) for r in (0.5, 0.94, 1.06))


@each(sorted(EXAMPLES.glob("*.dsp")))
def test_compiles_and_sounds(path):
    assert urfaust(path, "-o", "example.c").stderr == ""
    takes_input = not re.search(r"getNumInputsmydsp[^{]*{[^}]*return 0;", open("example.c").read())
    flags = ["--input", "noise"] * takes_input
    if path.stem in PRESSED:
        flags += ["--set", f"{PRESSED[path.stem]}=1"]
    channels = outputs(path.stem, 12000, *flags)
    for samples in channels:
        assert all(map(math.isfinite, samples)) and 0.02 < max(map(abs, samples)) < 8


def test_index_lists_every_file():
    listed = set(re.findall(r"\]\((.*?)\)", (EXAMPLES / "README.md").read_text()))
    assert listed == {str(path.relative_to(EXAMPLES)) for path in EXAMPLES.rglob("*.[cd]*")}


@each(["tilde", "with", "letrec"])
def test_three_styles(style):
    g = math.tan(math.pi * 1000 / RATE)
    pole = (1 - g) / (1 + g)
    (lowpass,) = impulse_response(f"zero_delay_{style}", 300)
    assert_close(
        lowpass, [g / (1 + g) * (pole**n + (n > 0) * pole ** (n - 1)) for n in range(300)], 1e-14
    )

    turns = [cmath.exp(2j * math.pi * 440 * n / RATE) for n in range(2000)]
    cosine, sine = outputs(f"quadrature_{style}", 2000, "-double")
    assert_close(cosine + sine, [z.real for z in turns] + [z.imag for z in turns], 1e-12)


def test_delays_and_combs():
    assert outputs("impulse", 3) == [(1, 0, 0)]
    assert list(map(spikes, impulse_response("delays", 60))) == [{1: 1}, {2: 1}, {3: 1}, {48: 1}]
    assert [list(spikes(y)) for y in outputs("feedback_timing", 11)] == [[0, 5, 10], [0, 4, 8]]
    for name, settings, expected in [
        ("one_zero", {}, {0: 0.5, 1: 0.5}),
        ("comb_feedforward", {}, {0: 1, 100: 0.9}),
        ("comb_feedback", {}, {0: 1, 100: 0.8, 200: 0.64}),
        ("allpass", {"Length": 100}, {0: 0.7, 100: 0.51, 200: -0.357}),
    ]:
        assert spikes(impulse_response(name, 250, **settings)[0]) == expected, name


def test_one_pole_filters():
    (samples,) = impulse_response("one_pole")
    assert abs(sum(samples) - 1) < 1e-9 and abs(abs(response(samples, 1000)) ** 2 - 0.5) < 0.01
    gains = [response(samples, 1000) for samples in impulse_response("one_pole_tpt")]
    assert all(abs(a - b) < 1e-9 for a, b in zip(gains, [(1 - 1j) / 2, (1 + 1j) / 2, -1j]))


def test_state_variable_filter():
    gains = [response(samples, 1000) for samples in impulse_response("state_variable")]
    assert all(abs(a - b) < 1e-9 for a, b in zip(gains, [-2j, 1, 2j, 0, -1]))


@each(list(enumerate(["Lpf2p", "Hpf2p", "Bpf2p", "Brf2p", "Peq", "Lsh", "Hsh"])))
def test_biquads(case):
    index, name = case
    (samples,) = impulse_response("biquads", Response=index)
    for freq in 100, 900, 5000:
        assert (
            abs(response(samples, freq) - cookbook(1000, 20 * math.log10(2), 6, freq)[name]) < 1e-9
        )


def test_looper_repeats_what_it_recorded():
    (samples,) = outputs("looper", 1500, "--input", "noise", "--set", "Record=0@0.01", Record=1)
    assert samples[500:980] == samples[980:1460] and len(set(samples[500:980])) == 480


def test_granular_transposes():
    program = f'process = sin(0.1 * (+(1) ~ _)) : component("{EXAMPLES / "granular.dsp"}");'
    flags = "--set", "Pitch=12", "--set", "Detune=0", "--set", "Dry/Wet Mix=1", "--frames", 36000
    left = [frame[0] for frame in render(program, *flags)][-2000:]
    freq = 0.1 * RATE / (2 * math.pi)
    assert strength(left, 2 * freq) > 30 * strength(left, freq)


@each([55, 440, 2093])
def test_piano_is_in_tune_and_stops(freq):
    left, _ = outputs("electric_piano", 48000, "--set", "gate=0@0.6", gate=1, gain=1, freq=freq)
    assert has_pitch(left[:28800], freq) and max(map(abs, left)) < 0.3
    assert max(map(abs, left[-500:])) < 1e-3


def test_piano_effect_is_stereo():
    left, right = outputs("electric_piano", 4000, "-pn", "effect", "--input", "noise")
    assert left != right and all(0.1 < max(map(abs, side)) < 2 for side in (left, right))


def test_host_plays_three_notes():
    urfaust(EXAMPLES / "karplus_strong.dsp", "-cn", "Pluck", "-o", "pluck.h")
    host = build_c("host", "-std=c99", "-I.", EXAMPLES / "host.c")
    with open("sound.raw", "wb") as sound:
        run(host, stdout=sound)
    samples = array.array("f", open("sound.raw", "rb").read())
    assert len(samples) == 72000
    for note, freq in enumerate([200, 250, 300]):
        assert has_pitch(samples[24000 * note + 2000 :][:12000], freq)


def test_host_plays_a_chord():
    urfaust(EXAMPLES / "electric_piano.dsp", "--voices", 8, "-cn", "Piano", "-o", "piano.h")
    host = build_c("chord", "-std=c99", "-I.", EXAMPLES / "chord.c")
    with open("sound.raw", "wb") as sound:
        run(host, stdout=sound)
    left = array.array("f", open("sound.raw", "rb").read())[::2]
    assert len(left) == 2 * RATE
    for key in 57, 61, 64:
        assert has_pitch(left[2000:14000], 440 * 2 ** ((key - 69) / 12))
    assert max(left[-4000:]) < max(left[RATE - 4000 : RATE]) / 10
