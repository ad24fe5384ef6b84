"""`urfaust render`: printing, lengths, sound files, warnings and failures."""

import math
import os
import pty
import re
import resource
import signal
import struct
import subprocess
import time
from pathlib import Path

from jack import running, wait_until
from sound import SINE, pitch, read_wav
from support import URFAUST, assert_close, each, render, run, shared, urfaust, write

TONE = SINE + "process = sine(440) / 2;"


def test_prints_the_table_of_the_document():
    program = shared("programs") / "filters_feedback_costs_a_sample.dsp"
    assert urfaust("render", program, "--frames", 10).stdout == "1\n0\n0\n1\n0\n0\n1\n0\n0\n1\n"


def test_prints_a_frame_a_line_with_tabs():
    result = urfaust("render", "-", "--frames", 2, input="process = 0.5, -1, 1' * -0.25;")
    assert (result.stdout, result.stderr) == ("0.5\t-1\t0\n0.5\t-1\t-0.25\n", "")


def test_prints_every_digit_of_either_precision():
    assert render("process = 1 / 3;", "--frames", 1, "-double") == [[1 / 3]]
    assert render("process = 1 / 3;", "--frames", 1) == [[0.333333343]]


@each([(("--frames", 0), 0), (("--frames", 257), 257), (("--seconds", 0.5, "--rate", 1000), 500), (("--rate", 10), 50)])
def test_length(case):
    flags, frames = case
    assert render("process = +(1) ~ _;", *flags) == [[frame + 1] for frame in range(frames)]


def test_rate_reaches_the_program():
    assert render(SINE + "process = rate;", "--frames", 1) == [[48000]]
    assert render(SINE + "process = rate;", "--frames", 1, "--rate", 22050) == [[22050]]


def test_impulse_reaches_every_input():
    assert render("process = _, mem;", "--input", "impulse", "--frames", 300)[:2] == [[1, 0], [0, 1]]
    assert render("process = + ~ _;", "--input", "impulse", "--frames", 600)[-1] == [1]


def test_noise_is_white_independent_and_repeatable():
    frames = render("process = _, _;", "--input", "noise", "--frames", 4000)
    assert frames == render("process = _, _;", "--input", "noise", "--frames", 4000)
    left, right = zip(*frames)
    assert -0.5 <= min(left) < -0.49 and 0.49 < max(left) <= 0.5
    for other in (right, left[1:]):
        assert abs(sum(a * b for a, b in zip(left, other))) < 0.06 * sum(a * a for a in left)


@each(["wav", "flac", "ogg", "aiff"])
def test_sound_file_holds_the_tone_and_is_repeatable(ending):
    program = write("tone.dsp", TONE)
    urfaust("render", program, "--seconds", 0.25, "--rate", 44100, "-o", f"one.{ending}")
    if ending == "wav":
        time.sleep(1.01)  # The header of a file of floats could hold the time, in seconds.
    urfaust("render", program, "--seconds", 0.25, "--rate", 44100, "-o", f"two.{ending}")
    assert Path(f"one.{ending}").read_bytes() == Path(f"two.{ending}").read_bytes()
    run("sox", f"one.{ending}", "-e", "float", "-b", 32, "decoded.wav")
    (samples,), rate = read_wav("decoded.wav")
    assert (len(samples), rate) == (11025, 44100)
    assert abs(pitch(samples, rate) - 440) < 0.5 and abs(max(samples[500:-500]) - 0.5) < 0.02


@each(["wav", "flac", "ogg"])
def test_a_file_of_no_frames_is_still_valid(ending):
    urfaust("render", write("a.dsp", TONE), "--frames", 0, "-o", f"a.{ending}")
    assert run("soxi", "-r", f"a.{ending}").stdout == "48000\n"


def test_wav_keeps_samples_beyond_full_scale_and_warns():
    result = urfaust("render", write("a.dsp", "process = 2, -0.5;"), "--frames", 3, "-o", "a.wav")
    assert read_wav("a.wav")[0] == [[2] * 3, [-0.5] * 3]
    assert "warning" in result.stderr and "clip" in result.stderr and "+6.0 dB" in result.stderr


def test_integer_samples_clip_instead_of_wrapping():
    program = write("a.dsp", "process = 2, -2, 0.25;")
    assert "is clipped" in urfaust("render", program, "--frames", 1, "--bits", 16, "-o", "a.wav").stderr
    assert read_wav("a.wav")[0] == [[32767 / 32768], [-1], [0.25]]


def decoded(name):
    run("sox", name, "-e", "float", "-b", 64, "decoded.wav")
    return read_wav("decoded.wav")[0]


@each([(f"{bits}.{ending}", bits) for ending in ("wav", "aiff", "flac") for bits in (16, 24)])
def test_integer_samples_are_rounded_to_the_nearest(case):
    name, bits = case
    steps = 2 ** (bits - 1)
    program = write("a.dsp", f"process = 0.6, -0.4, 100.4, -100.6, {steps} - 0.1 : par(i, 5, /({steps}));")
    urfaust("render", program, "-double", "--frames", 1, "--bits", bits, "-o", name)
    assert [sample * steps for (sample,) in decoded(name)] == [1, 0, 100, -101, steps - 1]


