process = gain with { import("parts/gain.dsp"); };
// expect error on line 1
// expect message: environment
