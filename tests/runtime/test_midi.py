"""`render --midi`: standard MIDI files, voices and MIDI controls.

Most programs here show their controls as outputs, and run at 1000 Hz: a frame, a tick and a
millisecond are then the same thing.
"""

import math

from sound import SINE, VOICE, assert_chord, key_hertz, largest_step, level_at, midi_bytes, read_wav, tempo
from support import assert_close, each, render, shared, urfaust, write

ON, OFF, CONTROL, WHEEL = 0x90, 0x80, 0xB0, 0xE0
GATES = VOICE + "process = gate;"
PITCHES = VOICE + "process = gate * freq;"


def play(source, content, frames, *flags):
    """The first output, from a file's bytes or the events of one track."""
    path = write("a.mid", content if isinstance(content, bytes) else midi_bytes(content))
    return [frame[0] for frame in render(source, "--midi", path, "--rate", 1000, "--frames", frames, *flags)]


def spans(samples):
    """The samples as (first frame, value) for each run of one value."""
    return [(i, round(x, 3)) for i, x in enumerate(samples) if i == 0 or x != samples[i - 1]]


def test_a_chord_on_the_string_of_the_lessons():
    keys = (60, 64, 67)
    path = write("a.mid", midi_bytes([(0, ON, key, 100) for key in keys] + [(500, OFF, key, 0) for key in keys]))
    urfaust("render", shared("programs") / "lessons_karplus_strong.dsp", "--midi", path, "--seconds", 0.4, "-o", "a.wav")
    assert_chord(read_wav("a.wav")[0][0], keys)


def test_a_note_sets_all_its_controls():
    source = VOICE + 'process = gate, freq, gain, nentry("key", 0, 0, 127, 1), nentry("vel", 0, 0, 127, 1);'
    frames = render(source, "--midi", write("a.mid", midi_bytes([(0, ON, 57, 64)])), "--frames", 1)
    assert_close(frames[0], [1, 220, 64 / 127, 57, 64], 1e-6)


def test_a_tempo_in_one_track_rules_the_others():
    notes = [(50, ON, 60, 1), (150, OFF, 60, 0), (250, ON, 60, 1), (300, OFF, 60, 0)]
    content = midi_bytes(notes, [(100, *tempo(1000000)), (200, *tempo(250000))])
    assert spans(play(GATES, content, 400)) == [(0, 0), (50, 1), (200, 0), (325, 1), (350, 0)]


@each(["running status", "other events", "time code", "tracks in turn", "unknown chunk", "riff"])
def test_forms_of_file(form):
    plain = [(10, ON, 60, 1), (20, OFF, 60, 0)]
    other = [(0, 0xFF, 3, 2, 65, 66), (0, 0xC0, 5), (5, 0xF0, 2, 1, 0xF7), (6, 0xD0, 9)]
    content = {
        "running status": midi_bytes([(10, ON, 60, 1), (20, 60, 0)]),
        "other events": midi_bytes(other + plain),
        "time code": midi_bytes([(0, *tempo(1))] + plain, division=(256 - 25) << 8 | 40),
        "tracks in turn": midi_bytes(plain[:1], [(10, OFF, 60, 0)], form=2),
        "unknown chunk": midi_bytes(plain).replace(b"MTrk", b"XFIH\0\0\0\1?MTrk"),
        "riff": b"RIFF\0\0\0\0RMIDdata\0\0\0\0" + midi_bytes(plain),
    }[form]
    assert spans(play(GATES, content, 30)) == [(0, 0), (10, 1), (20, 0)]


@each(["is empty", "not a standard MIDI file", "cut off", "no MIDI message", "tempo", "header"])
def test_a_bad_file_is_named_with_the_cause(cause):
    content = {
        "is empty": b"",
        "not a standard MIDI file": b"process = _;",
        "cut off": midi_bytes([(0, ON, 60, 1)])[:-3],
        "no MIDI message": midi_bytes([(0, 60, 1)]),
        "tempo": midi_bytes([(0, *tempo(0))]),
        "header": midi_bytes([], division=0),
    }[cause]
    message = urfaust("render", write("a.dsp", GATES), "--midi", write("a.mid", content), status=1).stderr
    assert "a.mid" in message and cause in message


def test_the_render_ends_when_the_sound_has_died():
    source = VOICE + "process = gate : max ~ *(0.99);"
    path = write("a.mid", midi_bytes([(0, ON, 60, 1), (1000, OFF, 60, 0)]))
    silent_at = 1000 + math.log(3e-5) / math.log(0.99)
    assert silent_at + 500 <= len(render(source, "--midi", path, "--rate", 1000)) <= silent_at + 1100


def test_the_pedal_holds_notes_of_its_own_channel():
    events = [(0, CONTROL, 64, 127), (0, ON, 60, 1), (0, ON + 1, 62, 1), (10, OFF, 60, 0), (10, OFF + 1, 62, 0)]
    assert spans(play(GATES, events + [(20, CONTROL, 64, 0)], 30)) == [(0, 2), (10, 1), (20, 0)]


