"""The command line's shape: usage, the reference's flags, and where the products go."""

import json
import os
import re
from pathlib import Path

from support import Skip, build_c, each, run, urfaust, write

GAIN = 'process = *(hslider("gain", 0.5, 0, 1, 0.01)) : + ~ *(0.5);\n'


def commands():
    listing = urfaust("--help").stdout.split("Commands")[1].split("\n\n")[0]
    return re.findall(r"^  ([a-z]+) ", listing, re.MULTILINE)


def test_every_command_has_the_shared_options():
    assert {"render", "play", "svg", "plot", "explain", "check"} <= set(commands())
    for command in commands():
        text = urfaust(command, "--help").stdout
        assert text.startswith(f"Usage: urfaust {command} ")
        assert all(f"  {option}," in text for option in ("-I", "-pn", "-double", "-h"))
        assert max(map(len, text.splitlines())) <= 100, text
        assert urfaust("help", command).stdout == text


def test_version():
    assert re.fullmatch(r"urfaust \d+\.\d+\.\d+\n", urfaust("-v").stdout)


@each(
    [
        ("", "Usage"),
        ("-double", "no file"),
        ("rendr a.dsp", "'rendr' is neither"),
        ("-double render a.dsp", "urfaust render"),
        ("a.dsp a.c", "-o"),
        ("explain a.dsp b.dsp", "'b.dsp'"),
        ("a.dsp --frobnicate", "unknown option '--frobnicate'"),
        ("a.dsp -o", "-o needs a value"),
        ("a.dsp -o a.WAV", "`urfaust render` makes sound"),
        ("svg a.dsp -o a.png", "should end in .svg"),
        ("a.dsp -json=yes", "-json takes no value"),
        ("a.dsp -ftz 3", "from 0 to 2"),
        ("a.dsp -ftz 0.5", "whole number"),
        ("a.dsp -t nan", "'nan'"),
        ("a.dsp -cn 2x", "C name"),
        ("a.dsp -cn a;b", "C name"),
        ("a.dsp -vec -vs", "-vs needs a value"),
        ("-vec -vs a.dsp", "'a.dsp'"),
        ("a.dsp -lang rust", "-lang rust is not supported"),
        ("a.dsp -ns space", "add -lang cpp"),
        ("a.dsp -lang cpp -scn a::", "-scn takes a C name"),
        ("a.dsp -quad", "-quad is not supported"),
        ("a.dsp --openmp", "--openmp is not supported"),
        ("a.dsp -es 0", "-es is not supported"),
    ]
)
def test_wrong_usage(case):
    write("a.dsp", GAIN)
    result = urfaust(*case[0].split(), status=2)
    assert case[1] in result.stderr and not result.stdout, result.stderr


def test_tuning_flags_change_nothing():
    write("a.dsp", GAIN)
    plain = urfaust("a.dsp").stdout
    short = "-lang c -double -single -inpl -vec -vs 64 -lv 1 -mcd 0 -dlt 8 -dfs -fun -ct 0 -t 0"
    long = "--language=c --vectorize --vec-size 8 --check-table 1 --in-place --timeout 60 --"
    assert urfaust(*short.split(), "a.dsp").stdout == plain
    assert urfaust(*long.split(), "a.dsp").stdout == plain


def test_other_flags_each_change_the_code():
    write("a.dsp", GAIN + "other = _;")
    flags = ["", "-double", "--scalar", "-ftz 1", "-cn echo", "-pn other"]
    assert len({urfaust("a.dsp", *words.split()).stdout for words in flags}) == len(flags)


def test_class_name():
    code = urfaust("-cn", "echo", write("a.dsp", GAIN)).stdout
    assert "computeecho(" in code and "mydsp" not in code


def test_products_go_beside_the_source():
    urfaust(write("in here/é.dsp", GAIN), "-json", "-svg", "-o", "out.c")
    assert sorted(os.listdir()) == ["in here", "out.c"]
    assert json.loads(Path("in here/é.dsp.json").read_text())["inputs"] == 1
    assert "<svg" in Path("in here/é-svg/process.svg").read_text()


def test_output_folder():
    write("in/a.dsp", GAIN)
    assert "out/a.c" in urfaust("in/a.dsp", "-O", "out", "-o", "a.c", status=1).stderr
    os.mkdir("out")
    urfaust("in/a.dsp", "-json", "-svg", "-O", "out", "-o", "a.c")
    assert sorted(os.listdir("out")) == ["a-svg", "a.c", "a.dsp.json"]
    assert os.listdir("in") == ["a.dsp"]


def test_fold_threshold():
    write("a.dsp", "stage = *(2) : +(1) : sin; process = stage : cos : *(3);")
    urfaust("a.dsp", "-svg", "-f", 1000)
    assert os.listdir("a-svg") == ["process.svg"]
    urfaust("a.dsp", "-svg", "-f", 2)
    assert len(os.listdir("a-svg")) > 1


