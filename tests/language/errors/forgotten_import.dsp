process = os.osc(440);
// expect error on line 1
// expect message: import("stdfaust.lib")
