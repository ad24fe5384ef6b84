"""What oversampling costs, and what a control rate saves."""

import math
from functools import cache
from pathlib import Path

from . import corpus, take, toolchain
from .contenders import GCC
from .corpus import Program
from .score import MATCH, Score, stretches
from .speed import nanoseconds
from .suite import Figures, Goal, Suite
from .workspace import ROOT

CLIPPER = 'import("stdfaust.lib");\nimport("clocks.lib");\nclipper = *(10) : ma.tanh;\n'
TWO_SECONDS = Score(stretches([("", 2 * 48000)], [256]))


@cache
def build(program: Program, process: str = "process", *flags: str) -> Path:
    """The reference has no domains, so the samples are held against the plain loop in double."""
    built = toolchain.shared_object(toolchain.by_urfaust(program, "-pn", process, *flags), *GCC)
    truth = take.record(program.path, MATCH, "--scalar", "-double", "-pn", process)
    take.check_samples(truth, take.record(built, MATCH, host="float"), 1e-3)
    return built


def oversampling_builds(program: Program) -> dict[str, Path]:
    return {
        "oversampled": build(program),
        "bare tanh": build(corpus.from_text("tanh", f"{CLIPPER}process = clipper;\n")),
        "fir64": build(Program("fir64", ROOT / "bench" / "fir64.dsp")),
    }


def oversampling(program: Program) -> Figures:
    times = nanoseconds(oversampling_builds(program))
    oversampled, tanh, fir = times.values()
    return {**times, "against 4 tanh and 2 fir64": oversampled / (4 * tanh + 2 * fir)}


def sweep_builds(program: Program) -> dict[str, Path]:
    return {
        "every sample": build(program, "every_sample"),
        "every 16": build(program),
        "--scalar, every sample": build(program, "every_sample", "--scalar"),
        "--scalar, every 16": build(program, "process", "--scalar"),
    }


def sweep(program: Program) -> Figures:
    builds = sweep_builds(program)
    times = nanoseconds(builds)
    exact, ramped = (
        take.record(builds[side], TWO_SECONDS, host="float") for side in ("every sample", "every 16")
    )
    return {
        **times,
        "speed-up": times["every sample, ns"] / times["every 16, ns"],
        "speed-up in --scalar": times["--scalar, every sample, ns"] / times["--scalar, every 16, ns"],
        "largest difference, dB of the peak": 20 * math.log10(take.error_of(exact, ramped)),
    }


SUITES = [
    Suite(
        "oversample",
        "a clipper at four times the rate",
        lambda: [corpus.from_text("clipper", f"{CLIPPER}process = oversample(4, clipper);\n")],
        oversampling,
        [Goal("against 4 tanh and 2 fir64", "highest", at_most=1)],
        oversampling_builds,
    ),
    Suite(
        "control-rate",
        "a swept filter's coefficients every 16 samples",
        lambda: [Program("lowpass", ROOT / "examples" / "downsampling.dsp")],
        sweep,
        [Goal("speed-up", "lowest"), Goal("largest difference, dB of the peak", "highest")],
        sweep_builds,
    ),
]
