"""Times urfaust and its code beside the reference. docs/performance.md has the method."""

import argparse
import json
import sys
from pathlib import Path
from typing import Optional

from . import class_speed, compile_time, corpus, cost, domains, polyphony, publish, speed
from .corpus import Program
from .suite import Figures, Results, Suite, number
from .workspace import BUILD, Failure, side_by_side

SUITES = speed.SUITES + domains.SUITES + [polyphony.SUITE] + cost.SUITES + compile_time.SUITES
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
    """Each result is published once, so that an old one never replaces a newer figure."""
    paths = [path for suite in SUITES if (path := SAVED / f"{suite.name}.json").exists()]
    if not paths:
        print("No suite has been run in full since the documents were written.", file=sys.stderr)
        return 1
    publish.write({path.stem: json.loads(path.read_text()) for path in paths})
    for path in paths:
        path.replace(path.with_suffix(".published"))
    print("Updated:", *(path.stem for path in paths))
    return 0


def time_some(suite: Suite, programs: list[Program], jobs: int) -> int:
    """For work on a few programs: no goals and nothing saved, but the place of each build."""
    results = run_suite(suite, programs, jobs)
    for program in programs:
        builds = suite.prepare(program) if suite.prepare and program.name in results else {}
        if "urfaust" in builds:
            print(f"{program.name}: our C and object are in {builds['urfaust'].parent}")
    return 0 if len(results) == len(programs) else 1


def run_suites(suites: list[Suite], words: list[str], jobs: int) -> int:
    summaries = []
    for suite in suites:
        programs = [
            program
            for program in suite.programs()
            if corpus.chosen(f"{suite.name}/{program.name}", words)
        ]
        if programs:
            results = run_suite(suite, programs, jobs)
            summaries.append(summarise(suite, results, len(programs)))
            if len(results) == len(suite.programs()):
                save(suite, results)
    if not summaries:
        print("No suite or program has such a name.", file=sys.stderr)
        return 2
    print("", *(line for lines, _ in summaries for line in lines), sep="\n")
    return 0 if all(good for _, good in summaries) else 1


def main() -> int:
    names = ", ".join(suite.name for suite in SUITES + ON_REQUEST)
    parser = argparse.ArgumentParser(prog="bench", description=__doc__)
    parser.add_argument(
        "words", nargs="*", help=f"parts of program names, suite/name, or suites: {names}"
    )
    parser.add_argument("-j", "--jobs", type=int, default=1)
    parser.add_argument("--suite", help="take the words as names or paths of programs to time in it")
    parser.add_argument("--other", type=Path, help="another urfaust, for the suite `other`")
    parser.add_argument(
        "--write", action="store_true", help="only put the suites last run in full into the docs"
    )
    arguments = parser.parse_args()
    if arguments.write:
        return write_documents()
    words = arguments.words
    asked = [arguments.suite, *(word.partition("/")[0] for word in words)]
    suites = SUITES + [suite for suite in ON_REQUEST if suite.name in asked]
    if arguments.other:
        suites.append(speed.beside(arguments.other.resolve()))
    elif "other" in asked:
        parser.error("the suite `other` needs OTHER=PATH, or --other")
    if not arguments.suite:
        return run_suites(suites, words, arguments.jobs)
    suite = next((suite for suite in suites if suite.name == arguments.suite), None)
    if not suite:
        parser.error(f"there is no suite {arguments.suite}")
    if not words or not all(map(corpus.named, words)):
        parser.error("each word must be a program under bench/, an example or the path of a .dsp")
    return time_some(suite, [each for word in words for each in corpus.named(word)], arguments.jobs)


if __name__ == "__main__":
    sys.exit(main())
