"""The two tiers, and what code in them can reach: foreign functions and sound files."""

import math
import os
import signal
import subprocess
import time
from pathlib import Path

from sound import SINE, VOICE, midi_bytes, write_wav
from support import URFAUST, assert_close, each, render, urfaust, write

TIERS = ["tcc", "native"]
HEAVY = "seq(i, 20, sin : + ~ *(0.01 * i))"

# State of each kind: a shared table, a written table, a delay line, feedback and a control.
STATEFUL = SINE + """
count = +(1) ~ _;
process = rdtable(64, sin(count / 10), count % 64), rwtable(50, 0.0, count % 50, sine(300), (count + 7) % 50),
          (sine(500) : + ~ (@(33) * hslider("echo", 0.5, 0, 1, 0.01))) / 4;
"""


def environment(**settings):
    """One whose temporary files go to the new folder `my $tmp`."""
    os.makedirs("my $tmp", exist_ok=True)
    return {**os.environ, "TMPDIR": str(Path("my $tmp").resolve()), **settings}


def script(text):
    path = write("compiler", "#!/bin/sh\n" + text)
    path.chmod(0o755)
    return str(path.resolve())


def test_the_tiers_agree():
    flags = ["-double", "--frames", 1000, "--set", "echo=0.9@0.01", "--jit"]
    instant, native = (sum(render(STATEFUL, *flags, tier), []) for tier in TIERS)
    assert max(instant) > 0.5
    assert_close(native, instant, 1e-9)


def test_the_compiler_works_in_a_private_folder_that_is_removed():
    compiler = script('stat -c %a "$TMPDIR" >mode\nexec cc "$@"\n')
    program = write("a.dsp", "process = 0.5;")
    result = urfaust("render", program, "--jit", "native", "--frames", 1, env=environment(URFAUST_CC=compiler))
    assert result.stdout == "0.5\n" and Path("mode").read_text() == "700\n" and not os.listdir("my $tmp")


def chord(work, notes):
    """What to render. The notes are short, so that it takes less time than is expected."""
    program = write("a.dsp", VOICE + f"process = _ * gate / 1000 : {work};")
    events = [(time, status, 1 + i, 1) for time, status in ((0, 0x90), (10, 0x80)) for i in range(notes)]
    return program, "--input", "noise", "--midi", write("a.mid", midi_bytes(events)), "--voices", 100


def test_a_long_render_takes_the_native_tier_and_is_repeatable():
    settings = environment(URFAUST_CC=script('echo >>calls\nexec cc "$@"\n'))
    for name, seconds in (("short", 1), ("one", 30), ("two", 30)):
        urfaust("render", *chord("+ ~ *(0.99)", 100), "--seconds", seconds, "-o", f"{name}.wav", env=settings)
    assert Path("calls").read_text() == "\n\n"
    assert Path("one.wav").read_bytes() == Path("two.wav").read_bytes()


@each([("light", "_", 16, False), ("one heavy note", HEAVY, 1, False), ("a heavy chord", HEAVY, 16, True)])
def test_the_tier_follows_the_work(case):
    _, work, notes, is_native = case
    result = urfaust("render", *chord(work, notes), "--seconds", 20, "-o", "a.wav", env=environment(PATH="/nowhere"))
    assert ("no C compiler" in result.stderr) == is_native


@each([("notes", ("--midi", "a.mid"), 1), ("by hand", ("--voices", 2), 1), ("both", ("--midi", "a.mid", "--set", "gate=1"), 2)])
def test_only_what_is_played_is_built(case):
    _, flags, builds = case
    write("a.mid", midi_bytes([(0, 0x90, 60, 1)]))
    settings = environment(URFAUST_CC=script("echo >>calls\nexit 1\n"))
    urfaust("render", write("a.dsp", VOICE + "process = gate * freq;"), *flags, "--jit", "native", env=settings, status=1)
    assert Path("calls").read_text() == "\n" * builds


