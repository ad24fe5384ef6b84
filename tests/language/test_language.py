"""Runs the programs in this folder against the expectations in their comments (see README.md)."""

import json
import re
import struct
from pathlib import Path

from expectations import DRIVER, FRAMES, Expectations, programs
from limited import urfaust_limited
from support import SANITIZERS, each, run, urfaust, write

SANITIZE = ["-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"]
MESSAGE = re.compile(r"^(.*?):(\d+):(\d+): (error|warning|note): (.*)$", re.MULTILINE)


def write_input(channels):
    samples = [time + 1 + 100 * channel for time in range(FRAMES) for channel in range(channels)]
    form = struct.pack("<HHIIHH", 3, channels, 48000, 48000 * 4 * channels, 4 * channels, 32)
    chunks = [(b"fmt ", form), (b"data", struct.pack(f"<{len(samples)}f", *samples))]
    body = b"WAVE" + b"".join(name + struct.pack("<I", len(data)) + data for name, data in chunks)
    return write("input.wav", b"RIFF" + struct.pack("<I", len(body)) + body)


def check_messages(expected, path, printed):
    messages = MESSAGE.findall(printed)
    for text in expected.messages:
        assert any(text in message[4] for message in messages), f"no '{text}' in\n{printed}"
    warnings = [line for _, line, _, severity, _ in messages if severity == "warning"]
    assert sorted(set(warnings)) == sorted(expected.warning_lines), printed
    errors = [message for message in messages if message[3] == "error"]
    assert len(errors) == len(expected.errors), printed
    for (line, column), error in zip(expected.errors, errors):
        assert error[:3] == (str(path), line or error[1], column or error[2]), printed
    assert not printed or (MESSAGE.match(printed) and len(printed.encode()) < 2000), printed


@each(programs())
def test_program(case):
    path = case[1]
    expected = Expectations(path)
    words = [path, *expected.flags, "-json", "-O", ".", "-o", "program.c"]
    check_messages(expected, path, urfaust_limited(*words, status=1 if expected.errors else 0).stderr)
    if expected.errors:
        return
    description = json.loads(Path(path.name + ".json").read_text())
    expected.check_description(description)
    if not expected.samples:
        return
    words = [path, *expected.flags, "--frames", FRAMES]
    if description["inputs"]:
        words += ["--input", write_input(description["inputs"])]
    for schedule in ([], ["--scalar"]):
        expected.check_samples(urfaust("render", *words, *schedule).stdout)
    if path.parent.name == "cases" and not SANITIZERS:  # The sanitized run would build the same C.
        run("gcc", "-std=c99", *SANITIZE, "program.c", DRIVER, "-lm", "-o", "program")
        expected.check_samples(run("./program", *["in-place"] * expected.in_place).stdout)
