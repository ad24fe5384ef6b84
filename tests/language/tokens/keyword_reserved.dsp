sum = 1;
process = 2;
// expect error on line 1
// expect message: reserved
