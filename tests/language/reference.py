"""Checks the expectations of the language tests by holding Debian's faust to them."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from expectations import DRIVER, Expectations, programs

HEADER = '#include "faust/gui/CInterface.h"\n#define max(a,b) ((a)<(b)?(b):(a))\n#define min(a,b) ((a)<(b)?(a):(b))\n'


def check(path, expected, folder):
    command = ["faust", "-lang", "c", "-json", "-O", folder, *expected.flags, path]
    compiled = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if expected.errors:
        assert compiled.returncode == 1, f"exit status {compiled.returncode}"
        return
    assert compiled.returncode == 0, compiled.stderr[:300]
    expected.check_description(json.loads((folder / (path.name + ".json")).read_text()))
    if expected.samples:
        (folder / "program.c").write_text(HEADER + compiled.stdout)
        build = ["gcc", "-w", "-fwrapv", "program.c", DRIVER, "-lm"]
        assert subprocess.run(build, cwd=folder, check=False).returncode == 0, "gcc failed"
        expected.check_samples(subprocess.check_output([folder / "a.out"], text=True))


def main(words):
    passed = failed = 0
    for name, path in programs():
        expected = Expectations(path)
        if name.startswith("cases/") or expected.differs or not any(word in name for word in words):
            continue
        try:
            with tempfile.TemporaryDirectory() as folder:
                check(path, expected, Path(folder))
            passed += 1
        except AssertionError as error:
            print(f"FAILED {name}: {error}")
            failed += 1
    print(f"{passed} passed, {failed} failed")
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or [""]))
