"""Runs urfaust within the memory and processor time in which a program must compile or be refused."""

import re
import resource
import subprocess
from typing import Any

from support import SANITIZERS, Word, urfaust

# AddressSanitizer prints this when an error leaves more than 64 MB of stack at once. It is no
# finding: those change the exit status.
DEEP_JUMP_NOTICE = re.compile(r"\A==\d+==WARNING: ASan is ignoring requested __asan_handle_no_return.*\n.*\n.*\n")


def urfaust_limited(*words: Word, seconds: int = 2, **options: Any) -> "subprocess.CompletedProcess[str]":
    """The sanitizers take time and address space of their own, so their run is not limited."""

    def apply_limits() -> None:
        resource.setrlimit(resource.RLIMIT_STACK, (1 << 19, 1 << 19))
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))

    result = urfaust(*words, preexec_fn=None if SANITIZERS else apply_limits, **options)
    result.stderr = DEEP_JUMP_NOTICE.sub("", result.stderr)
    assert "out of memory" not in result.stderr, result.stderr
    return result
