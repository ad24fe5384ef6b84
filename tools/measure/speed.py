"""The speed of generated code, beside the reference's, another urfaust's, or its own."""

from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Callable, Optional

from . import contenders, corpus, toolchain
from .compile_time import compile_in_turn
from .contenders import GCC, race
from .corpus import Program
from .suite import Figures, Goal, Suite
from .toolchain import FAST
from .workspace import ROOT, URFAUST

AVX2 = ("gcc", "-O3", "-march=x86-64-v3", "-ffast-math")
PLAIN = ("gcc", "-O2")
STRIPS = 32


@dataclass(frozen=True)
class Setting:
    cc: tuple[str, ...] = GCC
    block: int = 256
    sliders: str = "still"
    flags: tuple[str, ...] = ()
    bundled: bool = False
    also_scalar: bool = False

    def builds(self, program: Program) -> dict[str, Path]:
        flags = (*self.flags, *(() if self.bundled else toolchain.official()))
        builds = {f"faust {mode}": path for mode, path in contenders.theirs(program, self.cc).items()}
        builds["urfaust"] = contenders.ours(program, self.cc, *flags)
        if self.also_scalar:
            builds["--scalar"] = contenders.ours(program, self.cc, *flags, "--scalar")
        return builds

    def measure(self, program: Program) -> Figures:
        times = nanoseconds(self.builds(program), self.block, self.sliders)
        best = min(time for side, time in times.items() if side.startswith("faust"))
        figures = {**times, "speed-up": best / times["urfaust, ns"]}
        if self.also_scalar:
            figures["speed-up of --scalar"] = best / times["--scalar, ns"]
        return figures


def nanoseconds(builds: dict[str, Path], block: int = 256, sliders: str = "still") -> Figures:
    laps = race(block, *builds.values(), sliders=sliders)
    return {f"{side}, ns": lap.nanoseconds for side, lap in zip(builds, laps)}


def speed_suite(
    name: str,
    title: str,
    setting: Setting,
    mean: Optional[float] = None,
    lowest: Optional[float] = None,
    programs: Callable[[], list[Program]] = corpus.bench,
) -> Suite:
    goals = [Goal("speed-up", "geometric mean", mean), Goal("speed-up", "lowest", lowest)]
    if setting.also_scalar:
        goals.append(Goal("speed-up of --scalar", "geometric mean"))
    return Suite(name, title, programs, setting.measure, goals, setting.builds)


def beside(other: Path) -> Suite:
    """Against another build of urfaust, such as the last release."""

    def builds(program: Program) -> dict[str, Path]:
        return {
            side: contenders.ours(program, GCC, *toolchain.official(), compiler=compiler)
            for side, compiler in (("other", other), ("urfaust", URFAUST))
        }

    def measure(program: Program) -> Figures:
        times = nanoseconds(builds(program))
        words = (*toolchain.official(), str(program.path))
        theirs, ours = compile_in_turn([other, *words], [URFAUST, *words], rounds=10)
        return {
            **times,
            "speed-up": times["other, ns"] / times["urfaust, ns"],
            "other compiles, ms": 1000 * theirs.seconds,
            "urfaust compiles, ms": 1000 * ours.seconds,
            "compile time ratio": ours.seconds / theirs.seconds,
        }

    goals = [
        Goal("speed-up", "geometric mean", 1),
        Goal("speed-up", "lowest", 0.9),
        Goal("compile time ratio", "geometric mean", at_most=1.25),
        Goal("compile time ratio", "highest"),
    ]
    return Suite("other", f"beside {other}", corpus.bench, measure, goals, builds)


def strip_builds(program: Program) -> dict[str, Path]:
    def mixer(process: str) -> Path:
        text = f'process = library("{program.path}").{process};\n// {program.path.read_bytes()!r}\n'
        return contenders.ours(corpus.from_text(process, text), GCC, *toolchain.official())

    return {
        "one alone": mixer("unswitched(1)"),
        f"1 of {STRIPS} on": mixer(f"switched({STRIPS}, 1)"),
        "all on": mixer(f"switched({STRIPS}, {STRIPS})"),
        "all, without switches": mixer(f"unswitched({STRIPS})"),
    }


def strips(program: Program) -> Figures:
    times = nanoseconds(strip_builds(program))
    alone, one_on, all_on, unswitched = times.values()
    return {
        **times,
        "one on against one alone": one_on / alone,
        "all on against no switches": all_on / unswitched,
    }


@cache
def tier_builds(program: Program) -> dict[str, Path]:
    contenders.check(program, GCC, program.path)
    contenders.check(program, GCC, program.path, "--native")
    return {
        "faust under tcc": contenders.their_scalar(program, ("tcc",)),
        "urfaust": contenders.ours(program, GCC),
    }


def tiers(program: Program) -> Figures:
    laps = race(256, *tier_builds(program).values(), f"jit:{program.path}", f"native:{program.path}")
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
    contenders.check(program, GCC, program.path)
    seconds = min(race(256, f"jit:{program.path}")[0].start_up_seconds for _ in range(3))
    return {"ms": 1000 * seconds}


SUITES = [
    speed_suite("field", "shipped shapes", Setting(sliders="moving"), 3, 0.95, corpus.field),
    speed_suite(
        "field-avx2", "shipped shapes, AVX2", Setting(AVX2, sliders="moving"), 2.5, None, corpus.field
    ),
    speed_suite(
        "shapes",
        "other shapes",
        Setting(sliders="moving"),
        lowest=0.95,
        programs=partial(corpus.in_folder, ROOT / "bench" / "shapes"),
    ),
    speed_suite("gcc", "gcc", Setting(), 5, 1.5),
    speed_suite("clang", "clang", Setting(("clang", *FAST)), 4, 1),
    speed_suite("O2", "gcc -O2", Setting(PLAIN), 1.8),
    speed_suite("dispatch", "gcc -O2, --dispatch", Setting(PLAIN, flags=("--dispatch",)), 5),
    speed_suite("block32", "blocks of 32", Setting(block=32), 1.7),
    speed_suite("block1", "blocks of 1", Setting(block=1, also_scalar=True)),
    speed_suite("moving", "sliders moving", Setting(sliders="moving")),
    speed_suite("bundled", "bundled library", Setting(bundled=True), 2.5, 1),
    speed_suite(
        "light",
        "copying and scaling",
        Setting(),
        lowest=0.9,
        programs=partial(corpus.in_folder, ROOT / "bench" / "light"),
    ),
    speed_suite(
        "examples", "every fifth of Debian's examples", Setting(), 3.5, 0.95, corpus.every_fifth_example
    ),
    Suite(
        "strips",
        "switched strips",
        lambda: [Program("strips", ROOT / "bench" / "strips.lib")],
        strips,
        [
            Goal("one on against one alone", "highest", at_most=3),
            Goal("all on against no switches", "highest"),
        ],
        strip_builds,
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
        tier_builds,
    ),
    Suite(
        "start",
        "source text to first block",
        corpus.bench,
        start_up,
        [Goal("ms", "geometric mean", at_most=10), Goal("ms", "highest", at_most=50)],
    ),
]
