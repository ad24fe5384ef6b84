t = (+(1) ~ _) - 1;
is_int(x) = x + 2147483647 < 0;
process =
    waveform{1, -2, +3},                    // gives 3 3, 1 -2 3 1 -2
    waveform{0.5},                          // gives 1, 0.5 0.5
    rdtable(waveform{10, 20.5, 30}, 2 - t), // gives 30 20.5 10 10
    (waveform{1, 2} : !, is_int),           // gives 1
    (waveform{1, 2.0} : !, is_int);         // gives 0
