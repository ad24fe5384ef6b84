// An effect that is at rest until sound comes, so that it does not matter when a host starts it.
declare name "effect";
import("stdfaust.lib");

cutoff = hslider("cutoff [unit:Hz]", 1000, 100, 8000, 1) : si.smooth(0.99);
feedback = hslider("feedback", 0.5, 0, 0.9, 0.01);

// A table, which is empty unless the host's calls reach classInit.
curve(index) = rdtable(1026, ma.tanh((ba.time - 512) / 128), index);
shape(x) = curve(whole) + (place - whole) * (curve(whole + 1) - curve(whole))
with {
    place = 512 + 512 * max(-1, min(1, x));
    whole = int(place);
};

process = shape : fi.lowpass(3, cutoff) : + ~ (@(700) : *(feedback)) : *(0.3);
