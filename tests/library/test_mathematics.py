"""The standard library against its mathematics."""

import math
from itertools import accumulate

from library_cases import CASES
from library_cases.case import FRAMES, RATE, chirp, wave
from support import ROOT, assert_close, each, render, urfaust, write

IMPORT = 'import("stdfaust.lib");\n'
MODELLED = [case for case in CASES if case.model]


def outputs(expression, *flags):
    return list(zip(*render(f"{IMPORT}process = {expression};", *flags)))


def fed(case, setting):
    inputs = ", ".join(chirp(i).text for i in range(case.input_count(setting)))
    return f"({inputs} : {case.call(setting)})" if inputs else f"({case.call(setting)})"


@each(sorted({case.name.split(".")[0] for case in MODELLED}))
def test_functions_follow_their_models(prefix):
    runs = [(c, setting) for c in MODELLED if c.name.startswith(prefix) for setting in c.settings]
    program = ",\n".join(fed(*run) for run in runs)
    channels = outputs(program, "-double", "--rate", RATE, "--frames", FRAMES)
    for case, setting in runs:
        for expected in case.expected(setting):
            print(case.call(setting))
            assert_close(channels.pop(0), expected, case.tolerance * max(map(abs, expected)))
    assert not channels


def test_the_rest_are_tested_below():
    rest = {case.name for case in CASES if not case.model}
    assert rest == {"ma.BS", "re.zita_rev_fdn", "re.zita_rev1_stereo", "dm.zita_light"}


@each([1, 7])
def test_block_size(frames):
    assert outputs("ma.BS", "--frames", frames) == [(frames,) * frames]


def test_limits_of_single_precision():
    scaled = outputs("ma.EPSILON * 2.0^23, ma.MIN * 2.0^126, ma.MAX / 2.0^127", "--frames", 1)
    assert_close([channel[0] for channel in scaled], [1, 1, 2 - 2**-23], 5e-8)


def energy(samples):
    return sum(sample * sample for sample in samples)


@each([("low", 30, 6), ("middle", 1500, 4), ("high", 7000, 2)])
def test_reverberation_time(band):
    _, freq, seconds = band
    burst = f"sin(2 * ma.PI * {freq} * ma.T * ba.time) * sin(ma.PI * min(1, ba.time / 4800)) ^ 4"
    network = "re.zita_rev_fdn(300, 7000, 6, 4, 48000)"
    (power,) = outputs(
        f"{burst} <: {network} : sum(i, 8, ^(2))",
        "-double",
        "--rate",
        24000,
        "--seconds",
        seconds + 0.3,
    )
    # The first 60 dB, in two halves. Later only the slowest modes are left.
    half = round(12000 * seconds)
    fall = 10 * math.log10(sum(power[-2 * half : -half]) / sum(power[-half:]))
    measured = seconds / 2 * 60 / fall
    assert abs(measured - seconds) < 0.1 * seconds, measured


def test_stereo_reverberator_taps_the_network():
    left, right = outputs(
        "os.impulse, 0 : re.zita_rev1_stereo(10, 200, 6000, 3, 2, 48000)",
        "-double",
        "--frames",
        1100,
    )
    # The left input enters four allpasses, two of them inverted, and passes straight through each
    # with a gain of 0.6. Those cancel in row 1 of the matrix and add up in row 2.
    first = 0.3 * 4 * 0.6 * 0.37
    assert_close(left, [0] * 480 + [first] + [0] * 619, 1e-12)
    assert_close(right, [0] * 480 + [-first] + [0] * 619, 1e-12)


def test_hall_mixes_the_input_with_the_reverberation():
    def level(mix):
        late = "os.impulse@12000, 0"
        hall = (
            f"({late} : dm.zita_light), ({late} : re.zita_rev1_stereo(60, 200, 6000, 3, 2, 48000))"
        )
        flags = "--set", f"Dry/Wet Mix={mix}", "--set", "Level=-20"
        left, _, alone, _ = outputs(hall, "--frames", 30000, *flags)
        return left[12000], math.sqrt(energy(left[12001:]) / energy(alone))

    assert_close(level(1), [0.1, 0], 1e-3)
    assert_close(level(0), [0.05, 0.05], 1e-3)
    assert_close(level(-1), [0, 0.1], 1e-3)


def test_smooth_delay_ends_one_fade_before_the_next():
    length = "select2(ba.time >= 100, 10, select2(ba.time >= 105, 30, 20))"
    (ramp,) = outputs(f"ba.time + 0.0 : de.sdelay(64, 16, {length})", "-double", "--frames", 200)
    delays = [n - sample for n, sample in enumerate(ramp)]
    first, second = (
        [start + change * (n + 1) / 16 for n in range(16)]
        for start, change in [(10, 20), (30, -10)]
    )
    assert_close(delays[50:], [10] * 50 + first + [30] + second + [20] * 67, 1e-9)


def test_ladder_follows_a_moving_cutoff():
    freq = wave(0.05, 900.0, 700.0)
    program = f"{chirp(0).text} : ve.moog_vcf(0.7, {freq.text})"
    (output,) = outputs(program, "-double", "--rate", RATE, "--frames", FRAMES)
    stages, expected = [0] * 4, [0]
    for x, hz in zip(chirp(0).value, freq.value):
        w = 2 * math.pi * hz / RATE
        inflow = x - 4 * 0.7 * expected[-1]
        stages = [inflow + (1 - w) * total for total in accumulate(stages)]
        expected.append(w**4 * stages[-1])
    assert_close(output, expected[1:], 1e-9)


def test_envelope_clock_stops_before_it_wraps():
    late = "en._count(1, max(_, 2 ^ 30 - 2)) ~ _ : -(2 ^ 30)"
    assert outputs(late, "--frames", 4) == [(-1, 0, 0, 0)]


@each(
    [
        ("de.sdelay(64, 10, 7, {})", 1),
        ("ve.moog_vcf(0.5, 900, {})", 1),
        ("ef.gate_mono(-20, 0.001, 0.001, 0.002, {})", 1),
        ("ef.stereo_width(0.3, {})", 2),
        ("ef.cubicnl(0.1, 0.2, {})", 1),
        ("en.asr({}, 0.5, 0.01, 1)", 1),
        ("en.adsr(0.001, 0.002, 0.5, 0.01, {})", 1),
        ("os.saw2({})", 1),
    ]
)
def test_a_wire_as_an_argument_is_one_input(case):
    call, count = case
    signals = ", ".join(chirp(i).text for i in range(count))
    wired = f"{signals} : {call.format(', '.join('_' * count))}"
    direct = outputs(call.format(signals), "--frames", 200)
    assert any(direct[0]) and outputs(wired, "--frames", 200) == direct


def test_mean_square_keeps_its_precision():
    error = "abs(an.rms_envelope_rect(0.01, sin(ba.period(48) * ma.PI / 24)) - sqrt(0.5))"
    worst = f"{error} * (ba.time > 480) : ba.peakhold(1)"
    assert outputs(worst, "--frames", 140000)[0][-1] < 1e-3


def test_all_files_can_be_imported_together():
    imports = "".join(f'import("{path.name}");' for path in (ROOT / "stdlib").glob("*.lib"))
    assert render(imports + "process = impulse : zero(0.5);", "--frames", 3) == [[1], [-0.5], [0]]


@each(["ro.hadamard(6)", "ro.butterfly(3)", "ba.take(4, (1, 2, 3))"])
def test_impossible_sizes_are_refused(call):
    result = urfaust("check", write("size.dsp", f"{IMPORT}process = {call};"), status=1)
    assert result.stderr.startswith("size.dsp:2:11: error: ")
