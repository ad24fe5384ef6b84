import("stdfaust.lib");
process = fi.osc(440);
// expect error on line 2
// expect message: os.osc
