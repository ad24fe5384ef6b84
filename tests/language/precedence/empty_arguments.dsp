f = 1;
process = f();
// expect error on line 2
// expect message: empty
