process = sqr(2);
// expect error on line 1
// expect message: sqrt
