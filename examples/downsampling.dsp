// A lowpass swept by an oscillator. The oscillator and the coefficients' mathematics run only every
// 16 samples: `control_rate` puts them in a `downsampling` domain, and ramps between their values.
import("stdfaust.lib");
import("clocks.lib");

cutoff = 1000 * 2 ^ (2 * os.osc(hslider("Speed [unit:Hz]", 2, 0.1, 10, 0.1)));

// The rate comes in as an input, because inside the domain ma.SR is a sixteenth of the filter's.
coefficients(rate) = g, 1 / (1 + g * (g + 0.5))
with {
    g = tan(ma.PI * cutoff / rate);
};

// Two trapezoidal integrators in a loop, with a Q of 2.
lowpass(g, scale, x) = step ~ (_, _) : !, !, _
with {
    step(first, second) = 2 * band - first, 2 * low - second, low
    with {
        band = scale * (first + g * (x - second));
        low = second + g * band;
    };
};

process = (ma.SR : control_rate(16, coefficients)), _ : lowpass;

// To compare: urfaust render examples/downsampling.dsp -pn every_sample
every_sample = coefficients(ma.SR), _ : lowpass;
