"""Finds the tests under this folder and runs them side by side.

A test is a function `test_*` in a file `test_*.py`, which passes by returning, or a program
`test_*.c`, which make has built and which passes by exiting with 0. Each runs in a process group
and an empty working directory of its own. URFAUST_ROOT names the project's folder.
"""

import argparse
import gc
import importlib.util
import os
import random
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import traceback
from collections import Counter
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Callable, Iterator, NoReturn

import support

TESTS = support.ROOT / "tests"
SKIPPED_STATUS = 77
HANG_SECONDS = 300


@dataclass
class Test:
    name: str
    function: Callable[[], None]


@dataclass
class Running:
    test: Test
    folder: Path


def case_name(case: Any) -> str:
    if isinstance(case, tuple):
        return case_name(case[0])
    return case.name if isinstance(case, Path) else " ".join(str(case).split())[:60]


def python_tests(path: Path, every: int) -> Iterator[Test]:
    file_name = str(path.relative_to(TESTS).with_suffix(""))
    specification = importlib.util.spec_from_file_location(file_name.replace("/", "_"), path)
    assert specification and specification.loader
    module = sys.modules[specification.name] = importlib.util.module_from_spec(specification)
    sys.path.insert(0, str(path.parent))
    try:
        specification.loader.exec_module(module)
    except Exception as error:  # A file that cannot load counts as one test with that result.
        yield Test(file_name, partial(raise_again, error))
        return
    for name, function in vars(module).items():
        if not name.startswith("test_") or not callable(function):
            continue
        if not hasattr(function, "cases"):
            yield Test(f"{file_name}:{name}", function)
        elif not function.cases:
            yield Test(f"{file_name}:{name}", partial(raise_again, AssertionError("no cases")))
        for case in getattr(function, "cases", [])[::every]:
            yield Test(f"{file_name}:{name}[{case_name(case)}]", partial(function, case))


def raise_again(error: Exception) -> None:
    raise error


def run_program(path: Path) -> None:
    status = subprocess.run([path], check=False).returncode
    if status == SKIPPED_STATUS:
        raise support.Skip("")
    assert status == 0, f"exit status {status}"


def find_tests(every: int) -> Iterator[Test]:
    for path in sorted(TESTS.rglob("test_*.c")):
        name = path.relative_to(TESTS).with_suffix("")
        yield Test(str(name), partial(run_program, support.BUILD / "tests" / name))
    for path in sorted(TESTS.rglob("test_*.py")):
        yield from python_tests(path, every)


def run_in_child(test: Test, folder: Path) -> NoReturn:
    status = 1
    try:
        os.setpgid(0, 0)
        signal.alarm(HANG_SECONDS)
        for number in (signal.SIGINT, signal.SIGQUIT):  # A shell's background job ignores these.
            signal.signal(number, signal.SIG_DFL)
        log = os.open(folder / "log", os.O_WRONLY | os.O_CREAT)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(log, 1)
        os.dup2(log, 2)
        os.chdir(folder / "work")
        test.function()
        status = 0
    except support.Skip as reason:
        print(reason)
        status = SKIPPED_STATUS
    except BaseException:
        traceback.print_exc(limit=-6)
    finally:
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(status)


def start(test: Test, running: dict[int, Running]) -> None:
    folder = Path(tempfile.mkdtemp(prefix="urfaust-test-"))
    (folder / "work").mkdir()
    sys.stdout.flush()
    process = os.fork()
    if process == 0:
        run_in_child(test, folder)
    running[process] = Running(test, folder)


def clean_up(process: int, folder: Path) -> None:
    try:
        os.killpg(process, signal.SIGKILL)
    except ProcessLookupError:
        pass
    shutil.rmtree(folder, ignore_errors=True)


def finish_one(running: dict[int, Running], verbose: bool) -> str:
    process, wait_status, usage = os.wait4(-1, 0)
    finished = running.pop(process)
    status = os.waitstatus_to_exitcode(wait_status)
    log = (finished.folder / "log").read_text(errors="replace").strip()
    clean_up(process, finished.folder)
    outcome = {0: "passed", SKIPPED_STATUS: "skipped"}.get(status, "failed")
    if status < 0:
        log += "\nit hung" if status == -signal.SIGALRM else f"\nended by signal {-status}"
    if outcome == "failed":
        print(f"FAILED {finished.test.name}\n{log[-4000:]}\n")
    elif outcome == "skipped":
        print(f"skipped {finished.test.name}: {log}")
    elif verbose:
        print(f"{usage.ru_utime + usage.ru_stime:6.2f} s of CPU  {finished.test.name}\n{log}".rstrip())
    return outcome


def run_all(tests: list[Test], jobs: int, verbose: bool) -> "Counter[str]":
    outcomes: "Counter[str]" = Counter()
    running: dict[int, Running] = {}
    try:
        for test in tests:
            if len(running) == jobs:
                outcomes[finish_one(running, verbose)] += 1
            start(test, running)
        while running:
            outcomes[finish_one(running, verbose)] += 1
    finally:
        for process, interrupted in running.items():
            clean_up(process, interrupted.folder)
    return outcomes


def set_environment() -> None:
    os.environ["URFAUST_ROOT"] = str(support.ROOT)
    os.environ["URFAUST_VERIFY"] = "1"  # The compiler checks the result of each pass.
    os.environ["URFAUST_FAUST_PREFIX"] = ""  # Nothing passes on the strength of Faust's libraries.
    for sanitizer in ("ASAN", "UBSAN", "TSAN"):
        os.environ[f"{sanitizer}_OPTIONS"] = f"exitcode={support.SANITIZER_STATUS}"
    # A test that runs make must not inherit the settings of the make that runs it.
    from_make = ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "BUILD", "CFLAGS", "ONLY", "EVERY", "PROGRAM_LDFLAGS")
    for name in ("FAUST_LIB_PATH", "NO_COLOR", *from_make):
        os.environ.pop(name, None)
    sys.path.append(str(support.ROOT / "tools"))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="run the tests whose names hold one of these")
    parser.add_argument("-j", "--jobs", type=int, default=2)
    parser.add_argument("--every", type=int, default=1, help="of each test's cases, take only every so many")
    parser.add_argument("-v", "--verbose", action="store_true", help="list each test with its time and what it printed")
    arguments = parser.parse_args()
    set_environment()
    found = find_tests(max(1, arguments.every))
    tests = [test for test in found if any(word in test.name for word in arguments.words or [""])]
    random.Random(0).shuffle(tests)  # Those that wait for a sound server then run beside busy ones.
    gc.freeze()  # Or each child would copy the pages that the collector visits.
    began = time.monotonic()
    outcomes = run_all(tests, max(1, arguments.jobs), arguments.verbose)
    print(f"Ran {len(tests)} tests in {time.monotonic() - began:.1f} s.")
    skipped = f", {outcomes['skipped']} skipped" if outcomes["skipped"] else ""
    print(f"{outcomes['passed']} passed, {outcomes['failed']} failed{skipped}")
    return 1 if outcomes["failed"] or not tests else 0


if __name__ == "__main__":
    sys.exit(main())
