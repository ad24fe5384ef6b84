"""What tests written in Python share: where things are, running commands, building C."""

import math
import os
import shutil
import subprocess
from pathlib import Path
from typing import Any, Callable, Iterable, Optional, Sequence, TypeVar, Union

ROOT = Path(__file__).resolve().parent.parent
BUILD = (ROOT / os.environ.get("URFAUST_BUILD", "build")).resolve()
URFAUST = BUILD / "urfaust"

# The compiler flags of the sanitized run; empty in the plain one.
SANITIZERS = os.environ.get("URFAUST_SANITIZERS", "").split()
SANITIZER_STATUS = 99

Word = Union[str, int, float, Path]
Function = TypeVar("Function", bound=Callable[..., None])


class Skip(Exception):
    """Raised by a test that cannot run here, with the reason."""


def each(cases: Iterable[Any]) -> Callable[[Function], Function]:
    """Makes one test of the decorated function for each case, which is its only argument."""

    def decorate(function: Function) -> Function:
        setattr(function, "cases", list(cases))
        return function

    return decorate


def shared(name: str) -> Path:
    """A path in the folder of outside material beside the project; skips the test without it."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        raise Skip(f"../shared/{name} is not present")
    return path


def write(name: Union[str, Path], content: Union[str, bytes]) -> Path:
    """Writes a file, by default in the test's own empty working directory."""
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def run(
    *words: Word, status: Optional[int] = 0, **options: Any
) -> "subprocess.CompletedProcess[str]":
    """Runs a command and checks its exit status (None: any but a crash or a sanitizer's report).

    The options are those of subprocess.run.
    """
    command = [str(word) for word in words]
    settings: dict[str, Any] = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    settings.update(encoding="utf-8", errors="backslashreplace")
    if "input" not in options:
        settings["stdin"] = subprocess.DEVNULL
    result = subprocess.run(command, check=False, **{**settings, **options})
    crashed = result.returncode < 0 or result.returncode == SANITIZER_STATUS
    wrong = crashed if status is None else result.returncode != status
    assert not wrong, f"{' '.join(command)}\nexit status {result.returncode}\n{result.stderr}"
    return result


def why_not_jack_2() -> str:
    """Empty if the server and its clients here are JACK 2's, which the live tests need."""
    client = shutil.which("jack_lsp")
    if not shutil.which("jackd") or not client:
        return "jackd2 is not installed"
    if "pipewire" in run("ldd", client, status=None).stdout:
        return "PipeWire stands in for JACK here, and the test needs jackd2"
    if "jackdmp" not in run("jackd", "--version", status=None).stdout:
        return "JACK 1 is installed, and the test needs jackd2"
    return ""


def urfaust(
    *words: Word, status: Optional[int] = 0, **options: Any
) -> "subprocess.CompletedProcess[str]":
    return run(URFAUST, *words, status=status, **options)


def render(source: Union[str, Path], *flags: Word) -> list[list[float]]:
    """The frames that `urfaust render` prints for a file, or for a program's text."""
    path = source if isinstance(source, Path) else write("program.dsp", source)
    lines = urfaust("render", path, *flags).stdout.splitlines()
    return [[float(sample) for sample in line.split("\t")] for line in lines]


def build_c(output: Union[str, Path], *words: Word, compiler: str = "gcc") -> Path:
    """Builds a program with warnings as errors; under gcc, with this run's sanitizers."""
    sanitizers = SANITIZERS if compiler in ("gcc", "g++") else []
    run(compiler, "-Wall", "-Wextra", "-Werror", *sanitizers, "-o", output, *words, "-lm")
    return Path(output).resolve()


def assert_close(actual: Sequence[float], expected: Sequence[float], tolerance: float) -> None:
    assert len(actual) == len(expected), f"{len(actual)} values, not {len(expected)}"
    for index, (got, wanted) in enumerate(zip(actual, expected)):
        same = got == wanted or (math.isnan(got) and math.isnan(wanted))
        assert same or abs(got - wanted) <= tolerance, f"value {index} is {got}, not {wanted}"
