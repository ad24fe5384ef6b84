"""Templates for random valid programs whose results do not hang on rounding.

The sorts of expression keep that promise:

  signal   a real signal within about -1..1, known only up to rounding
  block    one input and one output; it never makes a signal or an error larger, so any block is
           stable inside feedback
  cycle    a block that is one short feedback loop, such as lanes and look-ahead take
  echo     a block that is feedback through a longer delay
  gain     a factor in -0.95..0.95: constant, or changing at init, k-rate or a-rate
  pair     two signals that have been through the same block, as in stereo
  integer  an exact signal that does not overflow. Only these decide anything discontinuous: a
           choice, an index, a length
  bits     an exact signal that may wrap
  length   an integer with a small proved range, from 0 up
  phase    an exact signal that wraps round in 0..1
  sweep    a real delay time with a small proved range, from 0 up
  condition  an exact 0 or 1, at k-rate or a-rate
  gate     one that is never a-rate
  gated    a block that has parts behind gates
  full     a length that leaves a line of 256, 512 or 1,024 cells no room for a chunk, or just enough

A wild program drops the promise, and can only be checked for running safely.

In a template, <sort> stands for a random expression of that sort, and <name:sort> for one that
<name> repeats. #low..high is a random whole number; ~low..high is a real one. Inside an iteration
both may depend on the index.
"""

# The rates at which a filter's coefficients change. Each is a sort of gain.
RATES = ("constant", "slow", "smoothed", "swept")


