process =
    fconstant(int fSamplingFreq, <math.h>), // gives 48000
    fvariable(int count, <math.h>);         // gives 8 8 8 8 8 8 8 8
