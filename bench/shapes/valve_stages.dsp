// Three stages of gain, each a coupling filter, a lopsided curve and a bias that sags.
import("stdfaust.lib");
curve(x) = x / (1 + abs(x)) + 0.1 * x * x / (1 + x * x);
stage(i) = fi.highpass(1, 30 + 20 * i) : *(hslider("drive", 4, 1, 20, 0.1) : si.smoo)
    : (- : curve) ~ (si.smooth(0.995) : *(0.4)) : fi.lowpass(1, 7000);
process = seq(i, 3, stage(i));
