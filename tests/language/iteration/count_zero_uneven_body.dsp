process = seq(i, 0, +);
// expect error on line 1
