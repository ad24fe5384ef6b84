"""The C++ class, the macros and the XML, against a small host of our own."""

import re
from pathlib import Path
from xml.etree import ElementTree

from support import assert_close, build_c, each, render, run, urfaust, write

BASE = """#pragma once
#include <cstdio>
struct Soundfile;
struct Meta { void declare(const char *key, const char *value) { printf("%s=%s\\n", key, value); } };
struct UI {
    float *level = 0;
    Soundfile **sound = 0;
    void openVerticalBox(const char *label) { printf("(%s ", label); }
    void openHorizontalBox(const char *label) { printf("(h:%s ", label); }
    void closeBox() { printf(")"); }
    void declare(float *, const char *key, const char *value) { printf("[%s:%s]", key, value); }
    void addButton(const char *label, float *) { printf("%s ", label); }
    void addHorizontalSlider(const char *label, float *zone, float a, float b, float c, float d)
    { level = zone, printf("%s %g %g %g %g ", label, a, b, c, d); }
    void addVerticalBargraph(const char *label, float *, float a, float b) { printf("%s %g %g ", label, a, b); }
    void addSoundfile(const char *label, const char *url, Soundfile **zone) { sound = zone, printf("%s %s ", label, url); }
};
struct dsp {
    virtual ~dsp() {}
    virtual dsp *clone() = 0;
    virtual void init(int) = 0;
    virtual void instanceInit(int) = 0;
    virtual void compute(int, float **, float **) = 0;
};
inline float last(dsp *program)
{
    float samples[100], *outputs[] = {samples};
    program->compute(100, 0, outputs);
    return samples[99];
}
"""
TABLE = "time = (+(1) ~ _) - 1; process = rdtable(128, time * {}, time % 128) * 1.0;"
CONTROLS = """declare author "A <&> \\\\ é";
level = hslider("level 1 [unit:dB]", 2, 0, 9, 0.5);
sound = 0, 0 : soundfile("sound [url:{'a.wav'}]", 1) : !, !, _;
process = hgroup("[0] top", level + button("gate")) + sound : vbargraph("gate", -1, 1);
"""


def generate(name, source, *flags):
    write("base.h", BASE)
    urfaust("-lang", "cpp", write("program.dsp", source), "-o", name, *flags)


def host(body, *headers, name="host.cpp"):
    return write(name, "".join(f'#include "{header}"\n' for header in ("base.h", *headers)) + body)


@each(["g++", "clang++"])
def test_class_does_what_the_c_does(compiler):
    generate("a.h", CONTROLS)
    body = """int main() {
        mydsp program; UI ui; Meta meta;
        program.init(44100);
        program.buildUserInterface(&ui);
        *ui.level = 5;
        mydsp copy = program;
        dsp *fresh = program.clone();
        fresh->instanceInit(48000);
        *ui.level = 7;
        printf("\\n%g %g %g %d %d %d %d\\n", last(&program), last(&copy), last(fresh), !*ui.sound,
               program.getSampleRate(), program.getNumInputs(), program.getNumOutputs());
        program.metadata(&meta);
        delete fresh;
    }"""
    built = build_c("host", "-std=c++11", "-pedantic", "-Wshadow", host(body, "a.h"), compiler=compiler)
    tree, numbers, *metadata = run(built).stdout.splitlines()
    assert tree == "(program [0:](h:top gate [unit:dB]level 1 2 0 9 0.5 )gate -1 1 sound {'a.wav'} )"
    assert numbers == "7 5 2 1 44100 0 1"
    assert "author=A <&> \\\\ é" in metadata and "compile_options=-lang cpp -single -ftz 0" in metadata


def test_classes_share_a_program():
    generate("a.h", TABLE.format(1))
    generate("b.h", TABLE.format(2), "-ns", "one", "-double")
    generate("c.h", TABLE.format(3), "-ns", "one::two", "-nvi")
    generate("d.h", TABLE.format(4), "-cn", "other", "-scn", "my::base")
    write("my.h", "namespace my { struct base : dsp {}; }\n")
    body = """template <class Class> void show() { Class program; program.init(1); printf("%g ", last(&program)); }
        int main() { show<mydsp>(); show<one::mydsp>(); show<one::two::mydsp>(); show<other>(); }"""
    built = build_c("host", "-std=c++11", host(body, "my.h", "a.h", "b.h", "c.h", "d.h"), compiler="g++")
    assert run(built).stdout == "99 198 297 396 "


@each(["g++", "clang++"])
def test_two_source_files_share_the_tables(compiler):
    generate("a.h", TABLE.format(1))
    first = host("void fill() { mydsp::classInit(1); }", "a.h", name="first.cpp")
    body = 'void fill(); int main() { fill(); mydsp program; program.instanceInit(1); printf("%g", last(&program)); }'
    assert run(build_c("host", "-O1", first, host(body, "a.h"), compiler=compiler)).stdout == "99"


