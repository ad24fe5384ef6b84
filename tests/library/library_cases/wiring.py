"""Counters, lists, switches and routes: the rest of ba, si and ro."""

from .case import GATES, PLAIN, RATE, TIME, Case, Source, pointwise, scan, signal, wave
from .linear import add, delay, scale, smooth

SWITCHED = [(GATES[0],), (GATES[1],), (0,), (1,)]
LATE = Source("@(3)", lambda x: (delay(3, x),))
SPLIT = Source("(_ <: @(3), *(2))", lambda x: (delay(3, x), scale(2, x)))
CROSSED = Source(r"\(a, b).(b', a + b)", lambda a, b: (delay(1, b), add(a, b)))

choose = pointwise(lambda condition, yes, no: yes if int(condition) else no)


def hold(gate, x):
    return scan(lambda held, take, sample: sample if take else held, 0, gate, x)


def rises(gate):
    return [now > 0 >= before for now, before in zip(signal(gate), delay(1, signal(gate)))]


def bypass(switch, effect, *inputs):
    outputs = effect(*(choose(switch, 0, x) for x in inputs))
    return tuple(choose(switch, inputs[i % len(inputs)], y) for i, y in enumerate(outputs))


def poly_smooth(gate, pole, length, x):
    return smooth(
        [0 if now > before else pole for now, before in zip(gate, delay(length, gate))], x
    )


def hadamard(n, *inputs):
    def entry(row, column):
        return (-1) ** bin(row & column).count("1")

    return tuple(add(*(scale(entry(row, k), x) for k, x in enumerate(inputs))) for row in range(n))


def butterfly(n, *inputs):
    pairs = list(zip(inputs, inputs[n // 2 :]))
    return tuple(add(a, scale(sign, b)) for sign in (1, -1) for a, b in pairs)


CASES = [
    Case(
        "ba.countdown",
        [(50.0, GATES[0]), (300.5, GATES[1])],
        lambda n, gate: scan(lambda left, open: n if open else max(left - 1, 0), 0, gate),
    ),
    Case(
        "ba.countup",
        [(50.0, GATES[0]), (300.5, GATES[1])],
        lambda n, gate: scan(lambda done, open: 0 if open else min(done + 1, n), 0, gate),
    ),
    Case(
        "ba.sweep",
        [(37.0, GATES[0]), (100.0, 1)],
        lambda length, run: scan(lambda at, on: (at + 1) % length if on else 0, 0, run),
    ),
    Case("ba.time", PLAIN, lambda: list(TIME)),
    Case("ba.period", [(7.0,), (100.9,)], lambda length: [n % int(length) for n in TIME]),
    Case("ba.pulse", [(7.0,), (100.9,), (1,)], lambda length: [n % int(length) == 0 for n in TIME]),
    Case(
        "ba.pulsen", [(3.0, 7.0), (40.0, 100.0)], lambda on, length: [n % length < on for n in TIME]
    ),
    Case(
        "ba.beat", [(7000.0,), (2900.0,)], lambda bpm: [n % (RATE * 60 // bpm) == 0 for n in TIME]
    ),
    Case("ba.count", [((4, 5, 6),), ((9,),)], len),
    Case("ba.take", [(2, (4, 5, 6)), (3, (4, 5, 6)), (1, (9,))], lambda n, items: items[n - 1]),
    Case(
        "ba.subseq",
        [((4, 5, 6, 7, 8), 1, 3), ((4, 5, 6), 2, 1), ((4, 5, 6), 0, 3)],
        lambda items, start, length: items[start : start + length],
    ),
    Case("ba.if", [(condition, 3, wave(0.1)) for condition in (0.5, -1.0, GATES[0])], choose),
    Case("ba.selector", [(0, 3), (2, 3)], lambda i, n, *inputs: inputs[i], 3),
    Case(
        "ba.select2stereo",
        SWITCHED,
        lambda which, a, b, c, d: (choose(which, c, a), choose(which, d, b)),
        4,
    ),
    Case(
        "ba.selectn",
        [(5, 0.0), (5, 4.0), (5, wave(0.05, 2.0, 4.0))],
        pointwise(lambda n, i, *inputs: inputs[min(max(int(i), 0), n - 1)]),
        5,
    ),
    Case("ba.latch", SWITCHED + [(wave(0.2),)], lambda clock, x: hold(rises(clock), x), 1),
    Case("ba.sAndH", SWITCHED, hold, 1),
    Case(
        "ba.downSample",
        [(1100.0,), (3100.0,)],
        lambda rate, x: [x[n - n % int(RATE / rate)] for n in TIME],
        1,
    ),
    Case(
        "ba.peakhold",
        SWITCHED,
        lambda keep, x: scan(lambda peak, on, sample: max(peak if on else 0, sample), 0, keep, x),
        1,
    ),
    Case(
        "ba.impulsify",
        [(GATES[0],), (wave(0.2),)],
        lambda x: [max(0, now - before) for now, before in zip(x, delay(1, x))],
    ),
    Case("ba.toggle", SWITCHED[:2], lambda x: scan(lambda on, flip: on ^ flip, 0, rises(x))),
    Case("ba.bypass1", [(*switch, LATE) for switch in SWITCHED], bypass, 1),
    Case("ba.bypass2", [(*switch, CROSSED) for switch in SWITCHED], bypass, 2),
    Case("ba.bypass1to2", [(*switch, SPLIT) for switch in SWITCHED], bypass, 1),
    Case("si.bus", [(1,), (3,)], lambda n, *inputs: inputs, lambda n: n),
    Case("si.block", [(1,), (3,)], lambda n, *inputs: inputs[n], lambda n: n + 1, form="({}, _)"),
    Case("si.interpolate", [(0.2,), (0.9,)], pointwise(lambda t, a, b: (1 - t) * a + t * b), 2),
    Case("si.smoo", PLAIN, lambda x: smooth(1 - 44.1 / RATE, x), 1),
    Case("si.polySmooth", [(GATES[0], 0.99, 2), (GATES[1], 0.8, 10)], poly_smooth, 1),
    Case("si.smooth", [(0.99,), (0.5,)], smooth, 1),
    Case(
        "si.dot",
        [(1,), (3,)],
        pointwise(lambda n, *inputs: sum(a * b for a, b in zip(inputs, inputs[n:]))),
        lambda n: 2 * n,
    ),
    Case("ro.cross", [(2,), (5,)], lambda n, *x: x[::-1], lambda n: n),
    Case("ro.crossnn", [(1,), (3,)], lambda n, *x: x[n:] + x[:n], lambda n: 2 * n),
    Case("ro.crossn1", [(2,), (3,)], lambda n, *x: x[n:] + x[:n], lambda n: n + 1),
    Case("ro.cross1n", [(2,), (3,)], lambda n, *x: x[1:] + x[:1], lambda n: n + 1),
    Case("ro.crossNM", [(2, 3), (4, 1)], lambda n, m, *x: x[n:] + x[:n], 5),
    Case(
        "ro.interleave", [(2, 3), (3, 2)], lambda n, m, *x: sum((x[i::n] for i in range(n)), ()), 6
    ),
    Case("ro.butterfly", [(2,), (6,)], butterfly, lambda n: n),
    Case("ro.hadamard", [(2,), (8,)], hadamard, lambda n: n),
]
