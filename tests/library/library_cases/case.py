"""What a case is, and the signals that serve as arguments."""

import math
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, Callable, Optional

RATE = 16000
FRAMES = 800
TIME = range(FRAMES)


@dataclass
class Source:
    """An argument given as Faust text, with what it is to a model."""

    text: str
    value: Any


CLOCK = "(+(1) ~ _ : -(1))"


def gate(start, length, period):
    """Open for `length` ms in every `period`, from `start`."""
    millisecond = f"int({CLOCK} / int(fconstant(int fSamplingFreq, <math.h>) / 1000) + 0.001)"
    text = f"float(({millisecond} + {period - start}) % {period} < {length})"
    return Source(text, [float((n * 1000 // RATE - start) % period < length) for n in TIME])


def wave(step, centre=0.0, depth=1.0):
    text = f"({centre} + {depth} * sin({step} * {CLOCK} + 1))"
    return Source(text, [centre + depth * math.sin(step * n + 1) for n in TIME])


def chirp(channel):
    """The input of a model's run: every frequency in turn, with a level that swells and falls."""
    text = f"({CLOCK} <: 0.7 * sin(0.002 * _ * _ + {channel + 1} * (0.3 * _ + 1)) * cos(0.007 * _))"
    samples = [math.sin(0.002 * n * n + (channel + 1) * (0.3 * n + 1)) for n in TIME]
    return Source(text, [0.7 * x * math.cos(0.007 * n) for n, x in enumerate(samples)])


GATES = gate(2, 20, 33), gate(0, 4, 15)


def spell(argument):
    if isinstance(argument, Source):
        return argument.text
    if isinstance(argument, tuple):
        return f"({', '.join(map(spell, argument))})"
    return repr(argument)


@dataclass
class Case:
    """`model` takes a setting and then a list of samples for each input. It returns an output, or
    a tuple of them; a number stands for a constant signal. Without a model, the function has a
    test of its own.
    """

    name: str
    settings: list
    model: Optional[Callable]
    inputs: Any = 0  # A number, or a function of the setting.
    tolerance: float = 1e-9  # Of the output's peak.
    form: str = "{}"  # The expression around the call.

    def input_count(self, setting):
        return self.inputs(*setting) if callable(self.inputs) else self.inputs

    def call(self, setting):
        return self.form.format(self.name + (spell(setting) if setting else ""))

    def call_with_sliders(self):
        """The first setting, with a slider for each real that differs in the second."""
        if len(self.settings) < 2:
            return []
        first, second = self.settings[:2]
        setting = with_sliders(first, second, "argument")
        return [self.call(setting)] if setting != first else []

    def expected(self, setting):
        arguments = [value.value if isinstance(value, Source) else value for value in setting]
        result = self.model(*arguments, *(chirp(i).value for i in range(self.input_count(setting))))
        return [signal(output) for output in (result if isinstance(result, tuple) else [result])]


def with_sliders(first, second, label):
    if isinstance(first, tuple) and isinstance(second, tuple) and len(first) == len(second):
        pairs = enumerate(zip(first, second))
        return tuple(with_sliders(a, b, f"{label} {i}") for i, (a, b) in pairs)
    if isinstance(first, float) and isinstance(second, float) and first != second:
        low, high = sorted((first, second))
        return Source(f'hslider("{label}", {first}, {low}, {high}, 0.00001)', first)
    return first


def signal(value):
    return value if isinstance(value, list) else [value] * FRAMES


def pointwise(function):
    """Makes a model of a function of numbers."""
    return lambda *values: [function(*sample) for sample in zip(*map(signal, values))]


def scan(step, state, *values):
    """The states that `step(state, samples...)` goes through."""
    samples = zip(*map(signal, values))
    return list(accumulate(samples, lambda last, sample: step(last, *sample), initial=state))[1:]


# For a function with no parameters.
PLAIN = [()]
