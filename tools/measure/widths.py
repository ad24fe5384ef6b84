"""The vector widths that generated code can be built for, and which of them this processor runs."""

import platform
from functools import cache

from .workspace import run

# For each: the C compiler's flag, and the macros that show that the processor has it.
X86_LEVELS = {
    "SSE2": ("-march=x86-64", ["__SSE2__"]),
    "AVX2": ("-march=x86-64-v3", ["__AVX2__", "__FMA__", "__BMI2__"]),
    "AVX-512": ("-march=x86-64-v4", ["__AVX512F__", "__AVX512VL__", "__AVX512DQ__", "__AVX512BW__"]),
}


@cache
def widths() -> dict[str, str]:
    """The flag for each width that runs here, narrowest first."""
    if platform.machine() != "x86_64":
        return {"native": "-march=native"}
    macros = run("gcc", "-march=native", "-dM", "-E", "-").split()
    return {
        name: flag
        for name, (flag, needed) in X86_LEVELS.items()
        if all(macro in macros for macro in needed)
    }


def widest() -> str:
    return list(widths().values())[-1]


def missing_widths() -> list[str]:
    return [name for name in X86_LEVELS if name not in widths()]
