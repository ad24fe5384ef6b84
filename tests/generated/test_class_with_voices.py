"""The class that --voices makes. test_random.py holds it against copies of the ordinary class."""

import json
import re
from pathlib import Path

from measure import widths
from support import assert_close, build_c, each, run, urfaust, write

NOTE = """
freq = hslider("freq", 440, 20, 20000, 0.01);
gain = hslider("gain [unit:x]", 0.5, 0, 1, 0.01);
gate = button("h:note/gate");
key = nentry("key", 60, 0, 127, 1);
vel = nentry("vel", 64, 0, 127, 1);
level = hslider("level", 2, 0, 9, 1);
"""
# It has a smoother to share, a cycle for lanes, a delay line, a table, a meter and an effect.
FULL = """
slow = (+ : seq(i, 4, sin : atan)) ~ (@(key % 5) : *(0.5));
process = gate * freq / 999 * (level / 9 : + ~ *(0.5)) : slow
    : rwtable(8, 0.0, (+(1) ~ _) & 7, _, int(vel) & 7) : hbargraph("meter", 0, 1);
effect = + ~ (@(20) : *(0.5)) <: _, mem;
"""
HOST = """
#include <stdio.h>
#include "a.h"
static mydsp instance, *const dsp = &instance;
static FAUSTFLOAT left[1000], right[1000];
static void play(int frames)
{
    FAUSTFLOAT *outputs[] = {left, right};
    computemydsp(dsp, frames, NULL, outputs);
    for (int c = 0; c < getNumOutputsmydsp(dsp); c++)
        printf("%.9g ", outputs[c][frames - 1]);
}
"""


def generate(source, *flags, name="a.h", voices=4):
    return urfaust(write("a.dsp", NOTE + source), "--voices", voices, "-o", name, *flags)


def printed(body, before="", flags=(), compiler="tcc"):
    """At 1000 Hz, `play` prints the last frame of so many."""
    write("host.c", f"{before}{HOST}int main(void) {{ initmydsp(dsp, 1000); {body} }}\n")
    return [float(x) for x in run(build_c("host", *flags, "host.c", compiler=compiler)).stdout.split()]


def addresses():
    return re.findall(r'"address": "(.*?)"', Path("a.dsp.json").read_text())


def test_shared_controls_appear_once_and_note_controls_not_at_all():
    generate("process = gate * freq * gain * key * vel * level;", "-json", "-xml", "-uim")
    c = Path("a.h").read_text()
    assert addresses() == ["/a/level"]
    assert re.findall(r"<widget.*?<label>(.*?)</label>", Path("a.dsp.xml").read_text(), re.S) == ["level"]
    assert re.findall(r'>add\w+\(.*?"(.*?)"', c) == ["level"]
    assert re.findall(r'\bp\(\w+, \w+, "(.*?)"', c) == ["level"] and "FAUST_ACTIVES 1\n" in c


@each([("freq", 880), ("gain", 100 / 127), ("key", 81), ("vel", 100)])
def test_a_note_sets(case):
    generate(f"process = gate * {case[0]};")
    body = "play(1); keyOnmydsp(dsp, 81, 100); play(1); keyOnmydsp(dsp, 81, 0); play(1);"
    assert_close(printed(body), [0, case[1], 0], 1e-6)


@each(
    [
        ("key", "^(2), _", [130**2, 130]),
        ("key, 1", "^(2)", [132**2]),
        ("key, 1", "^(2), ^(3)", [130**2, 8]),
        ("key", "7", [7]),
    ]
)
def test_the_effect_follows_the_sum(case):
    voice, effect, frame = case
    generate(f"process = {voice}; effect = {effect};".replace("= key", "= gate * key"), "-json")
    assert json.loads(Path("a.dsp.json").read_text())["outputs"] == len(frame)
    assert printed("keyOnmydsp(dsp, 60, 9); keyOnmydsp(dsp, 70, 9); play(200);") == frame


@each(
    [
        ('hslider("send", 3, 0, 9, 1)', ["/a/level", "/a/send"], 6),
        ('hslider("level", 3, 0, 9, 1)', ["/a/effect/level", "/a/level"], 6),
        ('hslider("gain", 3, 0, 9, 1)', ["/a/gain", "/a/level"], 6),
        ("level", ["/a/level"], 4),
    ]
)
def test_the_effect_gets_a_group_where_labels_clash(case):
    control, expected, sample = case
    generate(f"process = gate * level; effect = *({control});", "-json")
    assert sorted(addresses()) == expected
    assert printed("keyOnmydsp(dsp, 60, 9); play(1);") == [sample]


def test_silent_voices_are_not_computed():
    write("count.h", "static int calls;\nstatic float counted(float x) { return calls++, x; }\n")
    generate('process = gate\' : ffunction(float counted(float), "count.h", "");')
    steps = ["", "keyOnmydsp(dsp, 1, 9); keyOnmydsp(dsp, 2, 9);", "keyOffmydsp(dsp, 1); play(999);"]
    steps += ["allNotesOffmydsp(dsp); play(999);"]
    body = "".join(f'{step} calls = 0; play(10); printf("%d ", calls);' for step in steps)
    assert printed(body) == [0, 0, 2, 20, 1, 1, 10, 0, 0, 0]


def test_a_late_note_finds_shared_smoothers_settled_and_its_own_at_rest():
    generate("smooth = /(2) : + ~ /(2); process = gate * smooth(level), smooth(key);")
    assert_close(printed("play(100); keyOnmydsp(dsp, 60, 9); play(1);"), [0, 0, 2, 30], 1e-6)


