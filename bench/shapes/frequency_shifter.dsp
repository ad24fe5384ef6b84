// Two chains of all-pass sections a quarter turn apart, and a complex oscillator.
import("stdfaust.lib");
section(c) = fi.tf2(c, 0, -1, 0, 0 - c);
chain(list) = seq(i, 4, section(ba.take(i + 1, list)));
angle = 2 * ma.PI * os.lf_sawpos(hslider("shift", 93.75, 0, 1000, 0.25));
process = _ <: chain((0.16, 0.73, 0.94, 0.99)) * cos(angle) + (chain((0.48, 0.88, 0.97, 0.997)) : mem) * sin(angle);
