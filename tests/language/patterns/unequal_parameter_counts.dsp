f(0) = 1;
f(a, b) = 2;
process = f(0);
// expect error on line 2
// expect message: parameter
