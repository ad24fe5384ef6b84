"""Wraps a program in random clock domains, and steps the bare program as those domains should.

The bare program's first input and output are a block of the grammar, so feedback may pass through
them. Its other inputs stay exact, and the first of those decides the clocks that follow a signal.
"""

import random
from array import array
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Callable, Iterator, Optional

from measure.score import Score, stretches
from measure.take import Take

from .generator import Generator
from .stepped import Stepped
from .tree import Node

RATE = 48000
MOST_STEPS = 40  # In one frame.

# The sliders' place, the buttons, and the frames for which they stay.
STRETCHES = [(0.25, 0, 90), (0.75, 1, 400), (0, 0, 70), (1, 1, 40), (0.5, 0, 30), (0.625, 1, 270)]

Step = Callable[[list[float]], list[float]]


@dataclass
class Moment:
    """What a clock may depend on."""

    place: float = 0
    pressed: int = 0
    time: int = 0
    x0: float = 0


@dataclass(frozen=True)
class Clock:
    text: str
    most: int
    value: Callable[[Moment], float]
    is_gate: bool = False  # Its range is within 0..1.


@dataclass(frozen=True)
class Domain:
    kind: str
    clock: Clock
    by_name: bool  # The diagram mentions the signals, in place of taking them as inputs.
    loop: Optional[int]  # The delay in the feedback around the domain.
    echo: int  # The delay of the first output, after the domain.


def bare_program(seed: int) -> Node:
    generator = Generator(seed, wild=False, for_reference=False)
    program = generator.program()
    head = program.template.replace("process(", "process(y, ", 1)
    return Node(
        "program",
        head.replace(" = ", f" = (y : ${len(program.children)}), ", 1),
        (*program.children, generator.expression("block", 2)),
    )


def random_clock(chance: random.Random) -> Clock:
    if chance.random() < 0.5:
        factor = chance.choice([0, 1, 2, 2, 2, 3, 3, 4, 4, 5, 7, 8, 16, 17, 33])
        return Clock(str(factor), factor, lambda _: factor)
    n = chance.choice([2, 3, 4, 5, 8, 20])
    return chance.choice(
        [
            Clock(f"time % {n}", n - 1, lambda now: now.time % n),
            Clock(f"time % {n} - 1", n - 1, lambda now: now.time % n - 1),
            Clock(f"time % {n} == 1", 1, lambda now: now.time % n == 1),
            Clock("time % 300 > 170", 1, lambda now: now.time % 300 > 170),
            Clock("x0 > 0.125", 1, lambda now: now.x0 > 0.125),
            Clock("max(0, min(1, x0))", 1, lambda now: max(0, now.x0), is_gate=True),
            Clock(f"min({n}, x0 * 16)", n, lambda now: min(n, now.x0 * 16)),
            Clock('button("clock")', 1, lambda now: now.pressed),
            Clock(f'nentry("clock {n}", 1, 0, {n}, 1)', n, lambda now: now.place * n),
        ]
    )


def random_domains(seed: int) -> list[Domain]:
    """The innermost is first."""
    chance = random.Random(f"domains {seed}")
    domains: list[Domain] = []
    depth, steps = chance.choice([1, 1, 1, 2, 2, 3]), 1
    while len(domains) < depth:
        kind, clock = chance.choice(["ondemand", "upsampling", "downsampling"]), random_clock(chance)
        most = 1 if kind == "downsampling" else max(1, clock.most)
        if steps * most <= MOST_STEPS:
            steps *= most
            loop, echo = chance.choice([None, None, None, 0, 3, 70]), chance.choice([0, 0, 1, 9])
            domains.append(Domain(kind, clock, chance.random() < 0.25, loop, echo))
    return domains


def rate_inside(domains: list[Domain]) -> Optional[int]:
    """None unless it is a whole number that never changes."""
    rate = Fraction(RATE)
    for domain in domains:
        if domain.kind != "ondemand":
            if not domain.clock.text.isdigit() or not domain.clock.most:
                return None
            rate *= Fraction(domain.clock.most) ** (1 if domain.kind == "upsampling" else -1)
    return int(rate) if rate.denominator == 1 else None


