// Vicanek's quadrature oscillator, as a function from the old point (u, v) to the new one.
// `with` names the signals inside, and `~` closes both loops.
import("stdfaust.lib");

half = ma.PI / ma.SR * hslider("Frequency [unit:Hz] [scale:log]", 440, 20, 5000, 1);
k1 = tan(half);
k2 = sin(2 * half);

turn(u, v) = w - k1 * nextV + os.impulse, nextV
with {
    w = u - k1 * v;
    nextV = v + k2 * w;
};

process = turn ~ (_, _);
