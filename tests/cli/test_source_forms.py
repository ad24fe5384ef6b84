"""A source file as people save it gives the result of a clean one, or a message with the cause."""

import codecs
import json
import os
from pathlib import Path

from support import each, urfaust, write

CLEAN = '// Un réglage, 5 €.\ndeclare name "Écho – deux";\ngain = hslider("durée\nà", 2, 0, 4, 1);\nprocess = *(gain - 1);\n'
SAME = [
    ("UTF-8 with a mark", lambda text: codecs.BOM_UTF8 + text.encode()),
    ("UTF-16 LE", lambda text: codecs.BOM_UTF16_LE + text.encode("utf-16-le")),
    ("UTF-16 BE", lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be")),
    ("UTF-16 LE, no mark", lambda text: text.encode("utf-16-le")),
    ("UTF-16 BE, no mark", lambda text: text.encode("utf-16-be")),
    ("UTF-32", lambda text: text.encode("utf-32")),
    ("Windows-1252", lambda text: text.encode("cp1252")),
    ("CRLF", lambda text: text.replace("\n", "\r\n")),
    ("CR", lambda text: text.replace("\n", "\r")),
    ("no last newline", lambda text: text.rstrip()),
    ("a comment ends the file", lambda text: text + "// The end"),
    ("no-break spaces", lambda text: text.replace(" = ", "\u00a0=\u202f")),
    ("zero-width spaces", lambda text: text.replace("gain", "\u200bgain\ufeff")),
    ("an end-of-file mark", lambda text: text + "\x1a"),
]


def products(content):
    urfaust(write("a.dsp", content), "-json", "-o", "a.c")
    return Path("a.c").read_text(), json.loads(Path("a.dsp.json").read_text())


@each(SAME)
def test_same_result(case):
    clean = products(CLEAN)
    assert clean[1]["name"] == "Écho – deux"
    assert products(case[1](CLEAN)) == clean


@each(SAME)
def test_same_position(case):
    write("a.dsp", case[1](CLEAN + 'process = button("é") + ;\n'))
    assert "a.dsp:6:25: error" in urfaust("check", "a.dsp", status=1).stderr


def test_imported_files_are_decoded_too():
    write("b.lib", "b = 3;\r\n".encode("utf-16"))
    assert urfaust("render", write("a.dsp", 'import("b.lib"); process = b;'), "--frames", 1).stdout == "3\n"


def test_curly_quotes_inside_a_label_stay():
    assert products('process = button("“a” b’s 𝄞");'.encode("utf-16"))[1]["ui"][0]["items"][0]["label"] == "“a” b’s 𝄞"


@each(
    [
        ("curly double quotes", "process = button(“a”);", "curly"),
        ("a curly closing quote", 'process = button("a”);', "curly"),
        ("a curly prime", "process(x) = x’;", "curly"),
        ("a dash", "process = 1 – 2;", "dash"),
        ("a minus sign", "process = 1 − 2;", "'-'"),
        ("a multiplication sign", "process = 1 × 2;", "'*'"),
        ("a mathematical tilde", "process = + ∼ _;", "'~'"),
        ("an accent in a name", "durée = 1; process = 1;", "ASCII"),
        ("HTML entities", "process = _ &lt;: _, _;", "HTML"),
        ("a sound file", b"RIFF\x24\0\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0\x80\xbb\0\0", "not text"),
        ("a zero byte", b"process = 1;\0 junk", "not text"),
        ("rich text", r"{\rtf1\ansi process = 1;}", "plain text"),
        ("cut UTF-16", "process = 1;".encode("utf-16")[:-1], "UTF-16"),
        ("nothing", "", "empty"),
    ]
)
def test_cause_is_named(case):
    printed = urfaust(write("a.dsp", case[1]), status=1).stderr
    assert printed.startswith("a.dsp:1:") and case[2] in printed.splitlines()[0], printed


def test_paths_with_spaces_and_accents():
    write("mes effets/bibliothèque é.lib", "b = 3;")
    write("mes effets/écho 1.dsp", 'import("bibliothèque é.lib"); process = b;')
    assert urfaust("render", "mes effets/écho 1.dsp", "--frames", 1).stdout == "3\n"


def test_standard_input():
    write("b.lib", "b = 3;")
    text = "// Long enough to need several reads.\n" * 1000 + 'import("b.lib"); process = b;'
    assert urfaust("render", "-", "--frames", 1, input=text).stdout == "3\n"
    assert urfaust("render", "/dev/stdin", "--frames", 1, input=text).stdout == "3\n"
    assert "computemydsp" in urfaust("-", input=text).stdout


@each([("absent.dsp", "No such file"), ("folder.dsp", "directory")])
def test_unreadable(case):
    os.mkdir("folder.dsp")
    printed = urfaust(case[0], status=1).stderr
    assert case[0] in printed and case[1] in printed, printed
