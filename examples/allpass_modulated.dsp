// An allpass whose delay sways slowly. Reverberators use it to break up metallic resonances.
import("stdfaust.lib");

rate = hslider("Rate [unit:Hz]", 0.7, 0.05, 5, 0.01);
depth = hslider("Depth [unit:samples]", 30, 0, 300, 1);
gain = hslider("Gain", 0.6, -0.95, 0.95, 0.01);

// A moving delay has to be fractional, or each step from one length to the next would click.
length = 700 + depth * os.osc(rate);

step(delayed, x) = de.fdelay(1000, length - 1, node), delayed + gain * node
with {
    node = x - gain * delayed;
};

process = step ~ _ : !, _;
