r"""The grammar: for each sort of expression, templates and what they mean.

    <signal>       an expression of that sort; <it> has the template's own sort
    X Y            variables of any sort; N M hold numbers, and S T signals
    <X>            an expression of X's sort
    <it X -Y>      one in which X is bound, and which must not mention Y
    LABEL HGROUP   a widget's or a group's label, made of paths, metadata and %-names in scope
    #              a digit from 1 to 3

Variables share a few names, so that they often shadow one another. No hole mentions the lower-case
names of a template.

A meaning gives the expression's value without the evaluator: a Python number, tuple or function,
or for a diagram, plain Faust text. It gets a function for each hole, which takes the values of the
variables bound there. Where the meaning is None, only the reference knows the answer.
"""

import math
from dataclasses import dataclass
from functools import reduce
from itertools import count
from typing import Any, Callable, Union

# The meaning of a template that is plain Faust already.
AS_WRITTEN = "as written"


@dataclass(frozen=True)
class Rule:
    construct: str
    template: str
    meaning: Union[Callable[..., Any], str, None] = AS_WRITTEN


SERIALS = count()


def function(body: Callable[[str], Any]) -> str:
    """A lambda whose parameter no other shadows."""
    name = f"v{next(SERIALS)}"
    return rf"(\({name}).({body(name)}))"


def joined(operator: str, parts: Any) -> str:
    return "(" + operator.join(f"({part})" for part in parts) + ")"


def identical(first: float, second: float) -> bool:
    return first == second and type(first) is type(second)


def extreme(pick: Callable[..., float], first: float, second: float) -> float:
    return type(first + second)(pick(first, second))


def bind(body: Callable[..., Any], *arguments: Callable[[], Any]) -> Any:
    return body(*(argument() for argument in arguments))


# Functions that programs share. Each program carries those that it uses.
HELPERS = {
    "setting": "setting = 0; reading = setting;",
    "successor": "successor(a) = a + 1;",
    "wires": "wires(n) = par(i, n, _);",
    "same": "same(a, a) = 1; same(a, b) = 0;",
    "equal": "equal(a, b) = same(a, b);",
    "size": "size((a, b)) = 1 + size(b); size(a) = 1;",
    "item": "item(0, (a, b)) = a; item(0, a) = a;"
    " item(n, (a, b)) = item(n - 1, b); item(n, a) = a;",
    "each": "each(f, (a, b)) = f(a), each(f, b); each(f, a) = f(a);",
    "onto": "onto((a, b), c) = onto(b, (a, c)); onto(a, c) = a, c;",
    "repeat": "repeat(0, f, x) = x; repeat(n, f, x) = f(repeat(n - 1, f, x));",
    "chain": "chain(1, b) = b; chain(n, b) = b : chain(n - 1, b);",
    "slope": "slope(a + b) = slope(a) - 0.3 * slope(b); slope(a * b) = a * 0.7 + b; slope(a) = a;",
    "kind": "kind(0) = 1; kind(0.0) = 2; kind(1) = 3; kind(1.0) = 4; kind(2) = 5; kind(2.0) = 6;"
    " kind(3) = 7; kind(-1) = 8; kind(0.5) = 9; kind(a) = 0;",
    # A digest of the tree that patterns see. It skips how a letrec picks one of its signals, since
    # the reference orders them by chance.
    "shape": "shape(((a ~ b) : c)) = 30 + shape(b); "
    + " ".join(
        f"shape((a {operator} b)) = ({code} + 7 * shape(a) + 13 * shape(b)) % 101;"
        for code, operator in enumerate([",", ":", "<:", ":>", "~"])
    )
    + ' shape(hgroup("g", a)) = 20 + shape(a); shape(_) = 2; shape(!) = 3; shape(+) = 4;'
    " shape(-) = 5; shape(*) = 6; shape(mem) = 7; shape(a) = 1;",
    # Any diagram as a block.
    "fit": "fit(d) = _ <: _, par(i, inputs(d), *(1 + i / 8)) : _, d"
    " : par(i, 1 + outputs(d), /(i + 1.3)) :> _;",
}

