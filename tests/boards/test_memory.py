"""What a small board needs of the generated C, as far as this machine's compiler can show it."""

import re

from support import assert_close, build_c, each, run, urfaust, write

LEAN = "-DURFAUST_NO_VECTORS"
IMPORT = 'import("stdfaust.lib");\n'

# Every kind of array: lines of both types, tables that are shared, that follow the sample rate,
# that are written and that are constant, and fillers with lines and tables of their own.
ARRAYS = """
time = (+(1) ~ _) - 1;
ramp = rdtable(700, time * 0.001, time % 700);
echoed = rdtable(900, (sin(time * 0.1) : + ~ (@(300) : *(0.5))) + ramp, time % 900);
rated = rdtable(800, sin(time * 300 / ma.SR) : @(400), time % 800);
scribbled = rdtable(40, rwtable(600, time * 0.002, time * 7 % 600, 0.5, time * 3 % 600), time % 40);
looper = rwtable(1000, cos(time * 0.01), time % 1000, _, (time + 400) % 1000);
steps = waveform{0.5, 0.25, 0.125}, time % 3 : rdtable;
echo = + ~ (@(1023) : *(0.5)) : @(5);
process = no.noise <: echo + looper + echoed + rated + scribbled + steps + (time % 7) @ 500 / 7;
"""


def generate(source, *flags, name="program.c"):
    return urfaust(write("program.dsp", IMPORT + source), "-o", name, *flags) and name


def instance_bytes(sources, *flags):
    """For each program: with room for vectors, and without."""
    classes = [f"c{i}" for i in range(len(sources))]
    for name, source in zip(classes, sources):
        generate(source, "-cn", name, *flags, name=f"{name}.c")
    host = "#include <stdio.h>\n" + "".join(f'#include "{name}.c"\n' for name in classes)
    prints = "".join(f'printf("%zu ", sizeof({name}));' for name in classes)
    write("sizes.c", f"{host}int main(void) {{ {prints} }}")
    builds = (build_c("sizes", "sizes.c", *macros, compiler="tcc") for macros in ([], [LEAN]))
    return list(zip(*(map(int, run(build).stdout.split()) for build in builds)))


@each(["@({})", "+ ~ @({} - 1)", 'de.delay({}, hslider("n", 9, 0, 99999, 1))'])
def test_no_line_is_doubled_for_a_chunk(form):
    lengths = [4095, 16300, 32767, 65280, 65500, 65534, 65535]
    sizes = instance_bytes([f"process = {form.format(length)};" for length in lengths])
    for length, (roomy, lean) in zip(lengths, sizes):
        plain = 4 << length.bit_length()
        assert 4 * length <= lean <= plain + 64 and roomy <= plain + 4096, (length, roomy, lean)


def test_without_vectors_the_instance_is_as_lean_as_the_plain_schedule():
    sources = [
        'process = fi.lowpass(6, hslider("f", 900, 50, 9000, 1) : si.smoo);',
        'process = _ <: sum(i, 16, fi.resonbp(hslider("f", 99, 50, 900, 1) * (i + 1), 9, 1));',
        "process = re.mono_freeverb(0.8, 0.5, 0.5, 0);",
        ARRAYS,
    ]
    for (roomy, lean), (plain, _) in zip(
        instance_bytes(sources), instance_bytes(sources, "--scalar")
    ):
        assert lean < roomy and lean <= 1.1 * plain + 64, (roomy, lean, plain)


@each(["-single", "--scalar", "--external-memory 256"])
def test_only_new_allocates_and_constants_are_const(flags):
    source = ARRAYS.replace("no.noise", "no.noise : fi.fir(par(i, 64, 1 / (i + 2)))")
    sections = ["-ffunction-sections", "-fno-pic", "-fno-stack-protector", "-Wstack-usage=2048"]
    run("gcc", "-c", LEAN, *sections, "-Wvla", "-Walloca", "-Werror", generate(source, *flags.split()))
    users = {}
    for section in run("objdump", "-r", "program.o").stdout.split("RELOCATION RECORDS FOR")[1:]:
        for name in re.findall(r"\w*alloc\w*|\w*memalign|\bfree\b", section):
            users.setdefault(name, set()).add(section.split(":")[0].strip())
    assert users == {"calloc": {"[.text.newmydsp]"}, "free": {"[.text.deletemydsp]"}}
    kinds = re.findall(r" ([rRdD]) mydsp_", run("nm", "program.o").stdout)
    assert len(kinds) >= 2 and set(kinds) == {"r"}, kinds


