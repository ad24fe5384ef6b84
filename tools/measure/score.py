"""Scores for the driver: what a host does to a program, block by block. See driver.c."""

import itertools
from dataclasses import dataclass
from typing import Iterable, Iterator

UNEVEN_BLOCKS = (1, 0, 512, 7, 64, 2, 255, 33, 8, 129, 3, 16, 300, 31, 100)


@dataclass(frozen=True)
class Score:
    text: str
    rate: int = 48000


def blocks(frames: int, sizes: Iterator[int]) -> Iterator[str]:
    while frames:
        size = min(frames, next(sizes))
        frames -= size
        yield f"run {size}"


def stretches(steps: Iterable[tuple[str, int]], sizes: Iterable[int] = UNEVEN_BLOCKS) -> str:
    """Each step is what to do, and the frames to compute after it."""
    endless = itertools.cycle(sizes)
    return "\n".join(
        line for action, frames in steps for line in (action, *blocks(frames, endless))
    )


# 9,600 frames; buttons pressed and released in each half; every control moved halfway through.
MATCH = Score(
    stretches(
        [
            ("", 200),
            ("buttons 1", 3000),
            ("buttons 0", 1600),
            ("move 1", 300),
            ("buttons 1", 3000),
            ("buttons 0", 1500),
        ]
    )
)

# For a program that is still silent after the match: a long delay, or a level that starts at zero.
LOUDER = [
    Score(stretches([("buttons 1", 5 * 48000)])),
    Score(
        stretches(
            step
            for action in ("place 0.5", "move 2", "place 0.9", "move 3", "place 1", "move 4")
            for step in ((f"{action} buttons 0", 1000), ("buttons 1", 15000))
        )
    ),
]

MINUTE_AT_96K = Score(stretches([("", 60 * 96000)], [512, 256, 1000]), 96000)

JUMPING_CONTROLS = Score(
    stretches(
        (f"move {index} buttons {index % 2}", UNEVEN_BLOCKS[index % 15]) for index in range(150)
    )
)


def sliders_at(position: int) -> Score:
    """Sliders go to one end of their range (0 or 1), away, and back."""
    end = f"place {position} buttons 1"
    return Score(stretches([(end, 3000), ("move 2 buttons 0", 3000), (end, 3600)]))
