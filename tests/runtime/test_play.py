"""`urfaust play` without a terminal, against a JACK server."""

import math
import os
from pathlib import Path

from jack import hide_other_devices, playing, recording, running, server, wait_for_port, wait_until
from sound import RATE, SINE, VOICE, assert_chord, largest_step, level_at, midi_bytes, pitch, sine, write_wav
from support import SANITIZERS, URFAUST, run, shared, urfaust, write


def save(path, text):
    """As editors do, by renaming."""
    write("saving", text).replace(path)


def test_without_a_device_one_line_points_to_render():
    hide_other_devices()
    result = urfaust("play", write("a.dsp", "process = 0;"), "--seconds", 0, status=1)
    assert result.stdout == "" and len(result.stderr.splitlines()) == 1 and "render" in result.stderr


def test_devices_and_rates():
    program = write("a.dsp", "process = 0;")
    with server():
        listing = urfaust("play", "--list-devices")
        assert "JACK: system (2 in, 2 out, 48000 Hz) [default]" in listing.stdout and listing.stderr == ""
        result = urfaust("play", program, "--device", "SYS", "--block", 100, "--seconds", 0.1, "--jit", "tcc")
        assert result.stderr.startswith("urfaust: note: playing a.dsp on JACK system at 48000 Hz\n")
        assert "--list-devices" in urfaust("play", program, "--device", "gramophone", status=1).stderr
        assert "runs at 48000 Hz" in urfaust("play", program, "--rate", 44100, status=1).stderr


def test_a_tone_keeps_pitch_and_level_through_the_change_of_tier():
    # The compiler waits until the recording has begun.
    compiler = write("compiler", '#!/bin/sh\nuntil [ -e go ]; do sleep 0.02; done\nexec cc "$@"\n')
    compiler.chmod(0o755)
    os.environ["URFAUST_CC"] = str(compiler.resolve())
    with server(), playing(write("a.dsp", SINE + "process = sine(440) / 2;")) as player, recording() as recorder:
        recorder.let_pass(0.2)
        assert "native" not in player.said()
        write("go", "")
        player.wait_for("now on the native tier")
        recorder.let_pass(0.3)
        left, right = (channel[2048:] for channel in recorder.channels())
    assert left == right
    assert abs(pitch(left) - 440) < 0.01
    assert abs(level_at(left[:4800], 440) - 0.5) < 1e-3 and abs(level_at(left[-4800:], 440) - 0.5) < 1e-3
    # Any three samples of one unbroken sine obey this.
    twice_cosine = 2 * math.cos(2 * math.pi * 440 / RATE)
    assert max(abs(a - twice_cosine * b + c) for a, b, c in zip(left, left[1:], left[2:])) < 1e-5


