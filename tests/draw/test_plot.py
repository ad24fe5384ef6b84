"""Plots, held against the mathematics of what they show."""

import cmath
import csv
import math
import re
from pathlib import Path
from xml.etree import ElementTree

from support import ROOT, assert_close, each, urfaust, write

SVG = "{http://www.w3.org/2000/svg}"
IMPORT = 'import("stdfaust.lib");\n'
GAIN = 'process = *(hslider("gain", 1, 0, 10, 0.1));'


def source_file(source):
    return source if isinstance(source, Path) else write("program.dsp", source)


def table(source, *flags):
    """The columns of the CSV, by heading."""
    urfaust("plot", source_file(source), *flags, "-o", "plot.csv")
    with open("plot.csv", encoding="utf-8") as file:
        return {name: [float(cell) for cell in cells] for name, *cells in zip(*csv.reader(file))}


def picture(source, *flags):
    return ElementTree.fromstring(urfaust("plot", source_file(source), *flags).stdout)


def texts(root):
    return [text.text for text in root.iter(f"{SVG}text")]


def curves(root, kind):
    return root.findall(f".//{SVG}g[@class='{kind}']")


def cookbook_lowpass(frequency, cutoff=1000, q=10 ** (6 / 20), rate=48000):
    angle = 2 * math.pi * cutoff / rate
    alpha, cosine = math.sin(angle) / (2 * q), math.cos(angle)
    late = cmath.exp(-2j * math.pi * frequency / rate)
    poles = 1 + alpha - 2 * cosine * late + (1 - alpha) * late**2
    return (1 - cosine) / 2 * (1 + late) ** 2 / poles


def decibels(value):
    return 20 * math.log10(abs(value))


def test_biquad_numbers_follow_the_transfer_function():
    rows = zip(*table(ROOT / "bench/biquad.dsp").values())
    audible = [row for row in rows if 20 <= row[0] <= 20000]
    assert len(audible) > 20000
    expected = [cookbook_lowpass(row[0]) for row in audible]
    assert_close([row[1] for row in audible], [decibels(h) for h in expected], 0.05)
    assert_close([row[2] for row in audible], [math.degrees(cmath.phase(h)) for h in expected], 0.5)


def test_biquad_picture_follows_the_transfer_function():
    """Reads the curve off the page, by the labels on its axes."""
    root = picture(ROOT / "bench/biquad.dsp")
    labels = {text.text: text for text in root.iter(f"{SVG}text")}
    left, right = float(labels["100"].get("x")), float(labels["10k"].get("x"))
    upper, lower = (float(labels[name].get("y")) - 4 for name in ("−20", "−60"))
    numbers = [float(word) for word in re.findall(r"[-\d.]+", curves(root, "value")[0][0].get("d"))]
    points = [
        (100 * 100 ** ((x - left) / (right - left)), -20 - 40 * (y - upper) / (lower - upper))
        for x, y in zip(numbers[::2], numbers[1::2])
    ]
    audible = [point for point in points if 20 <= point[0] <= 20000]
    assert len(audible) > 500
    expected = [decibels(cookbook_lowpass(frequency)) for frequency, _ in audible]
    assert_close([level for _, level in audible], expected, 0.05)


@each(
    [
        ("smoothed control", IMPORT + 'process = *(hslider("gain", 0.5, 0, 1, 0.1) : si.smoo);'),
        ("own noise", IMPORT + "process = *(0.5) + no.noise / 8 + 0.1;"),
        ("delay longer than the transform", "process = @(100000) / 2;"),
    ]
)
def test_response_is_flat(case):
    magnitudes = table(case[1], "-double")["magnitude_db"]
    assert_close([min(magnitudes), max(magnitudes)], [decibels(0.5)] * 2, 0.001)


def test_spectrum_of_a_sine():
    source = "process = 0.5 * sin((+(1) ~ _) % 48 * 6.283185307179586 / 48);"
    columns = table(source, "--seconds", 1)
    rows = list(zip(columns["level_db"], columns["frequency_hz"]))
    level, frequency = max(rows)
    assert abs(frequency - 1000) < 1 and abs(level - decibels(0.5)) < 0.05
    assert max(level for level, frequency in rows if abs(frequency - 1000) > 30) < -90


def test_spectrum_of_a_click_is_not_lost_in_a_window():
    assert set(table("process = 1 - 1';", "--seconds", 1)["level_db"]) == {0}


def test_sweep_and_set():
    columns = table(GAIN, "--set", "gain=3", "--sweep", "GAIN=0.1,10", "--seconds", 0.1)
    assert_close([columns[f"magnitude_db GAIN={gain}"][9] for gain in (0.1, 10)], [-20, 20], 1e-3)
    assert_close([table(GAIN, "--set", "gain=10")["magnitude_db"][9]], [20], 1e-3)


def test_files_and_outputs_overlay_with_a_legend():
    other = write('é<&",>.dsp', "process = _ <: _, mem;")
    names = ["program.dsp", f"{other}, out 1", f"{other}, out 2"]
    root = picture(GAIN, other, "--seconds", 0.1)
    assert texts(root)[-3:] == names
    assert len({curve.get("stroke") for curve in curves(root, "phase")}) == 3
    assert list(table(GAIN, other, "--waveform")) == ["time_s", *(f"sample {it}" for it in names)]


def test_short_waveform_has_stems():
    source = "process = + ~ *(0.5);"
    columns = table(source, "--waveform", "--frames", 4, "--rate", 1000)
    assert columns == {"time_s": [0, 0.001, 0.002, 0.003], "sample": [1, 0.5, 0.25, 0.125]}
    assert len(list(picture(source, "--waveform").iter(f"{SVG}circle"))) == 16
    assert not list(picture(source, "--waveform", "--frames", 1000).iter(f"{SVG}circle"))


@each([("process = + ~ (@(299) : *(0.5));", 1000), ("process = + ~ _;", 50)])
def test_waveform_length(case):
    """Echoes that outlast the second are shown whole, and a steady sound for a moment."""
    assert len(table(case[0], "--waveform", "--rate", 1000)["sample"]) == case[1]


def test_long_waveform_keeps_its_peaks():
    root = picture("process = (1 - 1')@12345;", "--waveform", "--seconds", 2)
    data = curves(root, "value")[0][0].get("d")
    heights = {float(word) for word in data[1:].split()[1::2]}
    assert len(heights) == 2 and len(data) < 30000


@each(
    [
        ("process = + ~ *(2);", [], 1, "is infinite at frame 128"),
        ("process = + ~ *(2);", ["--waveform"], 0, "is infinite at frame 128"),
        ("process = + ~ _;", [], 0, "has not died away"),
        ('process = button("gate");', [], 0, "silent"),
        ("process = par(i, 65, _);", [], 1, "64 curves"),
        (GAIN, ["--seconds", "1e6"], 1, "limit"),
        (GAIN, ["--sweep", "volume=1,2"], 1, "gain"),
        (GAIN, ["--sweep", "gain=1,,2"], 2, "--sweep takes"),
        (GAIN, ["--sweep", "gain"], 2, "--sweep takes"),
        (GAIN, ["-o", "plot.png"], 2, ".svg or .csv"),
        (GAIN, [ROOT / "examples/impulse.dsp"], 1, "cannot share a plot"),
    ]
)
def test_messages(case):
    source, flags, status, words = case
    result = urfaust("plot", source_file(source), "--seconds", 0.1, *flags, status=status)
    assert words in result.stderr
    assert (status == 0) == bool(result.stdout)
    assert not re.search("nan|inf", result.stdout)
