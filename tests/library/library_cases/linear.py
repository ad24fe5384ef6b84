"""Linear systems for the models. A polynomial is its list of coefficients, the constant first."""

import cmath
import math
from functools import reduce
from itertools import zip_longest

from .case import RATE, TIME, pointwise, scan


def add(*polynomials):
    return [sum(terms) for terms in zip_longest(*polynomials, fillvalue=0)]


def scale(factor, values):
    return [factor * value for value in values]


def multiply(*polynomials):
    def product(p, q):
        return add(*([0] * power + scale(a, q) for power, a in enumerate(p)))

    return reduce(product, polynomials, [1])


def power(length):
    """z^-length; a fractional length is shared between its two neighbours."""
    whole = math.floor(length)
    return [0] * whole + [1 - (length - whole), length - whole]


def run(numerator, denominator, x):
    """The difference equation of two polynomials in z^-1."""
    forward = [(k, b) for k, b in enumerate(numerator) if b]
    backward = [(k, a) for k, a in enumerate(denominator) if a and k]
    y = []
    for n in TIME:
        total = sum(b * x[n - k] for k, b in forward if k <= n)
        y.append((total - sum(a * y[n - k] for k, a in backward if k <= n)) / denominator[0])
    return y


def delay(length, x):
    return run(power(length), [1], x)


def read(length, x):
    """A delay by a length that may move, interpolated linearly."""

    def sample(n, length):
        whole = math.floor(length)
        near, far = (x[n - k] if k <= n else 0 for k in (whole, whole + 1))
        return near + (length - whole) * (far - near)

    return pointwise(sample)(list(TIME), length)


def substitute(numerator, denominator, top, bottom):
    """The ratio of two polynomials, with `top / bottom` put for their variable."""
    order = len(denominator) - 1
    return [
        add(*(scale(c, multiply(*[top] * k, *[bottom] * (order - k))) for k, c in enumerate(side)))
        for side in (numerator, denominator)
    ]


def warp(freq):
    return math.tan(math.pi * freq / RATE)


def analog(numerator, denominator, freq, x):
    """Runs a ratio of polynomials in s, by the bilinear transform with s = j at `freq`."""
    return run(*substitute(numerator, denominator, [1, -1], [warp(freq)] * 2), x)


def butterworth(order):
    poles = [1j * cmath.exp(1j * math.pi * (k + 0.5) / order) for k in range(order)]
    return [term.real for term in multiply(*([-pole, 1] for pole in poles))]


def lowpass(order, freq, x):
    return analog([1], butterworth(order), freq, x)


def highpass(order, freq, x):
    return analog([0] * order + [1], butterworth(order), freq, x)


def gain(level):
    return 10 ** (level / 20)


def pole(tau):
    return math.exp(-1 / (tau * RATE)) if tau else 0


def smooth(poles, x):
    return scan(lambda y, p, target: target + p * (y - target), 0, poles, x)
