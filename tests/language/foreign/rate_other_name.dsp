process = fconstant(int fSampleRate, <math.h>); // gives 48000
