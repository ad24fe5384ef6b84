"""The choice between the bundled library and Faust's official ones, here a small stand-in for them."""

import json
import os
from pathlib import Path

from installed import STAND_IN
from support import each, render, run, urfaust, write

NOTE = "note: the bundled library lacks"


def install():
    """Its ma.PI is 3, which shows which library a program got."""
    folder = Path("prefix/share/faust").resolve()
    write(folder / "stdfaust.lib", 'ma = library("maths.lib"); zz = library("rare.lib");')
    write(folder / "maths.lib", "PI = 3; seven = 7;")
    write(folder / "rare.lib", "one = 1;")
    os.environ["URFAUST_FAUST_PREFIX"] = str(folder.parents[1])
    return folder


def program(expression, imported="stdfaust.lib"):
    return write("a.dsp", f'import("{imported}"); process = {expression};')


@each(
    [
        ("ma.PI + zz.one", "stdfaust.lib", "zz", 4),
        ("ma.PI + ma.seven", "stdfaust.lib", "ma.seven", 10),
        ("PI + seven", "maths.lib", "seven", 10),
        ('ma.PI + library("rare.lib").one', "stdfaust.lib", "rare.lib", 4),
    ]
)
def test_all_of_a_program_moves_to_the_official_libraries(case):
    expression, imported, lacking, value = case
    path = program(expression, imported)
    message = urfaust(path, status=1).stderr
    assert "faust-common" in message and "did you mean" not in message
    folder = install()
    assert render(path, "--frames", 1) == [[value]]
    result = urfaust(path, "-o", "a.c", "-flist")
    (note,) = result.stderr.splitlines()
    assert f"{NOTE} '{lacking}'" in note and note.endswith(str(folder))
    assert str(folder / "maths.lib") in result.stdout
    (entry,) = json.loads(urfaust("check", "--json", path).stdout)
    assert entry["severity"] == "note"


def test_a_program_that_the_bundle_serves_is_left_alone():
    before = urfaust(program("ma.PI")).stdout
    install()
    after = urfaust("a.dsp")
    assert (after.stdout, after.stderr) == (before, "") and "3.14159" in before


@each(["1", "zz.one"])
def test_an_instrument_with_an_effect_gets_one_note(voice):
    install()
    path = program(f'button("gate") * {voice}; effect = *(zz.one)')
    assert urfaust("render", path, "--voices", 2, "--frames", 1).stderr.count(NOTE) == 1


def test_a_pipe_is_read_once():
    install()
    assert NOTE in urfaust("check", "/dev/stdin", input=program("zz.one").read_text()).stderr


def test_the_error_is_about_what_is_really_wrong():
    install()
    for expression, error, note in [
        ("ma.sevem", "'ma.sevem' is not defined; did you mean 'seven'?", None),
        ("zz.one + typo", "'typo' is not defined", NOTE),
        ("ma.SR + typo", "'typo' is not defined", "official libraries lack 'ma.SR'"),
        ("sfz.sfzNoise + zz.one", "'zz' is not defined in the bundled library", "official libraries lack 'sfz'"),
    ]:
        message = urfaust(program(expression), status=1).stderr
        assert f"error: {error}" in message and "faust-common" not in message, message
        assert note in message if note else "note" not in message, message


def test_the_stand_in_has_the_defaults_of_faust():
    assert "3.14159" in run(STAND_IN, program("ma.PI")).stdout
    install()
    result = run(STAND_IN, "a.dsp")
    assert "class mydsp : public dsp" in result.stdout and "3.14159" not in result.stdout and not result.stderr
    assert "class " not in run(STAND_IN, "-lang", "c", "a.dsp").stdout
    result = run(STAND_IN, program("ma.PI + sfz.sfzNoise"))
    assert "3.14159" in result.stdout and "uses the bundled library" in result.stderr


def test_queries():
    assert "faust-common" in urfaust("-dspdir", status=1).stderr
    folder = install()
    prefix = folder.parents[1]
    answers = [urfaust(f"-{name}dir").stdout for name in ("dsp", "arch", "include", "lib")]
    assert answers == [f"{path}\n" for path in (folder, folder, prefix / "include", prefix / "lib")]
    libraries, architectures = urfaust("--pathslist", "-I", "mine", "-A", "hosts").stdout.split("\n\n")[:2]
    assert libraries.splitlines()[1:] == ["mine", str(folder)]
    assert architectures.splitlines()[1:3] == ["hosts", str(folder)]
    write(folder / "own.c", "// Found.\n")
    assert urfaust("-a", "own.c", program("1")).stdout.startswith("// Found.")
