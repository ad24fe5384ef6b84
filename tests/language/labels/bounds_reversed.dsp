process = hslider("a", 0.5, 1, 0, 0.1);
// expect error on line 1
