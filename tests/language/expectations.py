"""Reads the expectations in a language test (see README.md) and holds results against them."""

import re
from pathlib import Path

FOLDER = Path(__file__).resolve().parent
DRIVER = FOLDER / "driver.c"
FRAMES = 8
TOLERANCE = 1e-6
KNOWN = r"out \d+: .+|\d+ inputs|error( on line \d+(, column \d+)?)?|warning on line \d+|message: .+|metadata: .+|in place"


def programs():
    """Each test as (topic/name, path)."""
    return [(f"{path.parent.name}/{path.stem}", path) for path in sorted(FOLDER.glob("*/*.dsp"))]


def numbers(text):
    return [float(word) for word in text.split()]


def control_lines(items, indent=""):
    """A JSON control tree, as the `ui` comments write it."""
    for item in items:
        words = [item["type"], f'"{item["label"]}"']
        words += [f"{item[key]:g}" for key in ("init", "min", "max", "step") if key in item]
        words += [f"[{key}:{value}]" for entry in item.get("meta", []) for key, value in entry.items()]
        words += [item[key] for key in ("url", "address", "shortname") if key in item]
        yield indent + " ".join(words)
        yield from control_lines(item.get("items", []), indent + "  ")


class Expectations:
    def __init__(self, path):
        content = path.read_bytes()
        self.text = content.decode("utf-16" if content.startswith(b"\xff\xfe") else "utf-8")
        for claim in self.comments("expect (.*)"):
            assert re.fullmatch(KNOWN, claim), f"unknown expectation: {claim}"
        self.given = [numbers(part) for line in self.comments("gives (.*)") for part in line.split(",")]
        self.samples = dict(enumerate(self.given))
        self.samples.update({int(k): numbers(text) for k, text in self.comments(r"expect out (\d+): (.*)")})
        self.inputs = self.comments(r"expect (\d+) inputs")
        self.errors = self.comments(r"expect error(?: on line (\d+)(?:, column (\d+))?)?")
        self.warning_lines = self.comments(r"expect warning on line (\d+)")
        self.messages = self.comments("expect message: (.*)")
        self.metadata = self.comments("expect metadata: (.*?) = (.*)")
        self.in_place = bool(self.comments("expect in place"))
        self.controls = self.comments("ui: (.*)")
        self.flags = " ".join(self.comments("flags: (.*)")).split()
        self.differs = bool(self.comments("differs: (.*)"))
        claims = [self.samples, self.inputs, self.errors, self.warning_lines, self.metadata, self.controls]
        assert any(claims), "the test expects nothing"
        assert all(len(run) <= FRAMES for run in self.samples.values()), f"only {FRAMES} frames are run"

    def comments(self, pattern):
        return re.findall(rf"// {pattern}\r?$", self.text.replace("\r\n", "\n"), re.MULTILINE)

    def check_description(self, description):
        for count in self.inputs:
            assert description["inputs"] == int(count), f"{description['inputs']} inputs"
        if self.given:
            assert description["outputs"] == len(self.given), f"{description['outputs']} outputs"
        for key, value in self.metadata:
            values = [entry[key] for entry in description["meta"] if key in entry] or ["(none)"]
            assert value in values, f"{key} is {values}"
        if self.controls:
            actual = list(control_lines(description["ui"]))
            assert actual == self.controls, "\n".join(["the control tree is", *actual])

    def check_samples(self, printed):
        self.check_frames([numbers(line) for line in printed.splitlines()])

    def check_frames(self, frames):
        assert len(frames) == FRAMES
        wrong = []
        for output, expected in self.samples.items():
            actual = [frame[output] for frame in frames[: len(expected)]]
            if not all(a == e or abs(a - e) <= TOLERANCE * min(abs(a), abs(e)) for a, e in zip(actual, expected)):
                wrong.append(f"output {output} is {actual}, not {expected}")
        assert not wrong, "\n".join(wrong)
