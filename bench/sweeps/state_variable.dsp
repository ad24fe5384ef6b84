// A state-variable filter at Q 100, swept from 60 Hz to 15 kHz at an audible rate.
import("stdfaust.lib");
phase = (+(289 / 65536) : ma.frac) ~ _; // Exact, so that its drift does not hide the filter's error.
process = fi.svf.lp(950 * pow(2, 4 * sin(2 * ma.PI * phase)), 100);
