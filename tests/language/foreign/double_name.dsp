// flags: -double
process = ffunction(float floorf|trunc|truncl(float), <math.h>, "")(_ / -2); // gives 0 -1 -1
