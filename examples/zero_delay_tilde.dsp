// The zero-delay lowpass, as wiring alone. With the state s and v = share (x - s), the output is
// y = s + v and the next state is y + v.
import("stdfaust.lib");

g = tan(ma.PI / ma.SR * hslider("Cutoff [unit:Hz] [scale:log]", 1000, 20, 10000, 1));
share = g / (1 + g);

circuit = _, _           // s, x
    <: _, !, ma.sub      // s, x - s
    : _, *(share)        // s, v
    <: _, *(2), _, _     // s, 2 v, s, v
    : +, +;              // the next s, y

process = circuit ~ _ : !, _;
