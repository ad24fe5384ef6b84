_1 = 1;
process = _1;
// expect error on line 1
// expect error on line 2