def test_without_a_compiler():
    program, settings = write("a.dsp", "process = 0.5;"), environment(PATH="/nowhere")
    assert "no C compiler" in urfaust("render", program, "--jit", "native", env=settings, status=1).stderr
    assert "libtcc" in urfaust("render", *chord("_", 100), "--seconds", 40, "-o", "a.wav", env=settings).stderr
    assert Path("a.wav").stat().st_size > 40 * 48000 * 4 and not os.listdir("my $tmp")


def test_a_failing_compiler_is_quoted():
    settings = environment(URFAUST_CC=script("echo 'error: out of cheese' >&2\nexit 1\n"))
    result = urfaust("render", write("a.dsp", "process = 1;"), "--jit", "native", env=settings, status=1)
    assert "out of cheese" in result.stderr and not os.listdir("my $tmp")


def test_an_interruption_ends_the_compiler_and_leaves_nothing():
    settings = environment(URFAUST_CC=script("echo $$ >pid.new\nmv pid.new pid\nexec sleep 100\n"))
    command = [URFAUST, "render", write("a.dsp", "process = 1;"), "--jit", "native", "-o", "a.wav"]
    process = subprocess.Popen(command, env=settings)
    while not Path("pid").exists():
        assert process.poll() is None
        time.sleep(0.01)
    process.terminate()
    assert process.wait() == -signal.SIGTERM
    assert not Path("/proc", Path("pid").read_text().strip()).exists()
    assert sorted(os.listdir()) == ["a.dsp", "compiler", "my $tmp", "pid"] and not os.listdir("my $tmp")


@each([(f"{tier} {precision}", tier, precision) for tier in TIERS for precision in ("-single", "-double")])
def test_foreign_functions_come_from_libm(case):
    source = """
    process = _ <: ffunction(float erff|erf|erfl(float), <math.h>, ""),
                   ffunction(float ldexpf|ldexp|ldexpl(float, int), <math.h>, "")(_, -3),
                   (-(0.5) : sqrt : ffunction(int isnanf|isnan|isnanl(float), <math.h>, "") != 0);
    """
    frames = render(source, "--input", "impulse", "--frames", 2, "--jit", *case[1:])
    assert_close(sum(frames, []), [math.erf(1), 0.125, 0, 0, 0, 1], 1e-7)


@each(["my_filter", "getpid", "frexp", "signgam"])
def test_any_other_foreign_function_is_named(name):
    program = write("a.dsp", f'process = ffunction(float {name}(float), <math.h>, "");')
    message = urfaust("render", program, status=1).stderr
    assert message.startswith("a.dsp:1:") and name in message.splitlines()[0]


@each([("tcc", "-single"), ("native", "-double")])
def test_soundfile_parts(case):
    write_wav("folder/one.wav", [[0.5, 0.25, 0.125], [-0.5, -0.25, -0.125]], 44100)
    write_wav("library/two.wav", [[0.75, 1]], 8000)
    sound = """soundfile("s[url:{'one.wav';'two.wav'}]", 3)"""
    program = write("folder/a.dsp", f"process = par(part, 3, part, (+(1) ~ _) - 2 : {sound});")
    frames = render(program, "--frames", 5, "-I", "library", "--jit", *case)
    assert [frame[:5] for frame in frames] == [[3, 44100, x, -x, x] for x in (0.5, 0.5, 0.25, 0.125, 0.125)]
    assert [frame[5:10] for frame in frames] == [[2, 8000, x, x, x] for x in (0.75, 0.75, 1, 1, 1)]
    assert [frame[10:] for frame in frames] == [[1024, 44100, 0, 0, 0]] * 5


def test_soundfile_that_is_missing_damaged_or_the_output():
    program = write("a.dsp", 'process = 0, 0 : soundfile("drum.wav", 1) : !, !, _;')
    assert "drum.wav: No such file" in urfaust("render", program, status=1).stderr
    whole = write_wav("drum.wav", [[0.5] * 100]).read_bytes()
    assert render(program, "--frames", 1) == [[0.5]]
    assert "is an input" in urfaust("render", program, "-o", "drum.wav", status=1).stderr
    write("drum.wav", whole[:-40])
    assert "cut off" in urfaust("render", program, status=1).stderr
