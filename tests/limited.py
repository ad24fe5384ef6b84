"""Runs urfaust within the time and memory in which any program must compile or be refused."""

import resource

from support import SANITIZERS, urfaust


def apply_limits():
    # Processor time does not depend on how busy the machine is.
    resource.setrlimit(resource.RLIMIT_CPU, (2, 2))
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


def urfaust_limited(*words, **options):
    """The sanitizers take time and address space of their own, so their run is not limited."""
    result = urfaust(*words, preexec_fn=None if SANITIZERS else apply_limits, **options)
    assert "out of memory" not in result.stderr, result.stderr
    return result
