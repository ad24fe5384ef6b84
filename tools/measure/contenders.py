"""The builds that are timed, the check that each must pass first, and the race between them."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from . import checks, take, toolchain
from .corpus import Program
from .score import MATCH
from .take import NothingToCompare
from .toolchain import FAST, REFERENCE_MODES
from .workspace import TOOLS, URFAUST, Failure, Word, cached, run, version

GCC = ("gcc", *FAST)
LONGEST_BUILD = 120  # Seconds of processor time, for a vector mode of the reference.


class Lap(NamedTuple):
    nanoseconds: float
    instance_bytes: float
    stack_bytes: float
    start_up_seconds: float


def race(block: int, *contenders: Word, sliders: str = "still") -> list[Lap]:
    lines = run(TOOLS / "race", block, sliders, *contenders).splitlines()
    return [Lap(*map(float, line.split())) for line in lines]


def their_scalar(program: Program, cc: tuple[str, ...]) -> Path:
    return toolchain.shared_object(toolchain.by_reference(program), *cc)


def check(program: Program, cc: tuple[str, ...], subject: Path, *flags: str) -> None:
    """The single-precision rule, for a shared object or for a Faust file under the JIT."""
    try:
        checks.single_precision(
            program,
            their_scalar(program, cc),
            lambda score: take.record(subject, score, *flags, host="float"),
            MATCH,
        )
    except NothingToCompare:
        note(f"{program.name} is silent on both sides, so checking its samples shows little")


@cache
def note(text: str) -> None:
    print(f"note: {text}", flush=True)


@cache
def ours(program: Program, cc: tuple[str, ...], *flags: str, compiler: Path = URFAUST) -> Path:
    built = toolchain.shared_object(toolchain.by_urfaust(program, *flags, compiler=compiler), *cc)
    check(program, cc, built)
    return built


def their_vector_mode(program: Program, cc: tuple[str, ...], flags: tuple[str, ...]) -> Path:
    """A refusal is remembered too, since it can take minutes to get."""

    def fill(folder: Path) -> None:
        try:
            generated = toolchain.by_reference(program, *flags, seconds=LONGEST_BUILD)
            built = toolchain.shared_object(generated, *cc, seconds=LONGEST_BUILD)
            (folder / "program.so").hardlink_to(built)
        except Failure as failure:
            (folder / "refusal").write_text(str(failure).removeprefix("prlimit "))

    key = [toolchain.by_reference(program).c, version(cc[0]), *cc, *flags]
    folder = cached("mode", key, fill)
    if (folder / "refusal").exists():
        raise Failure((folder / "refusal").read_text())
    return folder / "program.so"


@cache
def theirs(program: Program, cc: tuple[str, ...]) -> dict[str, Path]:
    """The reference's modes that build. One whose samples are off stays in the race, with a note:
    leaving it out could only flatter us."""
    modes = {}
    for mode, flags in REFERENCE_MODES.items():
        if not flags:
            modes[mode] = their_scalar(program, cc)
            continue
        try:
            modes[mode] = their_vector_mode(program, cc, flags)
            check(program, cc, modes[mode])
        except Failure as failure:
            what = "is imprecise" if mode in modes else "is left out"
            note(f"{program.name}: faust {mode} {what}: {str(failure).splitlines()[0]}")
    return modes
