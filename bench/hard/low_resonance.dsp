// A 20 Hz cookbook lowpass with a Q of 40: at 96 kHz its poles lie within 2e-5 of the unit circle.
import("stdfaust.lib");
w = 2 * ma.PI * hslider("cutoff", 20, 20, 1000, 1) / ma.SR;
a = sin(w) / (2 * hslider("q", 40, 1, 40, 1));
b = (1 - cos(w)) / (1 + a);
process = fi.tf2(b / 2, b, b / 2, -2 * cos(w) / (1 + a), (1 - a) / (1 + a));
