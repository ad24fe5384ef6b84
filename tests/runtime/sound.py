"""For the runtime's tests: WAV and MIDI files from their specifications, and measuring sound."""

import cmath
import math
import struct
from array import array
from pathlib import Path

from support import write

RATE = 48000

# A sine with no library behind it, as Faust source.
SINE = """
wrap(x) = x - floor(x);
rate = fconstant(int fSamplingFreq, <math.h>);
sine(hertz) = sin(6.283185307179586 * ((+(hertz / rate) : wrap) ~ _));
"""

# The three controls that make voices.
VOICE = """
freq = hslider("freq", 440, 20, 20000, 0.01);
gain = hslider("gain", 0.5, 0, 1, 0.01);
gate = button("gate");
"""


def write_wav(path, channels, rate=RATE):
    """A WAV file of 32-bit floats, from one list of samples a channel."""
    data = array("f", [sample for frame in zip(*channels) for sample in frame]).tobytes()
    count = len(channels)
    form = struct.pack("<HHIIHH", 3, count, rate, rate * count * 4, count * 4, 32)
    body = b"WAVEfmt " + struct.pack("<I", 16) + form + b"data" + struct.pack("<I", len(data)) + data
    return write(path, b"RIFF" + struct.pack("<I", len(body)) + body)


def read_wav(path):
    """The channels and the rate of a WAV file, whose sound runs to its end: it may be growing."""
    content = Path(path).read_bytes()
    form = content.index(b"fmt ") + 8
    kind, count, rate, _, size, bits = struct.unpack_from("<HHIIHH", content, form)
    if kind == 0xFFFE:  # The extensible form has its kind further on.
        kind = content[form + 24]
    data = content[content.index(b"data") + 8 :]
    code = {(3, 32): "f", (3, 64): "d", (1, 16): "h", (1, 32): "i"}[kind, bits]
    samples = array(code, data[: len(data) // size * size])
    scale = 1 if kind == 3 else 2 ** (1 - bits)
    return [[sample * scale for sample in samples[channel::count]] for channel in range(count)], rate


def sine(hertz, frames, rate=RATE, level=0.5):
    return [level * math.sin(2 * math.pi * hertz * frame / rate) for frame in range(frames)]


def level_at(samples, hertz, rate=RATE):
    """The amplitude of one frequency, under a Hann window."""
    count = len(samples)
    turn = -2j * math.pi * hertz / rate
    total = sum(
        sample * (1 - math.cos(2 * math.pi * frame / count)) * cmath.exp(turn * frame)
        for frame, sample in enumerate(samples)
    )
    return 2 * abs(total) / count


def pitch(samples, rate=RATE):
    """The frequency of a sine, from its rising crossings of zero."""
    pairs = enumerate(zip(samples, samples[1:]))
    crossings = [frame + a / (a - b) for frame, (a, b) in pairs if a < 0 <= b]
    return (len(crossings) - 1) * rate / (crossings[-1] - crossings[0])


def largest_step(samples):
    return max(abs(b - a) for a, b in zip(samples, samples[1:]))


def key_hertz(key):
    return 440 * 2 ** ((key - 69) / 12)


def assert_chord(samples, keys):
    """Each key stands well above the semitones beside it."""
    for key in keys:
        beside = max(level_at(samples, key_hertz(key + offset)) for offset in (-1, 1))
        assert level_at(samples, key_hertz(key)) > 10 * beside, f"key {key} does not sound"


def quantity(number):
    groups = [number & 0x7F]
    while number := number >> 7:
        groups.insert(0, 0x80 | number & 0x7F)
    return bytes(groups)


def tempo(microseconds):
    return (0xFF, 0x51, 3, *microseconds.to_bytes(3, "big"))


def midi_bytes(*tracks, division=500, form=1):
    """A standard MIDI file. A track lists (tick, byte...); by default a tick is a millisecond."""
    content = b"MThd" + struct.pack(">IHHH", 6, form, len(tracks), division)
    for track in tracks:
        times = [0] + [event[0] for event in track]
        body = b"".join(quantity(e[0] - last) + bytes(e[1:]) for last, e in zip(times, track))
        body += b"\x00\xff\x2f\x00"
        content += b"MTrk" + struct.pack(">I", len(body)) + body
    return content
