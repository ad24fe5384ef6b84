e = environment { declare key "value"; import("parts/gain.dsp"); };
process = e.gain; // gives 2
