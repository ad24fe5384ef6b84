"""Prints compiler/emit/prelude/vector_constants.h, the numbers behind the vector functions.

Polynomials are fitted by Lawson's method: least squares on Chebyshev nodes, reweighted by the
error until it is nearly level. The coefficients are then rounded one at a time, and the later
ones refitted to make up for it. All arithmetic is decimal, so every machine prints the same.
"""

from dataclasses import dataclass
from decimal import Decimal, getcontext
from fractions import Fraction
from itertools import count
from typing import Callable, Iterator

getcontext().prec = 100
Function = Callable[[Decimal], Decimal]
ZERO = Decimal(0)
ONE = Decimal(1)
NODES = 120
REWEIGHTINGS = 8
DIGITS = {"float": 24, "double": 53}


def series(terms: Iterator[Decimal]) -> Decimal:
    total = Decimal(0)
    for term in terms:
        total += term
        if abs(term) < Decimal("1e-70"):
            break
    return total


def products(first: Decimal, ratio: Callable[[int], Decimal]) -> Iterator[Decimal]:
    for k in count(1):
        yield first
        first *= ratio(k)


def sin(x: Decimal) -> Decimal:
    return series(products(x, lambda k: -x * x / (2 * k * (2 * k + 1))))


def cos(x: Decimal) -> Decimal:
    return series(products(ONE, lambda k: -x * x / (2 * k * (2 * k - 1))))


def atan(x: Decimal) -> Decimal:
    """Euler's series, which converges for every x."""
    share = x * x / (1 + x * x)
    return series(products(x / (1 + x * x), lambda k: share * 2 * k / (2 * k + 1)))


def asin(x: Decimal) -> Decimal:
    return atan(x / (1 - x * x).sqrt())


def tanh(x: Decimal) -> Decimal:
    return 1 - 2 / ((2 * x).exp() + 1)


def twice_atanh(s: Decimal) -> Decimal:
    return ((1 + s) / (1 - s)).ln()


PI = 4 * atan(ONE)
LN2 = Decimal(2).ln()
LN10 = Decimal(10).ln()


def rounded(x: Decimal, bits: int) -> Decimal:
    """The nearest number with so many significant bits."""
    size, scale = abs(Fraction(x)), Fraction(1)
    while 0 < size * scale < 2 ** (bits - 1):
        scale *= 2
    nearest = round(Fraction(x) * scale) / scale
    return Decimal(nearest.numerator) / nearest.denominator


def split(x: Decimal, bits: list[int]) -> list[Decimal]:
    parts: list[Decimal] = []
    for length in bits:
        parts.append(rounded(x - sum(parts), length))
    return parts


def solve(matrix: list[list[Decimal]], right: list[Decimal]) -> list[Decimal]:
    """Gauss-Jordan elimination; the matrix is positive definite, so it needs no pivoting."""
    rows = [row + [value] for row, value in zip(matrix, right)]
    for k in range(len(rows)):
        pivot = [value / rows[k][k] for value in rows[k]]
        rows = [[a - row[k] * b for a, b in zip(row, pivot)] for row in rows]
        rows[k] = pivot
    return [row[-1] for row in rows]


def dot(left: list[Decimal], right: list[Decimal]) -> Decimal:
    return sum((a * b for a, b in zip(left, right)), Decimal(0))


@dataclass
class Node:
    """A point of a fit, where the relative error is (row . c - target) / (1 + divisor . c)."""

    row: list[Decimal]
    target: Decimal
    divisor: list[Decimal]

    def error(self, coefficients: list[Decimal]) -> Decimal:
        return abs((dot(self.row, coefficients) - self.target) / self.denominator(coefficients))

    def denominator(self, coefficients: list[Decimal]) -> Decimal:
        return 1 + dot(self.divisor, coefficients)


