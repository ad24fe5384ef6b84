import("parts/faulty.lib");
mine = outer(sin);
process = mine;
// expect error on line 2
// expect message: 2 outputs
// expect message: stereo
