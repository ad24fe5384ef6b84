// A one-pole filter by the topology-preserving transform: the analog circuit, with a trapezoidal
// integrator in place of the capacitor. It is exactly 3 dB down at the cutoff.
// The outputs are the lowpass, the highpass and the allpass.
import("stdfaust.lib");

g = tan(ma.PI / ma.SR * hslider("Cutoff [unit:Hz] [scale:log]", 1000, 20, 10000, 1));

// The integrator gives low = state + g (x - low), which is solved here for low.
step(state, x) = 2 * low - state, low, x - low, 2 * low - x
with {
    low = (state + g * x) / (1 + g);
};

process = step ~ _ : !, _, _, _;
