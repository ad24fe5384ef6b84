process = hslider("a", 5, 0, 1, 0.1);
// expect error on line 1
// expect message: 5
