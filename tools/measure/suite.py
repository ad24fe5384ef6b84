"""What a benchmark suite is: programs, a way to measure one, and goals for the figures."""

import statistics
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable, Iterable, Optional

from .corpus import Program

Figures = dict[str, float]  # By column heading.
Results = dict[str, Figures]  # By program name.

SUMMARIES: dict[str, Callable[[Iterable[float]], float]] = {
    "geometric mean": statistics.geometric_mean,
    "lowest": min,
    "highest": max,
}


@dataclass(frozen=True)
class Goal:
    """A summary of one column, and the bound on it if there is one."""

    column: str
    summary: str
    at_least: Optional[float] = None
    at_most: Optional[float] = None

    def value(self, results: Results) -> float:
        return SUMMARIES[self.summary](
            row[self.column] for row in results.values() if self.column in row
        )

    def met(self, results: Results) -> bool:
        value = self.value(results)
        return (self.at_least is None or value >= self.at_least) and (
            self.at_most is None or value <= self.at_most
        )

    def bound(self) -> str:
        if self.at_least is not None:
            return f"at least {self.at_least:g}"
        return "" if self.at_most is None else f"at most {self.at_most:g}"

    def measured(self, results: Results) -> str:
        value = self.value(results)
        names = [name for name, row in results.items() if row.get(self.column) == value]
        extreme = self.summary != "geometric mean" and len(results) > 1
        return number(value) + (f" ({names[0].split('/')[-1]})" if extreme else "")


@dataclass(frozen=True)
class Suite:
    name: str
    title: str
    programs: Callable[[], list[Program]]
    measure: Callable[[Program], Figures]
    goals: list[Goal] = field(default_factory=list)
    # Makes and checks the builds, which can be done side by side before any timing.
    prepare: Optional[Callable[[Program], dict[str, Path]]] = None
    side_by_side: bool = False  # Whether each core may measure a program of its own.


def number(value: float) -> str:
    """Three significant digits, or all those before the point."""
    value = round(value, 2) + 0.0  # No minus sign on zero.
    return f"{value:,.{0 if abs(value) >= 100 else 1 if abs(value) >= 10 else 2}f}"
