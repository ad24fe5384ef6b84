"""A program as a tree of text templates, and shrinking one while it still shows a fault."""

import re
from dataclasses import dataclass, replace
from typing import Callable, Iterator

# The simplest expression of each sort, which can stand in for any other of that sort.
SIMPLEST = {
    "block": "_",
    "cycle": "_",
    "signal": "x0",
    "integer": "1",
    "bits": "1",
    "gain": "0.5",
    "length": "1",
    "echo": "_",
    "linear": "_",
    "follower": "_",
    "shape": "_",
    "pair": "x0, x0",
    "phase": "0.5",
    "sweep": "1.5",
    "condition": "1",
    **dict.fromkeys(("slow", "smoothed", "swept", "pole"), "0.5"),
}

# Any part of a tree can be moved out of its iteration, because the indices are defined here too.
HELPERS = {
    "i": "i = 0;",
    "j": "j = 0;",
    "tanh": 'tanh = ffunction(float tanhf|tanh|tanhl(float), <math.h>, "");',
    "rate": "rate = fconstant(int fSamplingFreq, <math.h>);",
    "fraction": "fraction(x) = x - floor(x);",
    "between": "between(d, x) = x @ int(d) * (1 - (d - int(d))) + x @ (int(d) + 1) * (d - int(d));",
    "link": "link(w, h, x, y, to) = (x * h + y + 1) * (x >= 0) * (x < w) * (y >= 0) * (y < h), to;",
    "spread": "spread(w, h) = route(w * h + 1, w * h * 6, w * h + 1, 12, par(x, w, par(y, h, par(k, 5, "
    "link(w, h, x + (k == 1) - (k == 2), y + (k == 3) - (k == 4), (x * h + y) * 6 + k + 1)))));",
    "point": "point(g, u, a, b, c, d, force) = 0.1 * u - 0.1 * u' + 0.15 * g * (a + b + c + d) + 0.2 * force;",
    "grid": "grid(w, h, g) = (spread(w, h) : par(k, w * h, point(g))) ~ par(k, w * h, _) :> _;",
}


@dataclass(frozen=True)
class Node:
    sort: str
    template: str  # $0, $1 and so on stand for the children.
    children: tuple["Node", ...] = ()

    def __str__(self) -> str:
        texts = [str(child) for child in self.children]
        text = re.sub(r"\$(\d+)", lambda found: texts[int(found[1])], self.template)
        return text if self.sort == "program" or re.fullmatch(r"[\w.]+", text) else f"({text})"

    def size(self) -> int:
        return len(self.template) + sum(child.size() for child in self.children)


def source(program: Node) -> str:
    """The program's text, without the definitions that nothing uses."""
    head, *definitions = str(program).splitlines()
    kept = [head]
    for line in reversed([*HELPERS.values(), *definitions]):
        if re.search(rf"\b{re.split('[ (]', line)[0]}\b", "\n".join(kept)):
            kept.insert(1, line)
    return "\n    ".join([f"{head} with {{", *kept[1:]]) + "\n};\n"


def descendants(node: Node) -> Iterator[Node]:
    for child in node.children:
        yield child
        yield from descendants(child)


def shrink(
    node: Node, still_fails: Callable[[Node], bool], simplest: dict[str, str] = SIMPLEST
) -> Node:
    """Puts smaller nodes of the same sort in each place, from the root down."""
    if node.sort in simplest:
        others = [Node(node.sort, simplest[node.sort]), *sorted(descendants(node), key=Node.size)]
        for other in dict.fromkeys(others):
            if other.sort == node.sort and other.size() < node.size() and still_fails(other):
                return shrink(other, still_fails, simplest)
    for index, child in enumerate(node.children):

        def with_child(new: Node) -> Node:
            return replace(
                node, children=(*node.children[:index], new, *node.children[index + 1 :])
            )

        node = with_child(shrink(child, lambda new: still_fails(with_child(new)), simplest))
    return node
