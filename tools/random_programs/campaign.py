"""Runs random programs through one kind of trial, and shrinks each that fails."""

import argparse
import re
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Optional, Sequence

from measure import vectors, widths
from measure.workspace import Failure

from . import clocks, instruments, tree
from .generator import Generator
from .trials import TRIALS, Case, NoReference, vector_subject

BATCH = 20
ENOUGH_FOR_EVERY_METHOD = 100


def is_wild(trial: str, seed: int) -> bool:
    if trial == "voices":
        return seed % 7 == 6
    return trial not in ("reference", "clocks") and seed % 3 == 2


def generate(trial: str, seed: int) -> tree.Node:
    if trial == "clocks":
        return clocks.bare_program(seed)
    if trial == "voices":
        return instruments.Instrument(seed, is_wild(trial, seed)).program()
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


def attempt_vectors(targets: list[vectors.Target], seeds: Sequence[int]) -> vectors.Outcome:
    with tempfile.TemporaryDirectory() as folder:
        cases = [Case(seed, is_wild("vector", seed), Path(folder, f"{seed}.dsp")) for seed in seeds]
        for case in cases:
            case.path.write_text(tree.source(generate("vector", case.seed)))
        return vectors.run_batch([vector_subject(case) for case in cases], targets)


def vector_campaign(seeds: range, shrink: bool, jobs: int) -> int:
    """Many programs share a C file. One that fails is tried again alone, to shrink it."""
    for width in widths.missing_widths():
        print(f"vector: skipping {width}, which this processor lacks")
    total = vectors.Outcome()
    batches = [seeds[start : start + BATCH] for start in range(0, len(seeds), BATCH)]
    with ProcessPoolExecutor(jobs) as pool:
        for outcome in pool.map(partial(attempt_vectors, vectors.targets()), batches):
            total.add(outcome)
            for seed, fault in outcome.faults.items():
                shrunk = attempt("vector", True, int(seed))[1] if shrink else ""
                print(shrunk or f"FAIL vector {seed}: {fault}", flush=True)
    print(total.table())
    unreached = total.unreached() if len(seeds) >= ENOUGH_FOR_EVERY_METHOD else []
    for method in unreached:
        print(f"FAIL vector: no program reached `{method}`")
    print(f"vector: {len(seeds) - len(total.faults)} passed, {len(total.faults)} failed")
    return 1 if total.faults or unreached else 0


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
    if arguments.trial == "vector":
        return vector_campaign(seeds, not arguments.no_shrink, arguments.jobs)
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