def test_a_chord_over_jack_midi_on_the_string_of_the_lessons():
    keys = (60, 64, 67)
    program = shared("programs") / "lessons_karplus_strong.dsp"
    notes = [number for key in keys for number in (0, key, RATE // 4)]
    with server(), playing(program, "--jit", "tcc"), recording() as recorder:
        with running("jack_midiseq", "chord", RATE // 2, *notes):
            wait_for_port("chord:out")
            run("jack_connect", "chord:out", "urfaust-midi:midi_in")
            recorder.let_pass(1.2)
        samples = recorder.channels()[0]
    start = next(frame for frame, sample in enumerate(samples) if abs(sample) > 0.01)
    assert_chord(samples[start : start + RATE * 2 // 5], keys)


def test_input_from_the_device():
    with server(), playing(write("a.dsp", "process = +(0.25);"), "--jit", "tcc"), recording() as recorder:
        with running("jack_simple_client", "source"):
            wait_for_port("source:output1")
            recorder.wait_for_level(0.25)
            run("jack_connect", "source:output1", "urfaust:in_0")
            recorder.let_pass(0.3)
            samples = recorder.channels()[0][-4800:]
    assert abs(min(samples) - 0.05) < 1e-3 and abs(max(samples) - 0.45) < 1e-3  # That client's level is 0.2.


def test_input_from_a_file_at_another_rate():
    source = write_wav("in.wav", [sine(440, 80000, 8000)], 8000)
    with server(), playing(write("a.dsp", "process = _;"), "--input", source, "--jit", "tcc"), recording() as recorder:
        recorder.let_pass(0.2)
        assert abs(pitch(recorder.channels()[0][2048:]) - 440) < 0.01


def resident_kilobytes(process):
    return int(Path(f"/proc/{process.pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") // 1024


def test_two_hundred_edits():
    def version(number):
        return f'process = hslider("level", 0, 0, 1, 0.01) <: *(1 + {number} / 1000) + @(25000) * 1e-9;'

    os.mkdir("temporary")
    program = write("source/a.dsp", version(0))
    with server():
        os.environ["TMPDIR"] = str(Path("temporary").resolve())
        with playing(program, "--watch", "--set", "level=0.5") as player, recording() as recorder:
            memory = []
            for number in range(1, 201):
                broken = number // 3
                save(program, "process = 1 +;" if number % 3 == 0 else version(number))
                player.wait_for("a.dsp:1:14: error", broken)
                player.wait_for("reloaded", number - broken)
                memory.append(resident_kilobytes(player.process))
            recorder.wait_for_level(0.6)
            samples = recorder.channels()[0][2048:]
    assert min(samples) >= 0.5 and largest_step(samples) < 1e-4
    assert not os.listdir("temporary")
    # Once the heap has found its size, a hundred edits cost less than two versions' delay lines. The
    # sanitizer holds freed memory back, but reports even the smallest leak when the player ends.
    assert SANITIZERS or min(memory[190:]) - min(memory[90:100]) < 200, memory


def test_edits_to_imports_and_initial_values():
    controls = 'hslider("moved", 0, 0, 1, 0.01) + hslider("left alone", {}, 0, 1, 0.01)'
    program = write("a.dsp", f'import("part.lib"); process = part + {controls.format(0)};')
    write("part.lib", "part = 0;")
    with server(), playing(program, "--watch", "--set", "moved=0.5", "--jit", "tcc") as player:
        with recording() as recorder:
            recorder.wait_for_level(0.5)
            write("part.lib", "part = 0.25;")
            recorder.wait_for_level(0.75)
            write(program, f'import("new.lib"); process = part + {controls.format(0.125)};')
            player.wait_for("plays on")
            write("new.lib", "part = 0;")
            recorder.wait_for_level(0.625)


def test_creating_a_missing_file_reloads_wherever_it_belongs():
    def sound(name):
        return f'process = 0, 0 : soundfile("{name}", 1) : !, !, _;'

    program = write("source/a.dsp", "process = 0;")
    for folder in ("source/parts", "included", "path"):
        os.mkdir(folder)
    steps = [
        ('import("parts/a.lib");', lambda: write("source/parts/a.lib", "process = 0;")),
        ('import("b.lib");', lambda: write("included/b.lib", "process = 0;")),
        ('import("c.lib");', lambda: write("path/c.lib", "process = 0;")),
        ('process = component("d.dsp");', lambda: write("d.dsp", "process = 0;")),
        (sound("e.wav"), lambda: write_wav("included/e.wav", [[0.5]])),
        (sound("damaged.wav"), lambda: write_wav("source/damaged.wav", [[0.5]])),
    ]
    write("source/damaged.wav", "no sound")
    os.environ["FAUST_LIB_PATH"] = "path"
    with server(), playing(program, "--watch", "-I", "included", "--jit", "tcc") as player:
        for number, (source, create) in enumerate(steps, 1):
            save(program, source)
            player.wait_for("plays on", number)
            create()
            player.wait_for("reloaded", number)


def test_a_held_note_outlasts_an_edit():
    program = write("a.dsp", VOICE + "process = gate / 2 * (freq > 0);")
    with server(), playing(program, "--watch", "--jit", "native"), recording() as recorder:
        with running("jack_midiseq", "note", RATE // 10, 0, 60, RATE):  # It never comes to its end.
            wait_for_port("note:out")
            run("jack_connect", "note:out", "urfaust-midi:midi_in")
            wait_until(lambda: recorder.channels()[0][-1] != 0, "the note")
        save(program, VOICE + 'declare options "[nvoices:1]"; process = gate / 8;')
        recorder.wait_for_level(0.125)


def test_a_runaway_is_muted_and_reset():
    program = write("a.dsp", 'process = 0.25 : + ~ *(hslider("feedback", 2, 0, 2, 0.1));')
    with server(), playing(program, "--set", "feedback=0.5@0.2", "--jit", "tcc") as player, recording() as recorder:
        player.wait_for("NaN or infinite: muted and reset")
        recorder.wait_for_level(0.5)


def test_a_note_that_blows_up_is_reported_and_the_others_go_on():
    program = write("a.dsp", 'process = button("gate") / (nentry("key", 0, 0, 127, 1) - 60);')
    notes = write("a.mid", midi_bytes([(0, 0x90, 60, 1), (0, 0x90, 62, 1), (100000, 0x80, 62, 0)]))
    with server(), playing(program, "--midi", notes, "--jit", "tcc") as player, recording() as recorder:
        player.wait_for("a note became NaN or infinite")
        recorder.wait_for_level(0.5)


def test_losing_the_server_is_an_error():
    program = write("a.dsp", "process = 0;")
    with server() as jackd, open("log", "w") as log, running(URFAUST, "play", program, stderr=log) as process:
        wait_until(lambda: "playing" in Path("log").read_text(), "the player")
        jackd.terminate()
        assert process.wait(60) == 1
    assert "the sound device has stopped" in Path("log").read_text()
