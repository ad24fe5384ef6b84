// The zero-delay lowpass, as a function from the old state to the new one and the output.
// `with` names the signals inside, and `~` closes the loop.
import("stdfaust.lib");

g = tan(ma.PI / ma.SR * hslider("Cutoff [unit:Hz] [scale:log]", 1000, 20, 10000, 1));
share = g / (1 + g);

step(s, x) = y + v, y
with {
    v = share * (x - s);
    y = s + v;
};

process = step ~ _ : !, _;
