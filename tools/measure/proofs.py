"""Programs that differ from the reference by rounding alone, and the proof, which is run anew.

With round control values at 48 kHz, a phase or a delay can land exactly on an integer. Whether the
computed value falls just below or just above then depends on the order of the operations. The
proof has two halves: the reference differs from itself once gcc may reorder its arithmetic, and
urfaust matches it once nothing lands on an integer.
"""

import re

from . import checks, take
from .checks import Way
from .corpus import Program
from .score import Score
from .toolchain import FAST
from .workspace import Failure

# By the file's name.
ROUNDING = (
    "additive32",
    "osc",  # The phase of a table oscillator.
    "virtualAnalog",
    "virtualAnalogForBrowser",
    "virtualAnalogWithEffectsForBrowser",
)
PRIME_RATE = 48017


def off_the_integers(score: Score) -> Score:
    return Score("nudge 0 " + re.sub(r"((move|place) \d+)", r"\1 nudge 0", score.text), PRIME_RATE)


def rounding_alone(program: Program, way: Way, score: Score) -> str:
    """Returns the proof, or raises Failure if it does not hold."""
    reordered = checks.reference_take(program, score, ("gcc", *FAST, "-fwrapv"))
    against_itself = take.error_of(checks.reference_take(program, score), reordered)
    if against_itself <= take.MATCH_TOLERANCE:
        raise Failure("the reference does not differ from itself under -ffast-math")
    error = checks.match(program, way, off_the_integers(score))
    return (
        f"rounding alone: under -ffast-math the reference is off itself by {against_itself:.1e}; "
        f"at {PRIME_RATE} Hz with the sliders off their steps, urfaust is within {error}"
    )