def test_plugins_with_one_class_name_stay_apart():
    body = 'extern "C" float play() { mydsp program; program.init(1); return last(&program); }'
    for factor in 1, 2:
        generate("a.h", TABLE.format(factor))
        run("g++", "-shared", "-fPIC", host(body, "a.h"), "-o", f"{factor}.so")
    loader = "import ctypes\nfor name in '12':\n f = ctypes.CDLL(f'./{name}.so').play; f.restype = ctypes.c_float; print(f())"
    assert run("python3", "-c", loader).stdout.split() == ["99.0", "198.0"]


@each(["gcc", "tcc"])
def test_c_header_in_two_source_files(compiler):
    source = write("program.dsp", TABLE.format(1))
    urfaust(source, "-o", "a.h")
    user = """#define URFAUST_DECLARATIONS_ONLY
        #include "a.h"
        #include <stdio.h>
        int main(void) { static mydsp dsp; float samples[3], *outputs[] = {samples}; initmydsp(&dsp, 1);
            computemydsp(&dsp, 3, 0, outputs); printf("%g", samples[2]); return 0; }"""
    built = build_c("host", write("user.c", user), write("owner.c", '#include "a.h"\n'), compiler=compiler)
    assert_close([float(run(built).stdout)], render(source, "--frames", 3)[2], 0)


MACROS = """#include <stdio.h>
#define FAUST_UIMACROS
#define FAUST_ADDBUTTON(label, zone) enum { one_button }
#define FAUST_ADDHORIZONTALSLIDER(label, zone, init, min, max, step) static const char *slider = label
#define FAUST_ADDVERTICALBARGRAPH(label, zone, min, max) enum { one_bargraph }
#define FAUST_ADDSOUNDFILE(label, zone) enum { one_sound }
#include "a.h"
#define SHOW(kind, name, label, zone, init, min, max, step) \\
    printf("%s %s %s %g %g %g %g\\n", #kind, #name, label, program.zone + init, min, max, step);
int main(void) {
    static FAUSTCLASS program;
    printf("%s %d %d %d %d %s\\n", FAUST_CLASS_NAME, FAUST_INPUTS, FAUST_OUTPUTS, FAUST_ACTIVES, FAUST_PASSIVES, slider);
    FAUST_LIST_ACTIVES(SHOW) FAUST_LIST_PASSIVES(SHOW)
}"""


@each([("c", "gcc"), ("cpp", "g++")])
def test_macros_list_the_controls(case):
    language, compiler = case
    generate("a.h", CONTROLS, "-uim", "-cn", "mine", "-lang", language)
    unit = host(MACROS) if language == "cpp" else write("host.c", MACROS)
    head, *rows = run(build_c("host", unit, compiler=compiler)).stdout.splitlines()
    assert head == "mine 0 1 2 1 [0] top/level 1"
    assert rows[:2] == ["BUTTON gate [0] top/gate 0 0 1 1", "HORIZONTALSLIDER level_1 [0] top/level 1 2 0 9 0.5"]
    assert re.fullmatch(r"VERTICALBARGRAPH gate_\d gate 0 -1 1 0", rows[2])
    assert Path("a.h").read_text().count("FAUST_INPUTS") == 1


def test_xml():
    generate("a.h", CONTROLS.replace("level 1", "level <1>\x01"), "-xml")
    root = ElementTree.parse("program.dsp.xml").getroot()
    assert [root.findtext(tag) for tag in ("name", "author", "inputs", "outputs")] == ["program", "A <&> \\\\ é", "0", "1"]
    assert [root.findtext(f"ui/{side}widgets/count") for side in ("active", "passive")] == ["3", "1"]
    slider = root.find("ui/activewidgets/widget[@type='hslider']")
    assert [slider.findtext(tag).strip() for tag in ("label", "init", "min", "max", "step", "meta[@key='unit']")] == [
        "level <1>", "2", "0", "9", "0.5", "dB"
    ]
    assert root.find(f"ui/layout/group/group[label='top']/widgetref[@id='{slider.get('id')}']") is not None


def test_architecture_takes_the_superclass_and_the_namespace():
    write("host.cpp", '#include "dsp/dsp.h"\nstruct dsp_like; dsp *before;\n<<includeclass>>\ndsp *make() { return new mydsp; }\n')
    write("dsp/dsp.h", "struct base {}; struct UI { void openVerticalBox(const char *); void closeBox(); };\n"
          "struct Meta { void declare(const char *, const char *); };\n")
    generate("a.cpp", "process = _;", "-a", "host.cpp", "-scn", "base", "-ns", "space", "-cn", "mine")
    assert "struct dsp_like; base *before;" in Path("a.cpp").read_text()
    run("g++", "-c", "a.cpp")
    assert "space::make()" in run("nm", "-C", "a.o").stdout
