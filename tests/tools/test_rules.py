"""The measuring rules refuse what they should."""

import math
from array import array

from measure import bench, checks, corpus, publish, score, take
from measure.suite import Goal
from measure.workspace import Failure
from support import each, write


def mono(*samples):
    return take.Take(1, [], [], array("d", samples))


def refuses(rule, *takes):
    try:
        rule(*takes)
    except Failure:
        return True
    return False


@each(
    [
        ("within the tolerance", mono(0, 2), mono(1e-6, 2), False),
        ("past the tolerance", mono(0, -2), mono(3e-6, -2), True),
        ("NaN", mono(0, 1), mono(math.nan, 1), True),
        ("sound for silence", mono(0, 0), mono(0, 1e-30), True),
        ("too short", mono(1, 1), mono(1), True),
        ("an error before blowing up", mono(1, 1e30), mono(2, 1e30), True),
        ("silence for silence", mono(0, 0), mono(0, 0), True),
        ("nothing but NaN", mono(math.nan, math.nan), mono(1, 1), True),
        ("an error after a first NaN", mono(math.nan, 1), mono(0, 2), True),
        ("a match after a first NaN", mono(math.nan, 1), mono(0, 1), False),
        ("an error after an early NaN", mono(1, math.nan, *[1] * 200), mono(1, 0, *[2] * 200), True),
        ("after blowing up", mono(1, math.inf, 0), mono(1, math.nan, 5), False),
    ]
)
def test_match(case):
    _, expected, actual, refused = case
    assert refuses(take.check_samples, expected, actual) == refused


def test_single_precision():
    truth, peer = mono(1, 0), mono(1, 1e-4)
    assert not refuses(take.check_single, truth, peer, mono(1, 3e-4))
    assert not refuses(take.check_single, truth, truth, mono(1, 1e-6))
    assert refuses(take.check_single, truth, peer, mono(1, 5e-4))
    assert refuses(take.check_single, truth, peer, mono(1, math.nan))


def test_single_precision_is_no_empty_check():
    truth, drifted, blown = mono(1, -1), mono(-1, 1), mono(1, math.inf)
    assert not refuses(take.check_single, truth, drifted, drifted)
    assert not refuses(take.check_single, truth, blown, truth)
    assert refuses(take.check_single, truth, drifted, mono(0, 0))
    assert refuses(take.check_single, truth, blown, blown)
    assert refuses(take.check_single, truth, blown, mono(1, 1e9))
    assert refuses(take.check_single, *[mono(0, 0)] * 3)
    assert refuses(take.check_single, mono(math.nan, 1), mono(math.nan, 1), mono(math.nan, 1.5))


def test_a_silent_program_is_played_until_it_sounds():
    def heard(source):
        def rule(played):
            return take.check_samples(*[take.record(write("a.dsp", source), played)] * 2)

        return not refuses(checks.until_audible, rule, score.MATCH)

    assert heard("process = @(100000);")
    assert heard('process = *(hslider("a", 0, 0, 1, 0.01) == 1);')
    assert not heard("process = *(0);")


def test_publishing_changes_only_the_suites_measured():
    text = "".join(f"<!-- bench {suite}: x, ns, lowest -->old<!-- end -->" for suite in "ab")
    results = {"p": {"x, ns": 2.0}, "q": {"x, ns": 3.0}}
    assert publish.filled(text, {"b": results}) == "2.00 (p)".join(text.rsplit("old", 1))


def test_each_published_figure_has_a_suite():
    for document in publish.DOCUMENTS:
        named = {place[2] for place in publish.PLACE.finditer(document.read_text())}
        assert named and named <= {suite.name for suite in bench.SUITES}


def test_the_match_score_moves_every_control():
    path = write(
        "controls.dsp",
        'process = button("a"), checkbox("b"), nentry("c", 1, 0, 1, 1), vslider("d", 5, 0, 9, 1);',
    )
    samples = take.record(path, score.MATCH).samples
    assert len(samples) == 4 * 9600 and set(samples[::4]) == {0, 1}
    assert all(before != after for before, after in zip(samples[1:4], samples[-3:]))


def test_trees_differ_by_a_range():
    takes = [
        take.record(write("a.dsp", f'process = hslider("a", 0, 0, {top}, 1);'), score.Score(""))
        for top in (1, 2)
    ]
    assert refuses(take.check_tree, *takes)


def test_goals():
    results = {"a": {"x": 1.0}, "b": {"x": 9.0}}
    assert Goal("x", "geometric mean", at_least=2.9).met(results)
    assert not Goal("x", "geometric mean", at_least=3.1).met(results)
    assert not Goal("x", "highest", at_most=8).met(results)


def test_choosing_by_name():
    names = ["compile/echo", "compile-examples/old/echo", "gcc/zita"]
    assert [name for name in names if corpus.chosen(name, ["compile"])] == names[:1]
    assert [name for name in names if corpus.chosen(name, ["echo"])] == names[:2]
    assert [name for name in names if corpus.chosen(name, ["gcc/z"])] == names[2:]
