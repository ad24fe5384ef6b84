process = rdtable(4, _, 0);
// expect error on line 1
// expect message: input
