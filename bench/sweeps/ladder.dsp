// A linear ladder close to oscillation, swept over most of its range 50 times a second.
import("stdfaust.lib");
phase = (+(69 / 65536) : ma.frac) ~ _; // Exact, so that its drift does not hide the filter's error.
process = ve.moogLadder(0.55 + 0.3 * sin(2 * ma.PI * phase), 24);