def linear_cycles(order: int, rate: str) -> list[str]:
    """A direct form, a transposed one and a ring of coupled states. The weights of what is fed back
    sum to under 0.8, which keeps them stable however the coefficients move."""
    weight = f"<{rate}> * {0.8 / order:.3f}"
    direct = " + ".join(f"y @ {age} * {weight}" for age in range(order))
    transposed = "0"
    for _ in range(order):
        transposed = f"y * {weight} + ({transposed})'"
    states = " ".join(
        f"'u{k} = 0.2 * x + 0.4 * <a> * u{k} {'+-'[k % 2]} 0.4 * <b> * u{(k + 1) % order};"
        for k in range(order)
    )
    states = states.replace("<a>", f"<a:{rate}>", 1).replace("<b>", f"<b:{rate}>", 1)
    return [
        f"*(0.2) : + ~ \\(y).({direct})",
        f"*(0.2) : + ~ \\(y).({transposed})",
        f"\\(x).(u0 letrec {{ {states} }})",
    ]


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
    "length": ["#0..3", "#0..20", "#4..70", "#60..600", "<steps>", "<steps>", "<steps> + #1..70", "<rest>"],
    "smoothed": ["<slider> * 0.1 : + ~ *(0.9)", "<slider> * 0.25 : + ~ *(0.75)"],
    "phase": [
        "(+((1 + <steps>) / 1024) : fraction) ~ _",
        "(+(#1..99 / 4096) : fraction) ~ _",
        "(+((1 + <steps>) / 1024) : \\(p).(p - int(p))) ~ _",
        "(+(#1..99 / 512) : \\(p).(fmod(p, 1))) ~ _",
        "(+((1 + <steps>) / 512) : \\(p).(select2(p >= 1, p, p - 1))) ~ _",
    ],
    "condition": [
        "<switch>",
        "<switch>",
        "<slider> > 0",
        "<steps> % 3 == #0..2",
        "<input> > 0.125",
        "((+(1) : %(#300..700)) ~ _) < #1..299",
    ],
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
        # A slow choice between costly arms.
        "_ <: select2(<switch>, <block> : <shape> : <shape>, _)",
        "_ <: select3(<steps> % 3, <shape> : <cycle>, <cycle> : <shape>, <shape> : <shape>)",
        "\\(x).(select2(<b:switch>, select2(<b>, x, 0) : <cycle> : <shape>, x))",
        *["<linear>", "<follower>", "<echo>", "<echo>"] * 2,
        *["<line>", "<reset>"] * 2,
        # A cascade with every stage heard, and a bank with one lane heard twice.
        "_ <: sum([], <n:count>, seq(k, 1 + <index>, *(0.6) : + ~ *(0.4 - 0.02 * k : *(<slow>)))) / <n>",
        "_ <: par([], <n:count>, <cycle>) <: (_, par(k, <n> - 1, !)), (par(k, <n>, _) :> /(<n>)) :> /(2)",
    ],
    "signal": [
        *["<signal> : <block>", "<input> : <block>", "<earlier> : <block> : *(3) : sin"] * 10,
        *["<input> : <cycle>", "<input> : <echo>", "<input> : seq([], <count>, <cycle>)"] * 4,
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
        "<pair> : - : /(2)",
        "<signal> : <crowded> : <block>",
        "<signal> : <crowded> <: <meter>, @(<length>), mem :> /(3)",
        "<phase>",
        # A step that rounds lets the phase drift, so this one is quiet.
        "(+(0.02 + <gain> * 0.01) : fraction) ~ _ : *(6.283185307179586) : sin : *(0.02)",
        "select2(<switch>, pow(2 + <signal>, <signal>) / 3, log(2 + <signal>) * cos(<signal>) / 1.1)",
    ],
    "echo": [
        "*(0.3) : + ~ (@(#16..300) : <block> : *(0.7))",
        "*(0.3) : + ~ (@(<steps> + #0..40) : <cycle> : *(0.7))",
        # Feedback through a delay that moves, or that a control brings down to nothing.
        "*(0.3) : (+ : between(<sweep>)) ~ *(<gain> * 0.7)",
        "*(0.3) : + ~ (between(<sweep>) : <block> : *(0.7))",
        "*(0.3) : + ~ (_ <: sum(k, 4, @(int(<stair>) + k) * (0.1 + 0.05 * k)))",
        "(*(0.3) : + ~ (@(<rest>) : *(<slow> * 0.7))) : <cycle> : <block>",
    ],
    "full": [
        "#253..257",
        "#509..513",
        "#767..769",
        "1023",
        "min(255, 200 + <steps>)",
        "min(511, 43 * <steps>)",
        "int(255 * <triangle>)",
        "500 + int(11 * <triangle>)",
        "<bits> & 511",
    ],
    "line": [
        "@(<full>)",
        "_ <: @(<full>), @(<full>), @(<length>), mem :> /(4)",
        "*(0.3) : + ~ (@(<full>) : <block> : *(0.7))",
        "*(0.3) : + ~ (_ <: @(<full>), @(<length>) :> *(0.35))",
        "*((+(#1..9) : %(97)) ~ _ : @(<full>) : /(97))",
    ],
    "reset": [
        "\\(y, x).(select2(<condition>, 0.3 * x + 0.7 * <gain> * y, <constant>)) ~ _",
        "\\(y, x).(select2(<condition>, y, x)) ~ _",
        "*(0.3) : (+ : *(<condition>)) ~ *(<gain> * 0.7)",
        "*((\\(n).(select2(<condition>, n + 1, 0)) ~ _) % 50 / 50)",
        "\\(y, x).(select2(<p:phase> < <p>', y, x)) ~ _",
        "\\(y, x).(max(x, y * <pole> * 0.9 - 0.1)) ~ _",
    ],
    # Four equal poles, multiplied out: single precision cannot hold them.
    "crowded": [
        "*((1 - <p:crowd>) ^ 4) : + ~ \\(y).(4 * <p> * y - 6 * <p> ^ 2 * y' + 4 * <p> ^ 3 * y'' - <p> ^ 4 * y @ 3) : *(0.9)"
    ],
    "crowd": ["~0.935..0.945", "0.94 + 0.001 * <slider>", "0.94 + 0.001 * <smoothed>"],
    "gate": ["<switch>", "1 - <switch>", "<slider> > -0.3", "<steps> % 3 != #0..2", "rate > #0..9 * 9000"],
    "gated": [
        "control(<block>, <gate>)",
        "control(<line>, <gate>)",
        "control(<echo> : <meter>, <gate>)",
        "control(<block> : <gated> : <cycle>, <gate>)",
        "control(control(<cycle>, <condition>) : <block>, <gate>)",
        "control(control(<cycle>, <gate>) : <block>, <condition>)",
        "control(seq([], <count>, <cycle>), <gate>)",
        "*(control(<smoothed>, <gate>)) : <cycle>",
        "*(control(<integer>, <gate>) % 7 / 7)",
        # State that either of two gates needs, or that is needed outside its gate too.
        "<block> : <cycle> <: control(<block>, <gate>), control(<cycle>, <gate>) :> /(2)",
        "<cycle> <: control(@(<length>) : <cycle>, <gate>), <block> :> /(2)",
        "control(<cycle>, <g:gate>) : <block> : control(<cycle>, <g>)",
        "*(0.3) : + ~ (control(<block>, <gate>) : @(<length>) : *(0.7))",
        "*(0.3) : (+ : control(<cycle> : @(<length>), <gate>)) ~ *(0.7)",
        "_ <: sum([], <n:count>, control(<strip>, <own> > -0.6)) / <n>",
        "_ <: sum([], <n:count>, control(<strip>, <c:own> > -0.6) * (<c> > -0.6)) / <n>",
        "seq([], <count>, control(<strip>, <own> > -0.6))",
    ],
    "strip": [
        "<cycle> : <block>",
        "<block> : <follower> : <meter>",
        "seq(k, 4, *(0.6) : (+ : <shape>) ~ *(<slow> * 0.1 * k))",
        "_ <: sum(k, 3, *(0.6) : (+ : <shape>) ~ *(<slow> * 0.1 * k)) / 3",
        "<follower> : <echo>",
        "<follower> : control(<cycle>, <gate>)",
        "<follower> : *(<smoothed>) : <line>",
        "*(0.5) : (+ : *((waveform{0.5, -0.25, 1, -1}, <integer> : rdtable)) : <shape>) ~ *(0.5)",
    ],
    "pair": [
        "(<signal> : <c:cycle>), (<input> : <c>)",
        "(<input> : <c:cycle> : <b:block>), (<earlier> : mem : <c> : <b>)",
        "par([], 2, <signal> : <follower>)",
    ],
    "linear": [
        cycle for order in range(1, 7) for rate in RATES for cycle in linear_cycles(order, rate)
    ],
    "follower": [
        "\\(y, x).(x + (y - x) * select2(x > y, <pole>, <pole>)) ~ _",
        "abs : \\(y, x).(select2(x > y, x + (y - x) * <pole>, x)) ~ _",
        "abs : \\(y, x).(max(x, x + (y - x) * <pole>)) ~ _",
        "abs : max ~ *(<pole>)",
        "abs : max ~ -(~0.01..0.1)",
        "min ~ *(<pole>)",
        "\\(y, x).(y + max(-0.125, min(<pole> / 4, x - y))) ~ _",
    ],
    "pole": ["~0.1..0.98", "abs(<slow>)", "abs(<smoothed>)"],
    "constant": ["~-0.95..0.95"],
    "smoothed": ["0.95 * cos(2 * <smoothed>)", "<smoothed> * <slow>", "exp(<smoothed>) / 3"],
    "swept": ["0.95 * sin(6.283185307179586 * <phase>)", "<input> * <slow>", "<phase> * 0.9"],
    "phase": [
        "(+((<bits> & 15) / 256) : fraction) ~ _",
        "(+(#1..99 / 1024) : *(<condition>) : fraction) ~ _",
    ],
    "triangle": ["abs(2 * <phase> - 1) : min(1)"],
    "stair": ["#0..2 + #1..40 * <triangle>", "#16..200 + #1..99 * <triangle>"],
    "sweep": [
        "<stair>",
        "<stair>",
        "<steps> + 8 * <triangle>",
        "#25..70 + 8 * sin(6.283185307179586 * <phase>)",
        "9 + 8 * <smoothed> : max(0) : min(20)",
    ],
    "condition": ["<integer> & 1", "<condition> * <condition>", "1 - <condition>"],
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
        *["<linear>"] * 5,
        *["<follower>"] * 2,
        "*(0.5) : (+ : <shape>) ~ (<shape> : *(<smoothed> * 0.5))",
        "*(0.7) : * ~ (abs : +(1) : log10 : *(0.5) : + ~ *(0.5) : \\(level).(pow(10, -0.2 * level)))",
        "*(0.3) : (+ : seq(k, 4, *(1 - <p:pole>) : + ~ *(<p>))) ~ *(<slow> * 0.7)",
    ],
    "shape": [
        "sin",
        "tanh",
        "abs",
        "min(0.25)",
        "atan",
        "\\(x).(x / (1 + abs(x)))",
        "\\(x).(log(1 + abs(x)))",
        "\\(x).(1 - exp(0 - abs(x)))",
        "\\(x).(pow(1 + abs(x), 0.7) - 1)",
    ],
    "slow": ["~-0.95..0.95", "<slider>", "<slider> * ~0.1..1", "sin(<slider> * ~0.1..1)"],
    "resonator": [
        "_ <: _ - _'' : *(0.2) : + ~ (_ <: *(2 * <r:radius> * cos(1.5 + <slider>)), (mem : *(0 - <r> ^ 2)) :> _)",
        # A pair of poles and a real one, multiplied out.
        "*(0.1) : + ~ \\(y).(y * (0.5 + 2 * <r:radius> * <c:cosine>) - y' * <r> * (<r> + <c>) + y'' * 0.5 * <r> ^ 2)",
    ],
    "cosine": ["cos(1.5 + <slider>)", "cos(1.5 + <smoothed>)"],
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
        "(+(#1..3) : min(<integer> & 63)) ~ _",
        "(-(1) : max(#9..40 * (<integer> == 0))) ~ _",
        "(+(1) : min(#1..300)) ~ _",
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

