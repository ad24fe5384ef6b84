process = hslider("gain", 0, 0, 1);
// expect error on line 1
// expect message: step
