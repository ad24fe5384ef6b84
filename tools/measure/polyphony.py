"""The speed of a class with voices, beside copies of the reference's code, and under `render`."""

import struct
import tempfile
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Sequence

from . import contenders, corpus, toolchain
from .compile_time import best_in_turn
from .contenders import GCC
from .corpus import Program
from .speed import nanoseconds
from .suite import Figures, Goal, Suite
from .workspace import URFAUST

CHORD = range(45, 77, 2)
ONE_KEY = [57]  # 220 Hz, where the reference's one voice stands.
VELOCITY = 64
RATE, SHORT_SECONDS, LONG_SECONDS = 48000, 10, 410


def by_hand(program: Program, keys: Sequence[int]) -> Program:
    """The sum of one voice for each key, for the reference to compute."""
    voices = ", ".join(f"voice({440 * 2 ** ((key - 69) / 12)!r})" for key in keys)
    return corpus.from_text(
        program.name,
        f'voice(f) = component("{program.path}")[freq = f; gain = {VELOCITY / 127!r}; gate = 1;];\n'
        f"process = {voices} :> par(i, outputs(voice(1)), _);\n// {program.path.read_bytes()!r}\n",
    )


def with_keys_down(program: Program, keys: Sequence[int]) -> Path:
    generated = toolchain.by_urfaust(program, *toolchain.official(), "--voices", str(len(CHORD)))
    presses = "".join(f"keyOnmydsp(dsp, {key}, {VELOCITY}); " for key in keys)
    text = (
        f"#define initmydsp init_in_silence\n{generated.c}#undef initmydsp\n"
        f"void initmydsp(mydsp *dsp, int rate) {{ init_in_silence(dsp, rate); {presses}}}\n"
    )
    built = toolchain.shared_object(replace(generated, c=text), *GCC)
    contenders.check(by_hand(program, keys), GCC, built)
    return built


@cache
def builds(program: Program) -> dict[str, Path]:
    return {
        **{f"faust {mode}": path for mode, path in contenders.theirs(program, GCC).items()},
        "1 key": with_keys_down(program, ONE_KEY),
        "16 keys": with_keys_down(program, CHORD),
    }


def chord_file() -> bytes:
    """A MIDI file with one tick a second, whose keys stay down past the longer render."""
    track = b"\x00\xff\x51\x03" + (1000000).to_bytes(3, "big")
    track += b"".join(bytes([0, 0x90, key, VELOCITY]) for key in CHORD)
    track += bytes([0x80 + LONG_SECONDS // 128 + 1, 0]) + b"\xff\x2f\x00"
    return b"MThd" + struct.pack(">IHHH", 6, 0, 1, 1) + b"MTrk" + struct.pack(">I", len(track)) + track


def render_nanoseconds(program: Program) -> float:
    """By the difference of two lengths, so that starting does not count."""
    with tempfile.TemporaryDirectory() as folder:
        midi, sound = Path(folder, "chord.mid"), Path(folder, "chord.wav")
        midi.write_bytes(chord_file())
        words = [str(URFAUST), "render", *toolchain.official(), str(program.path), "--jit", "native"]
        words += ["--voices", str(len(CHORD)), "--midi", str(midi), "-o", str(sound)]
        short, long = best_in_turn(
            *([*words, "--seconds", str(seconds)] for seconds in (SHORT_SECONDS, LONG_SECONDS))
        )
    return 1e9 * (long.seconds - short.seconds) / ((LONG_SECONDS - SHORT_SECONDS) * RATE)


def measure(program: Program) -> Figures:
    *theirs, one_key, chord = nanoseconds(builds(program), sliders="held").values()
    rendered = render_nanoseconds(program)
    return {
        "faust's voice, ns": min(theirs),
        "1 key, ns": one_key,
        "16 keys, ns": chord,
        "render, ns": rendered,
        "speed-up of 1 key": min(theirs) / one_key,
        "speed-up of 16 keys": len(CHORD) * min(theirs) / chord,
        "render against the class": chord / rendered,
    }


SUITE = Suite(
    "voices",
    "a class with voices",
    corpus.voices,
    measure,
    [
        Goal("speed-up of 16 keys", "geometric mean", 8),
        Goal("speed-up of 16 keys", "lowest", 3.5),
        Goal("speed-up of 1 key", "lowest", 0.8),
        Goal("render against the class", "lowest", 0.8),
    ],
    builds,
)
