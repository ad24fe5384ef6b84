process(x) = x @ fconstant(int fSamplingFreq, <math.h>);
// expect error on line 1
// expect message: min(
