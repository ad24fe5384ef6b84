"""For the tests of `render --midi`.

Most of their programs show their controls as outputs, and run at 1000 Hz: a frame, a tick and a
millisecond are then the same thing.
"""

from sound import VOICE, midi_bytes
from support import render, write

ON, OFF, CONTROL, WHEEL = 0x90, 0x80, 0xB0, 0xE0
GATES = VOICE + 'declare options "[nvoices:16]"; process = gate;'
PITCHES = VOICE + "process = gate * freq;"


def play(source, content, frames, *flags):
    """The first output, from a file's bytes or the events of one track."""
    path = write("a.mid", content if isinstance(content, bytes) else midi_bytes(content))
    return [frame[0] for frame in render(source, "--midi", path, "--rate", 1000, "--frames", frames, *flags)]


def spans(samples):
    """The samples as (first frame, value) for each run of one value."""
    return [(i, round(x, 3)) for i, x in enumerate(samples) if i == 0 or x != samples[i - 1]]


def bend_range(tick, semitones):
    return [(tick, CONTROL, 101, 0), (tick, CONTROL, 100, 0), (tick, CONTROL, 6, semitones)]
