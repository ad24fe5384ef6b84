"""Random programs give the same samples under both schedules, and survive any controls and input.

`make random` is the long form.
"""

from measure import take, vectors
from random_programs import campaign, instruments, tree, trials
from measure.workspace import Failure
from support import ROOT, SANITIZERS, Skip, each, write


def passes(trial, seeds):
    for seed in seeds:
        outcome, report = campaign.attempt(trial, False, seed)
        assert outcome == "passed", f"{report}make random ONLY={trial} COUNT=1 ARGS=--first={seed}"


@each(range(0, 120, 30))
def test_jit(first):
    passes("jit", range(first, first + 30))


def test_vector_code():
    """Each width and precision gets programs of its own, and every method must run in some."""
    if SANITIZERS:
        raise Skip("the plain run builds the same C")
    total, targets = vectors.Outcome(), vectors.targets()
    share = 120 // len(targets)
    for index, target in enumerate(targets):
        total.add(campaign.attempt_vectors([target], range(share * index, share * (index + 1))))
    print(total.table())
    again = "make random ONLY=vector COUNT=1 ARGS=--first="
    assert not total.faults, "\n".join(f"{again}{seed}: {fault}" for seed, fault in total.faults.items())
    assert not total.unreached(), f"no program reached {total.unreached()}"


def test_voices():
    """Each width and precision gets instruments until one has run in lanes."""
    if SANITIZERS:
        raise Skip("the plain run builds the same C")
    reached, targets = set(), len(vectors.targets())
    waiting = set(range(targets))
    for seed in range(6, 40):
        if seed % targets not in waiting or campaign.is_wild("voices", seed) or instruments.is_optimised(seed):
            continue
        path = write("random.dsp", tree.source(campaign.generate("voices", seed)))
        try:
            words = trials.play_voices(trials.Case(seed, False, path))
        except Failure as failure:
            raise AssertionError(f"make random ONLY=voices COUNT=1 ARGS=--first={seed}") from failure
        if {"voices", "sound"} <= words:
            waiting.remove(seed % targets)
            reached |= words
    assert not waiting and reached >= {"awake", "free", "stealing", "sleep", "blow-up"}, reached


@each(range(0, 12, 1 if SANITIZERS else 5))
def test_gcc(seed):
    passes("sanitized", [seed])


@each(range(8))
def test_optimising_compilers(seed):
    passes("optimised", [seed])


@each([7, 8] if SANITIZERS else range(7, 13))
def test_clock_domains(seed):
    """Six seeds in a row have each width and precision, and the last has the native tier."""
    passes("clocks", [seed])


@each(sorted((ROOT / "tests" / "generated" / "finds").glob("*.dsp")))
def test_what_the_long_form_found(path):
    for seed in 2, 3:  # Each precision, with the machine's widest vectors.
        trials.sanitized(trials.Case(seed, False, path))


def test_most_programs_are_loud_enough_for_an_error_to_show():
    peaks = []
    for seed in range(0, 60, 3):
        path = write("random.dsp", tree.source(campaign.generate("jit", seed)))
        peaks.append(take.peak(take.record(path, trials.score(seed, 0, storm=False)).samples))
    assert sorted(peaks)[3] > 0.05 and max(peaks) < 4, peaks


def test_shrinking_keeps_the_fault_and_little_else():
    def has_fault(program):
        return "rwtable" in tree.source(program)

    programs = (campaign.generate("jit", seed) for seed in range(100))
    program = max(filter(has_fault, programs), key=tree.Node.size)
    small = tree.shrink(program, has_fault)
    assert has_fault(small) and len(tree.source(small)) < len(tree.source(program)) / 3
