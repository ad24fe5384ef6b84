// The zero-delay lowpass, as difference equations. On the right of `letrec`'s equations, s is
// the value of the sample before.
import("stdfaust.lib");

g = tan(ma.PI / ma.SR * hslider("Cutoff [unit:Hz] [scale:log]", 1000, 20, 10000, 1));
share = g / (1 + g);

process(x) = y
letrec {
    'y = s + v;
    's = s + 2 * v;
where
    v = share * (x - s);
};
