"""Templates for random valid programs whose results do not hang on rounding.

The sorts of expression keep that promise:

  signal   a real signal within about -1..1, known only up to rounding
  block    one input and one output; it never makes a signal or an error larger, so any block is
           stable inside feedback
  cycle    a block that is one short feedback loop, such as lanes and look-ahead take
  gain     a factor in -0.95..0.95: constant, or changing at init, k-rate or a-rate
  integer  an exact signal that does not overflow. Only these decide anything discontinuous: a
           choice, an index, a length
  bits     an exact signal that may wrap
  length   an integer with a small proved range, from 0 up

A wild program drops the promise, and can only be checked for running safely.

In a template, <sort> stands for a random expression of that sort, and <name:sort> for one that
<name> repeats. #low..high is a random whole number; ~low..high is a real one. Inside an iteration
both may depend on the index.
"""

LEAVES = {
    "block": [
        "_",
        "mem",
        "*(<gain>)",
        "@(#1..40)",
        "@(<length>)",
        "abs",
        "sin",
        "atan",
        "tanh",
        "max(-0.25) : min(0.25)",
        "*(0.5) : + ~ *(~-0.5..0.5)",
    ],
    "signal": [
        "<input>",
        "<input>",
        "<input>",
        "<earlier>",
        "<earlier>",
        "<earlier>",
        "1 - 1'",
        "(+(12345) ~ *(1103515245)) / 2147483648.0",
    ],
    "gain": [
        "~-0.95..0.95",
        "~0.1..0.95",
        "<slider>",
        "<slider>",
        "~0.1..0.9 * 48000 / max(48000, rate)",
    ],
    "integer": [
        "#0..9",
        "(+(1) ~ %(#2..300))",
        "<steps>",
        "int(<switch>)",
        "int(<input> * 64)",
        "<input> > 0.125",
    ],
    "bits": ["+(#1..99999) ~ *(1103515245)", "<integer>"],
    "length": ["#0..3", "#0..20", "#4..70", "#60..600", "<steps>", "<steps>", "<steps> + #1..70"],
}

