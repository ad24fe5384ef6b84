import("parts/gain.dsp");
gain = 2; // gives 2 4 6
