"""The vector helpers of generated code, under each compiler and kind of processor.

VECTOR_BATCHES=2000 makes a longer search, and VECTOR_REPORT=FILE collects the worst errors.
"""

import os
import platform
import sys
from pathlib import Path

from support import ROOT, SANITIZERS, Skip, build_c, each, run, write
from vector_prelude import FOLDER, mentions, paste, sections

HERE = Path(__file__).resolve().parent
PRECISIONS = ["float", "double"]
BUILDS = [
    "gcc -std=c99 -pedantic -O2",
    "gcc -O3 -march=native -ffast-math",
    "g++ -xc++ -std=c++11 -O2 -march=haswell",
    "clang -std=c99 -pedantic -O2 -ffast-math",
    "clang++ -xc++ -O3 -march=native -ffast-math",
]
# Sanitized code is slow to compile; these two cover both sides of each test of the target.
SANITIZED_BUILDS = ["gcc -O1", "gcc -O1 -march=native"]


def require_processor(build):
    if "haswell" in build:
        macros = run("gcc", "-march=native", "-dM", "-E", "-").stdout
        if platform.machine() != "x86_64" or "__AVX2__" not in macros:
            raise Skip("this processor has no AVX2")


@each(f"{p} {b}" for p in PRECISIONS for b in (SANITIZED_BUILDS if SANITIZERS else BUILDS))
def test_results(case):
    precision, compiler, *flags = case.split()
    require_processor(case)
    parts = ["subject_functions.h", "subject_moves.h"]
    user = "".join(f'#line 1 "{name}"\n{(HERE / name).read_text()}' for name in parts)
    write("subject.c", paste(precision, user, host="double" if "++" in compiler else "float"))
    run(compiler, *flags, *SANITIZERS, "-Wall", "-Wextra", "-Werror", f"-I{ROOT}", "-c", "subject.c")
    program = build_c("accuracy", f"-I{ROOT}", HERE / "accuracy.c", "subject.o")
    errors = run(program, os.environ.get("VECTOR_BATCHES", 12)).stdout
    if "VECTOR_REPORT" in os.environ:
        with open(os.environ["VECTOR_REPORT"], "a") as report:
            report.writelines(f"{line}: {case}\n" for line in errors.splitlines())


@each(PRECISIONS)
def test_sections_mention_only_earlier_ones(precision):
    known = {"urf_real", "URF_DOUBLE", "URF_INLINE", "URF_STATIC"}
    for section in sections(precision):
        for name in section.names:
            assert name.lower() not in map(str.lower, known), f"{name} clashes"
            known.add(name)
        assert mentions(section.text) <= known, mentions(section.text) - known
        assert mentions(section.text) >= set(section.names), section.names


def test_constants_are_those_of_the_script():
    printed = run(sys.executable, ROOT / "tools/vector_constants.py").stdout
    assert printed == (FOLDER / "vector_constants.h").read_text()
