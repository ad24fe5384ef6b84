"""Narrow band-passes at low frequencies, whose poles single precision can push out of the circle."""

import math
from pathlib import Path
from typing import Callable

from . import corpus, take, toolchain
from .checks import Way
from .corpus import Program
from .score import Score, stretches
from .take import Take
from .toolchain import Generated
from .workspace import ROOT, Failure

EDGES = range(200, 401)
RATES = (44100, 48000)
SECONDS = 3

# The gain is at most 1 and the band narrow, so noise in -0.5..0.5 comes out with a peak near 0.08.
QUIETEST, LOUDEST = 0.01, 1.0


def with_edge(edge: object) -> Program:
    return corpus.from_text(
        "bandpass", f'import("stdfaust.lib");\nf = {edge};\nprocess = fi.bandpass(2, f, f + 100);\n'
    )


def noise(rate: int, first: str = "") -> Score:
    return Score(stretches([(first, SECONDS * rate)], [256]), rate)


def is_stable(heard: Take) -> bool:
    return math.isfinite(sum(heard.samples)) and QUIETEST < take.peak(heard.samples) < LOUDEST


def check_settings(play: Callable[[int, int], Take]) -> str:
    settings = [(edge, rate) for rate in RATES for edge in EDGES]
    wrong = [f"{edge} Hz at {rate}" for edge, rate in settings if not is_stable(play(edge, rate))]
    if wrong:
        raise Failure(
            f"{len(wrong)} of {len(settings)} settings blow up or fall silent: {', '.join(wrong[:4])}"
        )
    return f"{len(settings)} settings are stable"


def constant(_: Program, way: Way, __: Score) -> str:
    """One class for each edge, all in one C file."""
    names = {edge: f"Edge{edge}x" for edge in EDGES}
    text = "".join(
        toolchain.by_urfaust(with_edge(edge), "-cn", name, *way.flags()).c
        for edge, name in names.items()
    )
    library = build(Generated(text, "", ROOT, tuple(names.values())), way)
    return check_settings(
        lambda edge, rate: take.record(library, noise(rate), names[edge], host="float")
    )


def slider(_: Program, way: Way, __: Score) -> str:
    """The slider's range is a power of two, so that each place is exactly an edge."""
    program = with_edge(f'hslider("f", {EDGES[0]}, {EDGES[0]}, {EDGES[0] + 256}, 1)')
    library = build(toolchain.by_urfaust(program, *way.flags()), way)
    return check_settings(
        lambda edge, rate: take.record(
            library, noise(rate, f"place {(edge - EDGES[0]) / 256}"), host="float"
        )
    )


def build(generated: Generated, way: Way) -> Path:
    if not way.cc:
        raise Failure("this suite needs a C compiler")
    return toolchain.shared_object(generated, *way.cc)
