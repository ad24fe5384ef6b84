// A crossover, and a level-dependent gain in each of three bands.
import("stdfaust.lib");
band(i, x) = x * ba.db2linear(min(0, (threshold - ba.linear2db(level + 1e-6)) * 0.6))
with {
    threshold = hslider("threshold %i", -20, -60, 0, 0.1);
    level = x : an.amp_follower_ud(0.005, 0.1);
};
process = _ <: fi.lowpass(4, 200), (fi.highpass(4, 200) : fi.lowpass(4, 2500)), fi.highpass(4, 2500)
    : par(i, 3, band(i)) :> _;
