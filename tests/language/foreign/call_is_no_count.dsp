process = par(i, ffunction(float cbrt(float), <math.h>, "")(8), 1);
// expect error on line 1
// expect message: compile time
