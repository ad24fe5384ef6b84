process = ffunction(float floorf|trunc|truncl(float), <math.h>, "")(_ / -2); // gives -1 -1 -2