def test_import_search_order():
    places = ["source", ".", "first", "second", "variable"]
    for rank, place in enumerate(places):
        write(f"{place}/stdfaust.lib", f"rank = {rank};")
    write("source/a.dsp", 'import("stdfaust.lib"); process = rank;')
    environment = {**os.environ, "FAUST_LIB_PATH": "nowhere:variable"}
    for rank, place in enumerate(places):
        words = ["source/a.dsp", "-I", "first", "-Isecond", "--frames", 1]
        assert urfaust("render", *words, env=environment).stdout == f"{rank}\n"
        os.remove(f"{place}/stdfaust.lib")
    assert "rank" in urfaust("source/a.dsp", status=1).stderr


def test_file_list_and_times():
    write("b.lib", "b = 1;")
    write("a.dsp", 'import("b.lib"); process = b;')
    result = urfaust("a.dsp", "-flist", "-time", "-o", "a.c")
    assert [Path(line).name for line in result.stdout.splitlines()] == ["a.dsp", "b.lib"]
    assert re.search(r"^total +[0-9.]+ ms$", result.stderr, re.MULTILINE)
    assert urfaust("a.dsp", "-flist", "-time").stdout == Path("a.c").read_text()


def test_timeout():
    write("a.dsp", "process = sum(i, 50000, _ * i);")
    assert "time" in urfaust("a.dsp", "-t", "0.000001", status=1).stderr


def test_explain_takes_a_schedule():
    write("a.dsp", GAIN)
    assert "k-rate" in urfaust("explain", "a.dsp").stdout
    assert urfaust("explain", "a.dsp", "--scalar").stdout != urfaust("explain", "a.dsp").stdout


HOST = """#include <stdio.h>
%s
<<includeIntrinsic>>
  <<includeclass>>\r
int main(void)
{
    mydsp *dsp = newmydsp();
    printf("mydsp has %%d input\\n", getNumInputsmydsp(dsp));
    deletemydsp(dsp);
}"""


def test_architecture_file():
    write("hosts/host.c", "\ufeff" + HOST % "")
    write("a.dsp", GAIN)
    assert "-A" in urfaust("a.dsp", "-a", "host.c", status=1).stderr
    urfaust("a.dsp", "-a", "host.c", "-A", "hosts", "-cn", "echo", "-o", "a.c")
    assert run(build_c("a", "a.c")).stdout == "echo has 1 input\n"
    environment = {**os.environ, "FAUST_ARCH_PATH": "nowhere:hosts"}
    assert "main" in urfaust("a.dsp", "-a", "host.c", env=environment).stdout


def test_architecture_with_its_own_glue_inlined():
    write("include/faust/glue.h", '#ifndef GLUE\n#define GLUE\n#include "faust/meta.h"\n'
          "typedef struct { void *uiInterface; void (*openVerticalBox)(void *, const char *);\n"
          "                 void (*closeBox)(void *); } UIGlue;\n#endif")
    write("include/faust/meta.h", '#include "faust/glue.h"\n'
          "typedef struct { void *metaInterface; void (*declare)(void *, const char *, const char *); } MetaGlue;")
    write("host.c", HOST % '  #  include "faust/glue.h"\n#include <faust/glue.h>')
    write("a.dsp", "process = _;")
    assert "faust/glue.h" in urfaust("a.dsp", "-a", "host.c", "-i", status=1).stderr
    urfaust("a.dsp", "-a", "host.c", "-i", "-A", "include", "-o", "a.c")
    assert run(build_c("a", "a.c")).stdout == "mydsp has 1 input\n"
    urfaust("a.dsp", "-a", "host.c", "-o", "a.c")
    assert run(build_c("a", "a.c", "-Iinclude")).stdout == "mydsp has 1 input\n"


def test_architecture_without_marker_comes_first():
    write("a.dsp", GAIN)
    write("host.c", "// First.")
    assert urfaust("a.dsp", "-a", "host.c").stdout == "// First.\n" + urfaust("a.dsp").stdout


def test_architecture_files_of_the_reference():
    if not Path("/usr/share/faust/minimal.c").exists():
        raise Skip("Debian's faust is not installed")
    write("a.dsp", 'process = +(1) ~ _ : max(2) : min(hslider("top", 3, 0, 9, 1));')
    urfaust("-lang", "c", "-i", "-a", "minimal.c", "a.dsp", "-o", "minimal.c.c")
    run("gcc", "minimal.c.c", "-lm", "-o", "minimal")
    assert re.findall(r"sample: (\d)", run("./minimal").stdout)[:4] == ["2", "2", "3", "3"]
    urfaust("-lang", "c", "-double", "-a", "pure.c", "a.dsp", "-o", "pure.c.c")
    run("gcc", "-c", "pure.c.c")
