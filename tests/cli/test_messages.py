"""How messages look: `check`, its JSON, carets, colour, and users' text staying text."""

import json
import os
import pty
from pathlib import Path

from support import each, shared, urfaust, write


def on_terminal(*words, **variables):
    master, slave = pty.openpty()
    urfaust(*words, status=None, stderr=slave, env={**os.environ, "TERM": "xterm", **variables})
    os.write(slave, b"\0")  # A terminal may hand its text over in pieces.
    shown = b""
    while not shown.endswith(b"\0"):
        shown += os.read(master, 65536)
    return shown.decode()


def test_caret():
    write("a.dsp", 'gain = 1;\nprocess =\tbutton("é") + gian;\n')
    lines = urfaust("check", "a.dsp", status=1).stderr.splitlines()
    assert lines[0].startswith("a.dsp:2:25: error: ")
    source, caret = lines[1].expandtabs(), lines[2].expandtabs()
    assert caret.index("^") == source.index("gian") and caret.endswith("^~~~")


def test_long_line_is_cut_around_the_fault():
    write("a.dsp", "process = " + "1 + " * 5000 + "missing" + " + 1" * 5000 + ";")
    printed = urfaust("check", "a.dsp", status=1).stderr
    lines = printed.splitlines()
    assert len(printed) < 1000 and lines[2].index("^") == lines[1].index("missing")


@each([["check", "a.dsp"], ["--nonsense"]])
def test_colour(words):
    write("a.dsp", "process = missing;")
    assert "\033[" in on_terminal(*words)
    assert "\033[" in on_terminal(*words, NO_COLOR="")
    assert "\033" not in on_terminal(*words, NO_COLOR="1")
    assert "\033" not in on_terminal(*words, TERM="dumb")
    assert "\033" not in urfaust(*words, status=None).stderr


def test_control_characters_do_not_reach_the_terminal():
    name = "a\033[2J.dsp"
    write(name, 'process = component("\033]0;title\007\u009b31m");')
    write("b.dsp", 'process = sin(_ * button("\033[2J\u009b"));')
    for words in (["check", name], [name, "-a", name + "x"], ["-" + name], ["explain", "b.dsp"]):
        result = urfaust(*words, status=None)
        printed = result.stdout + result.stderr
        assert printed and not set(printed) & set("\033\007\u009b"), repr(printed)


def test_check_goes_through_every_file():
    write("good.dsp", "process = _;")
    write("bad.dsp", "process = missing;")
    result = urfaust("check", "good.dsp")
    assert result.stdout + result.stderr == ""
    result = urfaust("check", "bad.dsp", "absent.dsp", "-", "good.dsp", input="process = ;", status=1)
    assert not result.stdout
    assert all(text in result.stderr for text in ("bad.dsp:1:11: error", "absent.dsp", "stdin:1:11: error"))
    assert sorted(os.listdir()) == ["bad.dsp", "good.dsp"]


def test_check_json():
    write("good.dsp", "process = _;")
    assert json.loads(urfaust("check", "--json", "good.dsp").stdout) == []
    write("warned.dsp", "process = 5000000000;")
    write("b.lib", "f(x) = x : +;")
    bad = write('b"\\\né.dsp', 'import("b.lib");\nprocess = f(1);')
    result = urfaust("check", "--json", "warned.dsp", bad, "good.dsp", status=1)
    warning, error = json.loads(result.stdout)
    assert not result.stderr
    assert [warning[key] for key in ("severity", "line", "column", "width")] == ["warning", 1, 11, 10]
    assert [error[key] for key in ("severity", "file", "line")] == ["error", str(bad), 2]
    assert "2 inputs" in error["message"]
    assert "b.lib" in [Path(note["file"]).name for note in error["notes"]]


def test_json_is_utf8_whatever_the_file_name():
    name = os.fsdecode(b"caf\xe9.dsp")
    write(name, "process = missing;")
    printed = urfaust("check", "--json", name, status=1, errors="strict").stdout
    assert json.loads(printed)[0]["file"].startswith("caf")
    write(name, "process = _;")
    urfaust(name, "-json", errors="strict")
    assert json.loads(Path(name + ".json").read_bytes().decode())["name"].startswith("caf")


def test_json_description_keeps_text():
    text = "a\\ <b>&'\t\001 é */ ??/"
    write("a.dsp", f'declare note "{text}"; process = _;')
    urfaust("a.dsp", "-json")
    values = [entry["note"] for entry in json.loads(Path("a.dsp.json").read_text())["meta"] if "note" in entry]
    assert [value.replace("\t", " ") for value in values] == [text.replace("\t", " ")]


@each(
    [
        ("no_process", ["string", "-pn"]),
        ("not_faust", [":1:1: error", "not", "Faust"]),
        ("stray_letter", [":1:1: error", "stray"]),
        ("undefined_name", [":7:11: error", "fComb", "string"]),
    ]
)
def test_mistakes_of_the_documents(case):
    printed = urfaust(shared(f"programs/mistakes/{case[0]}.dsp"), status=1).stderr
    assert all(text in printed for text in case[1]) and printed.count("error:") == 1, printed


def test_a_missing_prefix_leads_to_the_library_of_its_name():
    write("other/stdfaust.lib", 'sf = library("all.lib");')
    program = 'import("stdfaust.lib"); process = sfz.lpf2p(1000, 0);'
    advice = 'sfz = library("sfz.lib");'
    assert advice in urfaust("check", "-I", "other", write("a.dsp", program), status=1).stderr
    assert urfaust("check", "-I", "other", write("a.dsp", advice + program)).stderr == ""
