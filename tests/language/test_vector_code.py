"""Runs the programs in this folder through vector code, at each width and in both precisions.

To stay quick, each program runs at one of the widths in double, unless URFAUST_LONG is set, as it is
by `make random ONLY=language`.
"""

import math
import os
from functools import partial

from expectations import FRAMES, Expectations, programs
from measure import take, vectors, widths
from measure.score import Score, stretches
from measure.workspace import Failure
from support import SANITIZERS, Skip, each

# The frames that a test expects open a block long enough for any chunk loop. Noise follows.
SCORE = Score("ramp 1 run 256 ramp 0\n" + stretches([("buttons 1", 100), ("move 1", 150)], [37, 64, 3]))
TOLERANCE = {"float": 1e-5, "double": 1e-12}


def check(expected, plain, actual, precision):
    take.check_tree(plain, actual, controls_only=True)
    for index, (wanted, got) in enumerate(zip(plain.samples, actual.samples, strict=True)):
        if wanted == got or (math.isnan(wanted) and math.isnan(got)):
            continue
        if not abs(wanted - got) <= TOLERANCE[precision] * max(1, min(abs(wanted), abs(got))):
            raise Failure(f"frame and output {divmod(index, plain.outputs)}: {got}, not {wanted}")
    # A test's samples are those of its own precision, and `count` those of a block of 8.
    if (precision == "double") == ("-double" in expected.flags) and "int count" not in expected.text:
        count = actual.outputs
        try:
            expected.check_frames([actual.samples[t * count : (t + 1) * count] for t in range(FRAMES)])
        except AssertionError as error:
            raise Failure(error) from error


def subjects():
    for name, path in programs():
        expected = Expectations(path)
        if expected.samples and not expected.errors:
            flags = tuple(flag for flag in expected.flags if flag != "-double")
            score = Score(f"alias {int(expected.in_place)} {SCORE.text}")
            yield vectors.Subject(name, path, SCORE, score, partial(check, expected), flags)


@each(["float", "double"])
def test_every_width(precision):
    if SANITIZERS:
        raise Skip("the plain run builds the same C")
    targets = [target for target in vectors.targets() if target.precision == precision]
    chosen, outcome = list(subjects()), vectors.Outcome()
    if precision == "float" or os.environ.get("URFAUST_LONG"):
        outcome = vectors.run_batch(chosen, targets)
    else:
        for index, target in enumerate(targets):
            outcome.add(vectors.run_batch(chosen[index :: len(targets)], [target]))
    print(outcome.table())
    assert not outcome.faults, "\n".join(f"{name}: {fault}" for name, fault in outcome.faults.items())
    for target in targets:
        in_vectors = max(outcome.reached[method, target] for method in vectors.documented_methods())
        assert in_vectors > outcome.runs[target] / 2, f"{target}: most ran in the plain loop"


def test_the_processor_has_every_width():
    if widths.missing_widths():
        raise Skip(f"no vector code was run for {', '.join(widths.missing_widths())}")
    assert len(vectors.targets()) == 6