@dataclass
class Fit:
    """function(x) = known(x) + factor(x) P(z) / (1 + z Q(z)), where z = x^power."""

    name: str
    formula: str
    terms: dict[str, int]
    low: Decimal
    high: Decimal
    power: int
    function: Function
    known: Function
    factor: Function
    lower_terms: int = 0

    def nodes(self, terms: int) -> Iterator[Node]:
        low, high = self.low**self.power, self.high**self.power
        for index in range(NODES):
            z = low + (high - low) * (1 - cos(PI * (2 * index + 1) / (2 * NODES))) / 2
            x = z.sqrt() if self.power == 2 else z
            value = self.function(x)
            target = 1 - self.known(x) / value
            upper = [self.factor(x) * z**k / value for k in range(terms)]
            lower = [z ** (k + 1) for k in range(self.lower_terms)]
            yield Node(upper + [-target * power for power in lower], target, [ZERO] * terms + lower)

    def coefficients(self, precision: str) -> tuple[list[Decimal], Decimal]:
        """The rounded coefficients of P, then Q, from the constant up; and the largest error."""
        nodes = list(self.nodes(self.terms[precision]))
        columns = [list(column) for column in zip(*(node.row for node in nodes))]
        emphasis = weights = [ONE] * NODES
        for _ in range(REWEIGHTINGS * (4 if self.lower_terms else 1)):
            weighted = [[w * value for w, value in zip(weights, column)] for column in columns]
            matrix = [[dot(a, b) for b in columns] for a in weighted]
            right = [dot(a, [node.target for node in nodes]) for a in weighted]
            best = solve(matrix, right)
            emphasis = [e * node.error(best) for e, node in zip(emphasis, nodes)]
            weights = [e / node.denominator(best) ** 2 for e, node in zip(emphasis, nodes)]
        fixed: list[Decimal] = []
        for k in range(len(columns)):
            rest = [value - dot(row, fixed) for row, value in zip(matrix[k:], right[k:])]
            best = solve([row[k:] for row in matrix[k:]], rest)
            fixed.append(rounded(best[0], DIGITS[precision]))
        return fixed, max(node.error(fixed) for node in nodes)


def both(for_float: int, for_double: int) -> dict[str, int]:
    return {"float": for_float, "double": for_double}


# The ranges have a margin, because the reductions choose their multiple in rounded arithmetic.
EXP_RANGE = Decimal("0.3467")
EXP2_RANGE = Decimal("0.5001")
LOG_RANGE = Decimal("0.17158")
ANGLE_RANGE = Decimal("0.793")
WIDE_ANGLE_RANGE = Decimal("1.58")
CUBIC = 2 / LN2 / 3

POLYNOMIALS = [
    Fit("EXP", "e^r - 1 = r + r^2 P(r)", both(5, 10), -EXP_RANGE, EXP_RANGE, 1,
        lambda r: r.exp() - 1, lambda r: r, lambda r: r * r),
    Fit("EXP2", "2^r = 1 + r P(r)", both(6, 11), -EXP2_RANGE, EXP2_RANGE, 1,
        lambda r: (r * LN2).exp(), lambda r: ONE, lambda r: r),
    Fit("LOG", "2 atanh s = 2 s + s^3 P(s^2)", both(3, 7), ZERO, LOG_RANGE, 2,
        twice_atanh, lambda s: 2 * s, lambda s: s**3),
    Fit("POW", "2 atanh s / ln 2 = (2 s + 2 s^3 / 3) / ln 2 + s^5 P(s^2)", both(3, 7), ZERO,
        LOG_RANGE, 2, lambda s: twice_atanh(s) / LN2, lambda s: CUBIC * (3 * s + s**3),
        lambda s: s**5),
    Fit("SIN", "sin r = r + r^3 P(r^2)", both(3, 6), ZERO, ANGLE_RANGE, 2,
        sin, lambda r: r, lambda r: r**3),
    Fit("COS", "cos r = 1 + r^2 P(r^2)", both(4, 7), ZERO, ANGLE_RANGE, 2,
        cos, lambda r: ONE, lambda r: r * r),
    Fit("ATAN", "atan t = t + t^3 P(t^2)", both(8, 20), ZERO, ONE, 2,
        atan, lambda t: t, lambda t: t**3),
    Fit("ASIN", "asin s = s + s^3 P(s^2)", both(5, 12), ZERO, ONE / 2, 2,
        asin, lambda s: s, lambda s: s**3),
]

