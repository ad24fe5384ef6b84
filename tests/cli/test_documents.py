"""The README and the pages under docs/ agree with the tree and with the program."""

import os
import re

from support import BUILD, ROOT, each, run, urfaust, write

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each(PAGES)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def commands(page):
    """The page's commands for urfaust, but for one that needs Debian's architecture files."""
    blocks = "".join(re.findall(r"```sh\n(.*?)```", page.read_text(), re.DOTALL))
    lines = re.findall(r"^(?:build/)?((?:urfaust|echo) .*)", blocks, re.MULTILINE)
    return [line for line in lines if " -a " not in line]


@each(page for page in [*PAGES, ROOT / "examples/README.md"] if commands(page))
def test_commands_work(page):
    os.symlink(ROOT / "examples", "examples")
    os.environ["PATH"] = f"{BUILD}:{os.environ['PATH']}"
    for line in commands(page):
        # Playing needs a device, so there the program is only checked.
        run("sh", "-c", re.sub(r"^urfaust play (\S+).*", r"urfaust check \1", line))


def test_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_every_option_is_documented():
    text = "".join(page.read_text() for page in PAGES)
    for command in ([], ["render"], ["play"], ["svg"], ["plot"], ["explain"], ["check"], ["doc"]):
        for line in urfaust(*command, "--help").stdout.splitlines():
            spellings = re.findall(r"(?<![\w-])-[\w-]+", line[2:].split("  ")[0]) if line.startswith("  -") else []
            assert not spellings or any(re.search(f"`{word}[ `]", text) for word in spellings), line


def test_the_language_example_compiles():
    (program,) = re.findall(r"```faust\n(.*?)```", (ROOT / "docs/language.md").read_text(), re.DOTALL)
    assert urfaust("check", write("a.dsp", program)).stderr == ""


def unnumbered(c):
    return re.sub(r"_\d+|\s", "", c)


def test_the_schedule_example_is_current():
    """A block that is labelled with a pass shows a piece of that pass's dump."""
    page = (ROOT / "docs/schedule.md").read_text()
    (program,) = re.findall(r"```faust\n(.*?)```", page, re.DOTALL)
    dumps = re.findall(r"```text (\w+)\n(.*?)```", page, re.DOTALL)
    source = write("a.dsp", program)
    assert dumps
    for name, shown in dumps:
        assert " ".join(shown.split()) in " ".join(urfaust("explain", source, "--pass", name).stdout.split()), name
    (c,) = re.findall(r"```c\n(.*?)```", page, re.DOTALL)
    assert unnumbered(c) in unnumbered(urfaust(source).stdout)


def test_the_error_example_is_current():
    write("room.dsp", 'import("stdfaust.lib");\nprocess = dm.zita_light : *(0.5);\n')
    assert urfaust("room.dsp", status=1).stderr in (ROOT / "docs/errors.md").read_text()
