"""A JACK server with no sound card, and the players and recorders that tests connect to it."""

import fcntl
import os
import subprocess
import tempfile
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

from sound import RATE, read_wav
from support import URFAUST, Skip, run, why_not_jack_2, write

PATIENCE_SECONDS = 60


def wait_until(condition, what):
    limit = time.monotonic() + PATIENCE_SECONDS
    while not (result := condition()):
        assert time.monotonic() < limit, f"gave up waiting for {what() if callable(what) else what}"
        time.sleep(0.02)
    return result


@contextmanager
def running(*words, **options):
    """A process that is asked to end, and awaited, when the block is left."""
    settings = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen([str(word) for word in words], **{**settings, **options})
    try:
        yield process
    finally:
        process.terminate()
        process.wait(PATIENCE_SECONDS)


def hide_other_devices():
    """From here on, this test reaches no sound card and no JACK server but its own."""
    no_cards = str(write("alsa.conf", "pcm.none { type hw card 31 }\n").resolve())
    os.environ.update(ALSA_CONFIG_PATH=no_cards, JACK_NO_START_SERVER="1", JACK_DEFAULT_SERVER="urfaust-none")


@contextmanager
def server(*driver_flags):
    """Synchronous, so that a slow client delays the others instead of losing sound. It then waits
    most of a minute for a client that dies without leaving, so use only those that catch SIGTERM.

    JACK's clients of one name meet in one socket even under different servers, and a machine has
    room for only eight servers' names. So tests take turns, under one name.
    """
    if reason := why_not_jack_2():
        raise Skip(reason)
    hide_other_devices()
    os.environ.update(JACK_DEFAULT_SERVER="urfaust-test", JACK_NO_AUDIO_RESERVATION="1")
    with ExitStack() as stack:
        lock = stack.enter_context(open(Path(tempfile.gettempdir(), f"urfaust-jack-{os.getuid()}.lock"), "w"))
        fcntl.flock(lock, fcntl.LOCK_EX)
        process = stack.enter_context(running("jackd", "-r", "-S", "-t", 5000, "--port-max", 32, "-d", "dummy", "-r", RATE, "-p", 512, *driver_flags))
        wait_until(lambda: run("jack_lsp", status=None).returncode == 0, "the server")
        if not driver_flags:
            wait_for_port("system:playback_1")
        yield process


def wait_for_port(name):
    wait_until(lambda: name in run("jack_lsp", status=None).stdout.split(), f"the port {name}")


def connections():
    """Pairs of one of the player's ports and a port that it is connected to."""
    pairs, port = set(), ""
    for line in run("jack_lsp", "-c").stdout.splitlines():
        if not line.startswith(" "):
            port = line
        elif port.startswith("urfaust:"):
            pairs.add((port.removeprefix("urfaust:"), line.strip()))
    return pairs


class Player:
    def __init__(self, process):
        self.process = process

    def said(self):
        return Path("player.log").read_text()

    def wait_for(self, words, times=1):
        def heard():
            ended = self.process.poll() is not None
            found = self.said().count(words) >= times
            assert found or not ended, f"the player ended:\n{self.said()}"
            return found

        wait_until(heard, lambda: f"`{words}` in:\n{self.said()}")


@contextmanager
def playing(*words, **options):
    with open("player.log", "w") as log, running(URFAUST, "play", *words, stdout=log, stderr=log, **options) as process:
        player = Player(process)
        player.wait_for("playing")
        yield player
    assert process.returncode == 0, player.said()


class Recorder:
    """Records the player's two outputs."""

    PATH = Path("recording.wav")
    FRAME_BYTES = 8

    def position(self):
        return self.PATH.stat().st_size // self.FRAME_BYTES if self.PATH.exists() else 0

    def let_pass(self, seconds):
        goal = self.position() + seconds * RATE
        wait_until(lambda: self.position() >= goal, "the recording to grow")

    def channels(self):
        return read_wav(self.PATH)[0]

    def wait_for_level(self, level):
        """Until the last sample on the right, as the file has it so far, is `level`."""

        def last():
            with self.PATH.open("rb") as file:
                file.seek(-4, os.SEEK_END)
                return int.from_bytes(file.read(4), "little", signed=True) / 2**31

        wait_until(lambda: abs(last() - level) < 1e-6, lambda: f"the level {level}, not {last()}")


@contextmanager
def recording():
    recorder = Recorder()
    flags = ["-f", recorder.PATH, "-d", 1000, "-b", 32, "-B", 1 << 20]
    with running("jack_rec", *flags, "urfaust:out_0", "urfaust:out_1"):
        recorder.let_pass(0.05)
        yield recorder