def wrapped(bare: str, domains: list[Domain], inputs: int, outputs: int) -> str:
    names = ", ".join(f"x{index}" for index in range(inputs - 1))
    lines = [bare.replace("process(", "level0(", 1), "time = (+(1) ~ _) - 1;"]
    for level, domain in enumerate(domains):
        first = "y" if domain.loop is None else f"0.25 * y + 0.5 * back @ {domain.loop}"
        text = f"({domain.clock.text}), {first}, {names} : {domain.kind}(level{level})"
        if domain.by_name:  # An argument would be copied into the domain, and a wire is not.
            text = f"{first} : \\(u).(({domain.clock.text}) : {domain.kind}(level{level}(u, {names})))"
        if domain.loop is not None:
            text = f"\\(back).({text}) ~ _"
        lines.append(f"level{level + 1}(y, {names}) = {text} : @({domain.echo}){', _' * (outputs - 1)};")
    return "\n".join([*lines, f"process = level{len(domains)};\n"])


def steps_of(domain: Domain, now: Moment) -> int:
    value = domain.clock.value(now)
    if domain.kind == "downsampling":
        return int(value) > 0 and now.time % int(value) == 0
    if domain.kind == "ondemand" and domain.clock.is_gate:
        return value != 0
    return max(0, int(value))


def around(domain: Domain, inner: Step, outputs: int, controls: Moment) -> Step:
    held, past = [0.0] * outputs, list[float]()

    def first_output(age: int) -> float:
        return past[-1 - age] if age < len(past) else 0

    def step(inputs: list[float]) -> list[float]:
        if domain.loop is not None:
            inputs = [0.25 * inputs[0] + 0.5 * first_output(domain.loop), *inputs[1:]]
        pads = domain.kind == "upsampling" and not domain.by_name
        now = Moment(controls.place, controls.pressed, len(past), inputs[1])
        for left in reversed(range(steps_of(domain, now))):
            held[:] = inner([0.0] * len(inputs) if pads and left else inputs)
        past.append(held[0])
        return [first_output(domain.echo), *held[1:]]

    return step


def noise() -> Iterator[float]:
    """The inputs that measure/driver.c gives."""
    state = 1
    while True:
        state = (state * 6364136223846793005 + 1442695040888963407) % 2**64
        yield (state >> 40) / 2**24 - 0.5


def score(seed: int) -> Score:
    chance = random.Random(seed)
    sizes = [chance.randint(*chance.choice([(0, 9), (8, 70), (60, 400)])) for _ in range(20)]
    steps = [(f"place {place} buttons {pressed}", frames) for place, pressed, frames in STRETCHES]
    buffers = f"offset {chance.randint(0, 3)} alias {chance.randint(0, 1)}"
    return Score(stretches([(buffers, 0), *steps], sizes), RATE)


def expectation(seed: int, text: str, host: str, folder: Path) -> tuple[Path, Take]:
    """Writes the wrapped program. The take has no meters if the last stretch had no step."""
    domains = random_domains(seed)
    rate = rate_inside(domains)
    text = text.replace("checkbox(", "button(")
    if not rate:
        text = text.replace("fconstant(int fSamplingFreq, <math.h>)", str(RATE))
    (folder / "bare.dsp").write_text(text)
    bare, controls = Stepped(folder / "bare.dsp", host, rate or RATE), Moment()
    step: Step = bare
    for domain in domains:
        step = around(domain, step, len(bare.outputs), controls)
    samples, inputs = array("d"), noise()
    for controls.place, controls.pressed, frames in STRETCHES:
        bare.set_controls(controls.place, controls.pressed)
        bare.steps = 0
        for _ in range(frames):
            samples.extend(step([next(inputs) for _ in bare.inputs]))
    path = folder / "wrapped.dsp"
    path.write_text(wrapped(text, domains, len(bare.inputs), len(bare.outputs)))
    meters = sorted(zone[0] for zone in bare.meters) if bare.steps else []
    return path, Take(len(bare.outputs), [], meters, samples)