BRANCHES = {
    "block": [
        "<block> : <block>",
        "<block> : <block> : <block>",
        "_ <: <block> * ~0.1..0.5, <block> * ~-0.5..0.5 :> _",
        "*(<signal>)",
        "_, <signal> :> /(2)",
        "_ <: <block>, <block> : min",
        "_ <: <block>, <block> : max",
        "_ <: select2(<integer> & 1, <block>, <block>)",
        "_ <: select3(<integer> % 3, <block>, <block>, <block>)",
        "prefix(~-1..1)",
        "_ <: (_ * ~0.1..0.3 + mem * <gain> / 3 + @(2) * ~-0.3..0.3)",
        "between(#1..30 + 4 * (1 + max(-1, min(1, <signal>))))",
        "rwtable(#1..200, 0.0, <integer>, _, <integer>)",
        "rwtable(64, 0.0, (+(1) ~ _) & 63, _, <bits> & 63)",
        # Feedback: short and linear, through delays, and through anything.
        "*(1 - abs(<g:gain>)) * 0.9 : + ~ *(<g>)",
        "*(0.3) : + ~ *(<gain> * 0.7)",
        "*(0.3) : + ~ (_ <: *(<gain> * 0.4), (mem : *(<gain> * 0.3)) :> _)",
        "*(0.3) : + ~ (@(<length>) : *(<gain> * 0.7))",
        "*(0.3) : + ~ (@(<length>) : <block> : *(0.7))",
        "*(0.3) : (+ : <block>) ~ (<block> : *(<gain> * 0.7))",
        "/(3) : (+ <: @(<length>), *(-0.5)) ~ *(0.5) : mem, _ :> _",
        "abs : max ~ *(<gain>)",
        "(select2(<integer> & 1) ~ _) : <block>",
        "*(0.3) <: ((_, _, _, _ :> <block>, <block>) ~ (@(<length>), @(<length>) <: +, - : *(0.35), *(0.35))) :> /(2)",
        "\\(x).(u letrec { 'u = 0.2 * x + 0.4 * <gain> * u - 0.4 * v; 'v = 0.4 * u + 0.4 * <gain> * v; })",
        # Repeated structure.
        "_ <: par([], <n:count>, <block>) :> /(<n>)",
        "_ <: sum([], <n:count>, <block> : *(<gain>)) / <n>",
        "seq([], <count>, <block> <: _, mem : *(0.9), *(0.1) :> _)",
        *[
            "<cycle>",
            "seq([], <count>, <cycle>)",
            "_ <: sum([], <n:count>, <cycle> : *(<gain>)) / <n>",
            "_ <: par([], <n:count>, <block> : <cycle> : <block>) :> /(<n>)",
        ]
        * 3,
        # A cascade with every stage heard, and a bank with one lane heard twice.
        "_ <: sum([], <n:count>, seq(k, 1 + <index>, *(0.6) : + ~ *(0.4 - 0.02 * k : *(<slow>)))) / <n>",
        "_ <: par([], <n:count>, <cycle>) <: (_, par(k, <n> - 1, !)), (par(k, <n>, _) :> /(<n>)) :> /(2)",
    ],
    "signal": [
        *["<signal> : <block>", "<input> : <block>", "<earlier> : <block> : *(3) : sin"] * 10,
        "(<signal> + <signal>) / 2",
        "(<signal> - <signal>) * 0.5",
        "<signal> * <signal>",
        "<signal> / (2 + <signal>)",
        "select2(<integer>, <signal>, <signal>)",
        "<integer> % 7 / 7",
        "(<bits> & 255) / 255",
        "<gain>",
        "cos(3 * <signal>)",
        "tan(0.7 * <signal>)",
        "exp(<signal>) / 3",
        "log(2 + <signal>) / 1.1",
        "log10(2 + <signal>)",
        "sqrt(2 + <signal>) / 2",
        "pow(2 + <signal>, <signal>) / 3",
        "<signal> ^ #2..4",
        "asin(0.5 * <signal>)",
        "atan2(<signal>, 2 + <signal>)",
        "(+((1 + <steps>) / 1024) : fraction) ~ _",
        "rdtable(#1..300, sin((+(1) ~ _) * ~0.01..2), <integer>)",
        "waveform{0.5, -0.25, 0.125, 1, -1}, <integer> : rdtable",
        "waveform{0.5, -0.25, 0.75} : !, _",
        "attach(<signal>, <signal> : <meter>)",
        "<signal> : <meter>",
        # Resonators and allpasses raise some frequencies, and so are not blocks.
        "<signal> : <resonator> : atan / 1.6",
        "<signal> <: sum([], <n:count>, <resonator>) / <n> : atan / 1.6",
        "<signal> : seq([], <count>, (+ <: @(<length>), *(-0.5)) ~ *(0.5) : mem, _ :> _) : atan / 1.6",
        "<signal> : seq([], <count>, \\(x).(x + 0.2 * (x : <resonator>) * 0.2)) : atan / 1.6",
        "par([], 2, <signal> : <block>) : - : /(2)",
    ],
    "cycle": [
        "*(1 - abs(<g:slow>)) : + ~ *(<g>)",
        "*(0.7) : + ~ *(<gain> * 0.3)",
        "*(0.5) : + ~ (_ <: *(<slow> * 0.3), (mem : *(<slow> * 0.2)) :> _)",
        "_ <: *(0.6), (mem : *(<slow> * 0.1)), (@(2) : *(0.1)) :> + ~ (_ <: *(<slow> * 0.1), (@(#1..3) : *(0.1)) :> _)",
        "*(0.6) : (+ : <shape>) ~ *(<slow> * 0.4)",
        "*(0.5) : + ~ (@(#0..12) : *(<slow> * 0.5))",
        "*(0.5) : + ~ (@(<length>) : *(0.5) : + ~ *(0.3) : *(<slow> * 0.7))",
        "\\(x).(v letrec { 'u = 0.5 * x + 0.3 * <slow> * u - 0.2 * v; 'v = 0.7 * u + 0.3 * <slow> * v; })",
        "abs : max ~ *(<slow>)",
        "*(((+(#1..9) : %(#2..99)) ~ _) / 99)",
        "*((+((1 + <steps>) / 1024) : fraction) ~ _ : *(6.283185307179586) : sin)",
        "*((+(#1..99999) ~ *(1103515245)) / 2147483648.0)",
    ],
    "shape": ["sin", "tanh", "abs", "min(0.25)", "atan", "\\(x).(x / (1 + abs(x)))"],
    "slow": ["~-0.95..0.95", "<slider>", "<slider> * ~0.1..1", "sin(<slider> * ~0.1..1)"],
    "resonator": [
        "_ <: _ - _'' : *(0.2) : + ~ (_ <: *(2 * <r:radius> * cos(1.5 + <slider>)), (mem : *(0 - <r> ^ 2)) :> _)"
    ],
    "radius": ["~0.5..0.97"],
    "gain": [
        "<gain> * <gain>",
        "0.95 * sin(3 * <gain>)",
        "0.9 * max(-1, min(1, <earlier>))",
        *["<slider> * 0.1 : + ~ *(0.9)", "<slow> * 0.5 : + ~ *(0.5) : sin : mem"] * 2,
        "<switch> * 0.4 : + ~ *(0.5) : @(#0..300)",
        "select2(<switch>, <gain>, <gain>)",
    ],
    "integer": [
        "<integer> + <integer>",
        "<integer> - <integer>",
        "<integer> % 50 * (<integer> % 50)",
        "<integer> % #2..20",
        "<integer> & <integer>",
        "<integer> | <integer>",
        "<integer> xor <integer>",
        "min(<integer>, <integer>)",
        "max(<integer>, <integer>)",
        "abs(<integer>)",
        "<integer> < <integer>",
        "<integer> == <integer>",
        "<integer> >= <integer>",
        "<integer> != <integer>",
        "<integer>'",
        "<integer> @ <length>",
        "<bits> & 255",
        "select2(<integer>, <integer>, <integer>)",
        "(+(<integer>) : %(#2..99)) ~ _",
        "int(floor(<integer> / 4.0))",
        "rwtable(#1..20, 0, <integer>, <integer>, <integer>)",
        "waveform{3, 1, 4, 1, 5} : !, _",
    ],
    "bits": [
        "<bits> * #2..99999",
        "<bits> + <bits>",
        "<bits> xor <bits>",
        "<bits> << #0..31",
        "<bits> >> #0..31",
        "+(<bits>) ~ _",
    ],
    "length": [
        "<integer> : max(0) : min(#1..100)",
        "<bits> & 31",
        "<length> + #1..40",
        "(<bits> & 7) + #8..200",
    ],
}

