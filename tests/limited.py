"""Runs urfaust within the memory and processor time in which a program must compile or be refused."""

import re
import subprocess
from typing import Any

from support import SANITIZERS, URFAUST, Word, run

# AddressSanitizer prints this when an error leaves more than 64 MB of stack at once. It is no
# finding: those change the exit status.
DEEP_JUMP_NOTICE = re.compile(r"\A==\d+==WARNING: ASan is ignoring requested __asan_handle_no_return.*\n.*\n.*\n")


def urfaust_limited(*words: Word, seconds: int = 2, **options: Any) -> "subprocess.CompletedProcess[str]":
    """The sanitizers take time and address space of their own, so their run is not limited."""
    limits = ["prlimit", f"--stack={1 << 19}", f"--cpu={seconds}", f"--as={1 << 30}"]
    result = run(*([] if SANITIZERS else limits), URFAUST, *words, **options)
    result.stderr = DEEP_JUMP_NOTICE.sub("", result.stderr)
    assert "out of memory" not in result.stderr, result.stderr
    return result
