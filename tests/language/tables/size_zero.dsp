// differs: an error since 2.83.
process = rdtable(0, 1, 0);
// expect error on line 2
// expect message: size
