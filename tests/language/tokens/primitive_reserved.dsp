min = 1;
process = 2;
// expect error on line 1, column 1
// expect message: reserved
