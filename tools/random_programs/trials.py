"""What is done with a random program. Each trial raises Failure if urfaust gets it wrong.

A run has a calm part, whose samples are compared, and then a storm of controls out of range and of
huge, infinite and NaN inputs, which it only has to survive.
"""

import math
import os
import random
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Callable, Optional

from measure import checks, corpus, take, toolchain, vectors
from measure.corpus import Program
from measure.score import Score, stretches
from measure.take import Take
from measure.toolchain import FAST
from measure.widths import widths
from measure.workspace import Failure, run

from . import instruments
from .clocks import expectation, score as clocks_score

CALM_FRAMES = 3100
WARNINGS = ("-Wall", "-Wextra", "-Werror")
POISON = "-ftrivial-auto-var-init=pattern"  # With clang, scratch that was not written is NaN.
SANITIZERS = tuple(os.environ.get("URFAUST_SANITIZERS", "").split())

# Signals are of the order of 1, so these bound the absolute error.
TOLERANCE = {"double": 1e-9, "float": 2e-4}


class NoReference(Exception):
    """The reference compiler refuses the program, or its code crashes."""


@dataclass(frozen=True)
class Case:
    seed: int
    wild: bool
    path: Path


def score(seed: int, variant: int, storm: bool = True, clears: bool = True) -> Score:
    """The variants of a seed differ in block sizes and buffers only, which must not matter."""
    blocks = random.Random(seed * 10 + variant)
    sizes = [
        blocks.choice([blocks.randint(0, 9), blocks.randint(8, 70), blocks.randint(60, 600)])
        for _ in range(20)
    ]
    buffers = f"offset {blocks.randint(0, 3)} alias {blocks.randint(0, 1)}" if variant else ""
    steps = [
        (buffers, 300),
        ("buttons 1", 300),
        (f"move {seed + 1}", 1000),  # Long enough for smoothers to settle.
        ("buttons 0 place 0", 200),
        *((f"move {seed + 4 + index}", 80) for index in range(5)),
        (f"move {seed + 2}", 600),
        ("clear 0" if clears else "", 300),
    ]
    if storm:
        steps += [
            (f"wild {seed + 1}", 100),
            (f"wild {seed + 2} spoil 20", 100),
            (f"wild {seed + 3} spoil 1", 100),
            (f"move {seed + 3} spoil 0", 50),
        ]
    return Score(stretches(steps, sizes))


def check_agreement(case: Case, expected: Take, actual: Take, host: str) -> None:
    take.check_tree(expected, actual, controls_only=True)
    if case.wild:
        return
    check_samples(expected, actual, host, CALM_FRAMES * expected.outputs)


def check_samples(expected: Take, actual: Take, host: str, length: int) -> None:
    if math.dist(expected.samples[:length], actual.samples[:length]) <= TOLERANCE[host]:
        return
    for index in range(length):
        if not abs(expected.samples[index] - actual.samples[index]) <= TOLERANCE[host]:
            frame, output = divmod(index, expected.outputs)
            raise Failure(
                f"samples differ at frame {frame}, output {output}: "
                f"expected {expected.samples[index]:.10g}, got {actual.samples[index]:.10g}"
            )


def precision_flags(host: str) -> list[str]:
    return ["-double"] if host == "double" else []


def against_scalar(case: Case, cc: Optional[tuple[str, ...]], host: str, *flags: str) -> None:
    """Runs the program by a C compiler or by the JIT, and holds it against the plain schedule."""
    flags = (*precision_flags(host), *flags)
    expected = take.record(
        case.path, score(case.seed, 0), "--scalar", *precision_flags(host), host=host
    )
    with tempfile.TemporaryDirectory() as folder:
        if cc:
            generated = toolchain.by_urfaust(Program("random", case.path), *flags)
            run(
                *toolchain.build_command(
                    generated, Path(folder), [*cc, *WARNINGS, f"-DFAUSTFLOAT={host}"]
                )
            )
            actual = take.record(Path(folder, "program.so"), score(case.seed, 1), host=host)
        else:
            actual = take.record(case.path, score(case.seed, 1), *flags, host=host)
    check_agreement(case, expected, actual, host)