@each([(f"{frames} of {bits}.{ending}", frames, bits) for ending in ("aiff", "wav") for frames, bits in ((0, 32), (1, 32), (2, 64))])
def test_a_very_short_file_of_floats_holds_only_its_sound(case):
    name, frames, bits = case
    urfaust("render", write("a.dsp", "process = 0.5;"), "--frames", frames, "--bits", bits, "-o", name)
    sample = struct.pack((">" if name.endswith("aiff") else "<") + {32: "f", 64: "d"}[bits], 0.5)
    content = Path(name).read_bytes()
    start = content.index(b"SSND") + 16 if name.endswith("aiff") else content.index(b"data") + 8
    assert content[start:] == sample * frames
    assert frames == 0 or run("soxi", "-s", name).stdout == f"{frames}\n"  # SoX opens no empty AIFF.


def test_an_aiff_file_past_4_gb_is_refused():
    result = urfaust("render", write("a.dsp", TONE), "--frames", 2**30, "--bits", 32, "-o", "a.aiff", status=1)
    assert "4 GB" in result.stderr and os.listdir() == ["a.dsp"]


@each(["-o /dev/fd/3 3>out", "-o /dev/fd/3 3>>out", "-o /dev/stdout >out", "-o /dev/stdout >>out", "-o /dev/stdout | cat >out"])
def test_a_descriptor_gets_the_same_bytes_as_a_file(redirection):
    urfaust("render", write("a.dsp", TONE), "--frames", 30000, "-o", "a.wav")
    before = write("out", "old").read_bytes() if ">>" in redirection else b""
    result = run("sh", "-c", f'"$0" render a.dsp --frames 30000 {redirection}', URFAUST)
    assert result.stderr == "" and Path("out").read_bytes() == before + Path("a.wav").read_bytes()


def test_nan_is_kept_and_located():
    program = write("a.dsp", "process = sqrt(2.0 - (+(1) ~ _));")
    result = urfaust("render", program, "--frames", 4)
    assert result.stdout == "1\n0\nnan\nnan\n" and "NaN" in result.stderr and "frame 2" in result.stderr
    urfaust("render", program, "--frames", 4, "-o", "a.wav")
    assert_close(read_wav("a.wav")[0][0], [1, 0, math.nan, math.nan], 0)
    assert "NaN" in urfaust("render", program, "--frames", 4, "-o", "a.flac").stderr


@each([("process = _;", "--input"), ('process = button("go");', "--set 'go=1'")])
def test_silence_gets_a_hint(case):
    source, hint = case
    assert hint in urfaust("render", write("a.dsp", source), "--frames", 5).stderr


@each(
    [
        ("--frames", 1, "--seconds", 1),
        ("--frames", -1),
        ("--seconds", "nan"),
        ("--rate", 0),
        ("-o", "a.mp4"),
        ("-o", "a.flac", "--bits", 32),
        ("-o", "a.wav", "--bits", 20),
        ("--jit", "llvm"),
    ]
)
def test_wrong_usage(flags):
    assert "error" in urfaust("render", write("a.dsp", TONE), *flags, status=2).stderr
    assert os.listdir() == ["a.dsp"]


def test_failure_keeps_the_old_file():
    old = write("old.wav", "old")
    urfaust("render", write("bad.dsp", "process = ;"), "-o", old, status=1)

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (10000, 10000))

    result = urfaust("render", write("a.dsp", TONE), "-o", old, status=1, preexec_fn=small_disk)
    assert "cannot write old.wav" in result.stderr
    assert old.read_text() == "old" and sorted(os.listdir()) == ["a.dsp", "bad.dsp", "old.wav"]


@each(["wav", "flac", "ogg"])
def test_full_disk_is_an_error(ending):
    os.symlink("/dev/full", f"full.{ending}")
    result = urfaust("render", write("a.dsp", TONE), "--frames", 10, "-o", f"full.{ending}", status=1)
    assert "No space left" in result.stderr


def test_printing_stops_at_a_full_disk():
    with open("/dev/full", "w") as full:
        result = urfaust("render", write("a.dsp", TONE), "--seconds", 1e6, "--jit", "tcc", stdout=full, status=1)
    assert result.stderr.count("No space left") == 1


def test_long_render_shows_progress_and_an_interruption_keeps_the_old_file():
    old = write("old.flac", "old")
    ours, theirs = pty.openpty()
    command = [URFAUST, "render", write("a.dsp", TONE), "--seconds", "1e6", "--jit", "tcc", "-o", old]
    process = subprocess.Popen(command, stderr=theirs)
    os.close(theirs)
    assert b"rendering:" in os.read(ours, 100)
    process.terminate()
    assert process.wait() == -signal.SIGTERM
    assert old.read_text() == "old" and sorted(os.listdir()) == ["a.dsp", "old.flac"]


def test_memory_does_not_grow_with_the_file():
    def peak_kilobytes_at(megabytes):
        wait_until(lambda: sum(path.stat().st_size for path in Path().iterdir()) > megabytes << 20, "the file")
        return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1])

    with running(URFAUST, "render", write("a.dsp", "process = 0.5;"), "--seconds", 1e6, "--jit", "tcc", "-o", "a.wav") as process:
        early = peak_kilobytes_at(1)
        assert peak_kilobytes_at(40) < early + 1000


def test_printing_loads_no_sound_library():
    environment = {**os.environ, "LD_DEBUG": "files"}
    loaded = urfaust("render", write("a.dsp", TONE), "--frames", 1, env=environment).stderr
    assert "libm.so" in loaded
    assert not [name for name in ("sndfile", "samplerate", "portaudio", "rtmidi", "curses") if name in loaded]
