import("stdfaust.lib")
process = 1;
// expect error on line 1, column 23
// expect message: ;
