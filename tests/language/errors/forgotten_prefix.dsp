import("stdfaust.lib");
process = noise;
// expect error on line 2
// expect message: no.noise
