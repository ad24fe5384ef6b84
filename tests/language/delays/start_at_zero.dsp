process(x) =
    1',                                                // gives 0 1 1
    1 - 1',                                            // gives 1 0 0
    (x : mem),                                         // gives 0 1 2
    hslider("s", 2, 0, 4, 1)',                         // gives 0 2 2
    3 @ 2,                                             // gives 0 0 3
    prefix(9, x),                                      // gives 9 1 2
    prefix(fconstant(int fSamplingFreq, <math.h>), 1); // gives 48000 1 1
