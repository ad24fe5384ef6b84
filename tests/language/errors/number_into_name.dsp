process(x) = 2x;
// expect error on line 1
// expect message: 2 * x
