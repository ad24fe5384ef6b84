voices = hslider("voices", 2, 1, 8, 1);
process = par(i, voices, _);
// expect error on line 2, column 18
// expect message: compile time
// expect message: control
