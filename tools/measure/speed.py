"""The speed of generated code, and what it costs in C compiler time, memory and stack."""

import tempfile
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple, Optional

from . import corpus, toolchain
from .compile_time import best_in_turn
from .corpus import Program
from .suite import Figures, Goal, Suite
from .toolchain import FAST, REFERENCE_MODES
from .workspace import TOOLS, Word, run

GCC = ("gcc", *FAST)
START_UP_PROGRAMS = {"lessons_karplus_strong": 10, "lessons_granular": 50}  # Goals in ms.


class Lap(NamedTuple):
    nanoseconds: float
    instance_bytes: float
    stack_bytes: float
    start_up_seconds: float


def race(block: int, *contenders: Word, sliders: str = "still") -> list[Lap]:
    lines = run(TOOLS / "race", block, sliders, *contenders).splitlines()
    return [Lap(*map(float, line.split())) for line in lines]


@cache
def our_object(program: Program, cc: tuple[str, ...], *flags: str) -> Path:
    return toolchain.shared_object(toolchain.by_urfaust(program, *flags), *cc)


@dataclass(frozen=True)
class Setting:
    cc: tuple[str, ...] = GCC
    block: int = 256
    sliders: str = "still"
    bundled: bool = False
    also_scalar: bool = False

    def contenders(self, program: Program) -> list[Path]:
        """The reference's modes, then ours."""
        library = () if self.bundled else toolchain.official()
        peers = [
            toolchain.shared_object(toolchain.by_reference(program, *flags), *self.cc)
            for flags in REFERENCE_MODES.values()
        ]
        scalar = [our_object(program, self.cc, *library, "--scalar")] if self.also_scalar else []
        return [*peers, our_object(program, self.cc, *library), *scalar]

    def measure(self, program: Program) -> Figures:
        laps = race(self.block, *self.contenders(program), sliders=self.sliders)
        times = [lap.nanoseconds for lap in laps]
        peers, (ours, *scalar) = dict(zip(REFERENCE_MODES, times)), times[len(REFERENCE_MODES) :]
        best = min(peers.values())
        return {
            **{f"faust {mode}, ns": time for mode, time in peers.items()},
            "urfaust, ns": ours,
            "speed-up": best / ours,
            **{"speed-up of --scalar": best / time for time in scalar},
        }


def speed_suite(
    name: str, title: str, setting: Setting, mean: Optional[float], lowest: Optional[float] = None
) -> Suite:
    goals = [Goal("speed-up", "geometric mean", mean), Goal("speed-up", "lowest", lowest)]
    if setting.also_scalar:
        goals.append(Goal("speed-up of --scalar", "geometric mean"))
    programs = corpus.every_eighth_example if name == "examples" else corpus.bench
    return Suite(name, title, programs, setting.measure, goals, setting.contenders)


def cost(program: Program) -> Figures:
    """Against the reference's default mode, whose C is the quickest of its three to compile."""
    sides = toolchain.by_reference(program), toolchain.by_urfaust(program, *toolchain.official())
    with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
        folders = Path(first), Path(second)
        their_cc, our_cc = best_in_turn(
            *map(partial(toolchain.build_command, compiler=GCC), sides, folders)
        )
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


def tier_peers(program: Program) -> list[Path]:
    return [
        toolchain.shared_object(toolchain.by_reference(program), "tcc"),
        our_object(program, GCC),
    ]


def tiers(program: Program) -> Figures:
    laps = race(256, *tier_peers(program), f"jit:{program.path}", f"native:{program.path}")
    under_tcc, ahead, first_tier, native = (lap.nanoseconds for lap in laps)
    return {
        "faust under tcc, ns": under_tcc,
        "libtcc tier, ns": first_tier,
        "libtcc tier against faust under tcc": under_tcc / first_tier,
        "ahead of time, ns": ahead,
        "native tier, ns": native,
        "native tier against ahead of time": ahead / native,
    }


def start_up(program: Program) -> Figures:
    seconds = min(race(256, f"jit:{program.path}")[0].start_up_seconds for _ in range(3))
    return {
        "ms": 1000 * seconds,
        "share of its goal": 1000 * seconds / START_UP_PROGRAMS[program.name],
    }


SUITES = [
    speed_suite("gcc", "gcc", Setting(), 2.5, 1.0),
    speed_suite("clang", "clang", Setting(("clang", *FAST)), 2.0),
    speed_suite("O2", "gcc -O2", Setting(("gcc", "-O2")), 1.8),
    speed_suite("block32", "blocks of 32", Setting(block=32), 1.7),
    speed_suite("block1", "blocks of 1", Setting(block=1, also_scalar=True), None),
    speed_suite("moving", "sliders moving", Setting(sliders="moving"), None),
    speed_suite("bundled", "bundled library", Setting(bundled=True), 2.5, 1.0),
    speed_suite("examples", "every eighth of Debian's examples", Setting(), 1.5, 0.85),
    Suite(
        "cost",
        "cost of the generated C",
        corpus.bench,
        cost,
        [
            Goal("gcc time ratio", "highest", at_most=3),
            Goal("KB over 1.25 times faust's", "highest", at_most=16),
            Goal("stack, KB", "highest", at_most=32),
        ],
        side_by_side=True,
    ),
    Suite(
        "jit",
        "the JIT",
        corpus.bench,
        tiers,
        [
            Goal("libtcc tier against faust under tcc", "geometric mean", 0.8),
            Goal("libtcc tier against faust under tcc", "lowest"),
            Goal("native tier against ahead of time", "geometric mean", 0.9),
            Goal("native tier against ahead of time", "lowest"),
        ],
        tier_peers,
    ),
    Suite(
        "start",
        "source text to first block",
        lambda: [program for program in corpus.tutorials() if program.name in START_UP_PROGRAMS],
        start_up,
        [Goal("share of its goal", "highest", at_most=1)],
    ),
]
