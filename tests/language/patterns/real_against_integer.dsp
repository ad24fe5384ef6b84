f(0) = 1;
f(1) = 2;
process = f(0.0);
// expect error on line 3
// expect message: int(
