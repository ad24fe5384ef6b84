// The state-variable filter: two trapezoidal integrators in a loop that is solved without a
// delay. It stays stable when swept. The outputs are the lowpass, the bandpass, the highpass,
// the notch and the allpass.
import("stdfaust.lib");

g = tan(ma.PI / ma.SR * hslider("Cutoff [unit:Hz] [scale:log]", 1000, 20, 10000, 1));
damping = 1 / hslider("Q [scale:log]", 2, 0.5, 40, 0.01);

// The circuit says: high = x - damping band - low, band = first + g high, low = second + g band.
step(first, second, x) = 2 * band - first, 2 * low - second,
    low, damping * band, high, low + high, x - 2 * damping * band
with {
    high = (x - (damping + g) * first - second) / (1 + g * (damping + g));
    band = first + g * high;
    low = second + g * band;
};

process = step ~ (_, _) : si.block(2), si.bus(5);
