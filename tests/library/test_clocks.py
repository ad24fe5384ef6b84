"""clocks.lib, and the commands on programs with clock domains."""

import json
import math
from pathlib import Path

from support import ROOT, Skip, assert_close, each, render, urfaust, write
from test_sfz import response

IMPORT = 'import("stdfaust.lib");\nimport("clocks.lib");\ntime = (+(1) ~ _) - 1;\n'
EXAMPLES = ROOT / "examples"


def outputs(expression, frames, *flags):
    return list(zip(*render(f"{IMPORT}process = {expression};", "--frames", frames, *flags)))


def decibels(gain):
    return 20 * math.log10(abs(gain))


@each([(2, 31), (4, 35), (8, 36)])
def test_flat_and_late_by_the_stated_latency(case):
    factor, latency = case
    samples, stated = outputs(f"(1 - 1' : oversample({factor}, _)), oversample_latency({factor})", 100)
    assert stated[0] == latency
    assert_close(samples[: 2 * latency + 1], samples[2 * latency :: -1], 1e-6)
    ripple = max(abs(decibels(response(samples, freq))) for freq in range(0, 20001, 50))
    print(f"{ripple:.4f} dB")
    assert ripple < 0.01


def test_aliases_are_70_db_down():
    """The tone repeats every 48 frames, so all that comes out lies at multiples of 1 kHz."""
    tone, clipper = "sin(2 * ma.PI * (time * 5 % 48) / 48)", "*(10) : ma.tanh"
    loudest = []
    for samples in outputs(f"{tone} <: ({clipper}), oversample(8, ({clipper}))", 144):
        aliases = (response(samples[96:], 1000 * k) for k in range(21) if k not in (5, 15))
        loudest.append(decibels(max(map(abs, aliases)) / response(samples[96:], 5000)))
    print(loudest)
    assert loudest[0] > -20 and loudest[1] < -70


@each([2, 4, 8])
def test_images_are_70_db_down(factor):
    """Seen from inside: each output is one of the steps of a frame."""
    steps = f"\\(x).(par(i, {factor}, x @ ({factor - 1} - i)))"
    expression = steps
    for stage in reversed(range(factor.bit_length() - 1)):
        expression = f"upsampling(_halfband.filter({stage}, 2) : {expression})(2)"
    samples = [x for frame in zip(*outputs(f"1 - 1' : {expression}", 48)) for x in frame]
    images = [48000 * k + 200 * n for k in range(1, factor // 2 + 1) for n in range(-100, 101)]
    loudest = max(decibels(response(samples, freq / factor) / factor + 1e-20) for freq in images)
    print(f"{loudest:.1f} dB")
    assert loudest < -70


def test_any_number_of_channels():
    effects = "(1, 3 : oversample(4, -)), oversample(2, (5, 7)), (1 : oversample(2, !))"
    assert_close([samples[-1] for samples in outputs(effects, 80)], [-2, 5, 7], 2e-3)


def test_rates_inside():
    rates = outputs("8 : upsampling(ma.SR, domain_rate)", 1)
    assert rates == [(192000,), (384000,)]


def test_control_rate_starts_at_its_value_and_ramps():
    squares, steps = outputs("time : control_rate(4, (^(2) + 8, (+(1) ~ _)))", 12)
    assert squares == (8, 8, 8, 8, 12, 16, 20, 24, 36, 48, 60, 72)
    assert steps == (1, 1, 1, 1, 1.25, 1.5, 1.75, 2, 2.25, 2.5, 2.75, 3)


def test_beside_the_official_libraries():
    folder = Path("/usr/share/faust")
    if not (folder / "stdfaust.lib").exists():
        raise Skip("they are not installed")
    program = "1 - 1' : oversample(2, ma.tanh) : control_rate(2, _)"
    assert_close(outputs(program, 70, "-I", folder)[0], outputs(program, 70)[0], 1e-6)


def test_examples():
    def example(name, *flags):
        return [frame[0] for frame in render(EXAMPLES / f"{name}.dsp", *flags)]

    lowpass = example("upsampling", "--input", "impulse", "--frames", 200)
    assert abs(response(lowpass, 0) - 1) < 1e-5 and abs(response(lowpass, 20000)) < 0.7
    noise = "--input", "noise", "--frames", 4000
    ramped, exact = example("downsampling", *noise), example("downsampling", *noise, "-pn", "every_sample")
    assert ramped != exact
    assert_close(ramped, exact, 0.02 * max(exact))


def test_commands():
    path = write("all.dsp", """
        inner = hslider("gain", 1, 0, 2, 0.1) * _ : + ~ *(0.5) : hbargraph("level", 0, 1);
        process = 2, _ : downsampling(3, _ : upsampling(button("stop") == 0, _ : ondemand(inner)));
    """)
    assert urfaust("check", path).stderr == ""
    explanation = urfaust("explain", path).stdout
    assert all(f"{name} (all.dsp:3" in explanation for name in ("ondemand", "upsampling", "downsampling"))
    assert "3 steps for each of the domain around it" in explanation
    picture = urfaust("svg", path).stdout
    assert picture.count('"frame domain"') == picture.count(">clock<") == 3 and ">upsampling<" in picture
    urfaust(path, "-json", "-o", "all.c")
    items = json.loads(Path("all.dsp.json").read_text())["ui"][0]["items"]
    assert [item["label"] for item in items] == ["gain", "level", "stop"]
