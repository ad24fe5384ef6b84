"""Where things are, running commands, and a cache of files named by what they were made from."""

import hashlib
import os
import shutil
import signal
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import Callable, Iterable, Iterator, Optional, TypeVar, Union

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
BUILD = (ROOT / os.environ.get("URFAUST_BUILD", "build")).resolve()
CACHE = (ROOT / os.environ.get("URFAUST_CACHE", BUILD / "cache")).resolve()
URFAUST = BUILD / "urfaust"
TOOLS = BUILD / "tools" / "measure"

Word = Union[str, int, Path]
Item = TypeVar("Item")
Result = TypeVar("Result")


class Failure(Exception):
    """A command failed or a check does not hold. The text says which, for a person."""


def run(*words: Word, text: str = "", folder: Optional[Path] = None, seconds: int = 900) -> str:
    """Runs a command with `text` as its input and returns its output."""
    command = [str(word) for word in words]
    try:
        result = subprocess.run(
            command,
            input=text,
            capture_output=True,
            cwd=folder,
            check=False,
            encoding="utf-8",
            errors="backslashreplace",
            timeout=seconds,
        )
    except subprocess.TimeoutExpired as error:
        raise Failure(f"{Path(command[0]).name} ran for over {seconds} s") from error
    if result.returncode in (-signal.SIGINT, -signal.SIGTERM):
        raise KeyboardInterrupt  # No fault of the command's, and not one to remember.
    if result.returncode != 0:
        message = "\n".join(line[:200] for line in result.stderr.strip().splitlines()[:8])
        raise Failure(f"{Path(command[0]).name} ended with status {result.returncode}: {message}")
    return result.stdout


@cache
def version(tool: str) -> str:
    return run(tool, "-v" if tool == "tcc" else "--version").splitlines()[0]


def cached(kind: str, key: Iterable[object], fill: Callable[[Path], None]) -> Path:
    """The folder that `fill` made for this key, now or earlier. Processes may share the cache."""
    digest = hashlib.sha256(repr([str(part) for part in key]).encode()).hexdigest()[:24]
    folder = CACHE / kind / digest
    if not folder.exists():
        folder.parent.mkdir(parents=True, exist_ok=True)
        draft = Path(tempfile.mkdtemp(dir=folder.parent, prefix="draft-"))
        try:
            fill(draft)
            draft.rename(folder)
        except OSError:
            if not folder.exists():
                raise
        finally:
            shutil.rmtree(draft, ignore_errors=True)
    return folder


def side_by_side(
    work: Callable[[Item], Result], items: Iterable[Item], jobs: int
) -> Iterator[Result]:
    """The results in the items' order."""
    with ThreadPoolExecutor(jobs) as pool:
        yield from pool.map(work, items)