def host_for(case: Case) -> str:
    return ("float", "double")[case.seed % 2]


def jit(case: Case) -> None:
    against_scalar(case, None, host_for(case))


def sanitized(case: Case) -> None:
    """gcc, under the sanitizers where the run has them; one program in five is --scalar."""
    machine = list(widths().values())[-(case.seed // 2) % len(widths())]
    flags = ["--scalar"] if case.seed % 5 == 4 else []
    against_scalar(case, ("gcc", "-O0", machine, *SANITIZERS), host_for(case), *flags)


def optimised(case: Case) -> None:
    compilers = [("gcc", *FAST), ("gcc", "-O2"), ("clang", *FAST), ("clang", "-O2", POISON)]
    against_scalar(case, compilers[case.seed // 2 % 4], host_for(case))


def vector_subject(case: Case) -> vectors.Subject:
    """The storm would leave the meters on anything, so a program that has some is spared it."""
    storm = case.wild or "bargraph" not in case.path.read_text()

    def check(expected: Take, actual: Take, host: str) -> None:
        check_agreement(case, expected, actual, host)
        if not storm:
            take.check_meters(expected, actual, TOLERANCE[host])

    return vectors.Subject(
        str(case.seed), case.path, score(case.seed, 0, storm), score(case.seed, 1, storm), check
    )


def vector(case: Case) -> None:
    for fault in vectors.run_batch([vector_subject(case)], vectors.targets()).faults.values():
        raise Failure(fault)


def voices(case: Case) -> None:
    play_voices(case)


def play_voices(case: Case) -> frozenset[str]:
    """Returns what the run reached. The seed picks the width and the precision."""
    target = vectors.targets()[case.seed % len(vectors.targets())]
    tolerance = math.inf if case.wild else TOLERANCE[target.precision]
    return instruments.play(case.path, case.seed, target, tolerance)


def reference(case: Case) -> None:
    calm = score(case.seed, 0, storm=False, clears=False)  # Its waveforms run on through a clear.
    program = corpus.from_text("random", case.path.read_text())
    actual = take.record(program.path, calm, "-double")
    try:
        expected = checks.reference_take(program, calm, ("gcc", "-O0", "-fwrapv"))
    except Failure as failure:
        raise NoReference(failure) from failure
    check_agreement(case, expected, actual, "double")


def clocks(case: Case) -> None:
    """In random domains. The seed chooses the vector width and the precision, and one program in
    thirteen also runs in the native tier."""
    target = vectors.targets()[case.seed % len(vectors.targets())]
    host, played = target.precision, clocks_score(case.seed)
    path, expected = expectation(case.seed, case.path.read_text(), host, case.path.parent)

    def check(way: str, actual: Take) -> None:
        try:
            check_samples(expected, actual, host, len(expected.samples))
            if expected.meters:
                take.check_meters(expected, replace(actual, meters=sorted(actual.meters)), TOLERANCE[host])
        except Failure as failure:
            raise Failure(f"{way}: {failure}") from failure

    def check_both(plain: Take, vector: Take, _: str) -> None:
        check("--scalar", plain)
        check("vectors", vector)

    try:
        flags = precision_flags(host)
        check("libtcc", take.record(path, played, *flags, host=host))
        if case.seed % 13 == 12:
            check("native", take.record(path, played, *flags, "--native", host=host))
        subject = vectors.Subject("wrapped", path, played, played, check_both)
        for fault in vectors.run_batch([subject], [target]).faults.values():
            raise Failure(fault)
    except Failure as failure:
        domains = path.read_text().rpartition("\n\n")[2]
        raise Failure(f"{failure}\n{domains}") from failure


TRIALS: dict[str, Callable[[Case], None]] = {
    trial.__name__: trial for trial in (jit, vector, sanitized, optimised, reference, clocks, voices)
}
