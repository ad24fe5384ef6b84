"""The default C on a Cortex-M4F, beside the reference's. `make boards` runs these."""

import math
import os
import re
from pathlib import Path

from measure import corpus, toolchain
from support import each, run, write

CC = "arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -mfpu=fpv4-sp-d16 -mfloat-abi=hard".split()
LIBRARY = ["--specs=nano.specs", "--specs=nosys.specs"]
SOFTWARE_DOUBLE = re.compile(r"\b__aeabi_(?:c?d\w+|\w+2d)\b|\b__(?!math_)[a-z]+df(?:[23]|si|di|sf2)?\b")
PROGRAMS = {program.name: program for program in corpus.bench() + corpus.field()}
WANTED = bool(os.environ.get("URFAUST_BOARDS"))

# Firmware keeps what it calls. The reference's metadata is long, and would hide our excess.
CALLED = ["init", "instanceClear", "buildUserInterface", "compute"]
KEEP = ["-Wl,--gc-sections,-e,initmydsp", *(f"-Wl,-u,{name}mydsp" for name in CALLED)]


def for_the_board(generated):
    """The C, with the one header of Faust's that it may need, and none of this machine's."""
    header = Path(run("faust", "--includedir").stdout.strip()) / "faust"
    if not Path("faust").exists():
        Path("faust").symlink_to(header)
    return generated.c


def sizes(file):
    text, data, bss = map(int, run("arm-none-eabi-size", file).stdout.split()[6:9])
    return text + data, data + bss


def measure(generated, level):
    write("unit.c", for_the_board(generated) + "mydsp instance;\n")
    run(*CC, level, "-I.", "-ffunction-sections", "-fdata-sections", "-c", "unit.c")
    run(*CC, "-r", "-nostdlib", *KEEP, "unit.o", "-o", "own.o")
    run(*CC, "-nostartfiles", *LIBRARY, *KEEP, "unit.o", "-lm", "-o", "linked")
    symbols = run("arm-none-eabi-nm", "-S", "unit.o").stdout
    instance = int(re.findall(r"(\w+) [BC] instance\n", symbols)[0], 16)
    code, tables = sizes("own.o")
    figures = {"code": code, "with libraries": sizes("linked")[0], "instance": instance}
    figures["with tables"] = instance + tables
    return figures, SOFTWARE_DOUBLE.findall(run("arm-none-eabi-nm", "linked").stdout)


def check_lean(case):
    name, level = case.split()
    del os.environ["URFAUST_FAUST_PREFIX"]  # Some of the programs need the official libraries.
    theirs, _ = measure(toolchain.by_reference(PROGRAMS[name]), level)
    ours, doubles = measure(toolchain.by_urfaust(PROGRAMS[name]), level)
    print(", ".join(f"{what} {ours[what]} / {theirs[what]}" for what in ours))
    assert not doubles, doubles
    assert not [what for what in ours if ours[what] > 1.1 * theirs[what] + 1024]


def check_narrow_filters_stay_in_float():
    """A larger processor runs these in double."""
    source = """import("stdfaust.lib"); f = hslider("f", 300, 200, 400, 1);
    process = _ <: fi.bandpass(2, f, f + 100), fi.bandpass(2, 200, 300), fi.lowpass(4, 30);"""
    generated = toolchain.by_urfaust(corpus.from_text("narrow", source))
    assert "mydsp_wide " in generated.c and not measure(generated, "-O2")[1]
    assert measure(toolchain.by_urfaust(PROGRAMS["biquad"], "-double"), "-O2")[1]


HOST = """
#include <stdio.h>
#ifdef __arm__
extern void _start(void);
static void reset(void)
{
    *(volatile unsigned *)0xE000ED88 |= 0xF << 20; // Switches the floating-point unit on.
    __asm__ volatile("dsb; isb");
    _start();
}
__attribute__((section(".vectors"), used)) static void *const vectors[] = {(void *)0x20400000, reset};
#endif
static mydsp instance;
int main(void)
{
    static FAUSTFLOAT in[8][48], out[8][48];
    FAUSTFLOAT *inputs[8], *outputs[8];
    unsigned seed = 1;
#ifdef mydsp_MEMORY_BYTES
    _Static_assert(sizeof instance < 8192 && mydsp_MEMORY_BYTES > 65536, "the lines have moved");
    memset((void *)0x21000000, 0x7f, mydsp_MEMORY_BYTES); // The board's slow RAM.
    setMemorymydsp(&instance, (void *)0x21000000);
#endif
    initmydsp(&instance, 48000);
    for (int block = 0; block < 300; block++) {
        for (int channel = 0; channel < 8; channel++) {
            inputs[channel] = in[channel], outputs[channel] = out[channel];
            for (int i = 0; i < 48; i++)
                in[channel][i] = (float)((seed = seed * 1664525 + 1013904223) >> 8) / (1 << 24) - 0.5f;
        }
        computemydsp(&instance, 48, inputs, outputs);
        for (int channel = 0; channel < getNumOutputsmydsp(&instance); channel++)
            for (int i = 0; i < 48; i++)
                printf("%.12g\\n", (double)out[channel][i]);
    }
    return 0;
}
"""


def on_the_board(generated):
    write("firmware.c", for_the_board(generated) + HOST)
    linking = ["--specs=rdimon.specs", "-Wl,--section-start=.vectors=0", "-lm"]
    run(*CC, "-O2", "-I.", "firmware.c", *linking, "-o", "firmware")
    board = "qemu-system-arm -M mps2-an386 -nodefaults -display none -semihosting -kernel firmware"
    return [float(word) for word in run(*board.split(), timeout=15).stdout.split()]


def check_runs(case):
    """The rule for single precision of docs/conformance.md."""
    name, *flags = case.split()
    program = PROGRAMS[name]
    write("exact.c", toolchain.by_reference(program, "-double").c + HOST)
    run("gcc", "-DFAUSTFLOAT=double", "exact.c", "-lm", "-o", "exact")
    exact = [float(word) for word in run("./exact").stdout.split()]
    peak = max(map(abs, exact))
    played = [on_the_board(c) for c in (toolchain.by_urfaust(program, *flags), toolchain.by_reference(program))]
    ours, theirs, apart = (
        math.dist(*pair) / math.sqrt(len(exact)) / peak for pair in ((exact, played[0]), (exact, played[1]), played)
    )
    print(f"RMS error {ours:.2g} of the peak; the reference's {theirs:.2g}; the two are {apart:.2g} apart")
    assert peak > 0.01 and ours <= max(4 * theirs, 1e-6)
    # Where a phase drifts in float the rule says little, so the two must then drift alike.
    assert min(theirs, apart) < 1e-3


if WANTED:
    test_narrow_filters_stay_in_float = check_narrow_filters_stay_in_float
    test_as_lean_as_the_reference = each(
        f"{name} {level}" for name in PROGRAMS for level in ("-O2", "-Os")
    )(check_lean)
    test_runs_and_matches = each(
        ["eq10_stereo", "feedback_compressor", "chorus", "zita --external-memory 1024"]
    )(check_runs)