# Ways to bind and choose, which work for every sort.
GENERAL = [
    Rule("lambda", r"\(X).(<it X>)(<X>)", bind),
    Rule("lambda", r"\(X, Y).(<it X Y>)(<X>, <Y>)", bind),
    Rule("function", "f(<X>) with { f(X) = <it X>; }", lambda x, body: body(x())),
    Rule("function", "case { (X) => <it X>; }(<X>)", bind),
    Rule("partial application", r"\(X, Y).(<it X Y>)(<X>)(<Y>)", bind),
    Rule(
        "partial application",
        "g(<Y>) with { f(X, Y) = <it X Y>; g = f(<X>); }",
        lambda y, body, x: body(x(), y()),
    ),
    Rule("surplus arguments", r"\(X).(\(Y).(<it X Y>))(<X>, <Y>)", bind),
    Rule(
        "surplus arguments",
        "f(<X>, <Y>) with { f(X) = g with { g(Y) = <it X Y>; }; }",
        lambda x, y, body: body(x(), y()),
    ),
    Rule("function as argument", r"\(f, a).(f(a))(\(X).(<it X>), <X>)", bind),
    Rule("with", "<it X> with { X = <X -X>; }", bind),
    Rule(
        "with",
        "<it X Y> with { Y = <Y X -Y>; X = <X -X -Y>; }",
        lambda body, y, x: body(x(), y(x())),
    ),
    Rule("unused definition", "<it> with { unused = <mistake>; }", lambda body, _: body()),
    Rule("environment", "environment { r = <it X>; X = <X -X>; }.r", bind),
    Rule(
        "environment",
        "e.d.f(<X>) with { e = environment { Y = <Y -X -Y>;"
        " d = environment { f(X) = <it X Y>; }; }; }",
        lambda x, y, body: body(x(), y()),
    ),
    Rule(
        "environment",
        r"\(X).(environment { r = <it X>; })(<X>).r",
        bind,
    ),
    Rule(
        "name around an environment",
        r"\(a).(environment { b = 1; }.a)(<it>)",
        lambda value: value(),
    ),
    Rule(
        "substitution",
        "environment { r = <it X>; X = <X -X>; }[X = <X>;].r",
        lambda body, _, new: body(new()),
    ),
    Rule(
        "substitution",
        "e[X = <X>;][Y = <Y>;].r with { e = environment { X = 1; Y = 2; r = <it X Y>; }; }",
        lambda x, y, body: body(x(), y()),
    ),
    Rule(
        "substitution in a function",
        "(f with { f(Y) = <it X Y>; X = <X -X>; })[X = <X>;](<Y>)",
        lambda body, _, x, y: body(x(), y()),
    ),
    Rule("substitution in a function", r"\(X, Y).(<it X Y>)(<X>)[X = <X>;](<Y>)", None),
    Rule("substitution in a function", r"(\(X).(\(Y).(<it X Y>)))[X = <X>;](<X>, <Y>)", None),
    Rule("substitution in a function", r"\(X).(\(Y).(<it X Y>))(<X>)[X = <X>;](<Y>)", None),
    Rule(
        "library",
        'library("random.dsp")[setting = <it>;].reading',
        lambda value: value(),
    ),
    Rule(
        "pattern: number",
        "case { (0) => <it>; (1) => <it>; (N) => <it N>; }(<number>)",
        lambda zero, one, other, n: (
            zero() if identical(n(), 0) else one() if identical(n(), 1) else other(n())
        ),
    ),
    Rule(
        "pattern: number",
        "f(<X>, <number>) with { f(X, 2.0) = <it X>; g = 0; f(X, a) = <it X>; }",
        lambda x, n, two, other: (two if identical(n(), 2.0) else other)(x()),
    ),
    Rule(
        "pattern: shape",
        "case { ((N, M)) => <it N M>; }((<number>, <number>))",
        bind,
    ),
    Rule(
        "pattern: shape",
        "case { ((a, b)) => <it>; (N) => <it N>; }(<list>)",
        lambda many, one, items: many() if len(items()) > 1 else one(items()[0]),
    ),
    Rule(
        "pattern: call",
        "f(tag(<X>)) with { tag(a) = !, a; f(tag(X)) = <it X>; }",
        lambda x, body: body(x()),
    ),
    Rule(
        "pattern: group",
        'case { (hgroup("a", X)) => <it X>; (vgroup("b", X)) => <it X>; }(vgroup("b", <X>))',
        lambda _, body, x: body(x()),
    ),
    Rule(
        "pattern: repeated variable", "case { (X, X) => <it X>; (a, b) => <it>; }(<X>, <X>)", None
    ),
    Rule(
        "pattern: repeated variable",
        r"\(a).(case { (X, X) => <it X>; (a, b) => <it>; }(a, a))(<X>)",
        lambda body, _, x: body(x()),
    ),
    Rule(
        "recursion by rules",
        r"repeat(<count>, \(a).(a), <it>)",
        lambda _, value: value(),
    ),
]

