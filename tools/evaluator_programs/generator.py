"""Expands the rules into a program by a seed, and works out its plain twin."""

import random
import re
from dataclasses import dataclass
from functools import partial
from typing import Any, Optional

from random_programs.tree import Node, descendants

from .rules import AS_WRITTEN, BRANCHES, GENERAL, HELPERS, LEAVES, Rule

HOLE = re.compile(r"<(\w+)((?: -?[A-Z])*)>|\b(LABEL|[HVT]GROUP|[A-Z])\b|#")
VARIABLE_SORTS = {"N": "number", "M": "number", "S": "signal", "T": "signal"}
ANY_SORT = ["number"] * 4 + ["signal", "signal", "block", "function", "list", "mixer"]
NAMES_OF_A_SORT = 3
PATHS = ["", "", "", "../", "./", "/", "h:h1/", "v:v1/", "T:t1/", "../../h:h2/", "x:v2/"]
PATHS += ["a/", "/v:v1/../"]
ORDERS = ["", "", "", "[1]", "[10]", "[2] ", "[unit:Hz]"]

Scope = frozenset[str]


@dataclass(frozen=True)
class Expression(Node):
    rule: Optional[Rule] = None
    binds: tuple[tuple[str, ...], ...] = ()  # The variables that each child gets.


class Generator:
    """With `known`, it keeps to rules that have a meaning."""

    def __init__(self, seed: int, known: bool) -> None:
        self.random = random.Random(seed)
        self.known = known
        self.labels = 0

    def program(self) -> Node:
        sorts = self.random.choices(["number", "signal", "block"], [3, 2, 2], k=3)
        if not self.known and self.random.random() < 0.02:
            sorts[0] = "misfit"
        parts = [self.expression(sort, self.random.randint(2, 4), Scope()) for sort in sorts]
        return Node("program", "process(x0, x1) = $0, $1, $2;", tuple(parts))

    def expression(self, sort: str, depth: int, scope: Scope) -> Node:
        chance = self.random.random
        variables = sorted(name for name in scope if name[:-1] == sort)
        if not self.known and chance() < 0.001:
            sort = "mistake"
        if sort in ("mistake", "misfit"):
            rules = BRANCHES[sort]
        elif variables and chance() < (0.8 if depth <= 0 else 0.25):
            return Node(sort, self.random.choice(variables))
        elif depth <= 0 or chance() < (0.4 if sort == "count" else 0.1):
            rules = LEAVES[sort]
        else:
            rules = GENERAL if sort != "count" and chance() < 0.35 else BRANCHES[sort]
        usable = [rule for rule in rules if rule.meaning or not self.known or sort == "mistake"]
        return self.fill(sort, self.random.choice(usable), depth, scope)

    def name_variables(self, rule: Rule) -> dict[str, str]:
        """A variable's name is its sort and a digit."""
        names: dict[str, str] = {}
        for letter in sorted(set(re.findall(r"\b[A-Z]\b", rule.template))):
            sort = VARIABLE_SORTS.get(letter) or self.random.choice(ANY_SORT)
            if sort == "function" and "repeated" in rule.construct and not rule.meaning:
                sort = "number"  # Whether two functions are equal is left to accident.
            choices = [f"{sort}{digit}" for digit in range(NAMES_OF_A_SORT)]
            names[letter] = self.random.choice([c for c in choices if c not in names.values()])
        return names

    def fill(self, sort: str, rule: Rule, depth: int, scope: Scope) -> Node:
        names = self.name_variables(rule)
        children: list[Node] = []
        binds: list[tuple[str, ...]] = []

        def fill_hole(hole: "re.Match[str]") -> str:
            wanted, letters, word = hole.groups()
            if word:
                return names.get(word) or self.label(word, scope)
            if not wanted:
                return str(self.random.randint(1, 3))
            binds.append(tuple(names[letter] for letter in re.findall(r" (\w)", letters)))
            hidden = {names[letter] for letter in re.findall(r"-(\w)", letters)}
            wanted = sort if wanted == "it" else names[wanted][:-1] if wanted in names else wanted
            children.append(self.expression(wanted, depth - 1, scope - hidden | Scope(binds[-1])))
            return f"${len(children) - 1}"

        text = HOLE.sub(fill_hole, rule.template)
        return Expression(sort, text, tuple(children), rule, tuple(binds))

    def label(self, kind: str, scope: Scope) -> str:
        choose = self.random.choice
        self.labels += 1
        # Groups of different kinds never share a label, which would leave their order open.
        stem = f"w{self.labels}" if kind == "LABEL" else kind[0].lower() + choose("12")
        text = choose(ORDERS) + stem
        for name in sorted(scope):
            if name.startswith("number") and self.random.random() < 0.7:
                text += choose([" %{}", " %{{{}}}x", " %2{}", " %3{}."]).format(name)
        return f'"{choose(PATHS) if kind == "LABEL" else ""}{text}"'


def source(program: Node) -> str:
    """The program's text, with the helpers that it uses."""
    text = str(program)
    for name, definition in reversed(HELPERS.items()):
        if re.search(rf"\b{name}\b", text):
            text += f"\n{definition}"
    return text + "\n"


def constructs(program: Node) -> set[str]:
    found = set()
    for node in descendants(program):
        if isinstance(node, Expression) and node.rule:
            found.add(node.rule.construct)
            if re.search(r'"[^"]*%\W?\d?number', node.template):
                found.add("label with %")
            if re.search(r'\("[^"]*/', node.template):
                found.add("label with a path")
    return found


def meaning(node: Node, values: dict[str, Any]) -> Any:
    """The value of a node whose rules all have meanings, given those of its variables."""
    if re.fullmatch(r"[a-z]{2,}\d", node.template):
        return values[node.template]
    if re.fullmatch(r"[-\d.]+\d|\d", node.template):
        return float(node.template) if "." in node.template else int(node.template)

    def child(index: int, *bound: Any) -> Any:
        names = node.binds[index] if isinstance(node, Expression) else ()
        return meaning(node.children[index], {**values, **dict(zip(names, bound))})

    if isinstance(node, Expression) and node.rule and node.rule.meaning != AS_WRITTEN:
        assert callable(node.rule.meaning), node.template
        return node.rule.meaning(*(partial(child, index) for index in range(len(node.children))))
    text = re.sub(
        r"%(\d?)\{?(number\d)\}?",
        lambda found: str(int(values[found[2]])).rjust(int(found[1] or 0)),
        node.template,
    )
    text = re.sub(r"\$(\d)", lambda found: f"({child(int(found[1]))})", text)
    return text if node.sort == "program" else f"({text})"


def twin(program: Node) -> str:
    """The same diagram, with nothing left to evaluate but lambdas that name wires."""
    return f"{meaning(program, {})}\n"