def test_clearing_ends_the_notes_and_empties_voices_and_effect():
    generate("process = gate : + ~ _; effect = + ~ _;")
    note = "keyOnmydsp(dsp, 60, 9); play(4);"
    assert printed(f"{note} instanceClearmydsp(dsp); play(4); {note}") == [10, 0, 10]


def test_a_voice_that_blows_up_leaves_the_others_and_recovers():
    generate("process = gate * sqrt(vel - 2) : + ~ _; effect = + ~ *(0.5) : min(1000);", voices=2)
    body = "keyOnmydsp(dsp, 60, 1); keyOnmydsp(dsp, 61, 3); play(1); keyOffmydsp(dsp, 60); play(1);"
    assert printed(body + "keyOnmydsp(dsp, 62, 6); play(1);") == [1, 2.5, 6.25]


def test_a_shared_smoother_leaves_an_ill_conditioned_filter_in_double():
    source = """p = 0.995 + 0.0001 * sin(level / 2 : + ~ /(2));
    process = gate * (1 - p) ^ 4 : + ~ \\(y).(4 * p * y - 6 * p ^ 2 * y' + 4 * p ^ 3 * y'' - p ^ 4 * y''');"""
    generate(source)
    assert_close(printed("keyOnmydsp(dsp, 60, 9);" + "play(1000);" * 5)[-1:], [1], 1e-3)


def test_errors():
    path = write("a.dsp", NOTE + "process = freq; effect = *(gate);")
    assert "voices need a control named `gate`" in urfaust(path, "--voices", 2, status=1).stderr
    for count in 0, 257, -1, "many":
        assert "--voices" in urfaust(path, "--voices", count, status=2).stderr
    path = write("a.dsp", NOTE + "process = gate @ 100000000;")
    assert "limit" in urfaust(path, "--voices", 256, status=1).stderr


CHORD = "for (int key = 50; key < 66; key++) keyOnmydsp(dsp, key, key); play(150);"


@each(["gcc", "clang", "tcc"])
def test_every_form_builds_in_one_file_and_gives_the_same(compiler):
    forms = {"Scalar": ["--scalar"], "Double": ["-double"], "Dispatch": ["--dispatch"]}
    forms["External"] = ["--external-memory", 16]
    generate(FULL, voices=16)
    before, body = "", CHORD
    for name, flags in forms.items():
        generate(FULL, "-cn", name, *flags, name=f"{name}.h", voices=16)
        before += f'#include "{name}.h"\n'
        memory = "static External_memory block; setMemoryExternal(&it, &block);"
        body += f"""{{ static {name} it; {memory * (name == "External")} init{name}(&it, 1000);
            for (int key = 50; key < 66; key++) keyOn{name}(&it, key, key);
            compute{name}(&it, 150, NULL, (FAUSTFLOAT *[]){{left, right}});
            printf("%.9g %.9g ", left[149], right[149]); }}"""
    samples = printed(body, before, ["-std=c99"], compiler)
    assert samples[0] > 1
    assert_close(samples, samples[:2] * 5, 1e-4)


@each(["g++", "clang++"])
def test_the_cpp_class_has_the_keys(compiler):
    generate("process = gate * key : (+ : seq(i, 9, sin) : min(0)) ~ _, gate * key :> _;", "-lang", "cpp", voices=16)
    write(
        "host.cpp",
        """#include <cstdio>
        struct Meta { void declare(const char *, const char *) {} };
        struct UI { void openVerticalBox(const char *) {} void closeBox() {} };
        struct dsp {};
        #include "a.h"
        static mydsp synth;
        static void play() { float x, *out = &x; synth.compute(1, 0, &out); printf("%g ", x); }
        int main() {
            synth.init(1000);
            synth.keyOn(1, 9), synth.keyOn(2, 9), play();
            synth.keyOff(1), play();
            synth.allNotesOff(), play();
        }""",
    )
    assert run(build_c("host", "-std=c++11", "host.cpp", compiler=compiler)).stdout == "3 2 0 "


def test_keys_and_compute_call_nothing_but_string_functions_and_mathematics():
    generate(FULL, name="a.c", voices=16)
    kept = [f"-Wl,-u,{name}mydsp" for name in ("keyOn", "keyOff", "allNotesOff", "compute")]
    run("gcc", widths.widest(), "-ffunction-sections", "-c", "a.c")
    run("gcc", "-r", "-nostdlib", "-Wl,--gc-sections", *kept, "a.o", "-o", "kept.o")
    called = set(re.findall(r"R_\w+\s+([a-z]\w*)", run("objdump", "-r", "kept.o").stdout))
    outside = {name for name in called if "mydsp" not in name}
    assert "pow" in outside and outside <= {"memset", "memcpy", "memcmp", "pow", "sinf", "cosf", "atanf", "fmodf"}, outside


@each(
    [
        (FULL, [], r"16 voices and an effect, with 1 smoothed.*\n  With 4 lanes, voices share vectors from 2 awake"),
        (FULL, ["--scalar"], "No lanes: --scalar asks for it"),
        ("process = gate : + ~ *(0.5) : @(key) : @(vel);", [], "No lanes: .* one by one"),
        ('process = gate : (+ : ffunction(float f(float), "f.h", "")) ~ _;', [], "No lanes: a foreign function"),
    ]
)
def test_explain_says_when_lanes_are_used(case):
    source, flags, words = case
    text = urfaust("explain", write("a.dsp", NOTE + source), "--voices", 16, *flags).stdout
    assert text.startswith("0 inputs") and re.search(words, text), text
