tanh = ffunction(float tanhf|tanh|tanhl(float), <math.h>, "");
ldexp = ffunction(float ldexpf|ldexp|ldexpl(float, int), <math.h>, "");
ilogb = ffunction(int ilogbf|ilogb|ilogbl(float), <math.h>, "");
process(x) =
    tanh(x), tanh(1),  // gives 0.76159416 0.96402758, 0.76159416
    ldexp(3, x + 0.9), // gives 6 12 24
    ilogb(x);          // gives 0 1 1 2
