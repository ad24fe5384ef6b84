// differs: the name for fixed point came with 2.83.
process = ffunction(float truncf|trunc|truncl|truncfx(float), <math.h>, "")(_ / 2); // gives 0 1 1
