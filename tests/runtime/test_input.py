"""--input: sound files as people save them."""

import os
from pathlib import Path

from sound import pitch, read_wav, sine, write_wav
from support import assert_close, each, render, run, urfaust, write

WIRE = "process = _;"


def first_channel(frames):
    return [frame[0] for frame in frames]


@each(
    [
        ("8.wav", "-b 8", 2**-7),
        ("16.wav", "-b 16", 2**-15),
        ("24.wav", "-b 24", 2**-23),
        ("32.wav", "-b 32 -e signed", 1e-7),
        ("64.wav", "-b 64 -e float", 1e-7),
        ("big-endian.wav", "-b 16 -B", 2**-15),
        ("16.flac", "-b 16", 2**-15),
        ("24.flac", "-b 24", 2**-23),
        ("16.aiff", "-b 16", 2**-15),
        ("café au lait.WAV", "-t wav -b 16", 2**-15),
    ]
)
def test_any_encoding_gives_the_same_sound(case):
    name, flags, step = case
    samples = sine(440, 1000)
    run("sox", "-D", write_wav("clean.wav", [samples]), *flags.split(), name)
    assert_close(first_channel(render(WIRE, "--input", name)), samples, step)
    assert urfaust("render", "program.dsp", "--input", name).stderr == ""


def test_silence_follows_the_end_of_the_file():
    write_wav("a.wav", [[0.5, 0.25]])
    assert first_channel(render(WIRE, "--input", "a.wav", "--frames", 300)) == [0.5, 0.25] + [0] * 298


def test_from_a_pipe():
    content = write_wav("a.wav", [[0.5, 0.25]]).read_bytes()
    result = urfaust("render", write("a.dsp", WIRE), "--input", "-", input=content, encoding=None, errors=None)
    assert result.stdout == b"0.5\n0.25\n"


@each(
    [
        ("mono to stereo", [[0.5]], "process = _, _;", "0.5\t0.5\n"),
        ("stereo to mono", [[0.5], [0.25]], WIRE, "0.375\n"),
        ("stereo to three", [[0.5], [0.25]], "process = _, _, _;", "0.5\t0.25\t0.5\n"),
    ]
)
def test_another_channel_count_is_converted_and_told(case):
    _, channels, source, expected = case
    result = urfaust("render", write("a.dsp", source), "--input", write_wav("a.wav", channels))
    assert result.stdout == expected and "channel" in result.stderr


def test_input_to_a_generator_is_pointed_out():
    result = urfaust("render", write("a.dsp", "process = 1;"), "--input", "noise", "--frames", 1)
    assert "no inputs" in result.stderr


@each([("kept", (), 22050), ("up", ("--rate", 48000), 48000), ("down", ("--rate", 8000), 8000)])
def test_another_rate_keeps_pitch_and_length(case):
    _, flags, wanted = case
    source = write_wav("in.wav", [sine(440, 11025, 22050)], 22050)
    result = urfaust("render", write("a.dsp", WIRE), "--input", source, "-o", "out.wav", *flags)
    (samples,), rate = read_wav("out.wav")
    assert rate == wanted and abs(len(samples) - rate / 2) <= 1 and "22050 Hz" in result.stderr
    assert_close(samples[200:-200], sine(440, len(samples), rate)[200:-200], 1e-3)
    assert abs(pitch(samples[200:-200], rate) - 440) < 0.01


@each(["wav", "aiff", "flac", "ogg"])
def test_a_cut_off_file_gives_what_there_is_and_a_warning(ending):
    name = f"noise.{ending}"
    urfaust("render", write("a.dsp", WIRE), "--input", "noise", "--seconds", 1, "-o", name)
    assert urfaust("render", "a.dsp", "--input", name, "-o", "whole.wav").stderr == ""
    os.truncate(name, Path(name).stat().st_size * 2 // 3)
    assert "cut off" in urfaust("render", "a.dsp", "--input", name, "-o", "part.wav").stderr
    whole, part = read_wav("whole.wav")[0][0], read_wav("part.wav")[0][0]
    assert 10000 < len(part) < len(whole) and part == whole[: len(part)]


@each(["missing", "folder", "no bytes", "no frames", "text", "half a header"])
def test_an_unusable_file_is_named_with_the_cause(kind):
    causes = {"missing": "No such file", "folder": "directory", "no bytes": "empty", "no frames": "empty"}
    header = write_wav("header.wav", [[]]).read_bytes()
    contents = {"no bytes": b"", "no frames": header, "text": b"just some words", "half a header": header[:20]}
    if kind == "folder":
        os.mkdir("in.wav")
    elif kind in contents:
        write("in.wav", contents[kind])
    result = urfaust("render", write("a.dsp", WIRE), "--input", "in.wav", "-o", "out.wav", status=1)
    assert "in.wav" in result.stderr and causes.get(kind, "not a sound file") in result.stderr
    assert not Path("out.wav").exists()


def test_the_output_never_replaces_the_input():
    before = write_wav("a.wav", [[0.5]]).read_bytes()
    urfaust("render", write("a.dsp", WIRE), "--input", "a.wav", "-o", "./a.wav", status=1)
    assert Path("a.wav").read_bytes() == before
