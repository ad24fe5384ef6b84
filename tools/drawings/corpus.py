"""Draws the tutorials' programs and Debian's examples: each must give well-formed SVG whose links
lead somewhere, within a second, and the same bytes every time."""

import subprocess
import sys
import time
from typing import Sequence
from xml.etree import ElementTree

from measure import corpus
from measure.workspace import URFAUST

RUNS = 3
MOST_SECONDS = 1.0


def draw(command: Sequence[str]) -> tuple[float, bytes]:
    start = time.perf_counter()
    svg = subprocess.run(command, check=True, capture_output=True).stdout
    return time.perf_counter() - start, svg


def faults(seconds: float, drawings: Sequence[bytes]) -> list[str]:
    elements = list(ElementTree.fromstring(drawings[0]).iter())
    targets = {f"#{element.get('id')}" for element in elements}
    checks = {
        f"takes {seconds:.2f} s": seconds <= MOST_SECONDS,
        "differs between runs": len(set(drawings)) == 1,
        "has a dead link": all(it.get("href") in targets for it in elements if it.get("href")),
    }
    return [fault for fault, holds in checks.items() if not holds]


def check(title: str, programs: Sequence[corpus.Program], flags: Sequence[str]) -> int:
    """Returns the number of programs that fail."""
    failed, partial, slowest, largest = 0, 0, (0.0, ""), (0, "")
    for program in programs:
        try:
            runs = [draw([str(URFAUST), "svg", *flags, str(program.path)]) for _ in range(RUNS)]
            seconds, svg = min(runs)
            found = faults(seconds, [drawing for _, drawing in runs])
            slowest = max(slowest, (seconds, program.name))
            largest = max(largest, (len(svg), program.name))
            partial += b"Not drawn" in svg
        except (subprocess.CalledProcessError, ElementTree.ParseError) as error:
            found = [str(error)]
        if found:
            failed += 1
            print(f"{program.name}: {', '.join(found)}")
    print(
        f"{title}: {len(programs) - failed} of {len(programs)} pass, {partial} with views left out;"
        f" slowest {slowest[0]:.3f} s ({slowest[1]}), largest {largest[0] / 1e6:.1f} MB"
        f" ({largest[1]})"
    )
    return failed


if __name__ == "__main__":
    official = ["-I", str(corpus.official_libraries())]
    failures = check("tutorials", corpus.tutorials(), [])
    failures += check("Debian's examples", corpus.examples(), official)
    sys.exit(1 if failures else 0)
