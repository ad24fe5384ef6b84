f(sum) = 1;
process = f;
// expect error on line 1, column 3
// expect message: reserved