# Too large to repeat: only outside iterations.
LARGE = {
    "block": [
        "grid(#2..6, #3..6, <slow>)",
        "_ <: select2(<switch>, <cycle>, cos : cos) / 2, sum(k, 9, @(3 + 4 * k) : <follower>) / 18 :> _",
        "_ <: sum(k, <n:taps>, @(k) * sin(~0.1..2 * k + 0.01 * k * k)) / <n>",
        "_ <: sum(k, <n:taps>, @(k + #0..255) * sin(<slow> + k)) / <n> / 2, @(<full>) / 2 :> _",
    ]
    * 2,
}

NOT_FOR_THE_REFERENCE = {
    # It decides what these hold still by the shape of its own simplified graph, or crashes.
    "signal": [
        "control(<signal>, <condition>)",
        "enable(<signal>, <condition>)",
        "control(<input> : <cycle> : <meter> : <block>, <condition>)",
        "control(control(<input> : <block>, <condition>) : <cycle>, <condition>)",
    ],
    "block": [
        *["<gated>"] * 4,
        "<block>, <condition> : control",
        "<cycle>, <condition> : enable",
        "(<cycle> : @(<length>)), <condition> : control",
        "(rwtable(32, 0.0, (+(1) ~ _) & 31, _, <bits> & 31) : <cycle>), <condition> : control",
        # Equal strips: one on, or any number.
        "_ <: sum([], <n:count>, control(<cycle> : <block>, <s:steps> % <n> == <index>)) / <n>",
        "_ <: sum([], <n:count>, control(<cycle> : <cycle>, <c:own> > 0) * (<c> > 0)) / <n>",
    ]
    * 2,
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
