"""Holds random programs against the reference or against their twins, and shrinks what fails.

Both compilers' C is built by
tcc, which costs a few milliseconds and shows the whole control tree.
"""

import argparse
import re
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Callable, Union

from measure import take, toolchain
from measure.corpus import Program
from measure.score import Score, stretches
from measure.take import Take
from measure.workspace import Failure, run
from random_programs import tree

from .generator import Generator, constructs, source, twin
from .rules import BRANCHES, GENERAL, LEAVES

SCORE = Score(stretches([("", 12), ("move 1", 12), ("move 2", 12)]))
TOLERANCE = 1e-9
# With these words the reference refuses valid programs.
REFERENCE_LIMITS = re.compile(r"not a valid route expression|box::print\(\)")
SIMPLEST = {
    "number": "1",
    "count": "1",
    "signal": "x0",
    "block": "_",
    "mixer": "+",
    "diagram": "_",
    "list": "1",
    "function": "abs",
}

# What a program does, or the words with which it is refused.
Result = Union[Take, str]


class Crash(Failure):
    """A compiler ended in some other way than with an error message."""


def result_of(compile_: Callable[..., toolchain.Generated], text: str) -> Result:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "random.dsp").write_text(text)
        try:
            generated = compile_(Program("random", folder / "random.dsp"), "-double")
        except Failure as failure:
            if "status 1:" not in str(failure) or "ASSERT" in str(failure):
                raise Crash(failure) from failure
            return str(failure).replace(name, "")
        run(*toolchain.build_command(generated, folder, ["tcc", "-DFAUSTFLOAT=double"]))
        return take.record(folder / "program.so", SCORE)


def check_agreement(expected: Result, actual: Result) -> None:
    if isinstance(expected, str) and not isinstance(actual, str):
        raise Failure(f"accepted, but should be refused: {expected}")
    if isinstance(actual, str) and not isinstance(expected, str):
        raise Failure(f"refused, but should be accepted: {actual}")
    if isinstance(expected, str) or isinstance(actual, str):
        return
    take.check_equal("outputs", [expected.outputs], [actual.outputs])
    for index, (wanted, got) in enumerate(zip(expected.samples, actual.samples)):
        if not abs(wanted - got) <= TOLERANCE * max(1, abs(wanted)):
            frame, output = divmod(index, expected.outputs)
            raise Failure(
                f"samples differ at frame {frame}, output {output}: "
                f"expected {wanted:.10g}, got {got:.10g}"
            )
    take.check_tree(expected, actual)
    for side in expected, actual:
        side.meters.sort()  # Those with equal labels come in no set order.
    take.check_meters(expected, actual, TOLERANCE)


def judge(oracle: str, program: tree.Node) -> tuple[str, str]:
    """The outcome, and what there is to say about it."""
    try:
        actual = result_of(toolchain.by_urfaust, source(program))
        if oracle == "twin":
            expected = result_of(toolchain.by_urfaust, twin(program))
        else:
            try:
                expected = result_of(toolchain.by_reference, source(program))
            except Failure as failure:
                return "without a reference", str(failure)
            if not isinstance(actual, str) and isinstance(expected, str):
                if REFERENCE_LIMITS.search(expected):
                    return "without a reference", expected
        check_agreement(expected, actual)
    except Failure as failure:
        return "failed", str(failure)
    return ("refused by both", actual) if isinstance(actual, str) else ("agreed", "")


def generate(oracle: str, seed: int) -> tree.Node:
    return Generator(seed, known=oracle == "twin" or seed % 4 == 0).program()


def attempt(oracle: str, seed: int) -> tuple[str, str]:
    return judge(oracle, generate(oracle, seed))


def shrunk(oracle: str, seed: int) -> str:
    def kind_of(program: tree.Node) -> str:
        try:
            return re.sub(r"[\d.]+", "", " ".join(judge(oracle, program)))[:24]
        except (KeyError, TypeError):  # A part has left the scope that gave it a meaning.
            return ""

    program, size = generate(oracle, seed), sys.maxsize
    kind = kind_of(program)
    while program.size() < size:
        size = program.size()
        program = tree.shrink(program, lambda smaller: kind_of(smaller) == kind, SIMPLEST)
    return f"Seed {seed}, shrunk: {judge(oracle, program)[1]}\n{source(program)}"


def all_constructs() -> set[str]:
    tables = [GENERAL, *LEAVES.values(), *BRANCHES.values()]
    return {rule.construct for table in tables for rule in table}


def main() -> int:
    parser = argparse.ArgumentParser(prog="evaluator_programs", description=__doc__)
    parser.add_argument("oracle", choices=["reference", "twin"])
    parser.add_argument("count", type=int)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--shrink", type=int, default=5, help="how many failures, smallest first")
    parser.add_argument("--show", action="store_true", help="print the programs and run nothing")
    parser.add_argument("-j", "--jobs", type=int, default=1)
    arguments = parser.parse_args()
    oracle = arguments.oracle
    seeds = range(arguments.first, arguments.first + arguments.count)
    if arguments.show:
        print(*(source(generate(oracle, seed)) for seed in seeds), sep="\n")
        return 0
    outcomes: "Counter[str]" = Counter()
    reached = Counter(dict.fromkeys(all_constructs(), 0))
    failures = []
    with ProcessPoolExecutor(arguments.jobs) as pool:
        for seed, (outcome, words) in zip(seeds, pool.map(partial(attempt, oracle), seeds)):
            outcomes[outcome] += 1
            if outcome == "agreed":
                reached.update(constructs(generate(oracle, seed)))
            elif outcome != "refused by both":
                print(f"Seed {seed}, {outcome}: {words.splitlines()[0][:200]}", flush=True)
            if outcome == "failed":
                failures.append(seed)
        failures.sort(key=lambda seed: generate(oracle, seed).size())
        for report in pool.map(partial(shrunk, oracle), failures[: arguments.shrink]):
            print(f"\n{report}", end="", flush=True)
    print("\nPrograms that ran and agreed, by the constructs in them:")
    for construct, count in sorted(reached.items()):
        print(f"{count:7} {construct}")
    print(f"{oracle}: " + ", ".join(f"{count} {outcome}" for outcome, count in outcomes.items()))
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
