// Seven detuned saws, spread over two channels and filtered.
import("stdfaust.lib");
pitch = hslider("pitch", 110, 30, 2000, 0.1);
saw(i) = os.lf_saw(pitch * (1 + (i - 3) * hslider("detune", 0.004, 0, 0.02, 0.0001))) : sp.panner(i / 6);
cutoff = hslider("cutoff", 3000, 200, 9000, 1) : si.smoo : +(50);
process = par(i, 7, saw(i)) :> par(c, 2, fi.resonlp(cutoff, 1.5, 0.2));
