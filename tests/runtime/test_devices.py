"""`urfaust play` and what it is connected to: JACK's ports, MIDI ports and pipes."""

import os
import signal
import subprocess
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

from jack import PATIENCE_SECONDS, connections, playing, recording, running, server, wait_for_port, wait_until
from sound import RATE, VOICE, write_wav
from support import ROOT, URFAUST, run, urfaust, write

SPEAKERS = {("out_0", "system:playback_1"), ("out_1", "system:playback_2")}
INSTRUMENT = VOICE + "process = gate * freq / 100000;"


def test_the_period_of_the_server_rules_and_dropouts_are_counted():
    program = write("a.dsp", "process = fvariable(int count, <math.h>) / 512;")  # We compute 256 at most.
    with server(), playing(program, "--block", 100, "--jit", "tcc") as player, recording() as recorder:
        player.wait_for("--block has no effect")
        recorder.wait_for_level(0.5)
        player.process.send_signal(signal.SIGSTOP)
        time.sleep(0.2)
        player.process.send_signal(signal.SIGCONT)
        recorder.let_pass(0.3)
    assert "dropout" in player.said() and "a larger period in the JACK server" in player.said()


def test_without_a_system_client_the_default_is_alsa():
    program = write("a.dsp", "process = _;")
    with server("-C", 0, "-P", 0), running("jack_metro", "-b", 60), ExitStack() as stack:
        wait_for_port("metro:60_bpm")
        stack.enter_context(running("jack_rec", "-f", "a.wav", "-d", 1000, "metro:60_bpm"))
        wait_for_port("jackrec:input1")
        assert "--device" in urfaust("play", program, status=1).stderr
        assert "JACK: jackrec" in urfaust("play", "--list-devices").stdout
        with playing(program, "--device", "rec", "--jit", "tcc") as player:
            assert connections() == {("out_0", "jackrec:input1")}
            assert "gives no input" in player.said()
        write("alsa.conf", "pcm.default { type null }\n")
        assert "on ALSA default" in urfaust("play", program, "--seconds", 0.1, "--jit", "tcc").stderr


def test_a_monitor_is_not_heard():
    with server("-C", 1, "-m"):
        wait_for_port("system:playback_2")
        with playing(write("a.dsp", "process = _, _;"), "--jit", "tcc"):
            assert connections() == SPEAKERS | {("in_0", "system:capture_1")}


def test_an_edit_that_needs_more_ports_keeps_the_others():
    program = write("a.dsp", "process = 0.25;")
    with server(), playing(program, "--watch", "--jit", "tcc"), recording() as recorder:
        recorder.wait_for_level(0.25)
        run("jack_disconnect", "urfaust:out_0", "system:playback_1")
        before = connections()
        write(program, "process = +(0.5);")
        recorder.wait_for_level(0.5)
        wait_until(lambda: connections() == before | {("in_0", "system:capture_1")}, connections)


def test_quitting_while_midi_streams_in():
    notes = [number for i in range(40) for number in (i * 2, 30 + i, 1)]
    with server(), running("jack_midiseq", "flood", 100, *notes):
        wait_for_port("flood:out")
        for _ in range(3):
            urfaust("play", write("a.dsp", INSTRUMENT), "--midi-port", "flood", "--seconds", 0.05, "--jit", "tcc")


def test_start_clock_and_stop_from_a_port():
    source = """
    clock = checkbox("clock[midi:clock]");
    running = checkbox("run[midi:start][midi:stop]");
    process = (clock != clock') * running / 64 : + ~ _ : +((running < running' : + ~ _) / 4);
    """
    run("gcc", "-o", "send", ROOT / "tests/runtime/send_midi.c", "-ljack")
    with server(), playing(write("a.dsp", source), "--jit", "tcc"), recording() as recorder:
        # All in one period: start, four ticks, stop, a tick, continue, three ticks, stop.
        run("./send", "urfaust-midi:midi_in", *"fa f8 f8 f8 f8 fc f8 fb f8 f8 f8 fc".split())
        recorder.wait_for_level(7 / 64 + 2 / 4)


def test_each_keyboard_is_heard_once_and_closed_before_it_is_freed():
    def connected(*flags):
        write("rtmidi.log", "")
        urfaust("play", write("a.dsp", INSTRUMENT), "--seconds", 0, "--jit", "tcc", *flags)
        return [line.split(":")[0] for line in Path("rtmidi.log").read_text().splitlines()]

    run("gcc", "-shared", "-fPIC", "-o", "librtmidi.so.7", ROOT / "tests/runtime/mock_rtmidi.c")
    os.environ["LD_LIBRARY_PATH"] = os.getcwd()
    with server():
        assert connected() == ["Key&Co 49"]
        assert connected("--midi-port", "Key") == ["Key&Co 49", "Keyer"]
        assert connected("--midi-port", "a2j") == ["a2j"]


@contextmanager
def open_pipe(content):
    """The end to read and the end to write."""
    ends = os.pipe()
    os.write(ends[1], content)
    yield ends
    for end in ends:
        os.close(end)


def long_sound(level):
    return write_wav("a.wav", [[level] * RATE]).read_bytes()


def test_a_pipe_that_stalls_holds_up_nothing():
    flags = [write("a.dsp", "process = _;"), "--input", "-", "--jit", "tcc"]
    nothing, half_a_header, some_sound = (long_sound(0.5)[:length] for length in (0, 20, 10000))
    with server():
        for content in (nothing, half_a_header, some_sound):
            with open_pipe(content) as (source, _):
                urfaust("play", *flags, "--seconds", 0.05, stdin=source, input=None, timeout=PATIENCE_SECONDS)
        with open_pipe(some_sound) as (source, _), playing(*flags, stdin=source) as player:
            player.process.send_signal(signal.SIGINT)
            assert player.process.wait(PATIENCE_SECONDS) == 0


def test_a_pipe_that_starts_late_is_heard_or_refused():
    flags = [write("a.dsp", "process = _;"), "--input", "-", "--jit", "tcc"]
    with server():
        with open_pipe(b"") as (source, sink), playing(*flags, stdin=source), recording() as recorder:
            os.write(sink, long_sound(0.5))
            wait_until(lambda: max(recorder.channels()[0]) == 0.5, "the sound")
        with running(URFAUST, "play", *flags, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            assert b"playing" in process.stderr.readline()
            assert b"not a sound file" in process.communicate(b"just some words")[1] and process.returncode == 1
