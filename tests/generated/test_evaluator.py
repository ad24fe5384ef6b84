"""Random programs of rules, lambdas and environments equal their plain twins.

`make random-evaluator` is the long form, against the reference.
"""

from evaluator_programs import campaign, generator
from measure import toolchain
from measure.workspace import Failure
from support import each

SEEDS = range(24)


@each(SEEDS[::6])
def test_twins(first):
    for seed in range(first, first + 6):
        outcome, words = campaign.attempt("twin", seed)
        assert outcome == "agreed", f"{words}\nmake random-evaluator ONLY=twin COUNT=1 ARGS=--first={seed}"


def test_those_programs_hold_every_construct_with_a_meaning():
    reached = set().union(*(generator.constructs(campaign.generate("twin", seed)) for seed in SEEDS))
    assert campaign.all_constructs() - reached == {"any arity", "applied diagram"}
    assert {"label with %", "label with a path"} < reached


@each(["samples", "control tree", "outputs", "refused, but", "accepted, but"])
def test_a_difference_is_seen(kind):
    right = 'hgroup("a", checkbox("b")) + _'
    expected, actual = {
        "samples": (right, right + " * 1.000001"),
        "control tree": (right, right.replace("hgroup", "vgroup")),
        "outputs": (right, right + ", 1"),
        "refused, but": (right, "nowhere"),
        "accepted, but": ("nowhere", right),
    }[kind]
    results = [campaign.result_of(toolchain.by_urfaust, f"process = {text};") for text in (expected, actual)]
    try:
        campaign.check_agreement(*results)
    except Failure as failure:
        assert str(failure).startswith(kind), failure
    else:
        assert False, "the programs agreed"
