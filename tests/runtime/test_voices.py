"""Which programs have voices, which voice takes a note, and `--mono`."""

import math
import random
from collections import Counter

from notes import CONTROL, GATES, OFF, ON, PITCHES, play, spans
from sound import SINE, VOICE, largest_step, level_at, midi_bytes, write_wav
from support import ROOT, assert_close, each, render, run, urfaust, write

KEY = 'key = nentry("key", 0, 0, 127, 1); gate = button("gate");'
ATTACKS = KEY + "process = key * 0.000001 + (gate > gate' : + ~ _);"


@each([("declared", (), 2), ("asked for", ("--voices", 3), 3)])
def test_the_number_of_voices(case):
    _, flags, count = case
    chord = [(0, ON, key, 1) for key in range(60, 65)]
    assert play('declare options "[midi:on][nvoices:2]";' + VOICE + "process = gate;", chord, 20, *flags)[-1] == count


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
    samples = play(source, [(100, ON, 60, 1), (200, OFF, 60, 0)], 1500, "-double", "--voices", 16)
    assert (samples[99], samples[199], samples[600], samples[-1]) == (0, 1.000001, 0.000001, 0)


def test_voices_share_controls_and_one_effect():
    source = VOICE + 'process = gate * nentry("x", 1, 0, 9, 1); effect = _, ! : +(nentry("y", 0, 0, 99, 1));'
    events = [(1, ON, 60, 1), (2, ON, 62, 1)]
    assert play(source, events, 3, "--voices", 2, "--set", "x=3", "--set", "y=10") == [10, 13, 16]


def test_stereo_voices_are_summed_into_a_mono_effect():
    assert play(KEY + "process = gate * key, gate; effect = _;", [(0, ON, 60, 1)], 1) == [61]


def test_a_gate_alone_makes_no_voices():
    effect = 'process = (1 - checkbox("gate")) * hslider("level[midi:ctrl 7]", 0.5, 0, 1, 0.1);'
    assert play(effect, [(0, ON, 60, 1), (1, CONTROL, 7, 127)], 2) == [0.5, 1]


@each([("alone", "1", ()), ("with voices", "1", ("--voices", 2)), ("with a pitch", 'hslider("freq", 1, 1, 9, 1) > 0', ())])
def test_a_gate_bound_to_a_key_sounds_once(case):
    _, factor, flags = case
    source = f'process = button("gate[midi:key 60]") * ({factor});'
    assert play(source, [(1, ON, 60, 127), (2, OFF, 60, 0)], 3, *flags) == [0, 1, 0]


@each([("while it is awake", 1300), ("after it has slept", 3000)])
def test_a_voice_keeps_its_state_so_a_smoothed_level_stays(case):
    start = case[1]
    source = KEY + 'process = gate * (key > 0) * 10 ^ ((hslider("dB", -40, -60, 0, 1) * 0.1 : + ~ *(0.9)) / 20);'
    samples = play(source, [(0, ON, 60, 1), (1000, OFF, 60, 0), (start, ON, 62, 1)], start + 10)
    assert_close(samples[start:], [0.01] * 10, 1e-6)


def test_a_note_that_has_not_sounded_yet_keeps_its_voice():
    events = [(0, ON, 1, 1), (10, OFF, 1, 0), (100, ON, 2, 1), (110, OFF, 2, 0)]
    assert spans(play(KEY + "process = key * gate@200;", events, 400)) == [(0, 0), (200, 1), (210, 0), (300, 2), (310, 0)]


def test_a_stolen_voice_gets_a_new_attack():
    assert round(play(ATTACKS, [(0, ON, 60, 1), (20, ON, 62, 1), (40, ON, 62, 1)], 60, "--voices", 1)[-1]) == 3


def test_a_note_under_the_pedal_is_taken_before_a_held_one():
    events = [(0, CONTROL, 64, 127), (0, ON, 1, 1), (1, ON, 2, 1), (2, OFF, 2, 0), (10, ON, 4, 1)]
    assert play(KEY + "process = key * gate;", events, 30, "--voices", 2)[-1] == 1 + 4


def test_a_voice_that_blew_up_starts_its_next_note_afresh():
    samples = play(KEY + "process = gate / (key - 60) : + ~ *(0.5);", [(0, ON, 60, 1), (9, ON, 61, 1)], 11, "--voices", 1)
    assert samples[8:] == [0, 1, 1.5]


def test_a_note_that_blows_up_is_left_out_and_reported():
    program = write("a.dsp", KEY + "process = gate / (key - 60);")
    notes = write("a.mid", midi_bytes([(0, ON, 60, 1), (0, ON, 62, 1)]))
    result = urfaust("render", program, "--midi", notes, "--frames", 1000)
    assert set(result.stdout.split()) == {"0.5"} and "1 note gave NaN" in result.stderr


def test_a_first_note_finds_shared_controls_smoothed():
    source = KEY + 'process = gate * (key > 0) * (hslider("level", 0.5, 0, 1, 0.1) * 0.1 : + ~ *(0.9));'
    assert_close(play(source, [(500, ON, 60, 1)], 503)[499:], [0, 0.5, 0.5, 0.5], 1e-6)


