"""The sets of Faust programs that are measured."""

import importlib
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Sequence

from .workspace import ROOT, SHARED, cached, run

# Debian's examples that the reference cannot turn into C that builds alone.
WITHOUT_REFERENCE = (
    "SAM/*/layout*.dsp",  # Parts of other programs.
    "SAM/*/echo.dsp",
    "SAM/effects/effects.dsp",  # Their header is not shipped.
    "faust-stk/bass.dsp",
    "faust-stk/harpsi.dsp",
    "faust-stk/modalBar.dsp",
    "faust-stk/piano.dsp",  # C++.
    "fds/2dKirchhoffThinPlate.dsp",  # The reference crashes.
)
RBJ_SETS = ("LPF", "HPF", "BPF", "NOTCH", "PEAK", "LSF", "HSF")


@dataclass(frozen=True)
class Program:
    name: str
    path: Path


@cache
def official_libraries() -> Path:
    return Path(run("faust", "--dspdir").strip())


def from_text(name: str, text: str) -> Program:
    def fill(folder: Path) -> None:
        (folder / "program.dsp").write_text(text)

    return Program(name, cached("source", [text], fill) / "program.dsp")


def in_folder(folder: Path) -> list[Program]:
    return [Program(path.stem, path) for path in sorted(folder.glob("*.dsp"))]


def bench() -> list[Program]:
    return in_folder(ROOT / "bench")


def field() -> list[Program]:
    """The shapes of shipped pedals, amplifiers and synthesizers."""
    return in_folder(ROOT / "bench" / "field")


def voices() -> list[Program]:
    return in_folder(ROOT / "bench" / "voices")


def tutorials() -> list[Program]:
    """Other people's programs, kept beside the project; none if they are absent."""
    return in_folder(SHARED / "programs")


def rbj_sets() -> list[Program]:
    """The tutorials' cookbook biquad defines seven sets of coefficients and uses one."""
    return [
        from_text(
            name,
            f'rbj = library("{program.path}");\nno = library("noises.lib");\n'
            f"process = no.noise : rbj.{name} : rbj.biquadFilter;\n",
        )
        for program in tutorials()
        if program.name == "filters_biquad_rbj"
        for name in RBJ_SETS
    ]


def library_functions() -> list[Program]:
    """Each function of the bundled library at several settings, as its own tests describe it."""
    sys.path.append(str(ROOT / "tests" / "library"))
    cases = importlib.import_module("library_cases")
    return [from_text(name, text) for name, text in cases.programs()]


def examples() -> list[Program]:
    folder = official_libraries() / "examples"
    return [
        Program(str(path.relative_to(folder).with_suffix("")), path)
        for path in sorted(folder.rglob("*.dsp"), key=str)
        if not any(path.match(pattern) for pattern in WITHOUT_REFERENCE)
    ]


def every_fifth_example() -> list[Program]:
    return examples()[3::5]


def named(word: str) -> list[Program]:
    """A file by its path, or else the programs under bench/ or Debian's examples of that name."""
    if word.endswith(".dsp"):
        return [Program(Path(word).stem, Path(word).resolve())] if Path(word).is_file() else []
    own = [Program(word, path) for path in sorted((ROOT / "bench").rglob(f"{word}.dsp"))]
    return own or [program for program in examples() if word in (program.name, program.path.stem)]


def chosen(name: str, words: Sequence[str]) -> bool:
    """Whether the command line picks `suite/program`: by a suite's name, or by part of the rest."""
    suite, _, rest = name.partition("/")
    return not words or any(
        word == suite or word in rest or name.startswith(word) and "/" in word for word in words
    )
