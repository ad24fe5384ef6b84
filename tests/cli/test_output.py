"""Output files appear whole or not at all, and never in place of an input."""

import os
import resource
import signal
import subprocess
import time
from pathlib import Path

from support import URFAUST, each, urfaust, write

WRITERS = [
    ("compile", ["a.dsp"], "out.c"),
    ("render", ["render", "a.dsp", "--seconds", "1"], "out.wav"),
    ("svg", ["svg", "a.dsp"], "out.svg"),
    ("plot", ["plot", "a.dsp"], "out.svg"),
]
PROGRAM = 'import("b.lib"); process = +(step) ~ _ : sin / 2;'


def write_program():
    write("a.dsp", PROGRAM)
    write("b.lib", "step = 0.1;")


def assert_untouched(name):
    assert Path(name).read_text() == "precious"
    assert sorted(os.listdir()) == sorted(["a.dsp", "b.lib", name])


@each(WRITERS)
def test_error_in_the_program(case):
    _, words, name = case
    write_program()
    write("b.lib", "step = ;")
    urfaust(*words, "-o", write(name, "precious"), status=1)
    assert_untouched(name)


@each(WRITERS)
def test_write_fails_halfway(case):
    _, words, name = case
    write_program()
    write(name, "precious")
    result = urfaust(*words, "-o", name, status=1,
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200)))
    assert name in result.stderr
    assert_untouched(name)


@each(WRITERS)
def test_output_is_an_input(case):
    _, words, name = case
    write_program()
    for link, target in ((os.symlink, "a.dsp"), (os.link, "a.dsp"), (os.symlink, "b.lib")):
        link(target, name)
        assert "is an input" in urfaust(*words, "-o", name, status=1).stderr
        os.remove(name)
    assert Path("a.dsp").read_text() == PROGRAM and Path("b.lib").read_text() == "step = 0.1;"


def test_other_inputs_are_protected():
    write_program()
    write("host.c", "precious")
    urfaust("a.dsp", "-a", "host.c", "-o", "./host.c", status=1)
    assert_untouched("host.c")
    with open("a.dsp") as source, open("a.dsp", "a") as appended:
        assert "is an input" in urfaust("-", "-o", "a.dsp", stdin=source, status=1).stderr
        assert "is an input" in urfaust("a.dsp", stdout=appended, status=1).stderr
    assert Path("a.dsp").read_text() == PROGRAM


@each(["a.dsp", "a.dsp -o /dev/full", "explain a.dsp", "check --json a.dsp", "render a.dsp --frames 1", "--help"])
def test_full_disk(words):
    write_program()
    with open("/dev/full", "w") as full:
        assert "No space left" in urfaust(*words.split(), stdout=full, status=1).stderr


def test_failed_companion_keeps_the_c():
    write_program()
    os.mkdir("a.dsp.json")
    assert "a.dsp.json" in urfaust("a.dsp", "-json", "-o", write("a.c", "precious"), status=1).stderr
    os.rmdir("a.dsp.json")
    assert_untouched("a.c")


@each([signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_interrupted(number):
    write_program()
    write("out.flac", "precious")
    command = [URFAUST, "render", "a.dsp", "--jit", "tcc", "--seconds", "20000", "-o", "out.flac"]
    with subprocess.Popen(command, preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as process:
        while len(os.listdir()) == 3 and process.poll() is None:
            time.sleep(0.005)
        process.send_signal(number)
    assert process.returncode in (-number, 128 + number)
    assert_untouched("out.flac")


@each(["-", "/dev/stdout", "/dev/fd/1"])
def test_standard_output_by_name(name):
    write_program()
    code = urfaust("a.dsp").stdout
    assert urfaust("a.dsp", "-o", name).stdout == code
    with open(write("log", "kept\n"), "a") as log:
        urfaust("a.dsp", "-o", name, stdout=log)
    assert Path("log").read_text() == "kept\n" + code


def test_named_pipe():
    write_program()
    os.mkfifo("pipe")
    with subprocess.Popen(["cat", "pipe"], stdout=subprocess.PIPE, text=True) as reader:
        urfaust("a.dsp", "-o", "pipe")
        assert reader.communicate()[0] == urfaust("a.dsp").stdout
    assert Path("pipe").is_fifo()


def test_links_and_permissions_survive():
    write_program()
    os.mkdir("folder")
    os.symlink("real.c", "folder/link.c")
    urfaust("a.dsp", "-o", "folder/link.c", umask=0o027)
    real = Path("folder/real.c")
    assert real.stat().st_mode & 0o777 == 0o640
    write(real, "old").chmod(0o604)
    urfaust("a.dsp", "-o", "folder/link.c")
    assert Path("folder/link.c").is_symlink() and real.stat().st_mode & 0o777 == 0o604
    assert real.read_text() == urfaust("a.dsp").stdout


@each([("nowhere/a.c", "No such file"), (".", "Is a directory"), ("loop", "symbolic links"), ("", "empty")])
def test_impossible_output(case):
    write_program()
    os.symlink("loop", "loop")
    assert case[1] in urfaust("a.dsp", "-o", case[0], status=1).stderr
