// differs: the reference has no clock domains.
// The sample rate follows the factors, which compose. ondemand leaves it alone.
rate = fconstant(int fSamplingFreq, <math.h>);
process = (2 : upsampling(rate)), (2 : upsampling(4 : downsampling(rate))), (1 : ondemand(rate));
// expect out 0: 96000 96000 96000 96000 96000 96000 96000 96000
// expect out 1: 24000 24000 24000 24000 24000 24000 24000 24000
// expect out 2: 48000 48000 48000 48000 48000 48000 48000 48000
