"""The test runner counts every way in which a test can end."""

import sys

from support import ROOT, run, write

SAMPLE = """
import os, signal
from support import Skip, each
@each([1, 2])
def test_cases(case): assert case == 1
@each([])
def test_no_cases(case): pass
def test_skips(): raise Skip("not here")
def test_dies(): os.kill(os.getpid(), signal.SIGKILL)
def test_exits(): raise SystemExit(0)
"""


def run_suite(*words, status):
    for name in "run.py", "support.py":
        write(f"tests/{name}", (ROOT / "tests" / name).read_text())
    write("tests/part/test_sample.py", SAMPLE)
    write("tests/test_broken.py", "import nothing_of_this_name")
    return run(sys.executable, "tests/run.py", *words, status=status).stdout.splitlines()[-1]


def test_outcomes():
    assert run_suite(status=1) == "1 passed, 5 failed, 1 skipped"


def test_choosing():
    assert run_suite("cases[1]", status=0) == "1 passed, 0 failed"
    assert run_suite("no such test", status=1) == "0 passed, 0 failed"
