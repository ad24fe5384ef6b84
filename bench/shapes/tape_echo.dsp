// An echo whose head wavers, with filters and saturation in its feedback.
import("stdfaust.lib");
time = hslider("time", 9000, 2000, 40000, 1) : si.smoo : +(2000 + 40 * os.osc(0.7));
loop = de.fdelay(65536, time) : fi.lowpass(2, 3500) : fi.highpass(1, 120) : atan;
process = _ <: _ + (+ ~ (loop : *(hslider("feedback", 0.5, 0, 0.95, 0.01))));
