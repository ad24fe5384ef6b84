"""Times urfaust and its code beside the reference. docs/performance.md has the method."""

import argparse
import json
import sys
from typing import Optional

from . import class_speed, compile_time, corpus, publish, speed
from .corpus import Program
from .suite import Figures, Results, Suite, number
from .workspace import BUILD, Failure, side_by_side

SUITES = speed.SUITES + compile_time.SUITES
ON_REQUEST = [*compile_time.ON_REQUEST, class_speed.SUITE]
SAVED = BUILD / "bench"


def prepare(suite: Suite, program: Program) -> None:
    try:
        if suite.prepare:
            suite.prepare(program)
    except Failure:
        pass  # Measuring meets it again, and reports it.


def measure(suite: Suite, program: Program) -> Optional[Figures]:
    try:
        figures = suite.measure(program)
    except Failure as failure:
        print(f"FAIL {suite.name}/{program.name}: {failure}", flush=True)
        return None
    columns = "; ".join(f"{column} {number(value)}" for column, value in figures.items())
    print(f"{suite.name}/{program.name}: {columns}", flush=True)
    return figures


def run_suite(suite: Suite, programs: list[Program], jobs: int) -> Results:
    list(side_by_side(lambda program: prepare(suite, program), programs, jobs))
    measured = side_by_side(
        lambda program: measure(suite, program), programs, jobs if suite.side_by_side else 1
    )
    return {program.name: figures for program, figures in zip(programs, list(measured)) if figures}


def summarise(suite: Suite, results: Results, expected: int) -> tuple[list[str], bool]:
    lines = [f"{suite.name}: {suite.title}, {len(results)} of {len(suite.programs())} programs"]
    for goal in suite.goals if results else []:
        verdict = (
            f"; {'meets' if goal.met(results) else 'MISSES'} {goal.bound()}" if goal.bound() else ""
        )
        lines.append(f"    {goal.column}, {goal.summary}: {goal.measured(results)}{verdict}")
    return lines, len(results) == expected and all(goal.met(results) for goal in suite.goals)


def save(suite: Suite, results: Results) -> None:
    SAVED.mkdir(exist_ok=True)
    (SAVED / f"{suite.name}.json").write_text(json.dumps(results, indent=1))


def write_documents() -> int:
    missing = [suite.name for suite in SUITES if not (SAVED / f"{suite.name}.json").exists()]
    if missing:
        print(f"These suites have not been run in full: {' '.join(missing)}", file=sys.stderr)
        return 1
    publish.write(
        [(suite, json.loads((SAVED / f"{suite.name}.json").read_text())) for suite in SUITES]
    )
    return 0


def main() -> int:
    names = ", ".join(suite.name for suite in SUITES + ON_REQUEST)
    parser = argparse.ArgumentParser(prog="bench", description=__doc__)
    parser.add_argument(
        "words", nargs="*", help=f"parts of program names, suite/name, or suites: {names}"
    )
    parser.add_argument("-j", "--jobs", type=int, default=1)
    parser.add_argument(
        "--write",
        action="store_true",
        help="only put the last full run of each suite into the docs",
    )
    arguments = parser.parse_args()
    if arguments.write:
        return write_documents()
    if not corpus.tutorials():
        print("../shared/programs is not present: skipping the suites `start` and `compile`")
    requested = [
        suite
        for suite in ON_REQUEST
        if any(word.startswith(suite.name) for word in arguments.words)
    ]
    summaries = []
    for suite in SUITES + requested:
        programs = [
            program
            for program in suite.programs()
            if corpus.chosen(f"{suite.name}/{program.name}", arguments.words)
        ]
        if programs:
            results = run_suite(suite, programs, arguments.jobs)
            summaries.append(summarise(suite, results, len(programs)))
            if len(results) == len(suite.programs()):
                save(suite, results)
    if not summaries:
        parser.error("no suite or program has such a name")
    print("", *(line for lines, _ in summaries for line in lines), sep="\n")
    return 0 if all(good for _, good in summaries) else 1


if __name__ == "__main__":
    sys.exit(main())
