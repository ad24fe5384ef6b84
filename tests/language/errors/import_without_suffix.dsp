import("stdfaust");
process = 1;
// expect error on line 1
// expect message: stdfaust.lib
