"""Past a limit the refusal is located and comes within 1 GB; large real programs fit.

The slowest refusals take over half of the 2 s that they may, which leaves too little room for a slower
machine: `tests/run.py -v limits` shows the times, and only a runaway fails here.
"""

import re

from limited import urfaust_limited
from support import each, write

DEEP = 2_500_000


def nested(opening, closing, core="1"):
    return lambda: "process = " + opening * DEEP + core + closing * DEEP + ";"


def doubling(first, step, count=40):
    lines = [f"f0 = {first};"] + [f"f{n + 1} = {step.replace('f', f'f{n}')};" for n in range(count)]
    return lambda: "\n".join(lines) + f"\nprocess = f{count};"


TOO_MUCH = [
    ("source size", lambda: "process = 1;" + " " * (100 << 20)),
    ("parentheses", nested("(", ")")),
    ("calls", nested("sin(", ")")),
    ("substitutions", nested("a[a=", ";]")),
    ("endless recursion", lambda: "f(n) = f(n + 1); process = f(0);"),
    ("endless growth", lambda: "f(x) = f((x, x)); process = f(_);"),
    ("self application", lambda: r"w = \(x).(x(x)); process = w(w);"),
    ("exponential steps", lambda: "f(0, k) = k; f(n, k) = f(n - 1, k * 2) + f(n - 1, k * 2 + 1); process = f(60, 1);"),
    ("huge count", lambda: "process = sum(i, 2000000000, i);"),
    ("nested counts", lambda: "process = sum(i, 50000, sum(j, 50000, i * j));"),
    ("channels by par", lambda: "process = par(i, 100000000, _);"),
    ("channels by doubling", doubling("_", "f, f")),
    ("channels by route", lambda: "process = route(2000000000, 2000000000, 1, 1);"),
    ("channels of a sound file", lambda: 'process = soundfile("s", 2000000000);'),
    ("signals by doubling", doubling("sin", "f : f")),
    ("groups by doubling", doubling('button("b")', 'hgroup("a", f) + vgroup("b", f)')),
    ("one delay", lambda: "process = @(2000000000);"),
    ("many delays", lambda: "process = par(i, 1000, @(10000000));"),
    ("one table", lambda: "process = rdtable(2000000000, 1.0, int(_));"),
    ("many tables", lambda: "process = par(i, 1000, rwtable(10000000, 0.0, int(_), _, int(_)));"),
    ("a component of itself", lambda: 'process = component("a.dsp");'),
]


@each(TOO_MUCH)
def test_refused(case):
    printed = urfaust_limited(write("a.dsp", case[1]()), "-o", "a.c", status=1, seconds=10).stderr
    assert re.match(r"a\.dsp:\d+:\d+: error: ", printed) and len(printed) < 2000, printed[:3000]


@each(["/dev/zero", "-"])
def test_endless_source(name):
    with open("/dev/zero") as endless:
        assert "MB" in urfaust_limited(name, stdin=endless, status=1).stderr


@each(
    [
        ("parentheses", "process = " + "(" * 2000 + "_" + ")" * 2000 + ";"),
        ("recursion", "f(0) = _; f(n) = f(n - 1) : sin; process = f(5000);"),
        ("channels", "process = par(i, 2048, _);"),
        ("a five-minute delay", "process = @(5 * 60 * 192000);"),
        ("a five-minute table", "process = rwtable(5 * 60 * 192000, 0.0, int(_), _, int(_));"),
    ]
)
def test_accepted(case):
    urfaust_limited(write("a.dsp", case[1]), "-o", "a.c")
