"""--set: names, times and ranges."""

from support import each, render, urfaust, write

MIXER = """
level = hslider("Level[unit:dB]", 0, 0, 1, 0.1);
process = vgroup("Mixer", hgroup("Left", level), hgroup("Right", level),
                          hslider("Read Speed", 0, -1, 0.7, 0.1), nentry("Écho", 0, 0, 1, 1),
                          (checkbox("a=b") : hbargraph("meter", 0, 1)));
"""


@each(
    [
        ("/Mixer/Left/Level", 0),
        ("/mixer/right/LEVEL", 1),
        ("Mixer/Right/Level", 1),
        ("left/level", 0),
        ("right_level", 1),
        ("read speed", 2),
        ("/Mixer/Read_Speed", 2),
        ("éCHO", 3),
        ("a=b", 4),
    ]
)
def test_a_name_finds_its_control(case):
    name, output = case
    expected = [0.5 * (channel == output) for channel in range(5)]
    assert render(MIXER, "--frames", 1, "--set", f"{name}=0.5") == [expected]


def test_exact_case_decides_between_twins():
    source = 'process = button("q"), button("Q");'
    assert render(source, "--frames", 1, "--set", "Q=1") == [[0, 1]]


def test_times_are_exact_to_the_frame_in_any_order():
    settings = ["--set", "x=3@0.301", "--set", "x=1", "--set", "x=9@0.003", "--set", "x=2@0.003"]
    frames = render('process = nentry("x", 0, 0, 9, 1);', "--rate", 1000, "--frames", 303, *settings)
    assert frames == [[1]] * 3 + [[2]] * 298 + [[3]] * 2


def refusal(setting, status=1):
    result = urfaust("render", write("a.dsp", MIXER), "--frames", 1, "--set", setting, status=status)
    assert result.stdout == ""
    return result.stderr


def test_an_unknown_name_lists_the_controls():
    message = refusal("evel=1")
    assert "`evel`" in message and "/Mixer/Left/Level" in message and "/Mixer/Read Speed" in message
    assert "meter" not in message


def test_an_ambiguous_name_lists_only_its_candidates():
    message = refusal("level=1")
    assert "ambiguous" in message and "/Mixer/Left/Level" in message and "/Mixer/Right/Level" in message
    assert "Speed" not in message


@each(["0.71", "-2", "inf"])
def test_a_value_out_of_range_is_refused(value):
    assert "from -1 to 0.7" in refusal(f"read speed={value}")


def test_a_bound_that_single_precision_rounds_is_in_range():
    source = 'process = hslider("x", 0, 0, 0.123456789012, 0.1);'
    assert render(source, "--frames", 1, "--set", "x=0.123456789012") == [[0.123456791]]


def test_a_meter_cannot_be_set():
    assert "bargraph" in refusal("meter=1")


@each(["x", "=1", "x=", "x=one", "x=nan", "x=1@", "x=1@-1", "x=1,5"])
def test_a_malformed_setting_is_wrong_usage(setting):
    assert "NAME=VALUE" in refusal(setting, status=2)


def test_a_setting_after_the_end_is_pointed_out():
    assert "after the end" in urfaust("render", write("a.dsp", MIXER), "--frames", 9, "--set", "a=b=1@2").stderr


def test_a_label_cannot_drive_the_terminal():
    program = write("a.dsp", 'process = button("\x1bcgo");')
    message = urfaust("render", program, "--set", "x=1", status=1).stderr
    assert "cgo" in message and "\x1b" not in message
