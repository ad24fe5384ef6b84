"""Runs random programs through one kind of trial, and shrinks each that fails."""

import argparse
import re
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Optional

from measure.workspace import Failure

from . import tree
from .generator import Generator
from .trials import TRIALS, Case, NoReference


def is_wild(trial: str, seed: int) -> bool:
    return trial != "reference" and seed % 3 == 2


def generate(trial: str, seed: int) -> tree.Node:
    return Generator(seed, is_wild(trial, seed), for_reference=trial == "reference").program()


def fault_of(trial: str, seed: int, program: tree.Node) -> Optional[Exception]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "random.dsp")
        path.write_text(tree.source(program))
        try:
            TRIALS[trial](Case(seed, is_wild(trial, seed), path))
        except (Failure, NoReference) as fault:
            return fault
    return None


def kind_of(fault: Optional[Exception]) -> str:
    """The start of the message, without what changes as a program shrinks."""
    return re.sub(r"/\S+|[\d.]+", "", f"{type(fault).__name__} {fault}")[:44]


def attempt(trial: str, shrink: bool, seed: int) -> tuple[str, str]:
    """The outcome, and for any but a pass, a report."""
    program = generate(trial, seed)
    fault = fault_of(trial, seed, program)
    if not fault:
        return "passed", ""
    if isinstance(fault, NoReference):
        return "without a reference", f"{trial} {seed}: the reference fails: {str(fault)[:150]}"
    if shrink:
        kind = kind_of(fault)
        program = tree.shrink(
            program, lambda smaller: kind_of(fault_of(trial, seed, smaller)) == kind
        )
        fault = fault_of(trial, seed, program)
    return "failed", f"FAIL {trial} {seed}: {fault}\n{tree.source(program) if shrink else ''}"


def main() -> int:
    parser = argparse.ArgumentParser(prog="random_programs", description=__doc__)
    parser.add_argument("trial", choices=TRIALS)
    parser.add_argument("count", type=int)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--no-shrink", action="store_true", help="only name the seeds that fail")
    parser.add_argument("--show", action="store_true", help="print the programs and run nothing")
    parser.add_argument("-j", "--jobs", type=int, default=1)
    arguments = parser.parse_args()
    seeds = range(arguments.first, arguments.first + arguments.count)
    if arguments.show:
        print(*(tree.source(generate(arguments.trial, seed)) for seed in seeds), sep="\n")
        return 0
    outcomes: "Counter[str]" = Counter()
    with ProcessPoolExecutor(arguments.jobs) as pool:
        for outcome, report in pool.map(
            partial(attempt, arguments.trial, not arguments.no_shrink), seeds
        ):
            outcomes[outcome] += 1
            if report:
                print(report, flush=True)
    print(
        f"{arguments.trial}: "
        + ", ".join(f"{count} {outcome}" for outcome, count in outcomes.items())
    )
    return 1 if outcomes["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
