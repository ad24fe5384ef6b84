"""Running a program by a score, and the rules by which two such takes agree."""

import math
import operator
import re
import tempfile
from array import array
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Sequence

from .score import Score
from .workspace import TOOLS, Failure, run

MATCH_TOLERANCE = 1e-6
SINGLE_FACTOR = 4
BLOWN_UP = 1e3

# What the reference calls an unnamed group or bargraph, and what urfaust calls the bargraph.
INVENTED_NAME = re.compile(r"\b(0x[0-9a-f]{6,}|[hv]bargraph\d+)\b")


class NothingToCompare(Failure):
    """The reference gives only silence, NaN or infinity, so agreeing with it shows nothing."""


@dataclass
class Take:
    outputs: int
    tree: list[str]
    meters: list[float]
    samples: "array[float]"
    methods: frozenset[str] = frozenset()  # Those that ran, if the build traces them.

    def channel(self, index: int) -> "Take":
        return Take(1, [], [], self.samples[index :: self.outputs])


def record(subject: Path, score: Score, *flags: str, host: str = "double") -> Take:
    """Runs a shared object, or a Faust file under the JIT. `host` is the type FAUSTFLOAT."""
    samples = array("d")
    with tempfile.NamedTemporaryFile() as file:
        lines = run(
            TOOLS / f"driver-{host}",
            file.name,
            score.rate,
            subject,
            *flags,
            text=score.text,
            seconds=300,
        ).splitlines()
        samples.frombytes(file.read())
    outputs = next(int(line.split()[2]) for line in lines if line.startswith("channels\t"))
    meters = [float(line.split()[1]) for line in lines if line.startswith("meter\t")]
    tree = [
        INVENTED_NAME.sub("", line)
        for line in lines
        if not re.match(r"meter\t|method\t|declare\w*\ttooltip\t", line)
    ]
    methods = frozenset(line.split("\t")[1] for line in lines if line.startswith("method\t"))
    return Take(outputs, tree, meters, samples, methods)


def check_equal(what: str, expected: Sequence[object], actual: Sequence[object]) -> None:
    for wanted, got in zip([*expected, "the end"], [*actual, "the end"]):
        if wanted != got:
            raise Failure(f"{what}: expected {wanted!r}, got {got!r}")


def check_tree(expected: Take, actual: Take, controls_only: bool = False) -> None:
    """The JIT lists its controls and does not replay the calls that built them."""
    kept = ("control\t", "channels\t") if controls_only else ("",)
    check_equal(
        "control tree",
        *([line for line in side.tree if line.startswith(kept)] for side in (expected, actual)),
    )


def finite_length(samples: Sequence[float]) -> int:
    if math.isfinite(sum(samples)):
        return len(samples)
    return next(
        (index for index, sample in enumerate(samples) if not math.isfinite(sample)), len(samples)
    )


def peak(samples: Sequence[float]) -> float:
    return max(max(samples, default=0.0), -min(samples, default=0.0))


def loudness(samples: Sequence[float]) -> float:
    return math.sqrt(sum(map(operator.mul, samples, samples)))


def largest_error(expected: Sequence[float], actual: Sequence[float]) -> float:
    """As a share of the expected peak."""
    if finite_length(actual) < len(actual):
        return math.inf
    error = peak(list(map(operator.sub, expected, actual)))
    return error and error / (peak(expected) or math.ulp(0))


def comparable_lengths(expected: Take) -> list[int]:
    """All that comes before the first NaN or infinity. Where a program blows up, also what comes
    before that, or else the peak would hide any error."""
    length = finite_length(expected.samples)
    if peak(expected.samples[:length]) < BLOWN_UP:
        return [length]
    return [
        length,
        next(index for index, sample in enumerate(expected.samples) if abs(sample) >= BLOWN_UP),
    ]


