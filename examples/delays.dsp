// The input, delayed by 1, 2 and 3 samples and by a time. Try it with `--input impulse`.
import("stdfaust.lib");

// The slider's range and the highest sample rate tell the compiler how much memory to set aside.
milliseconds = hslider("Time [unit:ms]", 1, 0, 1000, 0.1);
samples = rint(milliseconds * ma.SR / 1000);

process(x) = mem(x), x'', x@3, x@samples;
