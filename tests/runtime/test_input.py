"""--input: sound files as people save them."""

import os
import socket
import struct
import subprocess
import time
from pathlib import Path

from sound import pitch, read_wav, sine, write_wav
from support import URFAUST, assert_close, each, render, run, urfaust, write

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


def piped(content, *flags):
    return urfaust("render", write("a.dsp", WIRE), "--input", "-", *flags, input=content, encoding=None, errors=None)


@each(["wav", "aiff", "au", "flac", "ogg", "caf", "w64", "voc"])
def test_a_pipe_gives_what_the_file_gives(ending):
    run("sox", "-D", write_wav("clean.wav", [sine(440, 20000)]), "-b", 16, f"a.{ending}")
    result = piped(Path(f"a.{ending}").read_bytes())
    assert result.stdout.decode() == urfaust("render", "a.dsp", "--input", f"a.{ending}").stdout
    assert result.stdout.count(b"\n") == 20000 and result.stderr == b""


def test_rf64_from_a_pipe():
    plain = write_wav("a.wav", [[0.5, 0.25, 0.125]]).read_bytes()
    sizes = b"ds64" + struct.pack("<IQQQI", 28, len(plain) + 28, 12, 3, 0)
    unknown = b"\xff" * 4
    assert piped(b"RF64" + unknown + b"WAVE" + sizes + plain[12:40] + unknown + plain[44:]).stdout == b"0.5\n0.25\n0.125\n"


@each([("pipe", os.pipe), ("socket", lambda: [end.detach() for end in socket.socketpair()])])
def test_flac_that_starts_a_byte_at_a_time(case):
    run("sox", "-D", write_wav("a.wav", [[0.5, 0.25]]), "-b", 16, "a.flac")
    content, (theirs, ours) = Path("a.flac").read_bytes(), case[1]()
    command = [URFAUST, "render", write("a.dsp", WIRE), "--input", "-"]
    with subprocess.Popen(command, stdin=theirs, stdout=subprocess.PIPE) as process:
        for part in (content[:1], content[1:2], content[2:]):
            os.write(ours, part)
            time.sleep(0.1)
        os.close(ours)
        assert process.stdout.read() == b"0.5\n0.25\n"


def test_piped_input_gives_a_wav_file_without_the_time():
    content = write_wav("a.wav", [[0.5, 0.25]]).read_bytes()
    piped(content, "-o", "one.wav")
    time.sleep(1.01)
    piped(content, "-o", "two.wav")
    assert Path("one.wav").read_bytes() == Path("two.wav").read_bytes()
    assert Path("one.wav").read_bytes().startswith(b"RIFF") and read_wav("one.wav")[0] == [[0.5, 0.25]]


def written_to_a_pipe(ending, samples):
    """By SoX, which then neither knows the length at the start nor can go back to state it."""
    raw = ["-t", "f32", "-r", 48000, "-c", 1, "-"]
    content = struct.pack(f"{len(samples)}f", *samples)
    result = run("sox", "-D", *raw, "-b", 16, "-t", ending, "-", input=content, encoding=None, errors=None)
    return write(f"a.{ending}", result.stdout)


LENGTH_OF = 'process = 0, 0 : soundfile("{}", 1) : _, !, !;'


@each(["wav", "aiff", "flac", "wav with all bits set"])
def test_a_whole_file_of_unknown_length(form):
    samples = sine(440, 10000)
    path = written_to_a_pipe(form.split()[0], samples)
    if "bits" in form:
        content = path.read_bytes()
        write(path, content[:4] + b"\xff" * 4 + content[8:40] + b"\xff" * 4 + content[44:])
    result = urfaust("render", write("a.dsp", WIRE), "--input", path)
    assert result.stderr == ""
    assert_close([float(line) for line in result.stdout.split()], samples, 2**-15)
    assert render(LENGTH_OF.format(path), "--frames", 1) == [[10000]]


def test_a_cut_off_flac_file_of_unknown_length():
    path = written_to_a_pipe("flac", sine(440, 10000))
    os.truncate(path, path.stat().st_size - 100)
    assert "cut off" in urfaust("render", write("a.dsp", WIRE), "--input", path).stderr
    assert "cut off" in urfaust("render", write("a.dsp", LENGTH_OF.format(path)), status=1).stderr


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
