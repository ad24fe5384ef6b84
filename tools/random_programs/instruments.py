"""Random instruments, and holding a class with voices against copies of the ordinary class."""

import random
import re
import tempfile
from dataclasses import replace
from pathlib import Path

from measure import toolchain, vectors
from measure.corpus import Program
from measure.toolchain import Generated
from measure.widths import widths
from measure.workspace import ROOT, TOOLS, Failure, run

from .generator import Generator
from .tree import Node

NOTE = [
    'gate = button("gate");',
    'key = int(nentry("key", 60, 0, 127, 1));',
    'vel = int(nentry("vel", 64, 0, 127, 1));',
    'freq = hslider("freq", 440, 20, 9000, 1);',
    'gain = hslider("gain", 0.5, 0, 1, 0.01);',
]

# What may stand in for a widget.
OF_THE_NOTE = {
    "slider": ["(gain * 0.9)", "((key - 60) / 64)", "(freq / 1000)", "(gate * 0.5)"],
    "steps": ["(key % 13)", "vel"],
    "rest": ["(key % 3)"],
    "switch": ["gate", "(key > 60)", "(vel & 1)"],
}

INSIDE = "*(0.5) : (+ : sin) ~ (@(#0..9) : *(0.5))"
FOUR_POLES = "*((1 - p) ^ 4) : + ~ \\(y).(4 * p * y - 6 * p ^ 2 * y' + 4 * p ^ 3 * y'' - p ^ 4 * y''')"
TEMPLATES = {
    "block": [
        f"<condition>, _ : ondemand({INSIDE})",
        f"#2..20, _ : upsampling({INSIDE})",
        f"1 + <steps> % 3, _ : downsampling({INSIDE})",
    ],
    # Ill-conditioned, and so kept in double.
    "signal": [
        f"<input> : \\(p).({FOUR_POLES})(0.96 + 0.005 * <{rate}>)"
        for rate in ("slow", "smoothed")
    ]
    * 3,
}

# Velocity 1 blows a voice up. The slow cycle makes lanes worth their code.
VOICED = [
    "drone = sqrt(vel - 2) / 99 : + ~ *(0.5) <: _ + ((+ : seq(k, 4, sin : atan)) ~ *(0.5));",
    "envelope = gate * level / 8 : + ~ *(0.75);",
]
SHARED_LEVEL = 'level = hslider("level", 1, 0.5, 1, 0.01) / 4 : + ~ *(0.75);'

# The first label is one that voices often have too.
EFFECTS = [
    'effect = *(hslider("slider 0", 0.5, -0.95, 0.95, 0.01)) : + ~ (@(70) : *(0.3)) <: _, mem;',
    'effect = *(hslider("send", 0.5, 0, 1, 0.01) * 0.1 : + ~ *(0.9)), sin : - : /(2);',
]


OPTIMISED = [("gcc", "-O2"), ("clang", "-O2"), ("gcc", "-O3", "-ffast-math"), ("clang", "-O3", "-ffast-math")]


class Instrument(Generator):
    """In half of them no widget is left that voices could share a smoother of."""

    def __init__(self, seed: int, wild: bool) -> None:
        super().__init__(seed, wild, for_reference=False)
        self.extras.append(TEMPLATES)
        self.shares = self.random.random() < 0.5

    def widget(self, sort: str) -> str:
        if sort in OF_THE_NOTE and (not self.shares or self.random.random() < 0.4):
            return self.random.choice(OF_THE_NOTE[sort])
        return super().widget(sort)

    def program(self) -> Node:
        program = super().program()
        head, *definitions = program.template.splitlines()
        name, _, outputs = head.partition(" = ")
        lines = [
            f"{name} = all : par(k, outputs(all), +(drone) : *(envelope))",
            *NOTE,
            SHARED_LEVEL if self.shares else "level = 1;",
            *VOICED,
            *definitions,
            f"all = {outputs};",
        ]
        return replace(program, template="\n".join(lines))


def is_optimised(seed: int) -> bool:
    return seed % 5 == 4


def with_handles(c: str) -> str:
    """Lets the player press a pedal, and choose from block to block how many voices get lanes."""
    return (
        "int fewest_in_lanes;\n"
        + re.sub(r"const int fewest = [^;]*;", "const int fewest = fewest_in_lanes;", c)
        + "void lingerPoly(Poly *dsp, int key) { Poly_key_linger(&dsp->notes, 0, key); }\n"
    )


def play(path: Path, seed: int, target: vectors.Target, tolerance: float) -> frozenset[str]:
    """Returns the methods that ran, and the words of tools/measure/ensemble.c."""
    chance = random.Random(seed)
    voices, effect = chance.choice([7, 16, 16, 19]), chance.choice(["", *EFFECTS])
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        program = Program("instrument", folder / "instrument.dsp")
        program.path.write_text(path.read_text() + effect)

        def c_of(*flags: str) -> str:
            return toolchain.by_urfaust(program, *flags, *["-double"] * (target.precision == "double")).c

        poly = c_of("-cn", "Poly", "--voices", str(voices))
        text = vectors.TRACER + with_handles(poly) + c_of("-cn", "Copy", "--scalar")
        text += c_of("-cn", "Effect", "--scalar", "-pn", "effect") if effect else ""
        classes = Generated(text, "", ROOT, ("Poly", "Copy", *["Effect"] * bool(effect)))
        name, level, *flags = vectors.COMPILER
        chosen = chance.choice(OPTIMISED) if is_optimised(seed) else (name, level)
        compiler = [*chosen, *flags, widths()[target.width], f"-DFAUSTFLOAT={target.precision}"]
        mode = "awake" if "Poly_common_run" in poly else "free"
        try:
            run(*toolchain.build_command(classes, folder, compiler))
            words = [str(seed), str(voices), str(tolerance), mode, "effect" if effect else "dry"]
            lines = run(TOOLS / f"ensemble-{target.precision}", folder / "program.so", *words)
        except Failure as failure:
            raise Failure(f"{failure}\n{target}, {chosen}, {voices} voices; {effect}") from failure
    return frozenset([mode, *(line.split("\t")[-1] for line in lines.splitlines())])
