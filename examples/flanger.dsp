// A flanger is a short comb whose length sways, so that its notches sweep up and down.
// Try it with `--input noise`.
import("stdfaust.lib");

rate = hslider("[0] Rate [unit:Hz]", 0.3, 0.05, 5, 0.01);
depth = hslider("[1] Depth [unit:ms]", 3, 0, 10, 0.1) : si.smoo;
feedback = hslider("[2] Feedback", 0.6, -0.95, 0.95, 0.01) : si.smoo;

milliseconds = 0.3 + depth * (1 + os.osc(rate)) / 2;
swept = (+ : de.fdelay3(2048, milliseconds * ma.SR / 1000)) ~ *(feedback);

process = _ <: _, swept :> /(2);
