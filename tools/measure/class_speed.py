"""The speed of the C++ class beside that of the C which it wraps."""

from dataclasses import replace
from pathlib import Path

from . import corpus, score, take, toolchain
from .contenders import race
from .corpus import Program
from .suite import Figures, Goal, Suite
from .toolchain import FAST

# Faust's base class, and a UI that calls the glue of C.
BEFORE = """
#include <faust/dsp/dsp.h>
#include <faust/gui/CInterface.h>
#include <faust/gui/meta.h>
#define FORWARD(name) template <class... Values> void name(Values... values) \\
    { glue->name(glue->uiInterface, values...); }
struct UI {
    UIGlue *glue;
    FORWARD(openTabBox) FORWARD(openHorizontalBox) FORWARD(openVerticalBox) FORWARD(closeBox)
    FORWARD(addButton) FORWARD(addCheckButton) FORWARD(addNumEntry)
    FORWARD(addHorizontalSlider) FORWARD(addVerticalSlider)
    FORWARD(addHorizontalBargraph) FORWARD(addVerticalBargraph)
    void declare(FAUSTFLOAT *zone, const char *key, const char *value)
    { glue->declare(glue->uiInterface, zone, key, value); }
};
"""
# The C interface again, by virtual calls as a host makes them.
AFTER = """
extern "C" {
dsp *newmydsp() { return new mydsp; }
void deletemydsp(dsp *self) { delete self; }
void initmydsp(dsp *self, int rate) { self->init(rate); }
void instanceClearmydsp(dsp *self) { self->instanceClear(); }
int getNumInputsmydsp(dsp *self) { return self->getNumInputs(); }
int getNumOutputsmydsp(dsp *self) { return self->getNumOutputs(); }
void buildUserInterfacemydsp(dsp *self, UIGlue *glue) { UI ui = {glue}; self->buildUserInterface(&ui); }
void computemydsp(dsp *self, int count, FAUSTFLOAT **in, FAUSTFLOAT **out) { self->compute(count, in, out); }
unsigned long instance_bytes_mydsp(void);
}
"""


def contenders(program: Program) -> dict[str, Path]:
    plain = toolchain.by_urfaust(program, *toolchain.official())
    wrapped = toolchain.by_urfaust(program, *toolchain.official(), "-lang", "cpp")
    return {
        "C": toolchain.shared_object(plain, "gcc", *FAST),
        "C++": toolchain.shared_object(replace(wrapped, c=BEFORE + wrapped.c + AFTER), "g++", *FAST),
    }


def measure(program: Program) -> Figures:
    objects = contenders(program).values()
    expected, actual = (take.record(path, score.MATCH, host="float") for path in objects)
    take.check_samples(expected, actual)
    in_c, in_cpp = (lap.nanoseconds for lap in race(256, *objects))
    return {"C, ns": in_c, "C++, ns": in_cpp, "speed of C++": in_c / in_cpp}


SUITE = Suite(
    "class",
    "the C++ class beside the C",
    corpus.bench,
    measure,
    [Goal("speed of C++", "geometric mean", 0.97), Goal("speed of C++", "lowest")],
    contenders,
)
