"""The ways in which urfaust's output for one program is held against the reference's."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Iterator

from . import take, toolchain
from .corpus import Program
from .score import LOUDER, Score
from .take import NothingToCompare, Take
from .workspace import Failure

# The reference's C lets integers overflow, and counts on their wrapping.
REFERENCE_CC = ("gcc", "-O1", "-fwrapv")

# In a short name: the number that tells two bargraphs at one address apart, or an invented name.
INVENTED_PART = re.compile(r"^P\d+_|.*(0x[0-9a-f]{6,}|[hv]bargraph\d+)")


@dataclass(frozen=True)
class Way:
    """How urfaust runs a program."""

    cc: tuple[str, ...] = ()  # The C compiler and its flags; none for the JIT.
    scalar: bool = False
    official: bool = False  # Whether it uses the reference's libraries, or the bundled ones.

    def flags(self) -> list[str]:
        return [
            *(["--scalar"] if self.scalar else []),
            *(toolchain.official() if self.official else []),
        ]

    def __str__(self) -> str:
        return " ".join(
            [
                *(self.cc or ["jit"]),
                *(["scalar"] if self.scalar else []),
                "official" if self.official else "bundled",
            ]
        )


def reference_take(
    program: Program,
    score: Score,
    cc: tuple[str, ...] = REFERENCE_CC,
    host: str = "double",
) -> Take:
    generated = toolchain.by_reference(program, "-double")
    return take.record(
        toolchain.shared_object(generated, *cc, f"-DFAUSTFLOAT={host}"), score, host=host
    )


def urfaust_take(
    program: Program, score: Score, way: Way, precision: str = "-double", host: str = "double"
) -> Take:
    flags = [*(["-double"] if precision == "-double" else []), *way.flags()]
    if not way.cc:
        return take.record(program.path, score, *flags, host=host)
    generated = toolchain.by_urfaust(program, *flags)
    return take.record(
        toolchain.shared_object(generated, *way.cc, f"-DFAUSTFLOAT={host}"), score, host=host
    )


def until_audible(rule: Callable[[Score], str], score: Score) -> str:
    """Silence matches anything silent, so other scores are tried until the program sounds."""
    for played in score, *LOUDER[:-1]:
        try:
            return rule(played)
        except NothingToCompare:
            pass
    return rule(LOUDER[-1])


def match(program: Program, way: Way, score: Score) -> str:
    def rule(played: Score) -> str:
        expected, actual = reference_take(program, played), urfaust_take(program, played, way)
        take.check_tree(expected, actual, controls_only=not way.cc)
        take.check_meters(expected, actual)
        return f"{take.check_samples(expected, actual):.0e}"

    return until_audible(rule, score)


def match_each_output(program: Program, way: Way, score: Score) -> str:
    """For outputs that have nothing to do with each other: a loud one must not hide a quiet one."""
    expected, actual = reference_take(program, score), urfaust_take(program, score, way)
    take.check_tree(expected, actual, controls_only=not way.cc)
    errors, silent = [], []
    for index in range(expected.outputs):
        try:
            errors.append(take.check_samples(expected.channel(index), actual.channel(index)))
        except NothingToCompare:
            silent.append(index)
        except Failure as failure:
            raise Failure(f"output {index} alone: {failure}") from failure
    if not errors:
        raise NothingToCompare("every output of the reference is silent")
    return f"{max(errors):.0e}" + (f"; outputs {silent} are silent on both sides" if silent else "")


def single_precision(
    program: Program, peer: Path, record: Callable[[Score], Take], score: Score
) -> str:
    """All three takes have a float host, so that they see the same control values."""

    def rule(played: Score) -> str:
        truth = reference_take(program, played, host="float")
        error, allowed = take.check_single(
            truth, take.record(peer, played, host="float"), record(played)
        )
        return f"{error:.1e} against {allowed:.1e}"

    return until_audible(rule, score)


def single(program: Program, way: Way, score: Score) -> str:
    peer = toolchain.shared_object(
        toolchain.by_reference(program), *(way.cc or REFERENCE_CC), "-fwrapv"
    )
    return single_precision(
        program, peer, lambda played: urfaust_take(program, played, way, "-single", "float"), score
    )


def json_items(items: list[dict[str, Any]]) -> Iterator[object]:
    for item in items:
        for key, value in sorted(item.items()):
            if key == "meta":
                yield from (pair for pair in value if "tooltip" not in pair)
            elif key == "shortname":
                yield key, INVENTED_PART.sub("", value)
            elif isinstance(value, str):
                yield key, take.INVENTED_NAME.sub("", value)
            elif key != "items":
                yield key, float(f"{value:.6g}")  # The reference prints six digits.
        yield from json_items(item.get("items", []))
        yield "end"


def description(program: Program, way: Way, _: Score) -> str:
    """What -json says of the channels and the controls."""
    expected, actual = (
        json.loads(generated.json, strict=False)
        for generated in (
            toolchain.by_reference(program, "-double"),
            toolchain.by_urfaust(program, "-double", "-json", *way.flags()),
        )
    )
    take.check_equal(
        "channels", *([side["inputs"], side["outputs"]] for side in (expected, actual))
    )
    take.check_equal("ui", list(json_items(expected["ui"])), list(json_items(actual["ui"])))
    return "equal"
