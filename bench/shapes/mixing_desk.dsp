// Eight strips with a shelf, a fader, a pan and a meter.
import("stdfaust.lib");
meter = _ <: attach(_, abs : max ~ *(0.9999) : max(1e-4) : ba.linear2db : vbargraph("level", -80, 6));
strip(i) = vgroup("strip %i", fi.low_shelf(hslider("bass", 2, -12, 12, 0.1), 200)
    : *(vslider("fader", -6, -70, 6, 0.1) : ba.db2linear : si.smoo) : meter
    : sp.panner(hslider("pan", 0.5, 0, 1, 0.01)));
process = par(i, 8, strip(i)) :> _, _;
