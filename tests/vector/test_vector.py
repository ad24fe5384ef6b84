"""The vector helpers of generated code, under each compiler and kind of processor.

With VECTOR_REPORT=FILE the search is longer, takes in more targets, and lists its worst errors.
"""

import os
import sys
from pathlib import Path

from support import ROOT, SANITIZERS, Skip, build_c, each, run, write
from vector_prelude import FOLDER, mentions, paste, sections

HERE = Path(__file__).resolve().parent
PRECISIONS = ["float", "double"]
WIDEST = "-march=native -DURFAUST_MAX_LANES=16"
BUILDS = [
    "gcc -std=c99 -pedantic -O2",
    f"gcc -O3 {WIDEST} -ffast-math",
    "g++ -xc++ -std=c++11 -O2 -march=haswell",
    "clang -std=c99 -pedantic -O2 -ffast-math",
    f"clang++ -xc++ -O3 {WIDEST}",
]
# Sanitized code is slow to compile; these two cover both sides of most tests of the target.
SANITIZED_BUILDS = ["gcc -O1", f"gcc -O1 {WIDEST}"]
SURVEY_BUILDS = [
    "gcc -O2 -march=native -DURFAUST_MAX_LANES=8",
    "gcc -O2 -march=native -DURFAUST_MAX_LANES=4",
    f"gcc -O0 {WIDEST} -masm=intel",
    f"clang -O3 {WIDEST} -ffast-math",
    "gcc -O0",
    "gcc -O2 -ffast-math -msse4.1 -masm=intel",
    "gcc -O2 -march=sandybridge",
    "gcc -O3 -ffast-math -mavx2",
    "gcc -O3 -ffast-math -march=haswell -masm=intel",
    f"clang -O0 {WIDEST}",
    "clang -O2 -march=haswell",
    "aarch64-linux-gnu-gcc -O2",
    "aarch64-linux-gnu-gcc -O3 -ffast-math",
    "clang --target=aarch64-linux-gnu -O2",
]
REPORT = os.environ.get("VECTOR_REPORT")


def builds():
    return SANITIZED_BUILDS if SANITIZERS else BUILDS + (SURVEY_BUILDS if REPORT else [])


def build_subject(precision, compiler, flags):
    parts = ["subject_functions.h", "subject_moves.h"]
    user = "".join(f'#line 1 "{name}"\n{(HERE / name).read_text()}' for name in parts)
    host = "double" if "++" in compiler else "float"
    write("subject.c", f"#include <math.h>\n#define FAUSTFLOAT {host}\n{paste(precision, user)}")
    run(compiler, *flags, *SANITIZERS, "-Wall", "-Wextra", "-Werror", f"-I{ROOT}", "-c", "subject.c")


@each(f"{precision} {build}" for precision in PRECISIONS for build in builds())
def test_results(case):
    precision, compiler, *flags = case.split()
    if "haswell" in case and "__AVX2__" not in run("gcc", "-march=native", "-dM", "-E", "-").stdout:
        raise Skip("this processor has no AVX2")
    build_subject(precision, compiler, flags)
    checker = ["accuracy", f"-I{ROOT}", HERE / "accuracy.c", "subject.o"]
    if "aarch64" in case:
        program = build_c(*checker, "-O1", "-static", compiler="aarch64-linux-gnu-gcc")
        errors = run("qemu-aarch64", program, 12).stdout
    else:
        errors = run(build_c(*checker), 500 if REPORT else 12).stdout
    if REPORT:
        with open(REPORT, "a") as report:
            report.writelines(f"{line}: {case}\n" for line in errors.splitlines())


@each(PRECISIONS)
def test_sections_mention_only_earlier_ones(precision):
    known = {name for section in sections(precision, "plain*.h") for name in section.names}
    for section in sections(precision, "vector*.h"):
        for name in section.names:
            assert name.lower() not in map(str.lower, known), f"{name} clashes"
            known.add(name)
        assert mentions(section.text) <= known, mentions(section.text) - known
        assert mentions(section.text) >= set(section.names), section.names


def test_constants_are_those_of_the_script():
    printed = run(sys.executable, ROOT / "tools/vector_constants.py").stdout
    assert printed == (FOLDER / "vector_constants.h").read_text()
