"""Holds the vector code of many programs against their plain loops, and notes which methods ran.

libtcc has no vectors, so this takes a C compiler. The programs of a batch share one C file.
"""

import re
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable, Sequence

from . import take, toolchain
from .corpus import Program
from .score import Score
from .take import Take
from .toolchain import Generated
from .widths import widths
from .workspace import ROOT, Failure, run

COMPILER = ("gcc", "-O0", "-pipe", "-Wall", "-Wextra", "-Werror")

# Prints each method's name when it first runs.
TRACER = r"""#include <stdio.h>
#define URFAUST_TRACE(method) \
    __extension__({ static char said; if (!said) said = 1, puts("method\t" method); })
"""


@dataclass(frozen=True)
class Target:
    width: str
    precision: str  # "float" or "double", inside and for the host alike.

    def __str__(self) -> str:
        return f"{self.width} {self.precision}"


@dataclass(frozen=True)
class Subject:
    name: str
    path: Path
    plain_score: Score
    vector_score: Score
    check: Callable[[Take, Take, str], None]  # Of the plain take, the other, and the precision.
    flags: tuple[str, ...] = ()


@dataclass
class Outcome:
    faults: dict[str, str] = field(default_factory=dict)  # By the subject's name.
    runs: "Counter[Target]" = field(default_factory=Counter)
    reached: "Counter[tuple[str, Target]]" = field(default_factory=Counter)

    def add(self, other: "Outcome") -> None:
        self.faults.update(other.faults)
        self.runs += other.runs
        self.reached += other.reached

    def unreached(self) -> list[str]:
        return sorted(set(documented_methods()) - {method for method, _ in self.reached})

    def table(self) -> str:
        """How many programs ran, and in how many of them each method did."""
        methods = dict.fromkeys([*documented_methods(), *(method for method, _ in self.reached)])
        rows = [
            ["", *map(str, self.runs)],
            ["programs", *map(str, self.runs.values())],
            *([name, *(str(self.reached[name, each]) for each in self.runs)] for name in methods),
        ]
        return "\n".join(f"{row[0]:20}" + "".join(f"{cell:>16}" for cell in row[1:]) for row in rows)


def targets() -> list[Target]:
    return [Target(width, precision) for precision in ("float", "double") for width in widths()]


def documented_methods() -> list[str]:
    """The names in backquotes in the first column of the table of methods."""
    table = re.search(r"^\| Method \|.*\n(\|.*\n)+", (ROOT / "docs/schedule.md").read_text(), re.M)
    cells = [row.split("|")[1] for row in table[0].splitlines()] if table else []
    names = re.findall(r"`([^`]+)`", " ".join(cells))
    if not names:
        raise Failure("docs/schedule.md has no table that starts `| Method |` and names methods")
    return names


@dataclass(frozen=True)
class Member:
    """A subject as one class of a batch."""

    subject: Subject
    class_name: str
    c: str
    plain: Take


def prepare(subject: Subject, class_name: str, precision: str) -> Member:
    flags = [*subject.flags, *(["-double"] if precision == "double" else [])]
    plain = take.record(subject.path, subject.plain_score, "--scalar", *flags, host=precision)
    generated = toolchain.by_urfaust(Program(subject.name, subject.path), "-cn", class_name, *flags)
    return Member(subject, class_name, generated.c, plain)


def run_members(members: list[Member], target: Target, outcome: Outcome) -> None:
    """If the batch does not build, its halves are tried, until the program at fault stands alone."""
    text = TRACER + "".join(member.c for member in members)
    batch = Generated(text, "", ROOT, tuple(member.class_name for member in members))
    compiler = [*COMPILER, widths()[target.width], f"-DFAUSTFLOAT={target.precision}"]
    with tempfile.TemporaryDirectory() as folder:
        try:
            run(*toolchain.build_command(batch, Path(folder), compiler))
        except Failure as failure:
            if len(members) == 1:
                outcome.faults.setdefault(members[0].subject.name, f"{target}: {failure}")
                return
            before = outcome.runs[target]
            run_members(members[: len(members) // 2], target, outcome)
            run_members(members[len(members) // 2 :], target, outcome)
            if outcome.runs[target] == before + len(members):
                raise Failure(f"classes that build apart do not in one file: {failure}") from failure
            return
        for member in members:
            run_member(member, Path(folder, "program.so"), target, outcome)


def run_member(member: Member, library: Path, target: Target, outcome: Outcome) -> None:
    subject = member.subject
    outcome.runs[target] += 1
    try:
        actual = take.record(library, subject.vector_score, member.class_name, host=target.precision)
        outcome.reached.update((method, target) for method in actual.methods)
        subject.check(member.plain, actual, target.precision)
    except Failure as failure:
        outcome.faults.setdefault(subject.name, f"{target}: {failure}")


def run_batch(subjects: Sequence[Subject], chosen: Sequence[Target]) -> Outcome:
    outcome = Outcome()
    for precision in dict.fromkeys(target.precision for target in chosen):
        members = []
        for index, subject in enumerate(subjects):
            try:
                members.append(prepare(subject, f"Class{index}x", precision))
            except Failure as failure:
                outcome.faults.setdefault(subject.name, f"{precision}: {failure}")
        for target in chosen:
            if target.precision == precision and members:
                run_members(members, target, outcome)
    return outcome
