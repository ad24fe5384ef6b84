a = 1;
a = 1;
process = a;
// expect error on line 2
