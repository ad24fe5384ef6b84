import "stdfaust.lib";
process = 1;
// expect error on line 1
// expect message: import("file")