def comparable(expected: Take, *others: Take) -> list[Take]:
    """Where the reference is not finite almost from the start, what comes before would show
    nothing. Then the takes are compared at all the samples where it is finite."""
    for other in others:
        if len(expected.samples) != len(other.samples):
            raise Failure(f"expected {expected.outputs} outputs, got {other.outputs}")
    length = finite_length(expected.samples)
    too_little = length < len(expected.samples) / 100 or not any(expected.samples[:length])
    if length == len(expected.samples) or not too_little:
        return [expected, *others]
    kept = list(map(math.isfinite, expected.samples))
    return [
        replace(side, samples=array("d", (x if keep else 0 for x, keep in zip(side.samples, kept))))
        for side in (expected, *others)
    ]


def check_audible(expected: Take) -> None:
    if not any(expected.samples):
        raise NothingToCompare("the reference gives only silence, NaN or infinity")


def error_of(expected: Take, actual: Take) -> float:
    expected, actual = comparable(expected, actual)
    return max(
        largest_error(expected.samples[:length], actual.samples[:length])
        for length in comparable_lengths(expected)
    )


def check_samples(expected: Take, actual: Take, tolerance: float = MATCH_TOLERANCE) -> float:
    """Returns the error, as a share of the peak."""
    expected, actual = comparable(expected, actual)
    error = error_of(expected, actual)
    if error <= tolerance:
        check_audible(expected)
        return error
    limit = tolerance * min(
        peak(expected.samples[:length]) for length in comparable_lengths(expected)
    )
    index, wanted, got = next(
        (index, wanted, got)
        for index, (wanted, got) in enumerate(zip(expected.samples, actual.samples))
        if not abs(wanted - got) <= limit
    )
    frame, output = divmod(index, expected.outputs)
    raise Failure(
        f"off by {error:.1e} of the peak; first at frame {frame}, output {output}: "
        f"expected {wanted:.10g}, got {got:.10g}"
    )


def check_meters(expected: Take, actual: Take, tolerance: float = MATCH_TOLERANCE) -> None:
    if finite_length(expected.samples) < len(expected.samples):
        return
    if len(expected.meters) != len(actual.meters):
        raise Failure(f"expected {len(expected.meters)} meters, got {len(actual.meters)}")
    for index, (wanted, got) in enumerate(zip(expected.meters, actual.meters)):
        if math.isfinite(wanted) and not abs(wanted - got) <= tolerance * max(
            1, peak(expected.meters)
        ):
            raise Failure(f"meter {index} ends at {got:.10g}, not {wanted:.10g}")


def rms_error(truth: Take, actual: Take) -> float:
    """As a share of the true peak."""
    length = comparable_lengths(truth)[-1]
    distance = math.dist(truth.samples[:length], actual.samples[:length])
    return distance and distance / math.sqrt(length) / (peak(truth.samples[:length]) or math.ulp(0))


def check_single(truth: Take, peer: Take, actual: Take) -> tuple[float, float]:
    """The rule for single precision. Returns the errors of `actual` and of its peer.

    The peer can be so far off that silence would pass, as when an oscillator's phase drifts. So
    `actual` must also be finite, and within a factor of 2 as loud as the truth or the peer.
    """
    truth, peer, actual = comparable(truth, peer, actual)
    error, allowed = rms_error(truth, actual), rms_error(truth, peer)
    if math.isnan(allowed):
        allowed = math.inf
    if not (math.isfinite(error) and (error < MATCH_TOLERANCE or error <= SINGLE_FACTOR * allowed)):
        raise Failure(f"RMS error {error:.1e} of the peak, against {allowed:.1e}")
    length = comparable_lengths(truth)[-1]
    *levels, level = (loudness(side.samples[:length]) for side in (truth, peer, actual))
    if not any(wanted / 2 <= level <= wanted * 2 for wanted in levels):
        raise Failure(f"{level / (levels[0] or math.ulp(0)):.2g} times as loud as it should be")
    check_audible(truth)
    return error, allowed
