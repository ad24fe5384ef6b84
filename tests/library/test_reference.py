"""`urfaust doc`, and the page that is generated with it."""

import re

from library_cases import CASES
from support import ROOT, each, shared, urfaust


def documented():
    return re.findall(r"^### (.*)", urfaust("doc", "--markdown").stdout, re.MULTILINE)


def test_page_is_fresh():
    page = (ROOT / "docs" / "library.md").read_text()
    assert page == urfaust("doc", "--markdown").stdout, "run `make library-docs`"


def test_every_public_definition_is_documented():
    prefixes = re.findall(r'(\w+) = library\("(.*)"\)', (ROOT / "stdlib/stdfaust.lib").read_text())
    definition = r"^(?!with|doubleprecision)(?:singleprecision )?([a-zA-Z]\w*)(?!\w| = library)"
    defined = {
        f"{prefix}.{name}"
        for prefix, file in prefixes
        for name in re.findall(definition, (ROOT / "stdlib" / file).read_text(), re.MULTILINE)
    }
    assert sorted(defined) == sorted(documented())


def test_entries_show_their_use_and_mention_only_what_exists():
    page = urfaust("doc", "--markdown").stdout
    names = documented()
    for name, use, text in re.findall(r"^### (.*)\n\n(.*)\n\n(.*)", page, re.MULTILINE):
        assert name in use and text, name
    mentioned = set(re.findall(r"`((?:[a-z]{2}|sfz)\.(?!lib)\w+)", page))
    assert mentioned and mentioned <= set(names), mentioned - set(names)


def test_every_function_has_a_case():
    with_cases = {".".join(case.name.split(".")[:2]) for case in CASES}
    assert with_cases == {name for name in documented() if not name.startswith("sfz.")}
    assert all(len(case.settings) >= 2 or case.settings == [()] for case in CASES)


def test_the_promised_names_are_there():
    lines = map(str.split, shared("stdlib-names.txt").read_text().splitlines())
    promised = {f"{prefix}.{name}" for prefix, *names in lines for name in names}
    assert len(promised) == 213 and promised <= set(documented())


def test_index_lists_every_name():
    index = urfaust("doc").stdout
    assert {name.split(".")[1] for name in documented()} <= set(index.split())
    assert "fi: Filters (filters.lib)" in index


@each(["fi.lowpass", "lowpass"])
def test_one_function(name):
    heading, *text = urfaust("doc", name).stdout.splitlines()
    assert heading == "_ : fi.lowpass(order, freq) : _"
    assert "Butterworth lowpass" in text[0] and all(line.startswith("    ") for line in text)


def test_member_of_an_environment():
    assert "state-variable" in urfaust("doc", "fi.svf.bell").stdout


@each(["sfz", "sfz.lib"])
def test_whole_library(name):
    text = urfaust("doc", name).stdout
    assert text.startswith("sfz: SFZ filters") and "sfz.sfzNoise : _" in text
    assert "fi.lowpass" not in text and max(map(len, text.splitlines())) <= 80


@each(
    [
        ("fi.lowpas", "fi.lowpass"),
        ("os.sr", None),
        ("ADSR", "en.adsr"),
        ("", None),
        ("\x1b[2J", None),
    ]
)
def test_unknown_name(case):
    name, suggestion = case
    result = urfaust("doc", name, status=1)
    assert result.stdout == "" and "nothing named" in result.stderr and "\x1b" not in result.stderr
    assert f"'{suggestion}'" in result.stderr if suggestion else "did you mean" not in result.stderr


def test_wrong_usage():
    urfaust("doc", "fi", "os", status=2)
    urfaust("doc", "fi", "--markdown", status=2)
