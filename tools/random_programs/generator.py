"""Expands the templates of grammar.py into a program, by a seed."""

import random
import re

from .grammar import BRANCHES, LARGE, LEAVES, NOT_FOR_THE_REFERENCE, WILD
from .tree import Node

HOLE = re.compile(r"<(?:(\w):)?([a-z]+)>|([#~])(-?[\d.]+?)\.\.(-?\d+(?:\.\d+)?)|\[\]")


class Generator:
    def __init__(self, seed: int, wild: bool, for_reference: bool) -> None:
        self.random = random.Random(seed)
        self.extras = [WILD] * wild + [NOT_FOR_THE_REFERENCE] * (not for_reference)
        self.inputs = self.random.randint(1, 3)
        self.definitions = 0
        self.widgets: dict[str, list[str]] = {}
        self.indices = ""  # Those of the iterations around the expression being made.

    def program(self) -> Node:
        parts = []
        for self.definitions in range(self.random.randint(1, 4)):
            parts.append(self.expression("signal", self.random.randint(2, 5)))
        self.definitions = count = len(parts)
        outputs = [
            Node("signal", f"s{index}")
            for index in range(count)
            if index == count - 1 or self.random.random() < 0.6
        ]
        if self.random.random() < 0.2:
            outputs.append(self.expression("pair", 2))
        inputs = ", ".join(f"x{index}" for index in range(self.inputs))
        lines = [
            f"process({inputs}) = {', '.join(f'${count + index}' for index in range(len(outputs)))}",
            *(f"s{index} = ${index};" for index in range(count)),
        ]
        return Node("program", "\n".join(lines), (*parts, *outputs))

    def expression(self, sort: str, depth: int) -> Node:
        if sort not in BRANCHES:
            return Node("atom", self.atom(sort))
        extras = self.extras if self.indices else [*self.extras, LARGE]
        templates = BRANCHES[sort] + [
            template for extra in extras for template in extra.get(sort, [])
        ]
        if sort in LEAVES and (
            depth <= 0 or self.random.random() < (0.1 if sort in ("block", "signal") else 0.6)
        ):
            templates = LEAVES[sort]
        template = self.random.choice(
            [t for t in templates if "[]" not in t or len(self.indices) < 2]
        )
        return self.fill(sort, template, depth)

    def fill(self, sort: str, template: str, depth: int) -> Node:
        children: list[Node] = []
        named: dict[str, str] = {}
        outer = self.indices

        def fill_hole(hole: "re.Match[str]") -> str:
            name, child_sort, number, low, high = hole.groups()
            if number:
                return (
                    self.whole(int(low), int(high))
                    if number == "#"
                    else self.real(float(low), float(high))
                )
            if not child_sort:
                self.indices += "ij"[len(outer)]
                return self.indices[-1]
            if child_sort in named:
                return named[child_sort]
            children.append(self.expression(child_sort, depth - 1 - (self.indices != outer)))
            named[name] = f"${len(children) - 1}"
            return named[name]

        text = HOLE.sub(fill_hole, template)
        self.indices = outer
        return Node(sort, text, tuple(children))

    def index(self) -> str:
        return (
            self.random.choice(self.indices) if self.indices and self.random.random() < 0.7 else ""
        )

    def whole(self, low: int, high: int) -> str:
        value, index = self.random.randint(low, high), self.index()
        if not index:
            return str(value)
        return f"({low} + ({value} + {self.random.randint(1, 37)} * {index}) % {high - low + 1})"

    def real(self, low: float, high: float) -> str:
        first, last, index = (
            self.random.uniform(low, high),
            self.random.uniform(low, high),
            self.index(),
        )
        return f"({first:.3f} + {(last - first) / 20:.4f} * {index})" if index else f"({first:.3f})"

    def atom(self, sort: str) -> str:
        if sort == "earlier" and self.definitions:
            return f"s{self.random.randrange(self.definitions)}"
        if sort in ("input", "earlier"):
            return f"x{self.random.randrange(self.inputs)}"
        if sort == "index":
            return self.indices[-1]
        if sort == "taps":
            return str(self.random.choice([17, 40, 64, 65, 130, 300]))
        if sort == "count":
            return str(
                self.random.choice(
                    [2, 3, 4] if len(self.indices) > 1 else [2, 3, 4, 4, 5, 8, 9, 16, 19]
                )
            )
        return self.widget(sort)

    def widget(self, sort: str) -> str:
        known = self.widgets.setdefault(sort, [])
        is_shared = sort not in ("meter", "own")  # These differ in each turn of an iteration.
        if known and is_shared and self.random.random() < 0.4:
            return self.random.choice(known)
        index = self.index() if is_shared else self.indices
        label = f'"{sort} {len(known)}{"".join(f" %{letter}" for letter in index)}"'
        top = self.random.choice([3, 12, 50, 400])
        known.append(
            {
                "slider": f"hslider({label}, {self.random.randint(-90, 90) / 100}, -0.95, 0.95, 0.01)",
                "steps": f"int(nentry({label}, {self.random.randint(0, top)}, 0, {top}, 1))",
                "rest": f"int(nentry({label}, 0, 0, {top}, 1))",
                "own": f"hslider({label}, {self.random.randint(0, 1)}, -1, 1, 1)",
                "switch": f"{self.random.choice(['button', 'checkbox'])}({label})",
                "meter": f"hbargraph({label}, -1, 1)",
            }[sort]
        )
        return known[-1]
