process(x) = (x > 0) && x;
// expect error on line 1
// expect message: write '&'
