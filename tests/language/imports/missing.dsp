import("no such file.lib");
process = 1;
// expect error on line 1
// expect message: no such file.lib
// expect message: -I
