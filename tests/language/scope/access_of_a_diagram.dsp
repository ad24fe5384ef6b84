a = 1;
process = a.b;
// expect error on line 2
// expect message: environment