NOT_FOR_THE_REFERENCE = {
    # It decides what these hold still by the shape of its own simplified graph, or crashes.
    "signal": ["control(<signal>, <integer> & 1)", "enable(<signal>, <switch>)"],
    # It underestimates the range of a shift, and makes a delay line too short.
    "integer": ["<integer> >> #0..3"],
}

WILD = {
    "block": [
        "+ ~ *(~-3..3)",
        "+ ~ _",
        "/(<input>)",
        "log",
        "exp",
        "sqrt",
        "tan",
        "acos",
        "floor",
        "rint",
        "int",
        "*(1e30)",
        "_, <input> : pow",
        "_, <input> : fmod",
        "_, <input> : remainder",
        "\\(x).(x @ max(0, min(#1..99, x * 99)))",
        "(+ : \\(x).(rwtable(#1..50, 0.0, x * 9, x, x * 50))) ~ _",
    ],
    "signal": [
        "<bits> + <input>",
        "<input> * <signal> * 1e20",
        "select3(<signal>, <signal>, <signal>, <signal>)",
    ],
    "integer": [
        "int(<input> * <signal> * 1e10)",
        "<bits>",
        "<bits> % int(<input> * 3)",
        "<bits> << int(<input> * 99)",
        "<bits> >> int(<input> * 99)",
        "abs(<bits>)",
        "<bits> ^ 3",
        "<signal> < <signal>",
    ],
    "length": [
        "(<input> + 1) * #1..300",
        "<slider> * 100 + 100",
        "abs(<bits>) % 50 : max(0) : min(50)",
    ],
}
