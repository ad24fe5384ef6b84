import("stdfaust.lib");
order = hslider("order", 2, 1, 4, 1);
process = fi.lowpass(order, 1000);
// expect error on line 3, column 11
// expect message: the control is here
