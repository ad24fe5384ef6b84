"""`render --midi`: standard MIDI files, messages and MIDI controls."""

import math

from notes import CONTROL, GATES, OFF, ON, PITCHES, WHEEL, bend_range, play, spans
from sound import VOICE, assert_chord, key_hertz, midi_bytes, read_wav, tempo
from support import assert_close, each, render, shared, urfaust, write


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


def test_tracks_in_turn_do_not_inherit_the_tempo():
    content = midi_bytes([(0, *tempo(1000000)), (10, ON, 60, 1)], [(10, OFF, 60, 0)], form=2)
    assert spans(play(GATES, content, 50)) == [(0, 0), (20, 1), (30, 0)]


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
    source = VOICE + 'declare nvoices "1";' + "process = gate : max ~ *(0.99);"
    path = write("a.mid", midi_bytes([(0, ON, 60, 1), (1000, OFF, 60, 0)]))
    silent_at = 1000 + math.log(3e-5) / math.log(0.99)
    assert silent_at + 500 <= len(render(source, "--midi", path, "--rate", 1000)) <= silent_at + 1100


def test_the_pedal_holds_notes_of_its_own_channel():
    events = [(0, CONTROL, 64, 127), (0, ON, 60, 1), (0, ON + 1, 62, 1), (10, OFF, 60, 0), (10, OFF + 1, 62, 0)]
    assert spans(play(GATES, events + [(20, CONTROL, 64, 0)], 30)) == [(0, 2), (10, 1), (20, 0)]


@each(range(123, 128))
def test_all_notes_off(controller):
    events = [(0, ON, 60, 1), (0, ON, 62, 1), (0, ON + 1, 64, 1), (9, CONTROL, controller, 0)]
    assert spans(play(GATES, events, 20)) == [(0, 3), (9, 1)]
    assert spans(play(GATES, [(0, CONTROL, 64, 127)] + events + [(15, CONTROL, 64, 0)], 20)) == [(0, 3), (15, 1)]


def test_all_sound_off_cuts_the_tails_for_good():
    # Neither the voices nor the effect ever die away.
    source = VOICE + "process = gate * freq / 440 : max ~ _;"
    events = [(0, ON, 81, 1), (0, ON + 1, 93, 1), (5, OFF, 81, 0), (10, CONTROL, 120, 0), (20, CONTROL + 1, 120, 0), (30, ON, 69, 1)]
    assert spans(play(source, events, 40)) == [(0, 6), (10, 4), (20, 0), (30, 1)]
    assert spans(play(source + "effect = max ~ _;", events, 40)) == [(0, 6), (20, 0), (30, 1)]


def test_a_note_that_starts_before_its_twin_ends_goes_on():
    assert play(GATES, [(0, ON, 60, 1), (10, ON, 60, 1), (10, OFF, 60, 0)], 20) == [1] * 20


def test_even_a_note_of_no_length_is_heard():
    assert play(GATES, [(0, ON, 60, 1), (0, OFF, 60, 0)], 600)[::599] == [1, 0]


def test_the_wheel_bends_two_semitones_or_the_range_that_is_set():
    octave = bend_range(2, 12) + [(2, WHEEL, 0, 0)]
    events = [(0, ON, 69, 1), (1, WHEEL, 0, 0)] + octave + [(3, WHEEL + 1, 0, 64)]
    assert_close(play(PITCHES, events, 4), [440, key_hertz(67), 220, 220], 1e-3)


def test_a_program_with_its_own_wheel_is_not_bent_twice():
    source = VOICE + 'process = gate * freq + hslider("bend[midi:pitchwheel]", 0, -10, 10, 0.01);'
    events = [(0, ON, 69, 1), (1, WHEEL, 127, 127), (2, WHEEL, 0, 64), (3, WHEEL, 0, 0)]
    assert play(source, events, 4) == [440, 450, 440, 430]


