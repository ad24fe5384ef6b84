"""The panel of `urfaust play`, driven in tmux at 80x24."""

import os
import re
import shutil
import signal
from contextlib import contextmanager
from pathlib import Path

from jack import recording, running, server, wait_until
from sound import VOICE
from support import URFAUST, Skip, each, run, write

CONTROLS = """
process = vgroup("Desk",
    hslider("[0]Cutoff[unit:Hz][scale:log]", 100, 10, 100000, 1) * 0.000001
  + nentry("[1]Wave[style:menu{'Sine':0;'Saw':5}]", 0, 0, 5, 1) * 0.01
  + hgroup("[2]Switches", button("[0]Pluck") * 0.25 + checkbox("[1]Café \x1bc<&") * 0.5
                        + hslider("secret[hidden:1]", 0, 0, 1, 1))
  + hgroup("[2]secret group[hidden:1]", vgroup("secret part", checkbox("secret box")))
  : hbargraph("[3]Sum", 0, 1));
"""


class Terminal:
    def tmux(self, *words, **options):
        return run("tmux", "-u", "-S", "socket", *words, **options).stdout

    def press(self, *keys):
        self.tmux("send-keys", *keys)

    def screen(self):
        return self.tmux("capture-pane", "-p")

    def expect(self, pattern):
        return wait_until(lambda: re.search(pattern, self.screen(), re.M), lambda: f"{pattern} in\n{self.screen()}")


@contextmanager
def panel(source, *flags):
    """Plays in a shell that notes the terminal's settings before and after, and the exit status."""
    if not shutil.which("tmux"):
        raise Skip("tmux is not installed")
    write("a.dsp", source)
    write("player.sh", 'echo $$ >pid; exec "$@"')
    write("shell.sh", 'trap : INT; stty -g >before; echo BEFORE; sh player.sh "$@"; echo "status $?"; stty -g >after; exec sleep 100')
    os.environ["LC_ALL"] = "C.UTF-8"
    terminal = Terminal()
    with server(), running("tmux", "-u", "-S", "socket", "-f", os.devnull, "-D"):
        wait_until(Path("socket").exists, "tmux")
        command = ["sh", "shell.sh", URFAUST, "play", "a.dsp", "--jit", "tcc", *flags]
        terminal.tmux("new-session", "-d", "-x", 80, "-y", 24, *command)
        terminal.expect("q: quit")
        try:
            yield terminal
        finally:
            terminal.press("q")
            terminal.expect(r"status \d+")
        assert terminal.expect(r"status (\d+)")[1] == "0"


def test_controls_are_shown_and_moved():
    with panel(CONTROLS) as terminal, recording() as recorder:
        terminal.expect(r"^ out \[.*\] .* DSP +\d+%  dropouts \d+  tier tcc")
        terminal.expect(r"^  Desk\n> +Cutoff +\[={7}\|-+\] 100 Hz\n +Wave +< Sine > +0\n    Switches\n      Pluck")
        terminal.expect(r"Café \?c<& +\[ \]\n +Sum +\[\.+\]")
        assert "secret" not in terminal.screen()
        terminal.press("Right")  # A hundredth of four decades.
        terminal.expect(" 110 Hz")
        terminal.press(",")
        terminal.expect(" 109 Hz")
        terminal.press("BSpace", ">", "Down", "Right")
        terminal.expect(r" 251 Hz\n> +Wave +< Saw > +5")
        recorder.wait_for_level(0.050251)
        terminal.press("Down", "Space")
        wait_until(lambda: max(recorder.channels()[0]) > 0.3, "the button")
        recorder.wait_for_level(0.050251)
        terminal.press("Enter", "Down", "Space")
        terminal.expect(r"\( DOWN \)\n> .* \[x\]\n +Sum +\[#{22}\.{6}\] 0.80025")
        terminal.expect(r"out \[#+\] -1.9 dB")


def test_more_controls_than_rows():
    with panel('process = sum(i, 50, hslider("[%2i]knob %i", 0, 0, 1, 0.01));') as terminal:
        terminal.expect(r"> +knob 0 (.*\n)+ +v 34 more")
        terminal.press("End", "Right")
        terminal.expect(r"\^ 34 more(.*\n)+> +knob 49 .* 0.01")
        terminal.press("PPage", "Up")
        terminal.expect(r"\^ 32 more\n> +knob 31 ")
        terminal.tmux("resize-window", "-x", 10, "-y", 3)
        terminal.expect(r"\A a.dsp.*\n out")
        terminal.tmux("resize-window", "-x", 100, "-y", 60)
        terminal.expect(r"knob 0 (.*\n)+.*knob 49 ")


def test_keys_play_notes():
    with panel(VOICE + "process = gate * freq / 1000;") as terminal, recording() as recorder:
        terminal.press("z", "h")
        terminal.expect("notes from C3")
        wait_until(lambda: abs(max(recorder.channels()[0]) - 0.22) < 1e-6, "the A below middle C")
        recorder.wait_for_level(0)


def test_a_broken_edit_is_shown_until_it_is_mended():
    with panel('process = hslider("x", 0, 0, 1, 0.5);', "--watch") as terminal:
        terminal.press("Right")
        terminal.expect(r"x .* 0.5")
        write("a.dsp", "process = 1 +;")
        terminal.expect(r"x .* 0.5\n(.*\n)+a.dsp:1:14: error")
        write("a.dsp", 'process = hslider("new", 0, 0, 1, 0.5), hslider("x", 0, 0, 1, 0.5);')
        terminal.expect(r"new .* 0.0\n> +x .* 0.5")
        assert "error" not in terminal.screen()


@each(["q", "C-c", "SIGTERM", "SIGHUP"])
def test_the_terminal_is_given_back(ending):
    with panel("process = 0;") as terminal:
        assert "BEFORE" not in terminal.screen()
        if ending.startswith("SIG"):
            os.kill(int(Path("pid").read_text()), getattr(signal, ending))
        else:
            terminal.press(ending)
        terminal.expect(r"\ABEFORE\n(.*\n)*status 0")
        wait_until(lambda: Path("after").exists() and Path("after").read_text(), "the shell")
        assert Path("after").read_text() == Path("before").read_text()
        assert terminal.tmux("display-message", "-p", "#{cursor_flag}") == "1\n"
