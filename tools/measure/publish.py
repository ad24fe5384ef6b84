"""Puts benchmark results into the documents, between <!-- bench NAME --> and <!-- end -->."""

import os
import platform
import re
from pathlib import Path
from typing import Iterable

from . import chart
from .suite import Goal, Results, Suite, number
from .workspace import ROOT, version

DOCUMENTS = (ROOT / "README.md", ROOT / "docs" / "performance.md")
CHART = ROOT / "docs" / "images" / "speed.svg"
OTHER_SETTINGS = ("clang", "O2", "block32", "block1", "moving", "bundled")
MEAN = Goal("speed-up", "geometric mean")


def table(headings: list[str], rows: Iterable[list[str]], text_columns: int = 1) -> str:
    rule = ["---"] * text_columns + ["--:"] * (len(headings) - text_columns)
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (headings, rule, *rows))


def results_table(results: Results) -> str:
    columns = list(next(iter(results.values())))
    return table(
        ["Program", *columns],
        ([name, *(number(row[column]) for column in columns)] for name, row in results.items()),
    )


def goals_table(measured: list[tuple[Suite, Results]]) -> str:
    return table(
        ["Suite", "Figure", "Goal", "Measured"],
        (
            [
                f"`{suite.name}`: {suite.title}" if goal is suite.goals[0] else "",
                f"{goal.column}, {goal.summary}",
                goal.bound() + ("" if goal.met(results) else " (missed)"),
                goal.measured(results),
            ]
            for suite, results in measured
            for goal in suite.goals
        ),
        text_columns=4,
    )


def settings_table(measured: list[tuple[Suite, Results]]) -> str:
    merged: Results = {}
    for suite, results in measured:
        for name, row in results.items() if suite.name in OTHER_SETTINGS else ():
            merged.setdefault(name, {}).update(
                {
                    suite.title + column.replace("speed-up", "").replace(" of", ",", 1): value
                    for column, value in row.items()
                    if "speed-up" in column
                }
            )
    return results_table(merged)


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
        f"Measured on {os.cpu_count()} cores of {model[1] if model else platform.machine()}"
        f"{f' with {vectors[0]}' if vectors else ''}; {', '.join(tools)}."
    )


def headline(results: dict[str, Results]) -> str:
    def mean(suite: str, digits: int) -> str:
        return f"{MEAN.value(results[suite]):.{digits}f}"

    return (
        f"- Generated code runs **{mean('gcc', 1)} times as fast** as the best of Faust's scalar and vector modes on\n"
        f"  {len(results['gcc'])} benchmarks, and {mean('examples', 1)} times on {len(results['examples'])} of Faust's own examples.\n"
        f"- Compiling is **{mean('compile-examples', 0)} times as fast** as Faust's on {len(results['compile-examples'])} "
        "of its examples.\n- All three are geometric means; [docs/performance.md](docs/performance.md) has the method and the rest."
    )


def write(measured: list[tuple[Suite, Results]]) -> None:
    by_name = {suite.name: results for suite, results in measured}
    blocks = {name: results_table(results) for name, results in by_name.items()}
    blocks.update(
        goals=goals_table(measured),
        settings=settings_table(measured),
        machine=machine(),
        headline=headline(by_name),
    )
    for document in DOCUMENTS:
        document.write_text(
            re.sub(
                r"<!-- bench (\S+) -->\n.*?<!-- end -->",
                lambda found: f"<!-- bench {found[1]} -->\n{blocks[found[1]]}\n<!-- end -->",
                document.read_text(),
                flags=re.DOTALL,
            )
        )
    CHART.parent.mkdir(exist_ok=True)
    CHART.write_text(
        chart.bars(
            "Speed of generated code, as a multiple of Faust's best mode",
            {name: row["speed-up"] for name, row in by_name["gcc"].items()},
            ("geometric mean", MEAN.value(by_name["gcc"])),
        )
    )
