// A sample-and-hold and a coarse quantiser, between two filters.
import("stdfaust.lib");
period = int(hslider("period", 6, 1, 64, 1));
steps = 2 ^ hslider("bits", 6, 2, 16, 0.1);
tick = ((+(1) : %(period)) ~ _) == 0;
process = fi.lowpass(2, 9000) : ba.sAndH(tick) : *(steps) : floor : /(steps) : fi.dcblocker;
