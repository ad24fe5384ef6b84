"""The time and memory that compiling takes: beside the reference, and as a program grows."""

import tempfile
from pathlib import Path
from typing import Callable, NamedTuple, Sequence

from . import corpus, toolchain
from .corpus import Program
from .suite import Figures, Goal, Suite
from .workspace import TOOLS, URFAUST, Word, run

SIZES = (1000, 10000, 100000)
SERIES: dict[str, Callable[[int], str]] = {
    "par": lambda size: f"process = _ <: par(i, {size}, *(i + 1) : sin) :> _;",
    "seq": lambda size: f"process = seq(i, {size}, +(i) : sin);",
    "sum": lambda size: f"process(x) = sum(i, {size}, sin(x * (i + 1)));",
    "chain of +": lambda size: f"process(x) = {' + '.join(f'sin(x * {i + 1})' for i in range(size))};",
    "nested calls": lambda size: f"f(x) = sin(x) + 1;\nprocess(x) = {'f(' * size}x{')' * size};",
}


class Usage(NamedTuple):
    seconds: float
    megabytes: float


def time_once(command: Sequence[Word]) -> Usage:
    seconds, peak_bytes = run(TOOLS / "stopwatch", *command).split()[-2:]
    return Usage(float(seconds), int(peak_bytes) / 2**20)


def best_in_turn(*commands: Sequence[Word], rounds: int = 3) -> list[Usage]:
    laps = [[time_once(command) for command in commands] for _ in range(rounds)]
    return [
        Usage(min(lap.seconds for lap in own), max(lap.megabytes for lap in own))
        for own in zip(*laps)
    ]


def compile_in_turn(*commands: Sequence[Word], rounds: int = 3) -> list[Usage]:
    with tempfile.TemporaryDirectory() as folder:
        return best_in_turn(
            *(
                [*command, "-o", Path(folder, f"{index}.c")]
                for index, command in enumerate(commands)
            ),
            rounds=rounds,
        )


def beside_reference(program: Program, *flags: str) -> Figures:
    theirs, ours = compile_in_turn(
        ["faust", "-lang", "c", program.path], [URFAUST, *flags, program.path]
    )
    return {
        "faust, ms": 1000 * theirs.seconds,
        "urfaust, ms": 1000 * ours.seconds,
        "speed-up": theirs.seconds / ours.seconds,
        "faust, MB": theirs.megabytes,
        "urfaust, MB": ours.megabytes,
    }


def alone(program: Program) -> Figures:
    (usage,) = compile_in_turn([URFAUST, *toolchain.official(), program.path])
    return {"urfaust, ms": 1000 * usage.seconds, "urfaust, MB": usage.megabytes}


def importing(program: Program) -> Figures:
    """The difference is a few microseconds, so it takes many rounds to see."""
    imports = corpus.from_text("", 'import("stdfaust.lib");\n' + program.path.read_text())
    bare, loaded = compile_in_turn([URFAUST, program.path], [URFAUST, imports.path], rounds=200)
    return {
        "without, ms": 1000 * bare.seconds,
        "with, ms": 1000 * loaded.seconds,
        "added ms": 1000 * (loaded.seconds - bare.seconds),
    }


def growth(program: Program) -> Figures:
    usages = compile_in_turn(
        *([URFAUST, corpus.from_text("", SERIES[program.name](size)).path] for size in SIZES)
    )
    figures = {f"{size:,}, ms": 1000 * usage.seconds for size, usage in zip(SIZES, usages)}
    figures.update({f"{size:,}, MB": usage.megabytes for size, usage in zip(SIZES, usages)})
    return {
        **figures,
        "last tenfold step, time": usages[-1].seconds / usages[-2].seconds,
        "last tenfold step, memory": usages[-1].megabytes / usages[-2].megabytes,
    }


SUITES = [
    Suite(
        "compile",
        "compiling the benchmarks, each compiler with its own library",
        corpus.bench,
        beside_reference,
        [
            Goal("speed-up", "geometric mean", 10),
            Goal("speed-up", "lowest"),
            Goal("urfaust, ms", "geometric mean"),
            Goal("urfaust, MB", "highest", at_most=16),
        ],
    ),
    Suite(
        "compile-examples",
        "compiling Debian's examples",
        corpus.examples,
        lambda program: beside_reference(program, *toolchain.official()),
        [
            Goal("speed-up", "geometric mean", 15),
            Goal("speed-up", "lowest", 4),
            Goal("urfaust, ms", "highest", at_most=2000),
            Goal("urfaust, MB", "highest", at_most=300),
            Goal("faust, ms", "highest"),
            Goal("faust, MB", "highest"),
        ],
        side_by_side=True,
    ),
    Suite(
        "import",
        "importing stdfaust.lib unused",
        lambda: [corpus.from_text("wire", "process = _;\n")],
        importing,
        [Goal("added ms", "highest", at_most=0.3)],
    ),
    Suite(
        "scaling",
        "growth",
        lambda: [Program(name, Path()) for name in SERIES],
        growth,
        [
            Goal("last tenfold step, time", "highest", at_most=20),
            Goal("last tenfold step, memory", "highest", at_most=20),
        ],
    ),
]

# For work on the compiler's own speed, without waiting for the reference.
ON_REQUEST = [
    Suite(
        "alone",
        "compiling Debian's examples, urfaust only",
        corpus.examples,
        alone,
        [
            Goal("urfaust, ms", "geometric mean"),
            Goal("urfaust, ms", "highest", at_most=2000),
            Goal("urfaust, MB", "highest", at_most=300),
        ],
    )
]
