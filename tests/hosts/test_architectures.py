"""What builds with the reference's C++ class builds with ours, and its examples need no flag."""

from pathlib import Path

from installed import ALL, FOLDER, HERE, REFERENCE, STAND_IN, need_faust
from measure import corpus
from support import URFAUST, Skip, each, run, urfaust, write

# Every kind of control, a table and a loop that runs in vectors.
PROGRAM = f"""
controls = hgroup("all", button("gate") + checkbox("on") + vslider("v", 0, 0, 1, 0.1) + nentry("n", 0, 0, 9, 1));
process = component("{HERE}/effect.dsp") : *(controls) : hbargraph("h", 0, 1) : vbargraph("w", 0, 1);
"""
SLICES = 40
PACKAGES = "gtk+-2.0", "Qt5Widgets", "Qt5X11Extras", "rtaudio"
INCLUDES = ["faust/gui", "pd", "csound", "SuperCollider/plugin_interface", "SuperCollider/common"]
# What the scripts define for an architecture file.
DEFINES = {
    "api/DspFaust.cpp": ["-DDUMMY_DRIVER"],
    "csound.cpp": ["-DOPCODE_NAME=program"],
    "sndfile.cpp": ["-DFILE_MODE=INPUT_OUTPUT_FILE"],
}


def architectures():
    return [str(path.relative_to(FOLDER)) for path in sorted(FOLDER.rglob("*.cpp")) if b"<<includeclass>>" in path.read_bytes()]


def build(compiler, name):
    """The C++ compiler's complaint, or None."""
    flags = [f"-I/usr/include/{folder}" for folder in INCLUDES] + DEFINES.get(name, [])
    for package in PACKAGES:
        flags += run("pkg-config", "--cflags", package, status=None).stdout.split()
    run(compiler, "-uim", "-a", FOLDER / name, write("program.dsp", PROGRAM), "-o", "program.cpp")
    command = ["g++", "-std=c++11", "-fPIC", "-w", "-Wfatal-errors", f"-I{(FOLDER / name).parent}", *flags]
    result = run(*command, "-c", "program.cpp", status=None)
    return next((line for line in result.stderr.splitlines() if "error" in line), "failed") if result.returncode else None


@each(architectures() if ALL else ["minimal-static.cpp"])
def test_builds_if_the_reference_does(name):
    need_faust()
    if complaint := build(STAND_IN, name):
        theirs = build(REFERENCE, name)
        assert theirs, complaint
        raise Skip(f"nor with the reference: {theirs.partition('error: ')[2]}")


@each(range(SLICES if ALL else 1))
def test_examples_compile_with_no_flag(first):
    need_faust()
    assert len(corpus.examples()) == 236
    for example in corpus.examples()[first::SLICES]:
        result = urfaust(example.path, "-o", "example.c")
        assert result.stderr.count("note: the bundled library lacks") <= 1
        if "official libraries" in result.stderr:
            assert Path("example.c").read_text() == run(URFAUST, "-I", FOLDER, example.path).stdout, example.name
