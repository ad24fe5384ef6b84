process = par(i, fconstant(int fSamplingFreq, <math.h>), _);
// expect error on line 1
// expect message: compile time
