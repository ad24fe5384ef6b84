// A feedback comb with a lowpass in its loop. Each echo is duller than the last, as in a room.
import("stdfaust.lib");

length = hslider("Length [unit:samples]", 1200, 1, 10000, 1);
feedback = hslider("Feedback", 0.8, 0, 0.99, 0.01);
cutoff = hslider("Cutoff [unit:Hz] [scale:log]", 3000, 100, 10000, 1);

absorb = si.smooth(exp(-2 * ma.PI * cutoff / ma.SR)) : *(feedback);

process = + ~ (@(length - 1) : absorb);
