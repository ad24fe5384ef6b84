"""Uses diagrams as a reader would: opens folded boxes and goes back in Chromium, measures the text
in its boxes there, and renders the top view with rsvg-convert."""

import struct
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.etree import ElementTree

from measure.workspace import ROOT, URFAUST, run

from .chromium import Chromium

NESTED = """
inner = +(1) : *(2) : sin : cos : tan : exp : abs : sqrt : log : floor : ceil;
outer = inner : inner;
process = outer, outer : + : *(hslider("WWW <wide> & \u00e9\u4e16\u754c mmm", 0, 0, 1, 0.1));
"""

# The views on display, provided that the document has grown to hold them.
SHOWN = """document.readyState == 'complete' && [...document.querySelectorAll('.view')]
    .filter(view => getComputedStyle(view).display != 'none')
    .map(view => view.querySelector('rect').getBoundingClientRect().width ==
        document.documentElement.getBoundingClientRect().width ? view.id : 'clipped').join()"""

LINK = """[...document.querySelectorAll('a')].filter(a => a.textContent.startsWith('%s'))
    .map(a => a.getBoundingClientRect()).filter(box => box.width)
    .map(box => [box.x + box.width / 2, box.y + box.height / 2])[0]"""

# How many labels there are in boxes, and those that are wider than theirs, in the widest font.
SPILLING = """(() => {
    for (const view of document.querySelectorAll('.view')) view.style.display = 'inline';
    const labels = [...document.querySelectorAll('.part ~ text')]
        .filter(text => !['+', '\u2212'].includes(text.textContent));
    for (const text of labels) text.style.fontFamily = 'DejaVu Sans';
    return [labels.length, labels.filter(text => {
        const inner = text.getBBox(), outer = text.parentNode.querySelector('.part').getBBox();
        return inner.x < outer.x || inner.x + inner.width > outer.x + outer.width;
    }).map(text => text.textContent)];
})()"""


def expect(browser: Chromium, view: str) -> None:
    deadline = time.monotonic() + 30
    while (shown := browser.evaluate(SHOWN)) != view:
        assert time.monotonic() < deadline, f"the view shown is {shown}, not {view}"
        time.sleep(0.05)


def walk(browser: Chromium, path: Path) -> None:
    browser.call("Page.navigate", url=path.as_uri())
    expect(browser, "process")
    for view in ("outer", "inner", "outer", "inner", "process"):
        browser.click(*browser.evaluate(LINK % view))
        expect(browser, view)
    browser.evaluate("history.back()")
    expect(browser, "inner")
    print(f"{path.name}: boxes open, and the trail and the browser lead back")


def measure_labels(browser: Chromium, sources: list[Path], folder: Path) -> None:
    total = 0
    for source in sources:
        path = folder / f"labels-{source.stem}.svg"
        run(URFAUST, "svg", source, "-o", path)
        browser.call("Page.navigate", url=path.as_uri())
        expect(browser, "process")
        count, spilling = browser.evaluate(SPILLING)
        assert not spilling, f"{source.name}: {spilling} spill out of their boxes"
        total += count
    assert total > 0
    print(f"{total} labels of {len(sources)} programs fit their boxes")


def render_top(path: Path) -> None:
    run("rsvg-convert", path, "-o", path.with_suffix(".png"))
    size = struct.unpack(">II", path.with_suffix(".png").read_bytes()[16:24])
    root = ElementTree.parse(path).getroot()
    assert size == (int(root.attrib["width"]), int(root.attrib["height"]))
    print(f"{path.name}: rsvg-convert renders the top view")


def main(folder: Path) -> None:
    source = folder / "nested.dsp"
    source.write_text(NESTED, encoding="utf-8")
    run(URFAUST, "svg", source, "-o", folder / "nested.svg")
    run(URFAUST, "-svg", source, "-o", folder / "nested.c")
    render_top(folder / "nested.svg")
    browser = Chromium(folder / "profile")
    try:
        walk(browser, folder / "nested.svg")
        walk(browser, folder / "nested-svg" / "process.svg")
        measure_labels(browser, [source, *sorted((ROOT / "examples").glob("*.dsp"))], folder)
    finally:
        browser.close()


if __name__ == "__main__":
    with TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
        main(Path(temporary))
