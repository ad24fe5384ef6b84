"""Block diagrams as documents: their views, links, words and colours. test_geometry.c has the rest."""

import re
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

from support import ROOT, each, shared, urfaust, write

SVG = "{http://www.w3.org/2000/svg}"
IMPORT = 'import("stdfaust.lib");\n'
SLIDER = 'hslider("level", 0, 0, 1, 0.1)'


def draw(source, *flags):
    path = source if isinstance(source, Path) else write("program.dsp", source)
    return ElementTree.fromstring(urfaust("svg", path, *flags).stdout)


def views(root):
    return {view.get("id"): view for view in root.findall(f"{SVG}g")}


def texts(element):
    return [text.text for text in element.iter(f"{SVG}text")]


def tooltips(element):
    return [title.text for title in element.iter(f"{SVG}title")]


def links(element):
    return [link.get("href") for link in element.iter(f"{SVG}a")]


def wire_rates(view):
    classes = (group.get("class", "").split() for group in view.iter(f"{SVG}g"))
    return Counter(words[1] for words in classes if words[:1] == ["net"])


def check_document(path):
    first = urfaust("svg", path).stdout
    assert urfaust("svg", path).stdout == first
    root = ElementTree.fromstring(first)
    assert {f"#{name}" for name in views(root)} | {"#process"} == set(links(root)) | {"#process"}
    assert [name for name, view in views(root).items() if not view.get("display")] == ["process"]
    assert root.find(f".//{SVG}script") is None


def test_examples_give_whole_documents():
    for path in sorted((ROOT / "examples").glob("*.dsp")):
        check_document(path)


def test_tutorials_give_whole_documents():
    for path in sorted(shared("programs").glob("*.dsp")):
        check_document(path)


@each(["a < b & c > d", "it's </text><script>", "Fréquence 音量 \U0001f3b5", "&amp; --> ]"])
def test_labels_stay_text(label):
    root = draw(f'process = vgroup("{label}", button("{label}"));')
    assert label in texts(root) and f"vgroup {label}" in texts(root)
    assert any(f'button("{label}")' in tooltip for tooltip in tooltips(root))


def test_what_xml_forbids_is_replaced():
    assert "a\ufffdb\ufffd" in texts(draw('process = button("a\x01b\uffff");'))


def test_file_names_stay_text():
    path = write('a<"b">&.dsp', "process = sin : cos;")
    assert 'a<"b">&.dsp:1:11\nsin : cos' in tooltips(draw(path))


def test_long_label_is_cut_short_and_whole_in_the_tooltip():
    label = "é" * 90
    root = draw(f'process = button("{label}");')
    assert any(re.fullmatch("é{8,30}…", text) for text in texts(root))
    assert any(tooltip.startswith(label) for tooltip in tooltips(root))


def test_definition_used_many_times_is_drawn_once():
    root = draw("stage = *(2) : sin;\nprocess = seq(i, 5, stage);")
    top, stage = views(root)["process"], views(root)["stage"]
    assert len(views(root)) == 2 and texts(root).count("sin") == 1
    assert links(top) == ["#stage"] * 5 and links(stage) == ["#process"]
    assert "program.dsp:1:1\nstage = *(2) : sin" in [tip.rstrip(";") for tip in tooltips(top)]


def test_view_leads_back_to_every_user():
    root = draw("c = *(2) : sin; a = c : cos; b = c : tan; process = a, a, b, b;")
    assert links(views(root)["c"]) == ["#process", "#a", "#b"]


def test_library_function_is_folded_and_its_arguments_are_not():
    top = views(draw(IMPORT + f"process = os.osc({SLIDER} * 3);", "-f", 1000))["process"]
    assert len(links(top)) == 1
    assert {"os.osc", "level", "×", "3"} <= set(texts(top))


def test_fold_threshold():
    source = "a = *(2) : sin; b = +(1) : cos; process = a : b;"
    assert set(views(draw(source))) == {"process"}
    assert set(views(draw(source, "-f", 4))) == {"process", "b"}
    assert set(views(draw(source, "-f", 0))) == {"process", "a", "b"}


def test_parameters_and_letrec_signals_name_their_wires():
    root = draw("process(gain, x) = y letrec { 'y = x + gain * y; };")
    assert Counter(texts(root)) >= Counter(["gain", "x", "y", "z⁻¹"])
    assert set(views(root)) == {"process"}


@each(
    [
        ("1", {"constant": 1}),
        ('fconstant(int fSamplingFreq, <math.h>) : sin', {"constant": 2}),
        ('fvariable(int count, <math.h>) : sin', {"control": 2}),
        (f"{SLIDER} * 2 * _", {"constant": 1, "control": 2, "audio": 2}),
        (f"{SLIDER} : mem", {"control": 1, "audio": 1}),
        ("+(1) ~ _", {"constant": 1, "audio": 2}),
        (f"attach({SLIDER}, _)", {"control": 2, "audio": 1}),
        (f"rdtable(4, 1.0, {SLIDER})", {"constant": 2, "control": 2}),
        ('1 : hbargraph("meter", 0, 1)', {"constant": 1, "control": 1}),
    ]
)
def test_wire_rates(case):
    expression, expected = case
    assert wire_rates(draw(f"process = {expression};")) == expected


def test_rates_pass_through_each_use_of_a_folded_box():
    root = draw(f"f = sin : cos; process = (1 : f), ({SLIDER} : f);")
    assert wire_rates(views(root)["process"]) == {"constant": 2, "control": 2}
    assert wire_rates(views(root)["f"]) == {"control": 3}
    assert {"constant", "k-rate", "a-rate"} <= set(texts(views(root)["f"]))


def test_much_used_coefficient_is_tagged_and_keeps_its_rate():
    source = f"f(p) = *(k) : +(k) : /(k) with {{ k = sin(p) : cos; }}; process = {SLIDER}, 1 : f;"
    view = views(draw(source, "-f", 1))["f"]
    assert texts(view).count("k") == 5
    assert wire_rates(view) == {"constant": 1, "control": 8}


def test_pages_have_stable_names_and_links():
    source = "f(n) = *(n) : sin; F = cos : tan; process = f(2), f(3), F;"
    urfaust("-svg", "-f", 1, write("two.dsp", source), "-o", "two.c")
    pages = {path.name: ElementTree.parse(path).getroot() for path in Path("two-svg").iterdir()}
    assert links(pages["process.svg"]) == ["f.svg", "f-2.svg", "F-3.svg"]
    assert len(pages) == 4 and links(pages["f-2.svg"]) == ["process.svg"]


@each(
    [
        "f(x) = x * x + 1; g(0, x) = x; g(n, x) = g(n - 1, f(x)); process(x) = g(60, x);",
        "g(0, x) = x; g(n, x) = g(n - 1, x * x); process(x) = g(60, x);",
        "f(0) = sin; f(n) = f(n - 1) : f(n - 1); process = f(12);",
    ]
)
def test_drawing_follows_the_shared_graph(source):
    assert 10 < len(texts(draw(source))) < 2000


def test_views_past_the_limit_stay_closed():
    source = "f(n) = seq(i, 100, sin : *(n)); process = par(i, 60, f(i + 2));"
    top = views(draw(source))["process"]
    closed = [tooltip for tooltip in tooltips(top) if "Not drawn" in tooltip]
    assert closed and len(closed) + len(links(top)) == 60


def test_error_leaves_the_output_alone():
    write("out.svg", "old")
    result = urfaust("svg", write("bad.dsp", "process = + : +;"), "-o", "out.svg", status=1)
    assert result.stderr.startswith("bad.dsp:1:") and Path("out.svg").read_text() == "old"
