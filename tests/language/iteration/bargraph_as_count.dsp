process = par(i, 2 : hbargraph("m", 0, 4), _);
// expect error on line 1
// expect message: compile time
