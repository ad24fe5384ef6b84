"""Puts benchmark results into the documents, between <!-- bench SUITE: WHAT --> and <!-- end -->.

WHAT is `table`, `machine`, `chart` (in the README), or a column and a summary, such as
`speed-up, lowest`. Each place belongs to one suite, so the others keep their figures when only some
suites have been run.
"""

import os
import platform
import re
from pathlib import Path

from . import chart
from .suite import Goal, Results, number
from .workspace import ROOT, version

DOCUMENTS = (ROOT / "README.md", ROOT / "docs" / "performance.md")
PLACE = re.compile(r"(<!-- bench (\S+): (.*?) -->)(?s:.*?)<!-- end -->")
CHARTS = {
    "field": ("docs/images/field.svg", "The shipped shapes, as a multiple of Faust's best mode"),
    "gcc": ("docs/images/speed.svg", "The textbook programs, as a multiple of Faust's best mode"),
}
ONLY_FOR_A_GOAL = ("KB over 1.25 times faust's",)


def table(results: Results) -> str:
    """A mode that was left out has an empty cell."""
    columns = [name for name in max(results.values(), key=len) if name not in ONLY_FOR_A_GOAL]
    rows = [
        ["Program", *columns],
        ["---", *["--:"] * len(columns)],
        *(
            [name, *(number(row[column]) if column in row else "" for column in columns)]
            for name, row in results.items()
        ),
    ]
    return "\n" + "".join(f"| {' | '.join(cells)} |\n" for cells in rows)


def machine() -> str:
    description = Path("/proc/cpuinfo").read_text() if Path("/proc/cpuinfo").exists() else ""
    model = re.search(r"model name\s*: (.*)", description)
    vectors = [
        name for flag, name in (("avx512f", "AVX-512"), ("avx2", "AVX2")) if flag in description
    ]
    tools = [
        f"{tool} {re.findall(r'[0-9]+[.][0-9]+[.][0-9]+', version(tool))[0]}"
        for tool in ("gcc", "clang", "faust")
    ]
    return (
        f"{os.cpu_count()} cores of {model[1] if model else platform.machine()}"
        f"{f' with {vectors[0]}' if vectors else ''}; {', '.join(tools)}"
    )


def figure(suite: str, what: str, results: Results) -> str:
    if what == "table":
        return table(results)
    if what == "chart":
        name, title = CHARTS[suite]
        return f"\n\n![{title}]({name})\n\n"
    if what == "machine":
        return machine()
    column, _, summary = what.rpartition(", ")
    return Goal(column, summary).measured(results)


def filled(text: str, measured: dict[str, Results]) -> str:
    def fill(place: "re.Match[str]") -> str:
        opening, suite, what = place.groups()
        if suite not in measured:
            return place[0]
        return f"{opening}{figure(suite, what, measured[suite])}<!-- end -->"

    return PLACE.sub(fill, text)


def write(measured: dict[str, Results]) -> None:
    for document in DOCUMENTS:
        document.write_text(filled(document.read_text(), measured))
    for suite in measured.keys() & CHARTS.keys():
        name, title = CHARTS[suite]
        ratios = {program: row["speed-up"] for program, row in measured[suite].items()}
        mean = Goal("speed-up", "geometric mean").value(measured[suite])
        (ROOT / name).write_text(chart.bars(title, ratios, ("geometric mean", mean)))