@each(
    [
        ("[midi:ctrl 7]", [10, 1000, 1000, 10]),
        ("[midi:ctrl 7 2]", [10, 10, 10, 10]),
        ("[midi:ctrl 8 2]", [10, 10, 10 + 990 * 64 / 127, 10 + 990 * 64 / 127]),
        ("[midi:ctrl 8][scale:exp]", [10, 10, 1000 + math.log(64 / 127), 1000 + math.log(64 / 127)]),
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


def test_an_exponential_scale():
    events = [(0, CONTROL, 1, 0), (1, CONTROL, 1, 32), (2, CONTROL, 1, 127)]
    middle = math.log(math.exp(-1) + 32 / 127 * (math.exp(2) - math.exp(-1)))
    assert_close(play('process = hslider("x[midi:ctrl 1][scale:exp]", 0, -1, 2, 0.1);', events, 3), [-1, middle, 2], 1e-6)


def wheel(low, high, metadata=""):
    return f'process = hslider("bend[midi:pitchwheel{metadata}]", {high}, {low}, {high}, 0.01);'


@each([("around 0", -12, 2, [0, -12, -6, 2]), ("from 0", 0, 4, [0, 0, 0, 4]), ("without 0", 1, 5, [3, 1, 2, 5])])
def test_a_bound_wheel_rests_at_0_if_it_can(case):
    _, low, high, expected = case
    events = [(0, WHEEL, 0, 64), (1, WHEEL, 0, 0), (2, WHEEL, 0, 32), (3, WHEEL, 127, 127)]
    assert play(wheel(low, high), events, 4) == expected


def test_a_bound_wheel_follows_the_bend_range():
    events = bend_range(0, 7) + [(0, WHEEL, 0, 0), (1, CONTROL, 38, 50), (1, WHEEL, 127, 127), (2, WHEEL + 1, 0, 0)]
    assert play(wheel(-12, 2), events, 3) == [-7, 7.5, -7.5]
    assert play(wheel(-12, 2, " 2"), events, 3) == [2, 2, -12]


def test_a_wheel_bound_on_one_channel_leaves_the_others_their_bend():
    source = VOICE + 'process = gate * freq + hslider("bend[midi:pitchwheel 2]", 0, -10, 10, 0.01);'
    assert_close(play(source, [(0, ON, 71, 1), (0, WHEEL, 0, 0)], 1), [440], 1e-3)


def test_the_bend_range_has_cents_until_the_semitones_are_set_again():
    events = [(0, ON, 69, 1)] + bend_range(0, 1) + [(0, CONTROL, 38, 50), (0, WHEEL, 0, 0), (1, CONTROL, 6, 3), (1, WHEEL, 0, 0)]
    assert_close(play(PITCHES, events, 2), [key_hertz(67.5), key_hertz(66)], 1e-3)


def test_resetting_the_controllers_deselects_the_parameter_and_centres_the_wheel():
    events = [(0, ON, 69, 1)] + bend_range(0, 12) + [(0, WHEEL, 0, 0), (1, CONTROL, 121, 0), (2, CONTROL, 6, 1), (2, WHEEL, 0, 0)]
    assert play(PITCHES, events, 3) == [220, 440, 220]
    assert play(wheel(-12, 2), events, 3) == [-12, 0, -12]


@each([("range", 'nentry("p[midi:pgm]", 2, 1, 5, 1)', [2, 1, 1, 4]), ("checkbox", 'checkbox("p[midi:pgm]")', [0, 1, 1, 1])])
def test_a_program_number_out_of_range_is_ignored(case):
    _, control, expected = case
    assert play(f"process = {control};", [(0, 0xC0, 0), (1, 0xC0, 1), (2, 0xC0, 100), (3, 0xC0, 4)], 4) == expected


def test_pressure_and_release_velocity():
    labels = ["chanpress", "keypress 60", "keyoff 60", "keyon 60"]
    source = "process = " + ", ".join(f'hslider("{i}[midi:{label}]", 0, 0, 127, 1)' for i, label in enumerate(labels)) + ";"
    path = write("a.mid", midi_bytes([(0, ON, 60, 4), (0, 0xD0, 1), (0, 0xA0, 60, 2), (0, OFF, 60, 3)]))
    assert_close(render(source, "--midi", path, "--frames", 1)[0], [1, 2, 3, 4], 1e-5)


RUNNING = 'process = checkbox("run[midi:start][midi:stop]");'
CLOCK = 'process = checkbox("tick[midi:clock]");'


def test_a_file_starts_stops_and_ticks_at_its_tempo():
    # 24 ticks a beat: one in 20 ms for the first beat, and one in 10 ms for the second.
    events = [(0, *tempo(480000)), (500, *tempo(240000)), (1000, CONTROL, 1, 0)]
    assert spans(play(RUNNING, events, 800)) == [(0, 1), (720, 0)]
    times = [*range(0, 480, 20), *range(480, 720, 10)]
    assert spans(play(CLOCK, events, 800)) == [(time, 1 - i % 2) for i, time in enumerate(times)]


@each([("escaped", (0xF7, 1)), ("bare", ())])
def test_a_file_that_keeps_time_itself(case):
    statuses = [(10, 0xFA), (11, 0xF8), (15, 0xF8), (20, 0xFC), (30, 0xFB)]
    events = [(time, *case[1], status) for time, status in statuses]
    assert spans(play(RUNNING, events, 40)) == [(0, 0), (10, 1), (20, 0), (30, 1)]
    assert spans(play(CLOCK, events, 40)) == [(0, 0), (11, 1), (15, 0)]


def test_too_many_beats_matter_only_to_a_clock():
    path = write("a.mid", midi_bytes([(0, ON, 60, 1), (2**28 - 1, OFF, 60, 0)], division=1))
    assert "beats" in urfaust("render", write("a.dsp", CLOCK), "--midi", path, status=1).stderr
    assert render(GATES, "--midi", path, "--frames", 1) == [[1]]


def test_a_program_that_midi_cannot_play_is_refused():
    program, path = write("a.dsp", "process = 1;"), write("a.mid", midi_bytes([]))
    assert "`gate`" in urfaust("render", program, "--midi", path, status=1).stderr
    assert "`gate`" in urfaust("render", program, "--voices", 2, status=1).stderr