# These are evaluated in an order of their own, so they are printed as tables.
TABLES = [
    Fit("tanh_near", "tanh x = x + x^3 P(x^2)", both(6, 15), ZERO, ONE, 2,
        tanh, lambda x: x, lambda x: x**3),
    Fit("tanh_far", "tanh x = x P(x^2) / (1 + x^2 Q(x^2))", {"float": 5}, ONE, Decimal("8.7"), 2,
        tanh, lambda x: ZERO, lambda x: x, lower_terms=4),
    Fit("exp2_terms", "2^r = 1 + r P(r)", {"float": 3}, -ONE / 16, ONE / 16, 1,
        lambda r: (r * LN2).exp(), lambda r: ONE, lambda r: r),
    Fit("log_terms", "ln(1 + f) = f + f^2 P(f)", {"float": 8}, -ONE / 4, ONE / 2, 1,
        lambda f: (1 + f).ln(), lambda f: f, lambda f: f * f),
    Fit("sin_terms", "sin r = r + r^3 P(r^2)", {"float": 4}, ZERO, WIDE_ANGLE_RANGE, 2,
        sin, lambda r: r, lambda r: r**3),
    Fit("cos_terms", "cos r = 1 + r^2 P(r^2)", {"float": 3}, ZERO, ANGLE_RANGE, 2,
        cos, lambda r: ONE, lambda r: r * r),
    Fit("tan_terms", "tan r = r + r^3 P(r^2)", {"float": 6}, ZERO, ANGLE_RANGE, 2,
        lambda r: sin(r) / cos(r), lambda r: r, lambda r: r**3),
    Fit("atan_terms", "atan t = t + t^3 P(t^2)", {"float": 8}, ZERO, ONE, 2,
        atan, lambda t: t, lambda t: t**3),
]


def constants(precision: str) -> list[tuple[str, list[Decimal]]]:
    """Names, and parts that add up to a constant. Short parts have exact products with integers."""
    full = DIGITS[precision]
    short, shorter = (15, 12) if precision == "float" else (41, 28)
    return [
        ("LN2", split(LN2, [full])),
        ("LN2_HIGH LN2_LOW", split(LN2, [short, full])),
        ("LOG2_E LOG2_E_LOW", split(1 / LN2, [full, full])),
        ("LOG10_E", split(1 / LN10, [full])),
        ("LOG10_2_HIGH LOG10_2_LOW", split(LN2 / LN10, [short, full])),
        ("CUBIC CUBIC_LOW", split(CUBIC, [full, full])),
        ("TWO_OVER_PI", split(2 / PI, [full])),
        ("QUARTER QUARTER_LOW QUARTER_LOWER", split(PI / 2, [full] * 3)),
        ("QUARTER_1 QUARTER_2 QUARTER_3 QUARTER_4", split(PI / 2, [shorter] * 3 + [full])),
    ]


def literal(x: Decimal, precision: str) -> str:
    return f"{float(x):.8e}f" if precision == "float" else f"{float(x):.16e}"


def nested(literals: list[str]) -> str:
    """Horner's rule; a long polynomial goes in pairs, which halves the chain of dependent steps."""
    variable = "z"
    if len(literals) > 4:
        pairs = [literals[k : k + 2] for k in range(0, len(literals), 2)]
        literals, variable = [" + z * ".join(pair) for pair in pairs], "z * z"
    return f" + {variable} * \\\n".join(f"    ({text}" for text in literals) + ")" * len(literals)


def array(name: str, literals: list[str]) -> str:
    return f"URF_STATIC const urf_real {name}[] = {{\n    " + ",\n    ".join(literals) + "};"


def eighths_section() -> str:
    powers = [rounded((LN2 * j / 8).exp(), DIGITS["float"]) for j in range(8)]
    literals = [literal((1 + power - ONE * j / 8) / 2, "float") for j, power in enumerate(powers)]
    account = "The bits of 2^(j / 8), less j << 20."
    return f"//: urf_eighths [float]\n// {account}\n{array('urf_eighths', literals)}"


def fit_section(fit: Fit, precision: str) -> str:
    coefficients, error = fit.coefficients(precision)
    literals = [literal(value, precision) for value in coefficients]
    if fit in TABLES:
        name = f"urf_{fit.name}"
        text = array(name, literals)
    else:
        name = f"URF_{fit.name}_FIT"
        text = f"#define {name}(z) \\\n{nested(literals)}"
    account = f"{fit.formula} from {fit.low} to {fit.high}, within {float(error):.1e}."
    return f"//: {name} [{precision}]\n// {account}\n{text}"


def sections() -> Iterator[str]:
    yield "// Written by tools/vector_constants.py: change that, not this.\n// clang-format off"
    yield eighths_section()
    for precision in DIGITS:
        for names, parts in constants(precision):
            macros = [f"URF_{name}" for name in names.split()]
            lines = [f"#define {m} ({literal(part, precision)})" for m, part in zip(macros, parts)]
            yield "\n".join([f"//: {' '.join(macros)} [{precision}]", *lines])
        for fit in POLYNOMIALS + TABLES:
            if precision in fit.terms:
                yield fit_section(fit, precision)


if __name__ == "__main__":
    print("\n\n".join(sections()))