HOST = """
#include <stdio.h>
#include "program.c"
#ifdef mydsp_MEMORY_BYTES
static union { char bytes[mydsp_MEMORY_BYTES]; double aligned; } blocks[2];
#endif
static mydsp instances[2];

static void play(mydsp *dsp, int frames)
{
    float samples[150], *outputs[] = {samples};
    for (int done = 0; done < frames; done += 150) {
        computemydsp(dsp, 150, 0, outputs);
        for (int i = 0; i < 150; i++)
            printf("%.9g ", samples[i]);
    }
    puts("");
}

int main(void)
{
    memset(instances, 0x7f, sizeof instances);
    fprintf(stderr, "%zu ", sizeof(mydsp));
#ifdef mydsp_MEMORY_BYTES
    memset(blocks, 0x7f, sizeof blocks);
    setMemorymydsp(instances, blocks);
    setMemorymydsp(instances + 1, blocks + 1);
#endif
    initmydsp(instances, 48000);
    play(instances, 1500);
    instanceInitmydsp(instances + 1, 8000);
    play(instances + 1, 1500);
    play(instances, 1500);
    initmydsp(instances + 1, 48000);
    play(instances + 1, 3000);
    instanceClearmydsp(instances);
    play(instances, 1500);
    return 0;
}
"""


def takes_of(program):
    result = run(program)
    return [list(map(float, line.split())) for line in result.stdout.splitlines()], result.stderr


@each([f"gcc {LEAN} 1024", "gcc -O0 1024", "tcc -O0 1", "tcc -O0 3000", "tcc -O0 99999"])
def test_external_memory_changes_no_sample(case):
    compiler, option, least = case.split()
    write("host.c", HOST)
    generate(ARRAYS)
    expected, whole = takes_of(build_c("inside", "host.c", option, compiler=compiler))
    generate(ARRAYS, "--external-memory", least)
    takes, rest = takes_of(build_c("outside", "host.c", option, compiler=compiler))
    assert takes == expected
    first, other_rate, second, again, _ = takes
    assert max(first) > 1 and first != other_rate
    assert_close(first + second, again, 0)
    if int(least) <= 1024:
        assert int(rest) < int(whole) / 4


def test_the_threshold_is_in_bytes_and_the_large_arrays_leave_the_board_s_ram():
    def ram(source, least):
        write("unit.c", f'#include "{generate(source, "--external-memory", least)}"\nmydsp one;\n')
        run("gcc", "-c", LEAN, "unit.c")
        return int(run("size", "unit.o").stdout.split()[8])

    table = "process = rdtable({}, no.noise @ {}, int(_));"
    for source in "process = @(1023);", table.format(1024, 0), table.format(8, 600):
        assert ram(source, 4096) < 200 and ram(source, 4097) > 4096, source
    assert ram(ARRAYS, 256) < 1024


CPP_HOST = """
#include <cstdio>
#include <vector>
struct Meta { void declare(const char *, const char *) {} };
struct UI { void openVerticalBox(const char *) {} void closeBox() {} };
struct dsp { virtual ~dsp() {} };
#include "program.h"
using CLASS;

static void play(Echo &echo)
{
    float samples[1500], *outputs[] = {samples};
    echo.compute(1500, 0, outputs);
    for (float sample : samples)
        printf("%.9g ", sample);
    puts("");
}

static Echo::Memory blocks[3];
static_assert(sizeof blocks[0] == Echo::memoryBytes && Echo::memoryBytes > 16000, "");

int main()
{
    Echo first;
    first.setMemory(blocks);
    first.init(48000);
    Echo *clone = first.clone();
    clone->setMemory(blocks + 1);
    clone->init(48000);
    play(first);
    Echo copy = first;
    blocks[2] = blocks[0];
    copy.setMemory(blocks + 2);
    play(*clone);
    play(first);
    play(copy);
    delete clone;
}
"""


@each(["Echo", "a::b::Echo"])
def test_a_clone_and_a_copy_each_take_a_block(name):
    space = ["-ns", "a::b"] if "::" in name else []
    flags = ["-lang", "cpp", "-cn", "Echo", *space, "--external-memory", 1024]
    generate(ARRAYS, *flags, name="program.h")
    write("host.cpp", CPP_HOST.replace("CLASS", f"::{name}"))
    (first, clone, second, copy), _ = takes_of(build_c("host", LEAN, "host.cpp", compiler="g++"))
    assert max(first) > 1 and first == clone != second == copy
