f(0) = 1;
f(1) = 2;
process = f(2);
// expect error on line 3
// expect message: no rule