@each([("tcc", "-single"), ("native", "-double")])
def test_each_shared_control_and_sound_reaches_the_voices(case):
    write_wav("a.wav", [[0.5] * 4])
    source = """process = vgroup("b", button("gate") * (nentry("z", 0, 0, 9, 1) + 10 * nentry("a", 0, 0, 9, 1)))
              + 100 * hgroup("a", nentry("key", 0, 0, 9, 1) * nentry("y", 0, 0, 9, 1))
              + (0, 0 : soundfile("s[url:{'a.wav'}]", 1) : !, !, _);"""
    flags = ["--set", "z=1", "--set", "b/a=2", "--set", "y=3", "--jit", *case]
    assert play(source, [(1, ON, 1, 1), (2, ON, 2, 1)], 3, *flags) == [0, 321.5, 321.5 + 621.5]


@each([("sixteen voices", (), 16), ("mono", ("--mono",), 1)])
def test_more_keys_than_can_be_remembered(case):
    _, flags, count = case
    presses = [(channel, key) for channel in range(3) for key in range(128)]
    events = [(0, ON + c, key, 1) for c, key in presses] + [(20, OFF + c, key, 0) for c, key in presses]
    assert spans(play(GATES, events, 30, *flags)) == [(0, count), (20, 0)]


def random_playing(seed):
    """Events 20 frames apart, and after each the keys that are held and those under a pedal."""
    chance, held, pedalled, pedals = random.Random(seed), [], [], set()
    for time in range(0, 8000, 20):
        channel, key, action = chance.randrange(2), chance.randrange(1, 6), chance.random()
        note, lifted = (channel, key), []
        if action < 0.4 and note not in held:
            event, held, pedalled = (ON, key, 1), held + [note], [other for other in pedalled if other != note]
        elif action < 0.8:
            event, lifted = (OFF, key, 0), [other for other in held if other == note]
        elif action < 0.85:
            event, pedals = (CONTROL, 64, 127), pedals | {channel}
        else:
            controller = chance.choice([64, 64, 120, 121, 123])
            event = (CONTROL, controller, 0)
            lifted = [other for other in held if other[0] == channel and controller in (120, 123)]
            pedals = pedals if controller == 123 else pedals - {channel}
        held = [other for other in held if other not in lifted]
        pedalled = [other for other in pedalled + lifted if other[0] in pedals]
        yield (time, event[0] + channel, *event[1:]), [key for _, key in held], [key for _, key in pedalled]


@each(range(3))
def test_random_playing_leaves_the_right_keys_sounding(seed):
    steps = list(random_playing(seed))

    def sounding(*flags):
        """The key K is counted in digit K."""
        sums = play(KEY + "process = gate * 10 ^ key;", [step[0] for step in steps], 8000, "-double", *flags)[19::20]
        return [Counter({key: round(total) // 10**key % 10 for key in range(1, 6)}) for total in sums]

    for (_, held, pedalled), enough, few, one in zip(steps, sounding("--voices", 10), sounding("--voices", 2), sounding("--mono")):
        down = Counter(held + pedalled)
        assert +enough == down and not few - down and not one - down
        assert not held or +one == Counter(held[-1:])


def mono(events):
    """Runs of the key that sounds, and the number of attacks."""
    keys = play(KEY + "process = key * gate;", events, 100, "--mono")
    return spans(keys), round(play(ATTACKS, events, 100, "--mono")[-1])


def test_mono_plays_the_newest_key_and_returns_to_one_still_held():
    events = [(0, ON, 1, 1), (10, ON, 2, 1), (20, ON + 1, 3, 1), (25, ON, 4, 1), (30, OFF, 2, 0)]
    events += [(35, OFF, 4, 0), (40, OFF + 1, 3, 0), (50, OFF, 1, 0)]
    assert mono(events) == ([(0, 1), (10, 2), (20, 3), (25, 4), (35, 3), (40, 1), (50, 0)], 1)


def test_mono_attacks_again_when_keys_do_not_overlap():
    events = [(0, ON, 1, 1), (10, OFF, 1, 0), (20, ON, 2, 1), (30, OFF, 2, 0), (30, ON, 3, 1)]
    assert mono(events) == ([(0, 1), (10, 0), (20, 2), (30, 0), (31, 3)], 3)


def test_mono_under_the_pedal():
    events = [(0, CONTROL, 64, 127), (0, ON, 1, 1), (10, ON, 2, 1), (20, OFF, 2, 0), (30, OFF, 1, 0)]
    events += [(40, ON, 3, 1), (50, OFF, 3, 0), (60, CONTROL, 64, 0)]
    assert mono(events) == ([(0, 1), (10, 2), (20, 1), (40, 0), (41, 3), (60, 0)], 2)


def test_mono_needs_a_gate_and_has_one_voice():
    assert "`gate`" in urfaust("render", write("a.dsp", "process = 1;"), "--mono", status=1).stderr
    assert "--voices" in urfaust("render", write("a.dsp", PITCHES), "--mono", "--voices", 2, status=2).stderr


def test_the_rules_of_allocation_are_plain_c99_that_needs_only_memset():
    lines = ["void *memset(void *, int, __SIZE_TYPE__);", "#define URF_STATIC", "#define URF_VOICES 4"]
    source = write("a.c", "\n".join([*lines, '#include "plain_voices.h"', ""]))
    flags = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-nostdinc"]
    run("gcc", *flags, "-I", ROOT / "compiler/emit/prelude", "-c", source)
    symbols = run("nm", "a.o").stdout
    assert "urf_key_on" in symbols and " U " not in symbols.replace(" U memset", "")
