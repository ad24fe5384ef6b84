// Vicanek's quadrature oscillator, as wiring alone. Three shears turn the point (u, v) a little
// round the circle each sample, and an impulse sets it off: out come a cosine and a sine.
import("stdfaust.lib");

half = ma.PI / ma.SR * hslider("Frequency [unit:Hz] [scale:log]", 440, 20, 5000, 1);
k1 = tan(half);
k2 = sin(2 * half);

// Each adds a multiple of one wire to the other.
shearU = _, _ <: _ - k1 * _, !, _;
shearV = _, _ <: _, !, k2 * _ + _;

process = (shearU : shearV : shearU : +(os.impulse), _) ~ (_, _);
