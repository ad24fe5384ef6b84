"""Each function of the standard library at two or more settings, with its mathematics in Python.

`make test` holds the settings against the models, and `make conformance` against the official
libraries.
"""

from . import effects, filters, generators, numbers, wiring

CASES = numbers.CASES + wiring.CASES + generators.CASES + filters.CASES + effects.CASES


def programs():
    """A name and a program for each case: all its settings, and one with sliders, side by side."""
    for case in CASES:
        calls = [case.call(setting) for setting in case.settings] + case.call_with_sliders()
        body = ",\n    ".join(calls)
        yield case.name, f'import("stdfaust.lib");\nprocess = {body};\n'
