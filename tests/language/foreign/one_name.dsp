process = ffunction(float cbrt(any), <math.h>, "") : ^(3); // gives 1 2 3