LEAVES = {
    "number": [Rule("number", text) for text in "0 0 1 1 2 2 3 5 -1 0.0 1.0 2.0 0.5 2.5".split()],
    "count": [Rule("number", "#")],
    "list": [Rule("list", "<number>", lambda n: (n(),))],
    "function": [Rule("function", "successor", lambda: lambda n: n + 1)],
    "signal": [
        Rule("input", "x0"),
        Rule("input", "x1"),
        Rule("widget", "hslider(LABEL, 0.#, 0, 1, 0.01)"),
        Rule("widget", "checkbox(LABEL)"),
    ],
    "block": [Rule("primitive", text) for text in ["_", "mem", "*(0.7)", "-(0.#)", "@(#)", "sin"]],
    "mixer": [Rule("primitive", text) for text in ["+", "-", "max", "_, !", "!, _"]],
    "diagram": [
        Rule("primitive", text, None)
        for text in ["_", "!", "+", "-", "*", "min", "mem", "1", "2.0", "_, _", "!, _", "select2"]
    ],
}

BRANCHES = {
    "number": [
        Rule("arithmetic", "<number> + <number>", lambda a, b: a() + b()),
        Rule("arithmetic", "<number> * <number>", lambda a, b: a() * b()),
        Rule("arithmetic", "<number> < <number>", lambda a, b: int(a() < b())),
        Rule("arithmetic", "int(<number>)", lambda a: int(a())),
        Rule("arithmetic", "float(<number>)", lambda a: float(a())),
        Rule("arithmetic", "floor(<number>)", lambda a: float(math.floor(a()))),
        Rule("arithmetic", "max(<number>, <number>)", lambda a, b: extreme(max, a(), b())),
        Rule("arithmetic", "<number> / #", None),
        Rule("arithmetic", "<count> ^ (<count> - 1)", None),
        Rule("arithmetic", r"\(a).(-a)(<number>)", lambda a: 0 - a()),
        Rule("constant through a composition", "<number> : -(<number>)", lambda a, b: a() - b()),
        Rule("constant through a composition", "<number>, <number> : -", lambda a, b: a() - b()),
        Rule("constant through a composition", "<number>, <number> : !, _", lambda _, b: b()),
        Rule("constant through a composition", "<number> <: +", lambda a: a() + a()),
        Rule("constant through a composition", "<number> : _", lambda a: a()),
        Rule("constant through a composition", "<number> : abs", lambda a: abs(a())),
        Rule("constant through a composition", "<list> :> _", lambda items: sum(items())),
        Rule("constant through a composition", "hgroup(HGROUP, <number>)", lambda a: a()),
        Rule("constant through a composition", r"<number> : \(a).(a + a)", lambda a: a() + a()),
        Rule("constant through a composition", "<number> : <function>", None),
        Rule("constant through a composition", "select2(<count> > 1, <number>, <number>)", None),
        Rule("constant through a composition", "<signal> : !, <number>", lambda _, a: a()),
        Rule("partial application", "(-)(<number>)(<number>)", lambda a, b: b() - a()),
        Rule("partial application", "(_, _ : -)(<number>)(<number>)", lambda a, b: a() - b()),
        Rule("function", "<function>(<number>)", lambda f, a: f()(a())),
        Rule(
            "route",
            "<number>, <number> : route(2, 1, <count>, 1)",
            lambda a, b, source: (a(), b(), 0)[min(int(source()), 3) - 1],
        ),
        Rule(
            "computed count",
            "sum(N, <count>, <number N>)",
            lambda n, body: sum(map(body, range(int(n())))),
        ),
        Rule(
            "computed count",
            "prod(N, <count>, min(2, <number N>))",
            lambda n, body: math.prod(extreme(min, 2, body(i)) for i in range(int(n()))),
        ),
        Rule("recursion by rules", "size(<list>)", lambda items: len(items())),
        Rule(
            "recursion by rules",
            "item(<count>, <list>)",
            lambda n, items: items()[min(n(), len(items()) - 1)],
        ),
        Rule(
            "recursion by rules",
            "repeat(<count>, <function>, <number>)",
            lambda n, f, a: reduce(lambda value, _: f()(value), range(n()), a()),
        ),
        Rule(
            "pattern: repeated variable",
            "equal(<number>, <number>)",
            lambda a, b: int(identical(a(), b())),
        ),
        Rule("pattern: repeated variable", "same(<X>, <X>)", None),
        Rule("pattern: repeated variable", r"\(X).(same(X, <X X>))(<X>)", None),
        Rule("pattern: number", "kind(<number>)", None),
        Rule("pattern: number", "kind(<signal> * <number>)", None),
        Rule("pattern: shape", "shape(<X>)", None),
        Rule("pattern: shape", "shape(<number>)", None),
        Rule("pattern: shape", "shape(<diagram>)", None),
        Rule("inputs and outputs", "outputs(<list>)", lambda items: len(items())),
        Rule("inputs and outputs", "inputs(<diagram>) + 3 * outputs(<diagram>)", None),
    ],
    # A whole number from 1 to 3.
    "count": [
        Rule("computed count", "1 + int(abs(<number>)) % 3", lambda n: 1 + int(abs(n())) % 3),
        Rule(
            "computed count",
            "<number> : int : max(1) : min(3)",
            lambda n: min(3, max(1, int(n()))),
        ),
    ],
    "list": [
        Rule("list", "<number>, <list>", lambda first, rest: (first(), *rest())),
        Rule("list", "<number>, <number>", lambda first, last: (first(), last())),
        Rule(
            "computed count",
            "par(N, <count> + 0.5, <number N>)",
            lambda n, body: tuple(map(body, range(n()))),
        ),
        Rule("recursion by rules", "each(<function>, <list>)", lambda f, xs: tuple(map(f(), xs()))),
        Rule("recursion by rules", "onto(<list>, <list>)", lambda a, b: a()[::-1] + b()),
    ],
    # From a number to a number.
    "function": [
        Rule("lambda", r"\(N).(<number N>)", lambda body: body),
        Rule("partial application", "-(<number>)", lambda b: lambda a: a - b()),
        Rule("partial application", "min(<number>)", lambda a: lambda b: extreme(min, a(), b)),
        Rule(
            "partial application",
            r"\(X, N).(<number X N>)(<X>)",
            lambda body, x: lambda n: body(x(), n),
        ),
        Rule(
            "pattern: number",
            "case { (1) => <number>; (N) => <number N>; }",
            lambda one, other: lambda n: one() if identical(n, 1) else other(n),
        ),
    ],
    # No input, one output.
    "signal": [
        Rule("composition", "<signal> - 0.37 * <signal>"),
        Rule("composition", "<signal> + <number>"),
        Rule("composition", "<signal> : <block>"),
        Rule("composition", "<signal>, <signal> * 0.61 : <mixer>"),
        Rule("composition", "<signal> @ <count>"),
        Rule("composition", "select2(<number>, <signal>, <signal>)"),
        Rule("applied diagram", "<block>(<signal>)", None),
        Rule("applied diagram", "<mixer>(<signal>, <signal> * 0.61)", None),
        Rule("applied diagram", "<mixer>(<signal>)(<signal> * 0.61)", None),
        Rule("widget", "nentry(LABEL, <count>, 0, 3 + <count>, 1 / <count>)"),
        Rule("widget", "<signal> : vbargraph(LABEL, 0, #)"),
        Rule("group", "hgroup(HGROUP, <signal>)"),
        Rule("group", "vgroup(VGROUP, <signal>)"),
        Rule("pattern: shape", "slope(<signal>)", None),
        Rule(
            "computed count",
            "sum(N, <count>, <signal N>)",
            lambda n, body: joined("+", map(body, range(n()))),
        ),
        Rule(
            "letrec",
            "<signal S> letrec { 'S = 0.4 * S + <signal S>; }",
            lambda body, step: body(f"({function(lambda s: f'0.4 * {s} + {step(s)}')} ~ _)"),
        ),
        Rule(
            "letrec", "<signal S T> letrec { 'S = <signal S T>; 'T = S + 0.3 * <signal T>; }", None
        ),
        Rule("letrec", "<signal S> letrec { 'S = <signal S X>; where X = <X S -X>; }", None),
    ],
    # One input, one output.
    "block": [
        Rule("composition", "<block> : <block>"),
        Rule("composition", "_ <: <block>, (<block> : *(0.61)) : <mixer>"),
        Rule("composition", "<mixer> ~ (<block> : *(0.3))"),
        Rule("composition", "_, <signal> :> <block>"),
        Rule("group", "tgroup(TGROUP, <block>)"),
        Rule("partial application", "-(<signal>)"),
        Rule("partial application", "<mixer>(<signal>)", None),
        Rule("function as a diagram", r"\(S).(<signal S>)", function),
        Rule("function as a diagram", "case { (0) => 7; (S) => <signal S>; }", function),
        Rule(
            "function as a diagram",
            "f(<X>) with { f(X, S) = <signal X S>; }",
            lambda x, body: function(lambda s: body(x(), s)),
        ),
        Rule(
            "computed count",
            "seq(N, <count> - 1, <block N>)",
            lambda n, body: joined(":", ["_", *map(body, range(n() - 1))]),
        ),
        Rule(
            "computed count",
            "_ <: par(N, <count>, <block N>) :> _",
            lambda n, body: f"(_ <: {joined(',', map(body, range(n())))} :> _)",
        ),
        Rule(
            "recursion by rules", "chain(<count>, <block>)", lambda n, b: joined(":", [b()] * n())
        ),
        Rule("route", "_ <: _, mem, @(2) : route(3, 2, <count>, <count>, #, #, 3, 1) : -"),
        Rule("route", "fit(route(<count>, <count>, par(N, <count>, (N + 1, <number N>))))", None),
        Rule("letrec", "S letrec { 'S = 0.4 * S + <block -S>; }", None),
        Rule("any arity", "fit(<diagram>)", None),
        Rule("any arity", "fit(<diagram>)", None),
    ],
    # Two inputs, one output.
    "mixer": [
        Rule("composition", "<block>, <block> : <mixer>"),
        Rule("composition", "<mixer> : <block>"),
        Rule("group", "hgroup(HGROUP, <mixer>)"),
        Rule(
            "function as a diagram",
            r"\(S, T).(<signal S T>)",
            lambda body: function(lambda s: function(lambda t: body(s, t))),
        ),
        Rule("function as a diagram", r"\(S).(<block S>)", function),
    ],
    # Any numbers of inputs and outputs, so the parts may not fit.
    "diagram": [
        Rule("any arity", template, None)
        for template in [
            "<X>",
            "<block>",
            "<mixer>",
            "<diagram>, <diagram>",
            "<diagram>, <diagram>",
            "<diagram>, _ :> <block>",
            "<signal> <: <mixer>, <diagram>",
            "(<mixer>, <diagram>) ~ <block>",
            "(<diagram>, <mixer>)(<signal>)",
            "(<mixer>, <diagram>)(<block>, <number>)",
            "<diagram> + <number>",
            "<diagram>(<X>)",
            'hgroup("g", <diagram>)',
            r"\(X).(<diagram X>)",
            r"\(S).(<diagram S>)",
            r"\(a).(a : wires(outputs(a)))(<diagram>)",
            "par(N, <count> - #, <diagram N>)",
            "sum(N, <count> - 1, <block N>)",
            "seq(N, <count> - #, <block N>)",
            "route(<count>, <count>, <list>, <list>)",
            "waveform{#, #}",
            "environment { a = 1; }",
        ]
    ],
    # Wrong wherever its value is needed.
    "mistake": [
        Rule("mistake", template, None)
        for template in [
            "nowhere",
            "<mixer>(<signal>, 1, 2)",
            "<number>(1)",
            "par(i, <signal> + x0, _)",
            "case { (7) => 1; }(<count>)",
            "a with { a = a + <number>; }",
            "environment { a = <number>; }.nowhere",
            "<signal>.nowhere",
            'hslider("%nowhere", 0, 0, 1, 1)',
            "route(2, 2, <count>)",
        ]
    ],
    # Wrong where it reaches an output. The reference also refuses these in an unused argument.
    "misfit": [
        Rule("mistake", template, None)
        for template in ["<block> : <mixer>", "_ ~ <mixer>", "<count> / (<count> > 3)"]
    ],
}