def test_all_notes_off():
    assert spans(play(GATES, [(0, ON, 60, 1), (0, ON, 62, 1), (9, CONTROL, 123, 0)], 20)) == [(0, 2), (9, 0)]


def test_a_note_that_starts_before_its_twin_ends_goes_on():
    assert play(GATES, [(0, ON, 60, 1), (10, ON, 60, 1), (10, OFF, 60, 0)], 20) == [1] * 20


def test_even_a_note_of_no_length_is_heard():
    assert play(GATES, [(0, ON, 60, 1), (0, OFF, 60, 0)], 600)[::599] == [1, 0]


def test_the_wheel_bends_two_semitones_or_the_range_that_is_set():
    octave = [(2, CONTROL, 101, 0), (2, CONTROL, 100, 0), (2, CONTROL, 6, 12), (2, WHEEL, 0, 0)]
    events = [(0, ON, 69, 1), (1, WHEEL, 0, 0)] + octave + [(3, WHEEL + 1, 0, 64)]
    assert_close(play(PITCHES, events, 4), [440, key_hertz(67), 220, 220], 1e-3)


def test_a_program_with_its_own_wheel_is_not_bent_twice():
    source = VOICE + 'process = freq + hslider("bend[midi:pitchwheel]", 0, -10, 10, 0.01);'
    events = [(0, ON, 69, 1), (1, WHEEL, 127, 127), (2, WHEEL, 0, 64), (3, WHEEL, 0, 0)]
    assert play(source, events, 4) == [440, 450, 440, 430]


@each(
    [
        ("[midi:ctrl 7]", [10, 1000, 1000, 10]),
        ("[midi:ctrl 7 2]", [10, 10, 10, 10]),
        ("[midi:ctrl 8 2]", [10, 10, 10 + 990 * 64 / 127, 10 + 990 * 64 / 127]),
        ("[midi:ctrl 8][scale:log]", [10, 10, 10 * 100 ** (64 / 127), 10 * 100 ** (64 / 127)]),
    ]
)
def test_a_controller_moves_its_control(case):
    metadata, expected = case
    events = [(1, CONTROL, 7, 127), (2, CONTROL + 1, 8, 64), (3, CONTROL, 7, 0)]
    assert_close(play(f'process = hslider("x{metadata}", 10, 10, 1000, 1);', events, 4), expected, 1e-3)


def test_a_key_presses_its_button():
    events = [(1, ON, 36, 5), (2, OFF, 38, 0), (3, OFF, 36, 64)]
    assert play('process = button("kick[midi:key 36]");', events, 4) == [0, 1, 1, 0]


@each([("declared", (), 2), ("asked for", ("--voices", 3), 3)])
def test_the_number_of_voices(case):
    _, flags, count = case
    chord = [(0, ON, key, 1) for key in range(60, 65)]
    assert play('declare options "[midi:on][nvoices:2]";' + GATES, chord, 20, *flags)[-1] == count


def test_a_released_voice_is_taken_before_the_oldest():
    source = VOICE + 'process = nentry("key", 0, 0, 127, 1) * (gate : max ~ _);'
    events = [(0, ON, 1, 1), (1, ON, 2, 1), (10, OFF, 2, 0), (20, ON, 4, 1), (40, ON, 8, 1)]
    assert play(source, events, 60, "--voices", 2)[19::20] == [1 + 2, 1 + 4, 4 + 8]


def test_stealing_does_not_click():
    # The first note is at its crest when it is taken.
    path = write("a.mid", midi_bytes([(0, ON, 45, 127), (25, ON, 57, 127)]))
    frames = render(SINE + VOICE + "process = sine(freq) * gate;", "--midi", path, "--voices", 1, "--frames", 9600)
    samples = [frame[0] for frame in frames]
    assert abs(samples[1199]) > 0.99 and largest_step(samples) < 1.01 * 2 * math.pi * 220 / 48000
    assert level_at(samples[2000:], 220) > 0.99 and level_at(samples[2000:], 110) < 0.01


def test_a_silent_voice_is_not_computed():
    # The tiny output, far below hearing, shows how many voices run.
    source = VOICE + "process = gate + 0.000001;"
    samples = play(source, [(100, ON, 60, 1), (200, OFF, 60, 0)], 1500, "-double")
    assert (samples[99], samples[199], samples[600], samples[-1]) == (0, 1.000001, 0.000001, 0)


def test_voices_share_controls_and_one_effect():
    source = VOICE + 'process = gate * nentry("x", 1, 0, 9, 1); effect = _, ! : +(nentry("y", 0, 0, 99, 1));'
    events = [(1, ON, 60, 1), (2, ON, 62, 1)]
    assert play(source, events, 3, "--set", "x=3", "--set", "y=10") == [10, 13, 16]


def test_a_program_that_midi_cannot_play_is_refused():
    program, path = write("a.dsp", "process = 1;"), write("a.mid", midi_bytes([]))
    assert "`gate`" in urfaust("render", program, "--midi", path, status=1).stderr
    assert "`gate`" in urfaust("render", program, "--voices", 2, status=1).stderr
