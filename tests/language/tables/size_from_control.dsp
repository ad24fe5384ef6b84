process = rdtable(hslider("size", 4, 1, 8, 1), 1, 0);
// expect error on line 1
// expect message: compile time
