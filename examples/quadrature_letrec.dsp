// Vicanek's quadrature oscillator, as difference equations. On their right, u and v are the
// values of the sample before.
import("stdfaust.lib");

half = ma.PI / ma.SR * hslider("Frequency [unit:Hz] [scale:log]", 440, 20, 5000, 1);
k1 = tan(half);
k2 = sin(2 * half);

process = u, v
letrec {
    'u = w - k1 * (v + k2 * w) + os.impulse;
    'v = v + k2 * w;
where
    w = u - k1 * v;
};
