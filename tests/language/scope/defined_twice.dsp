a = 1;
a = 2;
process = a;
// expect error on line 2
// expect message: twice
