// The seven responses of Robert Bristow-Johnson's Audio EQ Cookbook, in direct form I.
// The coefficients depend on sliders only, so they are computed once a block.
import("stdfaust.lib");

response = nentry("[0] Response [style:menu{'Lowpass':0;'Highpass':1;'Bandpass':2;'Notch':3;
    'Peak':4;'Low shelf':5;'High shelf':6}]", 0, 0, 6, 1);
freq = hslider("[1] Frequency [unit:Hz] [scale:log]", 1000, 50, 10000, 1);
q = hslider("[2] Q [scale:log]", 2, 0.3, 20, 0.01);
level = hslider("[3] Level [unit:dB]", 6, -24, 24, 0.1);

angle = 2 * ma.PI * freq / ma.SR;
c = cos(angle);
alpha = sin(angle) / (2 * q);
a = ba.db2linear(level / 2);

// Each response is b0, b1, b2, then a0, a1, a2.
poles = 1 + alpha, -2 * c, 1 - alpha;
lowpass = (1 - c) / 2, 1 - c, (1 - c) / 2, poles;
highpass = (1 + c) / 2, -1 - c, (1 + c) / 2, poles;
bandpass = alpha, 0, -alpha, poles;
notch = 1, -2 * c, 1, poles;
peak = 1 + alpha * a, -2 * c, 1 - alpha * a, 1 + alpha / a, -2 * c, 1 - alpha / a;

// The high shelf is the low one with the spectrum turned end for end.
shelf(sign) = (side(1) : par(i, 3, *(a))), side(-1)
with {
    side(turn) = even + slope, 2 * (sign * turn * (a - 1) - (a + 1) * c), even - slope
    with {
        even = a + 1 - sign * turn * (a - 1) * c;
        slope = 2 * sqrt(a) * alpha;
    };
};

chosen = lowpass, highpass, bandpass, notch, peak, shelf(1), shelf(-1)
    : ro.interleave(6, 7) : par(i, 6, ba.selectn(7, response));

biquad(b0, b1, b2, a0, a1, a2, x) = step ~ _
with {
    step(y) = (b0 * x + b1 * x' + b2 * x'' - a1 * y - a2 * y') / a0;
};

process = chosen, _ : biquad;
