"""Holds what urfaust computes against the reference compiler. docs/conformance.md has the method."""

import argparse
import sys
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import product
from typing import Callable, Iterator

from . import bandpass, checks, corpus, proofs, score
from .checks import Way
from .corpus import Program
from .score import MATCH, Score
from .take import NothingToCompare
from .toolchain import FAST
from .widths import missing_widths, widest, widths
from .workspace import ROOT, Failure, side_by_side

QUICK, PLAIN, NATIVE = ("gcc", "-O1"), ("gcc", "-O2"), ("gcc", *FAST)
RULES = {"match": checks.match, "single": checks.single}
VERDICTS = ("FAIL", "silent", "explained", "match")  # The worst first.


@dataclass
class Check:
    suite: str
    program: Program
    way: Way
    rule: Callable[[Program, Way, Score], str] = checks.match
    score: Score = MATCH


def tutorial_checks() -> Iterator[Check]:
    ways = [Way(cc, scalar) for cc in (PLAIN, ()) for scalar in (False, True)]
    for suite, programs in ("programs", corpus.tutorials()), ("rbj", corpus.rbj_sets()):
        yield from (Check(suite, program, way) for program in programs for way in ways)


def bench_checks() -> Iterator[Check]:
    ways = [
        Way(PLAIN),
        Way(),
        Way(PLAIN, scalar=True, official=True),
        Way(PLAIN, official=True),
        Way(NATIVE, official=True),
        Way(("clang", *FAST), official=True),
    ]
    yield from (Check("bench", program, way) for program in corpus.bench() for way in ways)
    for program in corpus.bench():
        yield from (
            Check("single", program, Way(cc, official=True), checks.single)
            for cc in (PLAIN, NATIVE)
        )


def hard_checks() -> Iterator[Check]:
    own = {program.name: program for program in corpus.in_folder(ROOT / "bench" / "hard")}
    delays = [
        own["short_delays"],
        *(p for p in corpus.bench() if p.name in ("echo", "string", "chorus")),
    ]
    cases = [
        ("minute", [own["low_resonance"]], score.MINUTE_AT_96K),
        ("jumping", [*corpus.bench(), own["short_delays"]], score.JUMPING_CONTROLS),
        ("minimum", delays, score.sliders_at(0)),
        ("maximum", delays, score.sliders_at(1)),
    ]
    for case, programs, case_score in cases:
        for program in programs:
            for name, rule in RULES.items():
                named = Program(f"{case}/{name}/{program.name}", program.path)
                for cc in PLAIN, NATIVE:
                    yield Check("hard", named, Way(cc, official=True), rule, case_score)


def width_checks() -> Iterator[Check]:
    suites = {
        "widths": corpus.bench() + corpus.field() + corpus.voices(),
        "sweeps": corpus.in_folder(ROOT / "bench" / "sweeps"),
    }
    ways = [
        Way((*cc, flag), official=True)
        for flag in widths().values()
        for cc in (PLAIN, ("gcc", "-O3", "-ffast-math"))
    ]
    for suite, programs in suites.items():
        for program, (name, rule), way in product(programs, RULES.items(), ways):
            yield Check(suite, Program(f"{name}/{program.name}", program.path), way, rule)
    for edges, flag in product((bandpass.constant, bandpass.slider), widths().values()):
        way = Way((*PLAIN, flag), official=True)
        yield Check("bandpass", Program(edges.__name__, ROOT), way, edges)


def library_checks() -> Iterator[Check]:
    for program in corpus.library_functions():
        yield Check("library", program, Way(QUICK), checks.match_each_output)


def example_checks() -> Iterator[Check]:
    yield from (
        Check("examples", program, Way((*QUICK, widest()), official=True))
        for program in corpus.examples()
    )
    for program in corpus.tutorials() + corpus.bench() + corpus.examples():
        yield Check("json", program, Way(official=True), checks.description)


def outcome(check: Check) -> tuple[str, str]:
    try:
        return "match", check.rule(check.program, check.way, check.score)
    except NothingToCompare as failure:
        # Debian's examples are not ours to mend, and some have no sound to give.
        return "silent" if check.suite == "examples" else "FAIL", str(failure)
    except Failure as failure:
        difference = str(failure)
    if check.rule is not checks.match or check.program.path.stem not in proofs.ROUNDING:
        return "FAIL", difference
    try:
        return (
            "explained",
            f"{difference}\n    {proofs.rounding_alone(check.program, check.way, check.score)}",
        )
    except Failure as failure:
        return "FAIL", f"{difference}\n    and the proof of rounding fails: {failure}"


def report(chosen: list[Check], jobs: int, verbose: bool) -> bool:
    """Prints each check that is not a plain match, then how many programs of each suite are."""
    worst: dict[str, dict[str, str]] = defaultdict(dict)
    for check, (verdict, detail) in zip(chosen, side_by_side(outcome, chosen, jobs)):
        if verbose or verdict != "match":
            print(
                f"{verdict} {check.suite}/{check.program.name} [{check.way}]: {detail}", flush=True
            )
        before = worst[check.suite].get(check.program.name, "match")
        worst[check.suite][check.program.name] = min(before, verdict, key=VERDICTS.index)
    for suite, verdicts in worst.items():
        counts = Counter(verdicts.values())
        print(
            f"{suite}: {counts['match']} of {len(verdicts)} match, {counts['explained']} explained, "
            f"{counts['silent']} silent, {counts['FAIL']} fail"
        )
    return not any("FAIL" in verdicts.values() for verdicts in worst.values())


def main() -> int:
    parser = argparse.ArgumentParser(prog="conformance", description=__doc__)
    parser.add_argument("words", nargs="*", help="suites, parts of program names, or suite/name")
    parser.add_argument(
        "--way", default="", help="only the ways with this in their name, such as jit"
    )
    parser.add_argument(
        "--cc", help="run by this C compiler and flags, or `jit`, in place of the usual"
    )
    parser.add_argument("--scalar", action="store_true", help="use --scalar throughout")
    parser.add_argument("-j", "--jobs", type=int, default=1)
    parser.add_argument("-v", "--verbose", action="store_true", help="list the matches too")
    arguments = parser.parse_args()
    if not corpus.tutorials():
        print("../shared/programs is not present: skipping the suites `programs` and `rbj`")
    for width in missing_widths():
        print(f"This processor lacks {width}: skipping that width")
    chosen = [
        check
        for checks_of in (
            tutorial_checks,
            bench_checks,
            hard_checks,
            width_checks,
            library_checks,
            example_checks,
        )
        for check in checks_of()
        if arguments.way in str(check.way)
        and corpus.chosen(f"{check.suite}/{check.program.name}", arguments.words)
    ]
    if not chosen:
        parser.error("no check has such a name")
    for check in chosen:
        cc = (
            check.way.cc
            if not arguments.cc
            else ()
            if arguments.cc == "jit"
            else tuple(arguments.cc.split())
        )
        check.way = Way(cc, check.way.scalar or arguments.scalar, check.way.official)
    return 0 if report(chosen, arguments.jobs, arguments.verbose) else 1


if __name__ == "__main__":
    sys.exit(main())
