import("stdfaust.lib");
process = os.osk(440);
// expect error on line 2
// expect message: osc
// expect message: faust-common
