// A direct-form biquad at Q 40, swept over three octaves 30 times a second.
import("stdfaust.lib");
phase = (+(41 / 65536) : ma.frac) ~ _; // Exact, so that its drift does not hide the filter's error.
process = fi.resonlp(1100 * pow(2, 1.5 * sin(2 * ma.PI * phase)), 40, 1);
