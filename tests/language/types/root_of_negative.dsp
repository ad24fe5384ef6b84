process = sqrt(-1);
// expect error on line 1
// expect message: sqrt
