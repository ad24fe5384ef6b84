"""What the generated C costs in the C compiler's time, in memory and in stack."""

import tempfile
from functools import partial
from pathlib import Path

from . import contenders, corpus, take, toolchain
from .compile_time import best_in_turn
from .contenders import GCC, race
from .corpus import Program
from .score import MATCH
from .suite import Figures, Goal, Suite

TAPS = 7000


def cost(program: Program) -> Figures:
    """Against the reference's default mode, whose C is the quickest of its three to compile."""
    sides = toolchain.by_reference(program), toolchain.by_urfaust(program, *toolchain.official())
    with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
        folders = Path(first), Path(second)
        their_cc, our_cc = best_in_turn(
            *map(partial(toolchain.build_command, compiler=GCC), sides, folders)
        )
        contenders.check(program, GCC, Path(second, "program.so"))
        theirs, ours = race(256, *(folder / "program.so" for folder in folders))
    return {
        "gcc on faust's C, s": their_cc.seconds,
        "gcc on ours, s": our_cc.seconds,
        "gcc time ratio": our_cc.seconds / their_cc.seconds,
        "faust's instance, KB": theirs.instance_bytes / 1024,
        "our instance, KB": ours.instance_bytes / 1024,
        "KB over 1.25 times faust's": (ours.instance_bytes - 1.25 * theirs.instance_bytes) / 1024,
        "stack, KB": ours.stack_bytes / 1024,
    }


def convolution() -> list[Program]:
    text = (
        "tap(i) = sin(0.37 * i + 0.0004 * i * i) * exp(i / -1500) / 50;\n"
        f"process = _ <: sum(i, {TAPS}, @(i) * tap(i));\n"
    )
    return [corpus.from_text(f"{TAPS} taps", text)]


def taps(program: Program) -> Figures:
    """The reference takes too long here, so our plain loop stands in for it in the check."""
    with tempfile.TemporaryDirectory() as folder:
        (usage,) = best_in_turn(
            toolchain.build_command(toolchain.by_urfaust(program), Path(folder), GCC)
        )
        built = Path(folder, "program.so")
        take.check_single(
            take.record(program.path, MATCH, "--scalar", "-double", host="float"),
            take.record(program.path, MATCH, "--scalar", host="float"),
            take.record(built, MATCH, host="float"),
        )
        (lap,) = race(256, built)
    return {"gcc, s": usage.seconds, "ns": lap.nanoseconds, "stack, KB": lap.stack_bytes / 1024}


SUITES = [
    Suite(
        "cost",
        "cost of the generated C",
        lambda: corpus.field() + corpus.bench(),
        cost,
        [
            Goal("gcc time ratio", "highest", at_most=3),
            Goal("KB over 1.25 times faust's", "highest", at_most=16),
            Goal("stack, KB", "highest", at_most=32),
        ],
        side_by_side=True,
    ),
    Suite(
        "taps",
        "a long convolution",
        convolution,
        taps,
        [Goal("gcc, s", "highest", at_most=2), Goal("stack, KB", "highest", at_most=32)],
    ),
]
