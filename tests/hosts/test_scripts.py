"""Through the stand-in, Faust's scripts build what sounds, in a real host, like the reference's build."""

import os
import random
import shutil
import struct
import subprocess
import sys
import wave
from pathlib import Path

from installed import ALL, HERE, REFERENCE, STAND_IN, need_faust
from support import ROOT, Skip, assert_close, each, run, write

sys.path.append(str(ROOT / "tests/runtime"))
import jack  # noqa: E402

FRAMES = 20000
# Of the peak. Both sides compute in single precision, with the sums in different orders.
TOLERANCE = 1e-4
STEP_OF_16_BITS = 2**-15


def write_noise():
    noise = random.Random(1)
    with wave.open("in.wav", "wb") as sound:
        sound.setparams((1, 2, 44100, 0, "NONE", ""))
        sound.writeframes(struct.pack(f"<{FRAMES}h", *(noise.randint(-16000, 16000) for _ in range(FRAMES))))


def read_sound():
    run("sox", "out.wav", "-t", "f32", "out.raw")
    return [sample for (sample,) in struct.iter_unpack("f", Path("out.raw").read_bytes())]


def in_applyplugin(name):
    write_noise()
    run("applyplugin", "in.wav", "out.wav", Path(f"{name}.so").resolve(), name, 3000, 0.7)
    return read_sound()


def in_sndfile(name):
    write_noise()
    if name == "effect":
        run("./effect", "-cutoff", 3000, "in.wav", "out.wav")
    else:
        run("./instrument", "-gate", 1, "-freq", 330, "-s", FRAMES, "out.wav")
    return read_sound()


def in_csvplot(name):
    return [float(line) for line in run(f"./{name}", "-gate", 1, "-freq", 330, "-n", FRAMES).stdout.splitlines()[1:]]


def in_pd(name):
    write_noise()
    objects = [
        "obj 0 0 loadbang",
        f"msg 0 0 \\; files read -resize in.wav in \\; program {'cutoff 3000' if name == 'effect' else 'gate 1'}"
        " \\; pd dsp 1 \\; start bang",
        "obj 0 0 r start",
        "obj 0 0 tabplay~ in",
        "obj 0 0 r program",
        f"obj 0 0 {name}~",
        "obj 0 0 tabwrite~ out",
        "obj 0 0 delay 1000",
        "msg 0 0 \\; files write -bytes 4 out.wav out \\; pd quit",
        "obj 0 0 r files",
        "obj 0 0 soundfiler",
        "obj 0 0 table in",
        f"obj 0 0 table out {FRAMES}",
    ]
    wires = ["0 0 1 0", "2 0 3 0", "2 0 6 0", "2 0 7 0", "4 0 5 0", "5 1 6 0", "7 0 8 0", "9 0 10 0"]
    wires += ["3 0 5 1"] if name == "effect" else []
    lines = [*objects, *(f"connect {wire}" for wire in wires)]
    write("patch.pd", "#N canvas 0 0 100 100 10;\n" + "".join(f"#X {line};\n" for line in lines))
    run("pd", "-nogui", "-noprefs", "-noaudio", "-nomidi", "-batch", "-open", "patch.pd", timeout=60)
    return read_sound()


def through_jack(command, input_port, output_port):
    run("gcc", "-O1", HERE / "probe.c", "-ljack", "-o", "probe")
    with jack.server(), jack.running(*command, stdin=subprocess.PIPE) as client:

        def probe():  # A port can be connected only once its client is active.
            return run("./probe", input_port, output_port, status=None, timeout=60).stdout

        jack.wait_for_port(output_port)
        recording = jack.wait_until(probe, "the client to start")
        if command[0] != "jalv":  # Unlike jalv, it would die of a signal and leave the server hanging.
            client.communicate(b"q\n", jack.PATIENCE_SECONDS)
        return [float(line) for line in recording.split()]


def in_jalv(name):
    os.environ["LV2_PATH"] = f"{Path.cwd()}:/usr/lib/lv2"
    (uri,) = (line for line in run("lv2ls").stdout.split() if line.endswith(f"/{name}"))
    port = "in0" if name == "effect" else "midiin"
    return through_jack(["jalv", "-n", name, uri], f"{name}:{port}", f"{name}:out0")


def in_jack(name):
    if name == "effect":
        return through_jack(["./effect", "-cutoff", 3000], "effect:in_0", "effect:out_0")
    return through_jack(["./instrument"], "instrument:midi_in_1", "instrument:out_0")


# LADSPA has no instruments, and csvplot takes no input.
CASES = [
    ("faust2ladspa effect", in_applyplugin, STEP_OF_16_BITS),
    ("faust2lv2 effect", in_jalv, 0),
    ("faust2lv2 instrument", in_jalv, 0),
    ("faust2puredata effect", in_pd, 0),
    ("faust2puredata instrument", in_pd, 0),
    ("faust2jackconsole effect", in_jack, 0),
    ("faust2jackconsole -nvoices 8 -midi instrument", in_jack, 0),
    ("faust2sndfile effect", in_sndfile, STEP_OF_16_BITS),
    ("faust2sndfile instrument", in_sndfile, STEP_OF_16_BITS),
    ("faust2csvplot instrument", in_csvplot, 0),
]


def build_and_listen(compiler, command, listen):
    """Also returns whether the build has urfaust's code in it."""
    *script, name = command.split()
    folder = Path("ours" if compiler == STAND_IN else "reference").resolve()
    folder.mkdir()
    os.chdir(folder)
    os.environ["HOME"] = str(folder)  # The programs keep their controls' values there.
    shutil.copy(HERE / f"{name}.dsp", ".")
    run(*script, f"{name}.dsp", env={**os.environ, "PATH": f"{compiler.parent}:{os.environ['PATH']}"})
    is_ours = any(b"_core" in path.read_bytes() for path in folder.rglob(f"{name}*") if path.is_file())
    samples = listen(name)
    os.chdir(folder.parent)
    return samples, is_ours


@each(CASES if ALL else CASES[:1])
def test_sounds_as_the_reference(case):
    command, listen, step = case
    need_faust()
    if not ALL and not shutil.which("applyplugin"):
        raise Skip("ladspa-sdk is not installed")
    ours, used_stand_in = build_and_listen(STAND_IN, command, listen)
    reference, used_stand_in_too = build_and_listen(REFERENCE, command, listen)
    assert used_stand_in and not used_stand_in_too
    peak = max(map(abs, reference))
    assert len(reference) >= FRAMES and 0.01 < peak < 1, f"{len(reference)} frames with a peak of {peak}"
    assert_close(ours, reference, TOLERANCE * peak + step)
    if ALL:
        error = max(abs(a - b) for a, b in zip(ours, reference))
        print(f"differs by {error / peak:.1e} of the peak")
